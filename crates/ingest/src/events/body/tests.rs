use std::io::Write;

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use jiff::Timestamp;

use super::*;
use crate::events::Event;

const LIMITS: BodyLimits = BodyLimits { bytes: 1 << 20, events: 3 };
const DATA: &str = r#"{"student": "Zoë", "section": "A"}"#;
const EVENT: &str = r#"{"specversion": "1.0", "source": "s", "id": "1", "sequence": 1,
    "type": "timeweave.v1.enrolment.added", "data": {"student": "Zoë", "section": "A"}}"#;
const BINARY: [(&str, &str); 5] = [
    ("ce-specversion", "\"1.0\""),
    ("Ce-Source", "s"),
    ("ce-id", r#" "a \"b\" \\ %C3%A9" "#),
    ("ce-sequence", "\"7\""),
    ("ce-type", "\"timeweave.v1.enrolment.added\""),
];

/// Each event as its sentence, or as its reason.
fn read(headers: &[(&str, &str)], body: impl AsRef<[u8]>) -> Result<Vec<String>, Unreadable> {
    let say = |text: Vec<u8>| Event::read(&text, Timestamp::MAX).edits.map_or_else(|why| why, |all| all[0].to_string());
    Ok(read_request(headers, body.as_ref(), LIMITS)?.into_iter().map(say).collect())
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes.as_ref()).unwrap();
    packer.finish().unwrap()
}

#[test]
fn a_batch_is_read_however_it_is_framed_packed_and_labelled() {
    let (array, line) = (format!("[{EVENT},\n{EVENT}]"), EVENT.replace('\n', ""));
    let mut deflated = ZlibEncoder::new(Vec::new(), Compression::fast());
    deflated.write_all(array.as_bytes()).unwrap();
    let utf16: Vec<u8> = array.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let bodies: [(&[_], Vec<u8>); 12] = [
        (&[], format!("\u{feff}{line}\r\n\r\n{line}\r\n").into()),
        (&[], format!("{EVENT}\n{EVENT}").into()),
        (&[("Content-Encoding", "GZIP")], gzip(&array)),
        (&[("content-encoding", "gzip"), ("content-encoding", "x-gzip")], gzip(gzip(&array))),
        (&[("content-encoding", "deflate")], deflated.finish().unwrap()),
        (&[("content-encoding", "UTF-8")], array.clone().into()),
        (&[], [gzip(format!("{line}\n")), gzip(&line)].concat()),
        (&[("content-type", "text/xml; charset=iso-8859-1")], array.clone().into()),
        (
            &[("content-type", "application/json; charset=\"latin1\"")],
            encoding_rs::WINDOWS_1252.encode(&array).0.into(),
        ),
        (&[("content-type", "application/json;charset=utf-16le")], utf16),
        (&[("ce-traceparent", "00-1-2-01")], array.clone().into()),
        (&BINARY, format!("{line}\n{line}").into()),
    ];
    for (headers, body) in bodies {
        assert_eq!(read(headers, body), Ok(vec!["Zoë adds A".to_owned(); 2]), "{headers:?}");
    }
}

#[test]
fn a_damaged_line_or_a_stray_byte_costs_only_its_event() {
    let line = EVENT.replace('\n', "");
    let lines = read(&[], format!("{}\n{line}", &line[..30])).unwrap();
    assert!(lines[0].starts_with("this is not JSON") && lines[1] == "Zoë adds A", "{lines:?}");
    let latin = encoding_rs::WINDOWS_1252.encode(EVENT).0;
    let array = read(&[], [b"[", &*latin, b",", EVENT.as_bytes(), b"]"].concat()).unwrap();
    assert!(array[0].starts_with("this is not all UTF-8") && array[1] == "Zoë adds A", "{array:?}");
}

#[test]
fn what_cannot_be_read_at_all_is_malformed_or_unsupported() {
    let spread = "{\n\"data\": {\"during\": [\n{\"days\": \"M\"}\n]},\n}";
    let cut_short = gzip(EVENT)[..40].to_vec();
    let malformed = [format!("[{EVENT},]"), format!("[{EVENT}"), spread.into(), "{\"id\": 1,}".into(), "7".into()];
    for body in malformed.map(String::into_bytes).into_iter().chain([Vec::new(), cut_short]) {
        for headers in [&[][..], &BINARY] {
            assert!(matches!(read(headers, &body), Err(Unreadable::Malformed(_))), "{body:?}");
        }
    }
    let unsupported = [
        (("accept", "*/*"), "<?xml version='1.0'?><event/>"),
        (("content-type", "application/cloudevents+avro"), "\u{2}\u{6}1.0"),
        (("content-encoding", "br"), "\u{1b}\u{3}"),
    ];
    for (header, body) in unsupported {
        assert!(matches!(read(&[header], body), Err(Unreadable::Unsupported(_))), "{header:?}");
    }
    assert_eq!(read(&BINARY, "[]"), Ok(Vec::new()));
    assert_eq!(read(&[("content-type", "application/x-ndjson")], ""), Ok(Vec::new()));
}

#[test]
fn the_headers_of_binary_mode_lose_their_quotes() {
    let event = Event::read(&read_request(&BINARY, DATA.as_bytes(), LIMITS).unwrap()[0], Timestamp::MAX);
    assert_eq!((&*event.order.id, event.order.sequence), (r#"a "b" \ é"#, Some(7)));
    assert_eq!(event.edits.unwrap()[0].to_string(), "Zoë adds A");
    let overlong = [&BINARY[..], &[("ce-subject", "%C0%A0")]].concat();
    assert!(read(&overlong, DATA).unwrap()[0].starts_with("this is not all UTF-8"));
}

#[test]
fn data_may_be_in_base_64_or_in_text() {
    let with = |data: &str| read(&[], EVENT.replace(&format!("\"data\": {DATA}"), data)).unwrap().remove(0);
    assert_eq!(with(r#""data_base64": "eyJzdHVkZW50IjoiUzEiLCJzZWN0aW9uIjoiQSJ9IA==""#), "S1 adds A");
    assert_eq!(with(r#""data": "{\"student\": \"S1\", \"section\": \"A\"}""#), "S1 adds A");
    assert!(with(r#""data_base64": "{}""#).starts_with("`data_base64` is not base 64"));
    assert!(with(r#""data_base64": "PGEvPg==""#).starts_with("`data_base64` is not a JSON object"));
}

#[test]
fn each_limit_is_named_and_ends_the_reading() {
    let limit = |body: Vec<u8>| match read(&[], body) {
        Err(Unreadable::TooLarge(message)) => message,
        other => panic!("{other:?}"),
    };
    assert_eq!(read(&[], "[{},{},{}]").unwrap().len(), 3);
    // The damage lies past the limit, and is never come to.
    for body in ["[{},{},{},{}]", "{}{}{}{} damage", "{}\ndamage\n{}\n{}"] {
        assert!(limit(body.into()).starts_with("there are over 3 events"), "{body}");
    }
    let packed = gzip(" ".repeat(3 << 20));
    assert!(limit(packed[..packed.len() - 20].to_vec()).starts_with("this unpacks to over 1 MB"));
    let long = format!(r#"{{"student": "{}"}}"#, "é".repeat(300_000));
    assert!(read(&BINARY, &long).unwrap()[0].starts_with("the event is over 64 KiB"));
    let spaced = format!("[{}]", EVENT.replace('\n', &" ".repeat(70_000)));
    assert_eq!(read(&[], spaced).unwrap(), ["Zoë adds A"]);
}
