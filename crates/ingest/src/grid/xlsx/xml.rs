//! XML as slices of its own text, so that a few elements can be replaced and every other byte kept.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

/// One element. Its texts are slices of the document.
#[derive(Clone)]
pub(crate) struct Element<'a> {
    tag: BytesStart<'a>,
    pub whole: &'a str,
    /// What stands between its tags.
    pub inner: &'a str,
}

/// The outermost elements of some XML, or nothing if it is damaged.
fn elements(xml: &str) -> Option<Vec<Element<'_>>> {
    let (mut reader, mut found) = (Reader::from_str(xml), Vec::new());
    loop {
        let start = reader.buffer_position() as usize;
        let (tag, inner) = match reader.read_event().ok()? {
            Event::Start(tag) => {
                let inner = reader.read_to_end(tag.name()).ok()?;
                (tag, inner.start as usize..inner.end as usize)
            }
            Event::Empty(tag) => (tag, start..start),
            Event::Eof => return Some(found),
            _ => continue,
        };
        found.push(Element { tag, whole: xml.get(start..reader.buffer_position() as usize)?, inner: xml.get(inner)? });
    }
}

impl<'a> Element<'a> {
    pub fn root(xml: &'a str) -> Option<Self> {
        elements(xml.trim_start_matches('\u{feff}'))?.into_iter().next()
    }

    /// Its name without a prefix.
    pub fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    /// What its name begins with, such as `x:`. A new element beside it needs the same.
    pub fn prefix(&self) -> &str {
        self.tag.name().0.strip_suffix(self.name()).unwrap_or_default()
    }

    pub fn children(&self) -> Vec<Self> {
        elements(self.inner).unwrap_or_default()
    }

    pub fn child(&self, name: &str) -> Option<Self> {
        self.children().into_iter().find(|child| child.name() == name)
    }

    /// The attribute with this name after any prefix.
    pub fn attribute(&self, name: &str) -> Option<String> {
        let found = self.tag.attributes().flatten().find(|it| it.key.local_name().into_inner() == name)?;
        Some(found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok()?.into_owned())
    }

    /// The same element around `inner`, with some attributes set or, for an empty value, taken away.
    pub fn rewritten(&self, attributes: &[(&str, &str)], inner: &str) -> String {
        let name = self.tag.name().0;
        let mut text = format!("<{name}");
        for kept in self.tag.attributes().flatten().filter(|it| attributes.iter().all(|(key, _)| *key != it.key.0)) {
            text += &format!(" {}=\"{}\"", kept.key.0, kept.value.replace('"', "&quot;"));
        }
        for (key, value) in attributes.iter().filter(|(_, value)| !value.is_empty()) {
            text += &format!(" {key}=\"{value}\"");
        }
        if inner.is_empty() { text + "/>" } else { format!("{text}>{inner}</{name}>") }
    }

    /// The empty slice just after it, where a new element can go.
    pub fn after(&self) -> &'a str {
        &self.whole[self.whole.len()..]
    }
}

/// `text` with some of its own slices replaced. What is put in at one place keeps its order.
pub(crate) fn spliced(text: &str, mut changes: Vec<(&str, String)>) -> String {
    changes.sort_by_key(|(old, _)| (old.as_ptr(), old.len()));
    let (mut spliced, mut done) = (String::with_capacity(text.len()), 0);
    for (old, new) in &changes {
        let start = old.as_ptr().addr() - text.as_ptr().addr();
        spliced += &text[done..start.max(done)];
        spliced += new;
        done = done.max(start + old.len());
    }
    spliced + &text[done..]
}
