//! Single dates of a stored term.

use super::TERM;
use crate::calendars::read_back;
use crate::farm::rig::get;
use crate::store::rig::{Campus, each, text};
use crate::support::tool;

const SECTIONS: &str = "\
section,course,department,instructor,size,days,start,end,room
ALG,ALG,Mathematics,Noether,30,MW,09:00,10:00,Elm
BIO,BIO,Biology,Darwin,50,MW,10:00,11:00,Hall
CHEM,CHEM,Biology,Curie,20,MW,11:00,12:00,Oak
";

fn campus() -> Campus {
    let rooms = "room,capacity,department\nElm,30,Mathematics\nOak,40,Biology\nHall,60,\n";
    let own =
        [("term/sections.csv", SECTIONS), ("term/rooms.csv", rooms), ("term/preferences.csv", "section,penalty\n")];
    let campus = Campus::with(&[&TERM[..], &own].concat());
    campus.publish("owner", &campus.solve("owner", ""));
    campus
}

#[track_caller]
fn make(campus: &Campus, who: &str, command: &str) -> String {
    text(&campus.ok(who, &format!("day {command}"))["entries"][0]["id"])
}

fn changes(campus: &Campus) -> Vec<String> {
    each(&campus.ok("viewer", "day list fall")["entries"], "change")
}

/// A calendar that a program has subscribed to.
struct Link<'a>(&'a Campus, String);

impl<'a> Link<'a> {
    fn new(campus: &'a Campus, flags: &str) -> Self {
        Self(campus, text(&campus.ok("owner", &format!("timetable calendar fall {flags}"))["path"]))
    }

    fn fetch(&self) -> String {
        get(&self.0.folder, &format!("{}{}", self.0.url, self.1), &[]).1
    }

    /// That of the first event of ALG.
    fn sequence(&self) -> u32 {
        let calendar = self.fetch();
        let event = calendar.split("BEGIN:VEVENT").find(|event| event.contains("SUMMARY:ALG")).unwrap();
        event.lines().find_map(|line| line.strip_prefix("SEQUENCE:")).unwrap().parse().unwrap()
    }

    /// Each meeting of ALG in September, as `09-14 09:00 Elm`.
    fn algebra(&self, python: &str) -> Vec<String> {
        self.0.folder.write("fetched.ics", self.fetch());
        let lines = read_back(python, &self.0.folder.path("fetched.ics"));
        let lines = lines.iter().filter(|line| line.starts_with("09-") && line.contains("ALG"));
        lines.map(|line| format!("{} {}", &line[..11], line.rsplit('|').next().unwrap())).collect()
    }
}

#[test]
fn changes_reach_subscribed_calendars_with_no_new_solve() {
    let campus = campus();
    let [student, elm, hall, darwin] =
        ["--student Sam", "--room Elm", "--room Hall", "--instructor Darwin"].map(|flags| Link::new(&campus, flags));
    assert_eq!(student.sequence(), 0);
    campus.ok("owner", "term edit fall --cancel CHEM");
    let cancelled = make(&campus, "owner", "cancel fall ALG --on 2026-09-14");
    assert_eq!(student.sequence(), 1);
    make(&campus, "owner", "move fall ALG --on 2026-09-16 --to 2026-09-18 --at 14:00 --room Hall --instructor darwin");
    make(&campus, "owner", "book fall =Talk --room Hall --on 2026-09-19 --at 06:00-06:30");
    assert_eq!((student.sequence(), elm.sequence()), (2, 2));
    assert!(student.fetch().contains("SUMMARY:CHEM"), "other edits still wait to be published");
    assert!(hall.fetch().contains("20260919T060000\r\nDTEND") && hall.fetch().contains("SUMMARY:=Talk"));
    if let Some(python) = tool("TIMEWEAVE_TEST_PYTHON") {
        let rest = ["09-21 09:00 Elm", "09-23 09:00 Elm", "09-29 09:00 Elm", "09-30 09:00 Elm"];
        assert_eq!(student.algebra(&python), [&["09-18 14:00 Hall"][..], &rest[..]].concat());
        assert_eq!(elm.algebra(&python), rest);
        assert_eq!([hall.algebra(&python), darwin.algebra(&python)], [["09-18 14:00 Hall"]; 2]);
    }
    campus.ok("owner", &format!("day undo fall {cancelled}"));
    assert_eq!(student.sequence(), 3);
    campus.ok("owner", "term save fall term");
    assert_eq!(changes(&campus), ["moved to Fri 2026-09-18 14:00-15:00, in Hall, taught by Darwin", "booking"]);
    campus.ok("owner", "term restore fall 1");
    assert_eq!((student.sequence(), changes(&campus).len()), (4, 0));
}

#[test]
fn what_the_date_does_not_allow_is_refused_with_the_clash() {
    let campus = campus();
    let refuses = |command: &str, words: &str| campus.run("owner", &format!("day {command}")).refuses(&[words]);
    refuses("change fall ALG --on 2026-09-14 --at 10:00 --room Hall", "and BIO (10:00-11:00) are both in Hall");
    refuses("change fall ALG --on 2026-09-14 --at 11:00", "1 student is in ALG");
    refuses("change fall ALG --on 2026-09-14 --instructor Darwim", "did you mean `Darwin`");
    refuses("change fall ALG --on 2026-09-14 --room Elm", "is so already");
    refuses("change fall ALG --on 2026-09-14 --to 2026-09-28", "a day with no teaching");
    refuses("cancel fall ALG --on 2026-09-15", "does not meet that day");
    refuses("cancel fall ALG --on 2026-09-28", "holiday");
    refuses("cancel fall ALG --on 2027-09-15", "outside the term");
    refuses("book fall Talk --room Elm --on 2026-09-14 --at 09:30-10:30", "are both in Elm");
    refuses("undo fall 99", "there is no change");
    assert_eq!(changes(&campus), [""; 0]);

    let cancelled = make(&campus, "owner", "cancel fall ALG --on 2026-09-14");
    refuses("change fall ALG --on 2026-09-14 --room Hall", "take that back first");
    let free =
        || each(&campus.ok("viewer", "free-rooms --term fall --on 2026-09-14 --at 09:00-10:00")["rooms"], "room");
    assert_eq!(free(), ["Elm", "Oak", "Hall"]);
    make(&campus, "owner", "book fall Talk --room Elm --on 2026-09-14 --at 09:30-10:30");
    refuses(&format!("undo fall {cancelled}"), "are both in Elm");
    campus.ok("owner", "term edit fall --close-room Oak");
    assert_eq!(free(), ["Hall"]);
    campus
        .run("viewer", "day show fall --on 2026-09-14")
        .says(0, &["ALG, Elm, Noether: cancelled", "its room is closed"]);
}

#[test]
fn a_department_changes_only_what_is_its_own() {
    let campus = campus();
    let refuses = |command: &str, words: &str| campus.run("Biology", &format!("day {command}")).refuses(&[words]);
    refuses("cancel fall ALG --on 2026-09-14", "not Biology's");
    refuses("change fall CHEM --on 2026-09-14 --room Elm", "Elm is Mathematics's");
    refuses("book fall Talk --room Elm --on 2026-09-18 --at 09:00-10:00", "Elm is Mathematics's");
    for (who, command) in [
        ("Mathematics", "cancel fall ALG --on 2026-09-14 --note Ill"),
        ("Mathematics", "book fall Talk --room Hall --on 2026-09-18 --at 09:00-10:00"),
        ("owner", "book fall Exam --room Oak --on 2026-09-18 --at 09:00-10:00"),
    ] {
        refuses(&format!("undo fall {}", make(&campus, who, command)), "not Biology's");
    }
    for command in
        ["change fall CHEM --on 2026-09-14 --room Hall", "book fall Viva --room Oak --on 2026-09-17 --at 09:00-10:00"]
    {
        campus.ok("Biology", &format!("day undo fall {}", make(&campus, "Biology", command)));
    }
    let note = |who| text(&campus.ok(who, "day list fall")["entries"][0]["note"]);
    assert_eq!([note("Biology"), note("viewer")], ["Ill", ""]);
}

#[test]
fn an_older_draft_cannot_be_published_on_top_of_a_booking() {
    let campus = campus();
    let draft = campus.moved("owner", "CHEM", "--room Hall");
    make(&campus, "owner", "book fall Talk --room Hall --on 2026-10-05 --at 11:00-12:00");
    let run = campus.run("owner", &format!("timetable publish fall {draft}"));
    assert!(run.status != 0 && (run.stdout + &run.stderr).contains("the booking Talk"));
}

#[test]
fn the_repair_of_a_closure_moves_only_its_dates_and_they_stay_moved() {
    let campus = campus();
    let (student, before) = (Link::new(&campus, "--student Sam"), campus.places("published"));
    let closure =
        r#"[{"close_room": {"room": "Elm", "during": [{"first_date": "2026-09-16", "last_date": "2026-09-22"}]}}]"#;
    campus.folder.write("edits.json", closure);
    campus.ok("owner", "term edit fall --edits edits.json");
    let draft = campus.solve("owner", "--repair");
    assert_eq!((changes(&campus).len(), student.sequence()), (0, 0));
    campus.publish("owner", &draft);
    assert_eq!((campus.places("published"), student.sequence()), (before, 1));
    assert_eq!(changes(&campus), ["in Oak"; 2]);
    campus.ok("owner", "timetable show fall published");
    if let Some(python) = tool("TIMEWEAVE_TEST_PYTHON") {
        assert_eq!(
            student.algebra(&python)[..4],
            ["09-14 09:00 Elm", "09-16 09:00 Oak", "09-21 09:00 Oak", "09-23 09:00 Elm"]
        );
    }
    let id = each(&campus.ok("owner", "day list fall")["entries"], "id").remove(0);
    let undo = format!("day undo fall {}", id.split('.').next().unwrap());
    campus.run("owner", &undo).refuses(&["Elm, which is closed"]);
    campus.folder.write("edits.json", r#"[{"reopen_room": {"room": "Elm"}}]"#);
    campus.ok("owner", "term edit fall --edits edits.json");
    assert_eq!(each(&campus.ok("owner", &undo)["entries"], "id").len(), 2);
}

#[test]
fn a_stored_what_if_between_dates_moves_only_those_and_can_be_published() {
    let campus = campus();
    let before = campus.places("published");
    let asked =
        campus.run("owner", "term what-if fall --close-room Elm --between 2026-09-16..2026-09-22 --iterations 2000");
    asked.says(0, &["2 meetings of 1 section", "ALG: Mon 2026-09-21 09:00-10:00 in Elm goes to Oak"]);
    assert_eq!(changes(&campus), [""; 0]);
    campus.publish("owner", "draft-2 --with-edits");
    assert_eq!((campus.places("published"), changes(&campus).len()), (before, 2));
}
