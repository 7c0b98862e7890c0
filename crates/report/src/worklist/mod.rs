//! The worklist: what a timetable breaks, grouped by cause and worst first, with the rows of the user's files.

mod groups;
mod wording;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use timeweave_model::{Breach, Finding, Grade, Instance, Mark, Opinion, Outcome, SectionId};

use crate::{NamedViolation, Table, row};

/// A spreadsheet's cell holds 32,767 letters, and the details of a large group are cut well before that.
const MOST_DETAILS: usize = 50;

/// Findings with one cause, on which a person can give one verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Item {
    /// The rules that are broken.
    pub rules: Vec<String>,
    /// The sections that break them.
    pub sections: Vec<String>,
    /// What is wrong.
    pub what: String,
    /// Its likely innocent reading, if it has one.
    pub reading: String,
    /// A heading for that kind of reading.
    pub sign: String,
    /// Where it stands in the user's files.
    pub rows: String,
    /// `fault` or `doubt`. It is empty for a verdict on something that is no longer found.
    pub grade: String,
    /// `real`, `fine` or nothing. It is `open` for a finding that is taken out of a group with a verdict.
    pub verdict: String,
    /// What a person wrote beside the verdict.
    pub note: String,
    /// Its findings, if it has several.
    pub findings: Vec<NamedViolation>,
}

impl Item {
    /// Whether it counts against the timetable.
    pub fn is_fault(&self) -> bool {
        self.grade == "fault" && !self.is_at_rest()
    }

    /// Whether it waits for a verdict, and moves nothing meanwhile.
    pub fn is_doubt(&self) -> bool {
        self.grade == "doubt" && !self.is_at_rest()
    }

    /// Whether it is found, and a person has said that it is fine.
    pub fn is_at_rest(&self) -> bool {
        !self.grade.is_empty() && self.verdict == Opinion::Fine.name()
    }

    /// All that there is to say of it, in a few sentences.
    pub fn message(&self) -> String {
        let rows = if self.rows.is_empty() { String::new() } else { format!(" ({})", self.rows) };
        format!("{}{rows}. {}", self.what, self.reading).trim_end().to_owned()
    }

    pub(crate) fn named(&self) -> NamedViolation {
        NamedViolation { rule: self.rules.join("; "), sections: self.sections.clone(), message: self.message() }
    }

    /// A verdict, as it was given.
    fn of_mark(mark: &Mark) -> Self {
        Self {
            rules: mark.rules.iter().cloned().collect(),
            sections: mark.sections.iter().cloned().collect(),
            what: "This is no longer found, or other rows cover it".to_owned(),
            reading: "The verdict is kept in case it comes back.".to_owned(),
            sign: String::new(),
            rows: String::new(),
            grade: String::new(),
            verdict: mark.opinion.name().to_owned(),
            note: mark.note.clone(),
            findings: Vec::new(),
        }
    }
}

/// Faults, then doubts, then what is at rest, and last the verdicts on what is not found.
pub fn worklist(term: &Instance, outcome: &Outcome) -> Vec<Item> {
    let findings = term.findings(&outcome.timetable, &outcome.verdict);
    let mut groups = groups::by_cause(&findings);
    groups.sort_by_cached_key(|group| rank(term, group));
    let used: BTreeSet<usize> = findings.iter().filter_map(|finding| finding.mark).collect();
    let marks = term.additions().grading().marks().all().iter().enumerate();
    let idle = marks.filter(|(at, mark)| !used.contains(at) && mark.opinion != Opinion::Open);
    groups.iter().map(|group| item(term, group)).chain(idle.map(|(_, mark)| Item::of_mark(mark))).collect()
}

/// A class that cannot be held is worse than one that is cramped, and of equals the one that touches more students.
fn rank(term: &Instance, group: &[&Finding]) -> impl Ord + use<> {
    let sign =
        group[0].cause.filter(|_| group[0].grade != Grade::Fault).map(|it| term.additions().grading().cause(it).sign);
    let short_of_seats = |finding: &&Finding| match finding.violation.breach {
        Breach::RoomTooSmall(room) => {
            let seats = term.rooms[room].capacity.unwrap_or(0);
            Some(u64::from(term.seats_needed(finding.violation.meetings[0]).saturating_sub(seats)))
        }
        Breach::OverSeats(students) => Some(students),
        Breach::OverLimit(_) => Some(0),
        _ => None,
    };
    let standing: Option<u64> = group.iter().map(short_of_seats).sum();
    let students = || sections(group).into_iter().map(|id| u64::from(term.sections[id].size)).sum();
    (group[0].grade, sign, standing.is_some(), Reverse(standing.unwrap_or_else(students)), Reverse(group.len()))
}

fn sections(group: &[&Finding]) -> BTreeSet<SectionId> {
    group.iter().flat_map(|finding| finding.violation.sections.iter().copied()).collect()
}

fn item(term: &Instance, group: &[&Finding]) -> Item {
    let (grading, first) = (term.additions().grading(), group[0]);
    let name = |&id: &SectionId| term.sections[id].name.clone();
    let named = |finding: &&Finding| NamedViolation {
        rule: finding.rule.to_owned(),
        sections: finding.violation.sections.iter().map(name).collect(),
        message: finding.violation.message.clone(),
    };
    let cause = first.cause.filter(|_| group.iter().all(|it| it.cause == first.cause)).map(|it| grading.cause(it));
    let cause = cause.filter(|_| first.grade != Grade::Fault);
    let is_doubt = first.grade != Grade::Fault && group.iter().all(|finding| finding.cause.is_some());
    let mut item = Item {
        rules: group.iter().map(|it| it.rule).collect::<BTreeSet<_>>().into_iter().rev().map(str::to_owned).collect(),
        sections: sections(group).iter().map(name).collect(),
        what: wording::what(term, group),
        reading: cause.map(|cause| cause.reading.clone()).unwrap_or_default(),
        sign: cause.map_or("", |cause| cause.sign.title()).to_owned(),
        rows: wording::rows(term, group),
        grade: if is_doubt { "doubt" } else { "fault" }.to_owned(),
        verdict: String::new(),
        note: String::new(),
        findings: if group.len() > 1 { group.iter().map(named).collect() } else { Vec::new() },
    };
    // A verdict is written back as it was given, so that it covers the same when it is read again.
    if let Some(mark) = first.mark.map(|at| &grading.marks().all()[at]) {
        let Item { rules, sections, verdict, note, .. } = Item::of_mark(mark);
        item = Item { rules, sections, verdict, note, ..item };
    }
    item
}

/// `findings.csv`, which is also the `findings` table of a later input.
pub(crate) fn table(items: &[Item]) -> Table<'static> {
    let columns = ["rule", "sections", "message", "grade", "verdict", "note", "rows", "details"];
    let mut table = Table::new("findings", &columns);
    for item in items {
        let more = item.findings.len().checked_sub(MOST_DETAILS).filter(|&more| more > 0);
        let details = item.findings.iter().take(MOST_DETAILS).map(|finding| finding.message.clone());
        let details: Vec<String> = details.chain(more.map(|more| format!("and {more} more"))).collect();
        table.rows.push(row![
            item.rules.join(";"),
            item.sections.join(";"),
            format!("{}. {}", item.what, item.reading).trim_end().to_owned(),
            item.grade.clone(),
            item.verdict.clone(),
            item.note.clone(),
            item.rows.clone(),
            details.join(" | "),
        ]);
    }
    table
}

/// Verdicts alone, as a `findings` table.
pub fn verdicts_table(marks: &[Mark]) -> Table<'static> {
    let mut table = Table::new("verdicts", &["rule", "sections", "grade", "verdict", "note"]);
    for mark in marks {
        let Item { rules, sections, verdict, note, .. } = Item::of_mark(mark);
        let grade = if mark.is_of_doubts { "doubt" } else { "fault" };
        table.rows.push(row![rules.join(";"), sections.join(";"), grade, verdict, note]);
    }
    table
}
