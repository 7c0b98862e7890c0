//! From JSON text to the events in it. No more than one event is ever parsed at a time, so that a text which is past a
//! limit costs little before it is refused.

use std::fmt;

use serde::de::{self, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

use super::event::MOST_EVENT_BYTES;

/// With its indentation an event may be this long, and still fit without it.
const MOST_SPACED_BYTES: usize = 4 * MOST_EVENT_BYTES;

/// How much one body may hold.
#[derive(Clone, Copy, Debug)]
pub struct BodyLimits {
    /// Bytes, once it is unpacked.
    pub bytes: usize,
    /// Events.
    pub events: usize,
}

/// Why no event of a body is taken, and what would mend it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unreadable {
    /// It is not what it claims to be.
    #[error("{0}")]
    Malformed(String),
    /// It is in a format or an encoding that is not read.
    #[error("{0}")]
    Unsupported(String),
    /// It is past a limit.
    #[error("{0}")]
    TooLarge(String),
}

/// The events of a JSON array, of objects that follow each other, or of lines of which some may be damaged.
pub(super) fn frame(text: &str, most: usize) -> Result<Vec<&str>, Unreadable> {
    let (text, mut events) = (text.trim_ascii(), Events { found: Vec::new(), most });
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let read = values.try_for_each(|value| match value?.get() {
        array if array.starts_with('[') => serde_json::Deserializer::from_str(array).deserialize_seq(&mut events),
        object if object.starts_with('{') => events.add(object),
        _ => Err(de::Error::custom("an event is an object")),
    });
    if let Some(error) = read.err().filter(|_| events.found.len() <= most) {
        let lines = text.split(['\n', '\r']).map(str::trim_ascii).filter(|line| !line.is_empty());
        // Inside an array or an object that is spread over lines, a line that looks whole is only a part.
        let is_spread = text.starts_with('[') || lines.clone().next() == Some("{");
        if is_spread || !lines.clone().any(|line| is_object(line, None)) {
            let mend = "send one CloudEvent, an array of them, or one a line";
            return Err(Unreadable::Malformed(format!("this is not JSON of events ({error}); {mend}")));
        }
        events.found = lines.take(most.saturating_add(1)).collect();
    }
    if events.found.len() > most {
        return Err(Unreadable::TooLarge(format!("there are over {most} events; send fewer at a time")));
    }
    Ok(events.found)
}

struct Events<'a> {
    found: Vec<&'a str>,
    most: usize,
}

impl<'a> Events<'a> {
    /// Fails at the first that is one too many, which ends the reading.
    fn add<E: de::Error>(&mut self, event: &'a str) -> Result<(), E> {
        self.found.push(event);
        if self.found.len() > self.most { Err(E::custom("too many events")) } else { Ok(()) }
    }
}

impl<'a> Visitor<'a> for &mut Events<'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an array of events")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut array: A) -> Result<(), A::Error> {
        while let Some(event) = array.next_element::<&RawValue>()? {
            self.add(event.get())?;
        }
        Ok(())
    }
}

/// Whether some text is one JSON object and, if that is asked, whether it is an event's envelope or not.
pub(super) fn is_object(text: &str, is_envelope: Option<bool>) -> bool {
    #[derive(Deserialize)]
    struct Envelope {
        specversion: Option<IgnoredAny>,
    }
    let is_wanted = |object: Envelope| is_envelope.is_none_or(|wanted| wanted == object.specversion.is_some());
    text.trim_ascii_start().starts_with('{') && serde_json::from_str(text).is_ok_and(is_wanted)
}

/// Gives nothing for what is no JSON, or is too long for an event however it is spaced.
pub(super) fn parse(text: &str) -> Option<Value> {
    (text.len() <= MOST_SPACED_BYTES).then(|| serde_json::from_str(text).ok())?
}

/// An event as it is kept. One that is too long even without its spaces is cut just past the limit.
pub(super) fn keep(event: &str) -> Vec<u8> {
    let compact = (event.len() > MOST_EVENT_BYTES).then(|| parse(event)).flatten().map(|value| value.to_string());
    let bytes = compact.as_deref().unwrap_or(event).as_bytes();
    bytes[..bytes.len().min(MOST_EVENT_BYTES + 1)].to_vec()
}
