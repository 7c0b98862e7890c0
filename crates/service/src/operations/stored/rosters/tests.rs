use timeweave_ingest::{Generation, InputFile, Settings};
use timeweave_model::{Scope, Student};

use super::*;

/// ECON 1 seats two, and meets with BIOL 1-a and ART 1.
const SECTIONS: &str = "\
section,course,department,size,limit,days,start,end,room
ECON 1,ECON 1,ECON,2,2,M,09:00,10:00,A
BIOL 1-a,BIOL 1,BIOL,5,5,M,09:00,10:00,B
BIOL 1-b,BIOL 1,BIOL,5,5,T,09:00,10:00,B
ART 1,ART 1,ART,5,5,M,09:00,10:00,C
";

/// Each student is the sections that the student system gave them, those that they have now, and the draft's.
fn kept(department: Option<&str>, students: &[[&str; 3]], change: impl Fn(&mut Timetable)) -> Vec<String> {
    let files = [InputFile::new("sections.csv", SECTIONS)];
    let mut given = timeweave_ingest::read_as(&files, &Settings::default(), Generation::LATEST).unwrap().term;
    let names: Vec<String> = given.sections.iter().map(|section| section.name.clone()).collect();
    let ids = |list: &str| -> Vec<SectionId> {
        list.split_terminator(';').map(|name| names.iter().position(|it| it == name).unwrap().into()).collect()
    };
    let courses: Vec<_> = given.courses.indices().collect();
    let seated = |column: usize| {
        let student =
            |row: &[&str; 3]| Student { present_sections: ids(row[column]), ..Student::new("S", courses.clone()) };
        students.iter().map(student).collect()
    };
    given.students = seated(0);
    let mut term = Term { students: seated(1), ..given.clone() };
    term.hold_all_but(&Scope { department: department.map(str::to_owned), ..Scope::default() });
    let mut draft =
        Timetable { enrolments: students.iter().map(|row| ids(row[2])).collect(), ..Timetable::present(&term) };
    change(&mut draft);
    let rosters = Rosters { term: &term, given: &given };
    rosters.keep(&mut draft, false);
    assert_eq!(rosters.keep(&mut draft.clone(), false), 0, "once is enough");
    let listed = |sections: &mut Vec<SectionId>| {
        sections.sort_unstable();
        sections.iter().map(|id| &*names[id.index()]).collect::<Vec<_>>().join(";")
    };
    draft.enrolments.iter_mut().map(listed).collect()
}

#[test]
fn a_department_neither_takes_from_nor_adds_to_the_roster_of_another() {
    let students = [["", "ECON 1", ""], ["", "", "ECON 1;BIOL 1-b"], ["", "BIOL 1-b", "BIOL 1-a"]];
    assert_eq!(kept(Some("BIOL"), &students, |_| {}), ["ECON 1", "BIOL 1-b", "BIOL 1-a"]);
    assert_eq!(kept(None, &students, |_| {}), ["", "ECON 1;BIOL 1-b", "BIOL 1-a"]);
}

#[test]
fn what_was_only_asked_for_gives_way_to_an_enrolment() {
    let clashing = [["ECON 1", "ECON 1", "BIOL 1-a"], ["ECON 1", "ECON 1", "ART 1"]];
    assert_eq!(kept(None, &clashing, |_| {}), ["ECON 1;BIOL 1-b", "ECON 1"]);
    let crowded = [["", "ECON 1", "ECON 1"], ["", "", "ECON 1"], ["ECON 1", "ECON 1", ""]];
    assert_eq!(kept(None, &crowded, |_| {}), ["ECON 1", "", "ECON 1"]);
}

#[test]
fn enrolments_that_cannot_all_be_are_all_kept() {
    let students = [["ECON 1"; 3], ["ECON 1"; 3], ["ECON 1;BIOL 1-a", "ECON 1;BIOL 1-a", "BIOL 1-b"]];
    assert_eq!(kept(None, &students, |_| {}), ["ECON 1", "ECON 1", "ECON 1;BIOL 1-a"]);
}

#[test]
fn an_enrolled_student_changes_sections_only_if_a_class_has_moved_onto_another_of_theirs() {
    let students = [["ECON 1;BIOL 1-b", "ECON 1;BIOL 1-b", "ECON 1;BIOL 1-a"]];
    assert_eq!(kept(None, &students, |_| {}), ["ECON 1;BIOL 1-b"]);
    let swap = |draft: &mut Timetable| draft.placements.raw.swap(1, 2);
    assert_eq!(kept(None, &students, swap), ["ECON 1;BIOL 1-a"]);
    assert_eq!(kept(None, &[["ECON 1;BIOL 1-b", "ECON 1;BIOL 1-b", "ECON 1"]], swap), ["ECON 1;BIOL 1-b"]);
}
