//! The envelope of CloudEvents 1.0, in JSON.

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use jiff::{SignedDuration, Timestamp};
use serde_json::{Map, Value};

use super::event::{Event, MOST_EVENT_BYTES, Order};
use super::payload;
use crate::Edit;

/// An event from further ahead would keep every true one about its thing from counting until then.
pub(super) const CLOCK_ERROR: SignedDuration = SignedDuration::from_hours(24);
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
        let sequence = sequence(&attributes)?;
        self.order.sequence = sequence.as_ref().and_then(|text| text.parse().ok());
        self.order.time = text(&attributes, "time")?.map(|text| time(&text, now)).transpose()?;
        if sequence.is_none() && self.order.time.is_none() {
            return Err("there is neither `sequence` nor `time`; give one, so that the latest event can win".into());
        }
        payload::edits(&kind, data(&mut attributes)?)
    }

    /// Its `sequence` as it was written. Its order holds only a sequence that is a number.
    pub(super) fn written_sequence(&self) -> Option<String> {
        let attributes = serde_json::from_str(self.text.trim_start_matches('\u{feff}')).ok();
        let written = attributes.and_then(|attributes| sequence(&attributes).ok()?);
        // A program may have made the event with no text, or given it another number.
        let is_same = |text: &String| text.parse().ok() == self.order.sequence;
        written.filter(is_same).or_else(|| self.order.sequence.map(|number| number.to_string()))
    }
}

/// A library that is handed its payload as bytes sends it in base 64, and one that is handed text sends it as text.
fn data(attributes: &mut Map<String, Value>) -> Result<Map<String, Value>, String> {
    let (name, bytes) = match (attributes.remove("data"), attributes.remove("data_base64")) {
        (Some(Value::Object(data)), _) => return Ok(data),
        (Some(Value::String(text)), _) => ("data", text.into_bytes()),
        (None | Some(Value::Null), Some(Value::String(mut text))) => {
            text.retain(|letter| !letter.is_ascii_whitespace());
            let decoded = BASE64_STANDARD_NO_PAD.decode(text.trim_end_matches('='));
            ("data_base64", decoded.map_err(|_| "`data_base64` is not base 64; encode the payload's JSON so")?)
        }
        _ => ("data", Vec::new()),
    };
    serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes))
        .map_err(|_| format!("`{name}` is not a JSON object; give the payload as one, in UTF-8"))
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

/// Any text will do but a number that would be put out of order: a negative one, or one that JSON has rounded.
fn sequence(attributes: &Map<String, Value>) -> Result<Option<String>, String> {
    let Some(text) = text(attributes, "sequence")? else { return Ok(None) };
    if attributes["sequence"].is_f64() || text.parse::<i128>().is_ok_and(i128::is_negative) {
        return Err(format!("`sequence` is `{text}`; give a whole number from 0, or text that sorts in order"));
    }
    Ok(Some(text))
}

fn time(text: &str, now: Timestamp) -> Result<Timestamp, String> {
    match text.parse::<Timestamp>() {
        Ok(time) if time.duration_since(now) <= CLOCK_ERROR => Ok(time),
        Ok(_) => Err(format!("`time` is `{text}`, which is over a day ahead; correct the sender's clock")),
        Err(_) => Err(format!("`time` is `{text}`; write it with its offset, like `2026-09-01T14:30:00Z`")),
    }
}
