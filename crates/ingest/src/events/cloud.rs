//! The envelope of CloudEvents 1.0, in JSON.

use jiff::{SignedDuration, Timestamp};
use serde_json::{Map, Value};

use super::{Event, MOST_EVENT_BYTES, Order, payload};
use crate::Edit;

/// An event from further ahead would keep every true one about its thing from counting until then.
const CLOCK_ERROR: SignedDuration = SignedDuration::from_hours(24);
const LONGEST_ATTRIBUTE: usize = 1000;

impl Event {
    /// Reads an event that arrived at `now`.
    pub fn read(bytes: &[u8], now: Timestamp) -> Self {
        let text = String::from_utf8_lossy(&bytes[..bytes.len().min(MOST_EVENT_BYTES)]).into_owned();
        let mut event = Self { text, term: String::new(), order: Order::default(), edits: Ok(Vec::new()) };
        event.edits = event.fill(bytes, now);
        event
    }

    fn fill(&mut self, bytes: &[u8], now: Timestamp) -> Result<Vec<Edit>, String> {
        if bytes.len() > MOST_EVENT_BYTES {
            return Err(format!("the event is over {} KiB; send one event a message", MOST_EVENT_BYTES >> 10));
        }
        // What is kept of such an event has this sign for its stray bytes, and must not pass when it is replayed.
        if self.text.contains(char::REPLACEMENT_CHARACTER) {
            return Err("this is not all UTF-8; send it in that encoding".into());
        }
        let mut attributes = match serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)) {
            Ok(Value::Object(attributes)) => attributes,
            Ok(_) => return Err("this is not a JSON object; send one CloudEvent a message".into()),
            Err(error) => return Err(format!("this is not JSON ({error}); send a CloudEvent")),
        };
        // All three are taken before any fault is given, so that a bad event can be told from the others.
        let [term, source, id] = ["term", "source", "id"].map(|name| text(&attributes, name));
        let taken = |attribute: &Result<Option<String>, String>| attribute.clone().ok().flatten().unwrap_or_default();
        (self.term, self.order.source, self.order.id) = (taken(&term), taken(&source), taken(&id));
        let needed =
            |name: &str, value: Option<String>| value.ok_or(format!("`{name}` is missing; every event needs one"));
        term?;
        needed("source", source?)?;
        needed("id", id?)?;
        if needed("specversion", text(&attributes, "specversion")?)? != "1.0" {
            return Err("`specversion` is not `1.0`; send CloudEvents 1.0".into());
        }
        let kind = needed("type", text(&attributes, "type")?)?;
        self.order.sequence = text(&attributes, "sequence")?.as_deref().map(sequence).transpose()?;
        self.order.time = text(&attributes, "time")?.map(|text| time(&text, now)).transpose()?;
        if self.order.sequence.is_none() && self.order.time.is_none() {
            return Err("there is neither `sequence` nor `time`; give one, so that the latest event can win".into());
        }
        match attributes.remove("data") {
            Some(Value::Object(data)) => payload::edits(&kind, data),
            _ => Err("`data` is not a JSON object; give the payload as one, and not as text or in base 64".into()),
        }
    }
}

/// An attribute that is not null or empty. Many senders write one that is a number as a number.
fn text(attributes: &Map<String, Value>, name: &str) -> Result<Option<String>, String> {
    match attributes.get(name) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) if text.len() <= LONGEST_ATTRIBUTE => {
            Ok(Some(text.clone()).filter(|t| !t.is_empty()))
        }
        Some(Value::Number(number)) => Ok(Some(number.to_string())),
        Some(_) => Err(format!("`{name}` is not text of at most {LONGEST_ATTRIBUTE} bytes; make it so")),
    }
}

fn sequence(text: &str) -> Result<i64, String> {
    let number = text.parse().ok().filter(|&number| number >= 0);
    number.ok_or_else(|| format!("`sequence` is `{text}`; give a whole number from 0 to {}", i64::MAX))
}

fn time(text: &str, now: Timestamp) -> Result<Timestamp, String> {
    match text.parse::<Timestamp>() {
        Ok(time) if time.duration_since(now) <= CLOCK_ERROR => Ok(time),
        Ok(_) => Err(format!("`time` is `{text}`, which is over a day ahead; correct the sender's clock")),
        Err(_) => Err(format!("`time` is `{text}`; write it with its offset, like `2026-09-01T14:30:00Z`")),
    }
}
