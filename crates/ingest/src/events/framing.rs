//! From a body or a file to the events in it.

use percent_encoding::percent_decode_str;
use serde_json::{Map, Value};

/// The events in a JSON array, in one JSON object, or in lines of JSON. What is none of these is one bad event.
pub fn split(body: &[u8]) -> Vec<Vec<u8>> {
    let decoded = encoding_rs::Encoding::for_bom(body).map(|(encoding, _)| encoding.decode(body).0);
    let body = decoded.as_ref().map_or(body, |text| text.as_bytes()).trim_ascii();
    match serde_json::from_slice(body) {
        Ok(Value::Array(events)) => events.iter().map(|event| event.to_string().into_bytes()).collect(),
        Ok(_) => vec![body.to_vec()],
        Err(_) => {
            let lines = body.split(|byte| matches!(byte, b'\n' | b'\r')).map(<[u8]>::trim_ascii);
            let lines: Vec<&[u8]> = lines.filter(|line| !line.is_empty()).collect();
            let whole = |line: &&[u8]| line.starts_with(b"{") && line.ends_with(b"}");
            let are_events = lines.is_empty() || (!body.starts_with(b"[") && lines.iter().any(whole));
            if are_events { lines.into_iter().map(<[u8]>::to_vec).collect() } else { vec![body.to_vec()] }
        }
    }
}

/// The same event in structured mode, if `headers` are those of one in binary mode, whose body is only its data.
pub fn from_binary_mode<'a>(headers: impl IntoIterator<Item = (&'a str, &'a str)>, body: &[u8]) -> Option<Vec<u8>> {
    let attribute = |(name, value): (&str, &str)| {
        Some((
            name.to_ascii_lowercase().strip_prefix("ce-")?.to_owned(),
            percent_decode_str(value).decode_utf8_lossy().into(),
        ))
    };
    let mut event: Map<String, Value> = headers.into_iter().filter_map(attribute).collect();
    // Some senders repeat the attributes of a structured event as headers.
    let data = serde_json::from_slice(body).unwrap_or_else(|_| Value::from(String::from_utf8_lossy(body)));
    if event.is_empty() || data.get("specversion").is_some() {
        return None;
    }
    event.insert("data".into(), data);
    Some(Value::Object(event).to_string().into_bytes())
}
