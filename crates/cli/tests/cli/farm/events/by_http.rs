//! CloudEvents over HTTP, as its specifications and its own SDK have it.

use std::process::Command;

use super::{Desk, add, counts};
use crate::farm::rig::{get, serve};
use crate::support::{Folder, Run, repository, tool};

#[test]
fn all_that_the_python_sdk_sends_is_applied() {
    let Some(python) = tool("TIMEWEAVE_TEST_PYTHON") else { return };
    let folder = Folder::with(&[]);
    let (_server, desk) = Desk::alone(&folder, "event_settle = '1h'");
    let mut sender = Command::new(python);
    sender.arg(repository("tests/send_events.py")).arg(format!("{}/events?term=fall", desk.url));
    let run = Run::from(sender.output().unwrap());
    run.ends(0, &[]);
    let mut expected: Vec<String> = run.stdout.lines().map(|way| way.replace(" 200", " MAT 110-1")).collect();
    expected.sort();
    assert_eq!(
        (expected.len(), &desk.enrolments()[2..]),
        (11, &expected[..]),
        "{}",
        desk.run(&["events", "list"]).stdout
    );
}

#[test]
fn a_body_that_cannot_be_read_or_is_past_a_limit_is_refused_and_leaves_no_trace() {
    let folder = Folder::with(&[]);
    let (_server, desk) = Desk::alone(&folder, "");
    let event = add(1, "S7", "MAT 110-1");
    let gzip = |text: String| {
        folder.write("plain", text);
        Command::new("gzip").arg("-c").arg(folder.path("plain")).output().unwrap().stdout
    };
    let batch = "Content-Type: application/cloudevents-batch+json";
    for (header, body, status, words) in [
        (batch, format!("[{event},]").into_bytes(), "400", "line 1 column"),
        (batch, Vec::new(), "400", "the body is empty"),
        ("Content-Type: application/cloudevents+xml", "<event/>".into(), "415", "not read in XML"),
        ("Content-Encoding: zstd", vec![0x28, 0xb5, 0x2f, 0xfd], "415", "accept-encoding: gzip"),
        ("Content-Encoding: gzip", gzip(format!("{event}{}", " ".repeat(16 << 20))), "413", "unpacks to over 16 MB"),
        (batch, format!("[{}{{}}]", "{},".repeat(5_000_000)).into(), "413", "over 100000 events"),
    ] {
        folder.write("body", body);
        let answer =
            get(&folder, &format!("{}/events?term=fall", desk.url), &["-iH", header, "--data-binary", "@body"]);
        assert!(answer.0 == status && answer.1.contains(words), "{answer:?}");
    }
    folder.write("broken.json", format!("[{event},]"));
    desk.run(&["events", "send", "fall", "broken.json"]).refuses(&["broken.json: this is not JSON"]);
    assert_eq!(desk.json(&["events", "status"], 0)["set_aside"], 0);
    folder.write("events.json.gz", gzip(event.to_string()));
    assert_eq!(counts(&desk.json(&["events", "send", "fall", "events.json.gz"], 0)), [1, 0, 0, 0]);
}

#[test]
fn a_web_hook_gets_consent_and_then_needs_its_token_which_may_be_in_the_address() {
    const TOKEN: &str = "a-token-that-is-long-enough";
    let folder = Folder::with(&[("serve.toml", &format!("cores = 1\nmax_events_per_minute = 600\ntoken = '{TOKEN}'"))]);
    let server = serve(&folder, &["--config", "serve.toml"]);
    let ask = |path: &str, flags: &[&str]| get(&folder, &format!("{}{path}", server.url()), &[&["-i"], flags].concat());
    let origin = "WebHook-Request-Origin: sis.example.edu";
    for (asked, granted) in [("WebHook-Request-Rate: 120", 120), ("WebHook-Request-Rate: 9000", 600), ("A: b", 600)] {
        let (status, head) = ask("/events?term=fall", &["-X", "OPTIONS", "-H", origin, "-H", asked]);
        let lines = ["webhook-allowed-origin: sis.example.edu", &format!("webhook-allowed-rate: {granted}\r"), "POST"];
        assert!(status == "200" && lines.iter().all(|line| head.contains(line)), "{head}");
    }
    assert!(!ask("/events", &["-X", "OPTIONS"]).1.contains("webhook-allowed"));

    let post = |query: &str, origin: &str| ask(&format!("/events{query}"), &["-H", origin, "-d", "[]"]);
    let (with_token, name) = (format!("?access_token={TOKEN}"), "Origin: sis.example.edu");
    let (status, head) = post(&with_token, name);
    assert!(status == "200" && head.contains("cache-control: private"), "{head}");
    assert_eq!([post("", name).0, post("?access_token=wrong", name).0], ["401"; 2]);
    assert_eq!(["Origin: https://sis.example.edu", "Origin: null"].map(|page| post(&with_token, page).0), ["403"; 2]);
    assert_eq!(ask(&format!("/metrics{with_token}"), &[]).0, "401");
}
