//! From the body of an HTTP request, or from a file, to the events in it.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::Encoding;
use flate2::read::{MultiGzDecoder, ZlibDecoder};

use super::binary;
use super::framing::{BodyLimits, Unreadable, frame, is_object, keep};

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];
/// What tools call a body when they are not told what it is.
const UNTOLD_TYPES: [&str; 4] = ["", "text/plain", "application/x-www-form-urlencoded", "application/octet-stream"];

/// The events of a request in CloudEvents' structured, batched or binary mode, each in the first of these.
///
/// The body counts for more than its label, since many senders do not set one. The label decides only how a body that
/// cannot be read is refused.
pub fn read_request(headers: &[(&str, &str)], body: &[u8], limits: BodyLimits) -> Result<Vec<Vec<u8>>, Unreadable> {
    let header = |wanted: &str| {
        let values = headers.iter().filter(|(name, _)| name.eq_ignore_ascii_case(wanted));
        values.map(|(_, value)| value.to_ascii_lowercase()).collect::<Vec<_>>().join(",")
    };
    let label = header("content-type");
    let mut parts = label.split(';').map(str::trim);
    let media_type = parts.next().unwrap_or_default();
    let charset = parts.find_map(|part| part.strip_prefix("charset=")).unwrap_or_default().trim_matches('"');
    let bytes = unpack(body, &header("content-encoding"), limits.bytes)?;
    let text = decode(&bytes, charset);

    let attributes = binary::attributes(headers.iter().copied());
    if !attributes.is_empty() && is_object(&text, Some(false)) {
        return Ok(vec![binary::structured(attributes, &text)]);
    }
    // No lines are a batch of none, and any other empty body has lost its event.
    if text.trim_ascii().is_empty() && !media_type.contains("ndjson") && !media_type.contains("jsonl") {
        return Err(Unreadable::Malformed("the body is empty; send a CloudEvent, or `[]` for none".into()));
    }
    let is_foreign = !media_type.contains("json") && !UNTOLD_TYPES.contains(&media_type);
    events_of(&text, limits.events).map_err(|unreadable| match unreadable {
        Unreadable::Malformed(_) if is_foreign => not_json(&format!("`{}`", cut(media_type))),
        other => other,
    })
}

/// The events of a file, which may be gzipped.
pub fn read_file(bytes: &[u8], limits: BodyLimits) -> Result<Vec<Vec<u8>>, Unreadable> {
    events_of(&decode(&unpack(bytes, "", limits.bytes)?, ""), limits.events)
}

fn events_of(text: &str, most: usize) -> Result<Vec<Vec<u8>>, Unreadable> {
    match frame(text, most) {
        Err(Unreadable::Malformed(_)) if text.trim_ascii_start().starts_with('<') => Err(not_json("XML")),
        events => Ok(events?.into_iter().map(keep).collect()),
    }
}

fn not_json(format: &str) -> Unreadable {
    Unreadable::Unsupported(format!("events are not read in {format}; send them as `application/cloudevents+json`"))
}

/// Undoes the codings, the last first. Gzip is known by its mark too.
fn unpack<'a>(body: &'a [u8], codings: &str, most: usize) -> Result<Cow<'a, [u8]>, Unreadable> {
    let mut bytes = Cow::Borrowed(body);
    let codings = if codings.is_empty() && body.starts_with(&GZIP_MARK) { "gzip" } else { codings };
    for coding in codings.rsplit(',').map(str::trim) {
        let reader: Box<dyn Read> = match coding {
            "" | "identity" => continue,
            // A proxy may have unpacked it and left the label, and some senders put their character set here.
            _ if is_json(&bytes) => continue,
            "gzip" | "x-gzip" => Box::new(MultiGzDecoder::new(&*bytes)),
            "deflate" => Box::new(ZlibDecoder::new(&*bytes)),
            _ => {
                let (coding, mend) = (cut(coding), "send the body plain, or as `gzip` or `deflate`");
                return Err(Unreadable::Unsupported(format!("the encoding `{coding}` is not read; {mend}")));
            }
        };
        let mut unpacked = Vec::new();
        reader.take((most as u64).saturating_add(1)).read_to_end(&mut unpacked).map_err(|error| {
            Unreadable::Malformed(format!("this cannot be unpacked as {coding} ({error}); send it again, whole"))
        })?;
        if unpacked.len() > most {
            let most = most >> 20;
            return Err(Unreadable::TooLarge(format!("this unpacks to over {most} MB; send fewer events at a time")));
        }
        bytes = Cow::Owned(unpacked);
    }
    Ok(bytes)
}

fn is_json(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok_and(|text| text.trim_start_matches('\u{feff}').trim_start().starts_with(['{', '[']))
}

/// A stray byte becomes the sign by which only its own event is set aside.
fn decode<'a>(bytes: &'a [u8], charset: &str) -> Cow<'a, str> {
    let named = Encoding::for_label_no_replacement(charset.as_bytes());
    let named = named.filter(|_| bytes.contains(&0) || str::from_utf8(bytes).is_err());
    named.unwrap_or(encoding_rs::UTF_8).decode(bytes).0
}

fn cut(label: &str) -> String {
    label.chars().take(100).collect()
}

#[cfg(test)]
mod tests;
