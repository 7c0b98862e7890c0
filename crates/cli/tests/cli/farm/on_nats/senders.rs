//! What others may put on the subject of events.

use std::time::Duration;

use serde_json::json;
use timeweave_wire::v1::Role;

use crate::farm::broker::for_fall;
use crate::farm::events::{add, counts};
use crate::farm::rig::{Farm, wait_for};

const EVENTS: &[u8] = b"timeweave.events";

#[test]
fn a_correction_under_its_old_message_id_arrives() {
    let farm = Farm::of(&[Role::Ingest], "");
    farm.save_fall();
    let (mut sender, id) = (farm.sender(), b"NATS/1.0\r\nNats-Msg-Id: test e1\r\n\r\n");
    let right = add(1, "S7", "MAT 110-1");
    let mut wrong = right.clone();
    wrong["data"] = json!({"student": "S7"});
    for (event, expected) in [(&wrong, [0, 0, 0, 1]), (&right, [1, 0, 0, 0]), (&right, [1, 0, 1, 0])] {
        std::thread::sleep(Duration::from_secs(1));
        assert!(sender.send(EVENTS, id, &for_fall(event))["duplicate"].is_null());
        assert_eq!(counts(&farm.drained()["terms"][0]), expected);
    }
}

#[test]
fn events_with_headers_that_the_client_cannot_parse_are_set_aside_and_the_rest_flow() {
    const SPOILT: [&[u8]; 4] = [
        b"NATS/1.0\r\nSender: Jos\xe9\r\n\r\n",
        b"NATS/1.0\r\nSent By: the registry\r\n\r\n",
        b"NATS/1.0\r\nno colon\r\n\r\n",
        b"HTTP/1.1\r\nSender: registry\r\n\r\n",
    ];
    let mut farm = Farm::of(&[Role::Ingest], "");
    farm.save_fall();
    let (mut sender, mut numbers) = (farm.sender(), 0..);
    let mut send = |subject: &[u8], headers: &[u8]| {
        let at = numbers.next().unwrap();
        let answer = sender.send(subject, headers, &for_fall(&add(at, &format!("N{at}"), "MAT 110-1")));
        assert!(answer["error"].is_null(), "{answer}");
    };
    // Each kind must be found when it is the only sign of trouble.
    for (round, headers) in (1..).zip(SPOILT) {
        send(EVENTS, headers);
        send(EVENTS, "NATS/1.0\r\nSender: José\r\n\r\n".as_bytes());
        let [applied, _, _, set_aside] = counts(&farm.drained()["terms"][0]);
        assert_eq!([applied, set_aside], [round; 2]);
    }
    for _ in 0..250 {
        send(EVENTS, SPOILT[0]);
        send(EVENTS, b"");
    }
    // The last words of a subject mean nothing, so these count.
    send(b"timeweave.events.caf\xe9", b"");
    send("timeweave.events.no\u{a0}break".as_bytes(), b"NATS/1.0\r\nSender: registry\r\n\r\n");
    let [applied, _, _, set_aside] = counts(&farm.drained()["terms"][0]);
    assert_eq!([applied, set_aside], [256, 254]);
    // This passes for the server's own word. A current one takes the status out, and so the event counts there.
    send(EVENTS, b"NATS/1.0 404\r\nSender: registry\r\n\r\n");
    let [applied, _, _, set_aside] = counts(&farm.drained()["terms"][0]);
    assert_eq!(applied + set_aside, 511);
    wait_for("the stream to empty", || (farm.sender().stream("EVENTS")["state"]["messages"] == 0).then_some(()));

    let listed = farm.ask("events list fall").to_string();
    assert!(listed.contains("the NATS header `Sender: Jos\u{fffd}` is not UTF-8"), "{listed}");
    let log = farm.process(Role::Ingest).log();
    assert!(!log.contains("disconnected"), "{log}");
    farm.ask("events replay --all");
    assert_eq!(farm.ask("events status")["set_aside"], 0);
}
