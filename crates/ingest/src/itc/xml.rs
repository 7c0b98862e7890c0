//! XML as a flat list of tags with their lines. Nothing recurses, and no DTD or entity is ever loaded.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use timeweave_model::Source;

use crate::fault::nearest;
use crate::limits::{MOST_DEPTH, MOST_ELEMENTS, too_large};
use crate::{Fault, Faults};

/// Past this many faults, more of them only bury the first.
const MOST_FAULTS: usize = 200;

/// A parsed file, which collects the faults found in it.
pub(super) struct Document<'text> {
    file: &'text str,
    nodes: Vec<Node<'text>>,
    faults: RefCell<Vec<Fault>>,
}

struct Node<'text> {
    start: BytesStart<'text>,
    line: u32,
    /// The position after its last descendant.
    end: usize,
}

impl<'text> Document<'text> {
    pub fn parse(file: &'text str, text: &'text str) -> Result<Self, Faults> {
        let mut lines = Lines { text: text.as_bytes(), counted: 0, line: 1 };
        let broken =
            |problem: String, line| Faults::from(Fault::new(file, problem, "mend the XML there").at_line(line));
        let (mut reader, mut nodes, mut open) = (Reader::from_str(text), Vec::<Node>::new(), Vec::new());
        loop {
            let line = lines.at(reader.buffer_position());
            let event = reader.read_event().map_err(|e| broken(e.to_string(), lines.at(reader.error_position())))?;
            let has_content = matches!(event, Event::Start(_));
            match event {
                Event::Start(start) | Event::Empty(start) => {
                    if open.is_empty() && !nodes.is_empty() {
                        return Err(broken("there is a second root element".to_owned(), line));
                    }
                    if open.len() >= MOST_DEPTH {
                        return Err(broken(format!("elements are nested more than {MOST_DEPTH} deep"), line));
                    } else if nodes.len() >= MOST_ELEMENTS {
                        return Err(too_large(file, &format!("{MOST_ELEMENTS} elements")));
                    }
                    for attribute in start.attributes() {
                        let attribute = attribute.map_err(|error| broken(error.to_string(), line))?;
                        attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|e| broken(e.to_string(), line))?;
                    }
                    open.extend(has_content.then_some(nodes.len()));
                    nodes.push(Node { start, line, end: nodes.len() + 1 });
                }
                Event::End(_) => {
                    if let Some(closed) = open.pop() {
                        nodes[closed].end = nodes.len();
                    }
                }
                Event::Eof => break,
                _ => {}
            }
        }
        match open.last().map(|&unclosed| &nodes[unclosed]) {
            Some(node) => Err(broken(format!("the file ends before <{}> is closed", node.start.name().0), node.line)),
            None if nodes.is_empty() => Err(broken("there is no element".to_owned(), 1)),
            None => Ok(Self { file, nodes, faults: RefCell::default() }),
        }
    }

    pub fn root(&self) -> Tag<'_> {
        Tag { document: self, position: 0 }
    }

    /// `value`, unless a fault was found.
    pub fn finish<T>(&self, value: T) -> Result<T, Faults> {
        let mut faults = self.faults.take();
        faults.sort_by_key(|fault| fault.line);
        if faults.is_empty() { Ok(value) } else { Err(Faults(faults)) }
    }
}

/// Counts lines as the reader moves forward.
struct Lines<'text> {
    text: &'text [u8],
    counted: usize,
    line: u32,
}

impl Lines<'_> {
    fn at(&mut self, offset: u64) -> u32 {
        let offset = (offset as usize).clamp(self.counted, self.text.len());
        let ends =
            |&at: &usize| self.text[at] == b'\n' || (self.text[at] == b'\r' && self.text.get(at + 1) != Some(&b'\n'));
        self.line += (self.counted..offset).filter(ends).count() as u32;
        self.counted = offset;
        self.line
    }
}

/// One element. Its methods record a fault and return `None` where a value is missing or wrong.
#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    document: &'a Document<'a>,
    position: usize,
}

impl<'a> Tag<'a> {
    fn node(self) -> &'a Node<'a> {
        &self.document.nodes[self.position]
    }

    pub fn name(self) -> &'a str {
        self.node().start.local_name().into_inner()
    }

    pub fn source(self) -> Source {
        Source { file: self.document.file.to_owned(), row: self.node().line }
    }

    fn all_children(self) -> impl Iterator<Item = Self> {
        let Self { document, position } = self;
        let inside = move |at: usize| (at < self.node().end).then_some(Self { document, position: at });
        std::iter::successors(inside(position + 1), move |child| inside(child.node().end))
    }

    pub fn children(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.all_children().filter(move |child| child.name() == name)
    }

    /// Refuses other children, since a misspelt one would otherwise be lost without a word.
    pub fn allow_children(self, names: &[&str]) {
        for child in self.all_children().filter(|child| !names.contains(&child.name())) {
            let allowed =
                if names.is_empty() { "remove it".to_owned() } else { format!("use <{}>", names.join(">, <")) };
            child.fault(format!("<{}> does not belong in <{}>", child.name(), self.name()), allowed);
        }
    }

    pub fn fault(self, problem: impl Into<String>, mend: impl Into<String>) {
        self.record(|| Fault::new(self.document.file, problem, mend));
    }

    pub fn fault_in(self, attribute: &str, problem: impl Into<String>, mend: impl Into<String>) {
        let value = self.optional(attribute).unwrap_or_default();
        self.record(|| Fault::new(self.document.file, problem, mend).at_value(attribute, value));
    }

    fn record(self, fault: impl FnOnce() -> Fault) {
        if !self.has_enough_faults() {
            self.document.faults.borrow_mut().push(fault().at_line(self.node().line));
        }
    }

    fn has_enough_faults(self) -> bool {
        self.document.faults.borrow().len() >= MOST_FAULTS
    }

    pub fn optional(self, attribute: &str) -> Option<Cow<'a, str>> {
        self.node().start.try_get_attribute(attribute).ok()??.normalized_value(XmlVersion::Implicit1_0).ok()
    }

    pub fn text(self, attribute: &str) -> Option<Cow<'a, str>> {
        let value = self.optional(attribute);
        if value.is_none() {
            self.fault_in(attribute, format!("<{}> has no `{attribute}`", self.name()), "add it");
        }
        value
    }

    pub fn number(self, attribute: &str, least: u32, most: u32) -> Option<u32> {
        let number = self.text(attribute)?.trim().parse().ok().filter(|number| (least..=most).contains(number));
        if number.is_none() {
            self.fault_in(
                attribute,
                "this is not a number in range",
                format!("give a whole number from {least} to {most}"),
            );
        }
        number
    }

    /// A penalty, which is 0 if it is left out.
    pub fn penalty(self) -> u32 {
        self.optional("penalty").and_then(|_| self.number("penalty", 0, u32::MAX)).unwrap_or(0)
    }

    pub fn flag(self, attribute: &str) -> Option<bool> {
        match self.optional(attribute)?.trim().to_lowercase().as_str() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => {
                self.fault_in(attribute, "this is neither true nor false", "write `true` or `false`");
                None
            }
        }
    }

    /// Enters its `id` in `known`, and returns it.
    pub fn define<Id>(self, known: &mut HashMap<String, Id>, id: Id) -> String {
        let Some(name) = self.text("id") else { return String::new() };
        if known.insert(name.to_string(), id).is_some() {
            self.fault_in("id", format!("another {} has this id", self.name()), "give each its own");
        }
        name.into_owned()
    }

    /// Looks up the `kind` of thing that an attribute names.
    pub fn refer<Id: Copy>(self, attribute: &str, kind: &str, known: &HashMap<String, Id>) -> Option<Id> {
        let name = self.text(attribute)?;
        let id = known.get(name.as_ref()).copied();
        if id.is_none() && !self.has_enough_faults() {
            let hint =
                nearest(&name, known.keys().map(String::as_str)).map(|near| format!(" (did you mean `{near}`?)"));
            let mend = format!("add that {kind} to the problem or correct the id{}", hint.unwrap_or_default());
            self.fault_in(attribute, format!("there is no {kind} `{name}`"), mend);
        }
        id
    }
}
