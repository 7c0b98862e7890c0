//! Subscribing to the published timetable.

use std::collections::BTreeMap;

use super::rig::{Campus, text};
use crate::calendars::read_back;
use crate::farm::rig::get;
use crate::support::tool;

fn link(campus: &Campus, who: &str, flags: &str) -> String {
    text(&campus.ok(who, &format!("timetable calendar fall {flags}"))["path"])
}

/// Each event's UID and SEQUENCE by its summary, as a program with no token gets them.
fn events(campus: &Campus, path: &str) -> BTreeMap<String, (String, u32)> {
    let (status, calendar) = get(&campus.folder, &format!("{}{path}", campus.url), &[]);
    assert!(status == "200" && calendar.ends_with("END:VCALENDAR\r\n"), "{status} {calendar}");
    let event = |event: &str| {
        let value = |name: &str| event.lines().find_map(|line| line.strip_prefix(name)).unwrap().to_owned();
        (value("SUMMARY:"), (value("UID:"), value("SEQUENCE:").parse().unwrap()))
    };
    calendar.split("BEGIN:VEVENT").skip(1).map(event).collect()
}

#[test]
fn uids_last_and_a_sequence_rises_with_each_change_to_its_event() {
    let mut campus = Campus::published();
    let path = link(&campus, "viewer", "");
    let mut expected = events(&campus, &path);
    assert_eq!(expected.values().map(|(_, sequence)| *sequence).collect::<Vec<_>>(), [0; 4]);

    let draft = campus.moved("owner", "PHYS_1", "--to W_13:00");
    campus.ok("owner", "term edit fall --cancel MATH_2");
    assert_eq!(events(&campus, &path), expected, "nothing shows until it is published");
    campus.publish("owner", &draft);
    let cancelled = expected.remove("MATH 2").unwrap();
    expected.get_mut("PHYS 1").unwrap().1 = 1;
    assert_eq!(events(&campus, &path), expected);

    campus.restart("data");
    campus.ok("owner", "term restore fall 1");
    campus.publish("owner", "publication-1");
    expected.insert("MATH 2".into(), (cancelled.0, 1));
    expected.get_mut("PHYS 1").unwrap().1 = 2;
    assert_eq!(events(&campus, &path), expected);

    campus.ok("owner", "term save fall --set term.first_date=2026-09-02 --set term.name=Autumn");
    campus.publish("owner", "present");
    let uids =
        |events: &BTreeMap<String, (String, u32)>| events.values().map(|(uid, _)| uid.clone()).collect::<Vec<_>>();
    assert_eq!(uids(&events(&campus, &path)), uids(&expected));
    assert_eq!(events(&campus, &path)["MATH 1"].1, 1);

    campus.ok("owner", "term save other term");
    campus.ok("owner", "timetable publish other present");
    let other = events(&campus, &text(&campus.ok("owner", "timetable calendar other")["path"]));
    assert!(other.len() == 3 && uids(&other).iter().all(|uid| !uids(&expected).contains(uid)));
}

#[test]
fn a_link_opens_one_calendar_and_ends_with_the_token_that_made_it() {
    let campus = Campus::published();
    let [hall, bohr] =
        [("viewer", "--room Hall"), ("Physics", "--instructor Bohr")].map(|(who, flags)| link(&campus, who, flags));
    assert_eq!(events(&campus, &hall).into_keys().collect::<Vec<_>>(), ["MATH 1", "PHYS 1"]);
    campus.run("viewer", "timetable calendar fall --room Attic").refuses(&["no room `Attic`"]);

    let secret = hall.trim_start_matches("/calendars/").trim_end_matches(".ics");
    let status = |path: &str, arguments: &[&str]| get(&campus.folder, &format!("{}{path}", campus.url), arguments).0;
    assert_eq!(status("/metrics", &["--oauth2-bearer", secret]), "401");
    assert_eq!(status(&format!("/calendars/{}.ics", campus.token("viewer")), &[]), "404");
    assert_eq!(status(&hall, &["-H", "Host: elsewhere.example"]), "403");
    assert!(!campus.server.log().contains(secret));

    campus.ok("owner", "token revoke 1");
    assert_eq!(status(&hall, &[]), "404");
    assert_eq!(events(&campus, &bohr).into_keys().collect::<Vec<_>>(), ["PHYS 2"]);
}

#[test]
fn another_parser_reads_a_feed_even_one_with_no_zone_and_no_meeting() {
    let Some(python) = tool("TIMEWEAVE_TEST_PYTHON") else { return };
    let campus = Campus::with(&[("term/timeweave.toml", "[term]\nfirst_date = 2026-08-31\nlast_date = 2026-09-11")]);
    campus.publish("owner", "present");
    let meetings = |flags| {
        let url = format!("{}{}", campus.url, link(&campus, "owner", flags));
        campus.folder.write("feed.ics", get(&campus.folder, &url, &[]).1);
        read_back(&python, &campus.folder.path("feed.ics"))
    };
    assert_eq!(meetings("--room M1"), ["08-31 14:00|1:00:00|MATH 2|M1", "09-07 14:00|1:00:00|MATH 2|M1"]);
    assert!(meetings("--instructor Curie").is_empty());
}
