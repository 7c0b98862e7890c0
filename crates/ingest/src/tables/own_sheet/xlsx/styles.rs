//! The marked twin of a cell's format. New formats come after the old, so that no other cell changes.

use crate::grid::xlsx::xml::{Element, spliced};
use crate::tables::own_sheet::MARK;

pub(super) struct Styles<'a> {
    xml: &'a str,
    fills: Element<'a>,
    list: Element<'a>,
    formats: Vec<Element<'a>>,
    /// The formats that have a twin, in the order of the twins.
    twinned: Vec<usize>,
    /// Whether changed cells are marked at all.
    pub is_marking: bool,
}

impl<'a> Styles<'a> {
    pub fn of(xml: &'a str) -> Option<Self> {
        let root = Element::root(xml)?;
        let (fills, list) = (root.child("fills")?, root.child("cellXfs")?);
        let formats = list.children();
        (!formats.is_empty()).then_some(Self { xml, fills, list, formats, twinned: Vec::new(), is_marking: true })
    }

    /// The number of a format that is this one but for its fill.
    pub fn marked(&mut self, format: usize) -> usize {
        let format = if format < self.formats.len() { format } else { 0 };
        if !self.is_marking {
            return format;
        }
        let place = self.twinned.iter().position(|&known| known == format).unwrap_or_else(|| {
            self.twinned.push(format);
            self.twinned.len() - 1
        });
        self.formats.len() + place
    }

    pub fn written(&self) -> String {
        let (x, had) = (self.fills.prefix(), self.fills.children().len());
        // Excel ignores what the first two fills say.
        let mark = had.max(2);
        let padding = format!("<{x}fill><{x}patternFill patternType=\"none\"/></{x}fill>").repeat(mark - had);
        let fills = format!(
            "{}{padding}<{x}fill><{x}patternFill patternType=\"solid\"><{x}fgColor rgb=\"FF{MARK:06X}\"/>\
             </{x}patternFill></{x}fill>",
            self.fills.inner
        );
        let twin = |&format: &usize| {
            let format = &self.formats[format];
            format.rewritten(&[("fillId", &mark.to_string()), ("applyFill", "1")], format.inner)
        };
        let formats = self.list.inner.to_owned() + &self.twinned.iter().map(twin).collect::<String>();
        let count = (self.formats.len() + self.twinned.len()).to_string();
        let changes = vec![
            (self.fills.whole, self.fills.rewritten(&[("count", &(mark + 1).to_string())], &fills)),
            (self.list.whole, self.list.rewritten(&[("count", &count)], &formats)),
        ];
        spliced(self.xml, changes)
    }
}
