//! CloudEvents' binary mode, in which the attributes are headers and the body is only the data.

use percent_encoding::percent_decode_str;
use serde_json::{Map, Value};

use super::event::MOST_EVENT_BYTES;
use super::framing::{frame, is_object, keep, parse};

/// The same event in structured mode, if `headers` are those of one in binary mode, whose body is only its data.
pub fn from_binary_mode<'a>(headers: impl IntoIterator<Item = (&'a str, &'a str)>, body: &[u8]) -> Option<Vec<u8>> {
    let attributes = Some(attributes(headers)).filter(|attributes| !attributes.is_empty())?;
    let body = String::from_utf8_lossy(body);
    // Some senders repeat the attributes of a structured event as headers.
    let is_structured = frame(&body, usize::MAX).is_ok_and(|all| all.iter().any(|one| is_object(one, Some(true))));
    (!is_structured).then(|| structured(attributes, &body))
}

/// What the `ce-` headers say.
pub(super) fn attributes<'a>(headers: impl IntoIterator<Item = (&'a str, &'a str)>) -> Map<String, Value> {
    let attribute = |(name, value): (&str, &str)| {
        let name = name.to_ascii_lowercase().strip_prefix("ce-")?.to_owned();
        Some((name, percent_decode_str(&unquoted(value.trim_ascii())).decode_utf8_lossy().into()))
    };
    headers.into_iter().filter_map(attribute).collect()
}

pub(super) fn structured(mut attributes: Map<String, Value>, data: &str) -> Vec<u8> {
    let as_text = || String::from_utf8_lossy(&data.as_bytes()[..data.len().min(MOST_EVENT_BYTES)]).into();
    attributes.insert("data".into(), parse(data).unwrap_or_else(as_text));
    keep(&Value::Object(attributes).to_string())
}

/// HTTP lets a value stand in quotation marks, between which a backslash makes the next character plain.
fn unquoted(value: &str) -> String {
    let Some(inner) = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else { return value.to_owned() };
    let mut letters = inner.chars();
    std::iter::from_fn(|| letters.next().map(|one| if one == '\\' { letters.next().unwrap_or(one) } else { one }))
        .collect()
}
