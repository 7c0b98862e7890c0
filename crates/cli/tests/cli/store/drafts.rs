//! Changing a draft by hand, and what-ifs.

use super::rig::{Campus, each, text};

#[test]
fn moves_and_pins_are_undone_and_done_again() {
    let campus = Campus::published();
    let (first, draft) = (campus.places("published"), campus.moved("owner", "PHYS_1", "--to W_13:00"));
    let (second, on_draft) = (campus.places(&draft), |verb: &str| format!("timetable {verb} fall {draft}"));
    assert_eq!(campus.ok("owner", &format!("{} PHYS_1", on_draft("pin")))["pinned"][0], "PHYS 1");
    assert_eq!(campus.ok("owner", &on_draft("undo"))["pinned"], serde_json::json!([]));
    campus.ok("owner", &on_draft("undo"));
    assert_eq!(campus.places(&draft), first);
    campus.run("owner", &on_draft("undo")).refuses(&["nothing to undo"]);
    campus.ok("owner", &on_draft("redo"));
    assert_eq!(campus.places(&draft), second);
    campus.ok("owner", &format!("{} MATH_2 --to W_13:00", on_draft("move")));
    campus.run("owner", &on_draft("redo")).refuses(&["nothing to redo"]);

    campus.ok("owner", &on_draft("discard"));
    campus.run("owner", &on_draft("show")).refuses(&["has no draft-2"]);
    assert_eq!(campus.ok("owner", "timetable copy fall published")["id"], "draft-3");
    campus.run("owner", "timetable move fall published PHYS_1 --to W_13:00").refuses(&["only a draft"]);
}

#[test]
fn a_pinned_section_stays_through_chains_and_runs() {
    let campus = Campus::published();
    let draft = campus.moved("owner", "PHYS_1", "--to M_14:00");
    assert_eq!(campus.places(&campus.solve("owner", &format!("--from {draft} --fresh")))[2], "PHYS 1: M 13 Hall");
    campus.ok("owner", &format!("timetable pin fall {draft} PHYS_1"));
    assert_eq!(campus.places(&campus.solve("owner", &format!("--from {draft} --fresh")))[2], "PHYS 1: M 14 Hall");
    let chain = format!("timetable move fall {draft} MATH_1 --to M_14:00 --room Hall --chain");
    assert_eq!(campus.json("owner", &chain, 1)["place"]["state"], "PLACE_STATE_BLOCKED");
    campus.run("owner", &format!("timetable move fall {draft} PHYS_1 --to W_13:00")).refuses(&["unpin it first"]);
    campus.ok("owner", &format!("timetable unpin fall {draft} PHYS_1"));
    campus.ok("owner", &chain);
}

#[test]
fn the_alternatives_of_a_section_have_the_prices_that_the_moves_turn_out_to_have() {
    let campus = Campus::published();
    let before = campus.ok("owner", "timetable show fall present")["summary"]["cost"].as_i64().unwrap();
    let answer = campus.ok("Physics", "timetable alternatives fall present PHYS_1");
    let is_wednesday = |offer: &&serde_json::Value| offer["moves"][0]["to"]["time"]["weekdays"][0] == 3;
    let price = answer["best"].as_array().unwrap().iter().find(is_wednesday).unwrap()["price"].as_i64().unwrap();
    let draft = campus.moved("Physics", "PHYS_1", "--to W_13:00");
    assert!(price > 0);
    assert_eq!(campus.ok("owner", &format!("timetable show fall {draft}"))["summary"]["cost"], before + price);
}

#[test]
fn a_what_if_alters_nothing_until_it_is_published_with_its_edits() {
    let campus = Campus::published();
    let before = campus.places("present");
    let answer = campus.ok("Physics", "term what-if fall --grow PHYS_2=60 --iterations 3000 --threads 1");
    let (draft, moves) = (text(&answer["draft"]), &answer["comparison"]["meetings"]);
    assert_eq!((each(moves, "section"), &moves[0]["after"]["room"]), (vec!["PHYS 2".into()], &"Hall".into()));
    assert_eq!(
        (campus.places("present"), &campus.ok("owner", "term list")["terms"][0]["version"]),
        (before, &1.into())
    );

    campus.run("Physics", &format!("timetable publish fall {draft}")).refuses(&["is a what-if"]);
    assert_eq!(campus.publish("Physics", &format!("{draft} --with-edits"))["publication"]["version"], 2);
    assert_eq!(campus.ok("owner", "term compare fall 1")["differences"][0]["after"], "60");
    assert_eq!(campus.places("published"), campus.places(&draft));

    let hopeless = campus.run("Physics", "term what-if fall --grow PHYS_1=120 --iterations 3000");
    assert!(hopeless.status == 1 && hopeless.stdout.contains("seats 100, and needs 120"), "{}", hopeless.stdout);

    // A department may wonder about a shared room, and may not close it.
    let closed = campus.ok("Physics", "term what-if fall --close-room Hall --closed-days F --iterations 3000");
    let publish = format!("timetable publish fall {} --with-edits", text(&closed["draft"]));
    campus.run("Physics", &publish).refuses(&["the whole campus"]);
}
