//! A timetable from before the edits, and terms that are not tables.

use serde_json::json;
use timeweave_engine::{Control, Request};
use timeweave_ingest::{InputFile, Settings, seat};
use timeweave_model::{MeetingId, SectionId, Term, Timetable};

use super::{SECTIONS, TABLES, parse, read};

fn rooms_by_section(term: &Term, timetable: &Timetable) -> Vec<String> {
    let room = |meeting: MeetingId| Some(term.rooms[timetable.placements[meeting]?.room?].name.as_str());
    term.meetings.indices().map(|id| format!("{}: {}", term.meeting_name(id), room(id).unwrap_or("-"))).collect()
}

#[test]
fn a_timetable_loads_though_its_sections_and_students_have_gone() {
    let edits = parse(json!([
        {"cancel_section": {"section": "MAT 110-1"}},
        {"add_section": {"section": "MAT 120-2", "like": "MAT 120-1"}},
        {"drop_request": {"student": "S2", "course": "MAT 120"}},
        {"drop_enrolment": {"student": "S2", "section": "MAT 250-1"}},
        {"add_enrolment": {"student": "S1", "section": "BIO 101-L2"}},
    ]));
    let edited = read(&TABLES).edited(&Settings::default(), &edits);
    let enrolments = "student,course,section\nS1,BIO 101,BIO 101-1\nS1,BIO 101,BIO 101-L1\nS1,MAT 110,MAT 110-1\nS2,MAT 250,MAT 250-1\n";
    let files = [
        InputFile::new("timetable.csv", SECTIONS.replace("11:50,Elm 2", "11:50,Lab 1")),
        InputFile::new("enrollments.csv", enrolments),
    ];
    let (term, mut timetable) = (&edited.term, edited.read_timetable(&files, &Settings::default()).unwrap());
    assert!(timetable.belongs_to(term));
    let rooms = [
        "BIO 101-1: Elm 1",
        "BIO 101-L1: Lab 1",
        "BIO 101-L2: Lab 1",
        "MAT 120-1: Lab 1",
        "MAT 250-1 / BIO 250-1: Elm 1",
        "MAT 120-2: -",
    ];
    assert_eq!(rooms_by_section(term, &timetable), rooms);
    seat(&mut timetable, term, &edits);
    let names = |held: &Vec<SectionId>| held.iter().map(|&id| term.sections[id].name.as_str()).collect::<Vec<_>>();
    assert_eq!(timetable.enrolments.iter().map(names).collect::<Vec<_>>(), [["BIO 101-1", "BIO 101-L2"]]);
}

#[test]
fn itc_and_cs340_terms_are_edited_and_solved() {
    let class = |id: u8| {
        let time = |start: u8| format!(r#"<time days="1000000" start="{start}" length="10" weeks="1" penalty="0"/>"#);
        let class =
            format!(r#"<class id="{id}" limit="10"><room id="1" penalty="0"/>{}{}</class>"#, time(96), time(108));
        format!(r#"<course id="{id}"><config id="{id}"><subpart id="{id}">{class}</subpart></config></course>"#)
    };
    let itc = format!(
        r#"<problem name="t" nrDays="7" slotsPerDay="288" nrWeeks="1"><optimization time="1" room="1" distribution="1" student="1"/>
        <rooms><room id="1" capacity="10"/><room id="2" capacity="50"/></rooms><courses>{}{}{}</courses>
        <distributions><distribution type="SameStart" required="true"><class id="1"/><class id="2"/></distribution></distributions>
        <students><student id="1"><course id="1"/><course id="2"/></student></students></problem>"#,
        class(1),
        class(2),
        class(3)
    );
    let constraints = "Class Times\t2\nRooms\t2\n1\t10\n2\t50\nClasses\t3\nTeachers\t3\n1\t1\n2\t2\n3\t3\n".to_owned();
    let cs340 = [("constraints.txt", constraints), ("prefs.txt", "Students\t1\n1\t1 2\n".to_owned())];
    let edits = parse(json!([
        {"cancel_section": {"section": "1"}},
        {"resize_section": {"section": "2", "size": 40}},
        {"add_section": {"section": "4", "like": "3"}},
        {"add_enrolment": {"student": "7", "section": "4"}},
        {"close_room": {"room": "2", "during": [{"days": "U"}]}},
    ]));
    for reading in [read(&[("t.xml", itc)]), read(&cs340)] {
        let term = reading.edited(&Settings::default(), &edits).whole().unwrap().term;
        let request = Request { iterations: Some(2000), ..Request::default() };
        let (term, outcome) = timeweave_engine::solve(term, &request, &Control::new(), &|_| {}).unwrap();
        assert!(outcome.verdict.is_feasible() && term.rules.is_empty(), "{:?}", outcome.verdict);
        assert_eq!(
            (rooms_by_section(&term, &outcome.timetable)[0].as_str(), outcome.verdict.requests_met),
            ("2: 2", 2)
        );
        timeweave_report::files(&term, &outcome).unwrap();
    }
}
