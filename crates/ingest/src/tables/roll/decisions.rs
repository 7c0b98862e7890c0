//! What a person must decide about the new term.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use timeweave_model::{Section, Term, counted};

use super::cells::Moved;
use super::settings::Plan;
use super::shift::{Fate, Shift};
use super::{Decision, names};
use crate::spelling::some;
use crate::tables::entries::is_cancelled;
use crate::tables::field::Field;
use crate::tables::own_sheet::{Edits, Pen};
use crate::tables::table::Row;
use crate::{Edit, Edited, Reading};

pub(super) const KEPT: &str = "Kept: the sections with their times, rooms, instructors, departments and parts of the term, \
    and all rules, wishes and verdicts. Sizes stay as they were.";

/// With fewer students than this a section is nearly empty, unless it is meant for so few.
const FEW: u32 = 5;

fn decision(topic: &'static str, message: String) -> Decision {
    Decision { topic, message, sections: Vec::new() }
}

/// Nothing, if there are no such sections.
fn about(topic: &'static str, sections: Vec<String>, what: &str) -> Option<Decision> {
    let message = format!("{what} ({}).", counted(sections.len(), "section"));
    (!sections.is_empty()).then_some(Decision { topic, message, sections })
}

pub(super) fn list(reading: &Reading, edited: &Edited, shift: &Shift, plan: &Plan, moved: &Moved) -> Vec<Decision> {
    let (term, mut all) = (&reading.term, Vec::new());
    let (old, new) = (shift.old.map_or(term.weeks.into(), |old| shift.weeks(old)), shift.weeks(shift.new));
    if old != new && shift.old.is_some() {
        let message = format!(
            "The term has another length: {}, where the old one had {old}. Check where its parts begin and end.",
            counted(new.unsigned_abs(), "week")
        );
        all.push(decision("length", message));
    }
    for (fate, sections) in &moved.fates {
        let (topic, what) = match fate {
            Fate::Short => (
                "not stretched",
                "These began or ended with the old term, and now start later or end earlier than the new one. Stretch \
                 them if they are to run all through it",
            ),
            Fate::Cut => ("cut short", "These are cut to the new term's dates, and so lose days"),
            Fate::Outside => {
                ("outside", "These meet on days that the new term lacks, and stay there. Give them other dates")
            }
            Fate::Beyond => ("beyond", "These run beyond the term's dates, as they did before. Check their dates"),
        };
        all.extend(about(topic, sections.iter().map(|&id| term.sections[id].name.clone()).collect(), what));
    }
    if !plan.knows_holidays {
        let message = match &plan.holidays[..] {
            [] => "No holidays are set. Give the new term's, or its calendars have classes on them.".to_owned(),
            dates => format!(
                "The holidays keep their weeks and weekdays, and are now {}. Correct those that go by the date.",
                dates.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
            ),
        };
        all.push(decision("holidays", message));
    }
    if !plan.day_swaps.is_empty() {
        let dates = some(plan.day_swaps.keys());
        all.push(decision("day swaps", format!("Check the dates that follow another weekday's timetable: {dates}.")));
    }
    all.extend(about(
        "cancelled",
        cancelled(reading, edited),
        "These were cancelled, and stay so. Open those that are to run",
    ));
    let what = format!("These were nearly empty, with fewer than {FEW} students. Decide whether they run again");
    all.extend(about("nearly empty", nearly_empty(reading, edited), &what));
    if edited.term.students.iter().any(|student| student.group.is_none()) {
        let message = "The new term has no students yet. Add their requests, so that their courses are kept apart.";
        all.push(decision("students", message.to_owned()));
    }
    let is_closure = |edit: &&Edit| {
        let Edit::CloseRoom { during, .. } = edit else { return false };
        during.is_empty() || during.iter().any(|it| it.first_date.is_empty() && it.last_date.is_empty())
    };
    let closures = edited.applied().iter().filter(is_closure);
    all.extend(
        closures.map(|edit| decision("closed", format!("{edit}, as in the old term. Reopen it if that is over."))),
    );
    let terms: BTreeSet<&str> = reading.own_sheets.lists().flat_map(|it| it.table.values(Field::Term)).collect();
    let stale = some(terms.into_iter().filter(|name| names::moved(name, shift) == *name).map(|it| format!("`{it}`")));
    if !stale.is_empty() {
        all.push(decision(
            "name",
            format!("The files still call the term {stale}. Correct that for your student system."),
        ));
    }
    if !moved.unmoved.is_empty() {
        let message = format!(
            "The single dates in {} stay as they were. To move them, give the old term its first and last date.",
            some(&moved.unmoved)
        );
        all.push(decision("dates", message));
    }
    all
}

fn cancelled(reading: &Reading, edited: &Edited) -> Vec<String> {
    let name = |row: Row| {
        let (course, label) = (row.course(), [Field::Section, Field::SectionId].map(|it| row.text(it)));
        match label.into_iter().find(|label| !label.is_empty()) {
            Some(label) if label.len() > 5 || course.is_empty() => label.to_owned(),
            Some(label) => format!("{course}-{label}"),
            None => course.into_owned(),
        }
    };
    let mut names = BTreeSet::new();
    for (sheet, read) in
        reading.own_sheets.lists().flat_map(|it| reading.understanding.tables.iter().map(move |read| (it, read)))
    {
        let is_it = read.file == sheet.table.grid.file && read.sheet == sheet.table.grid.sheet;
        let rows: BTreeSet<u32> = read
            .left_out
            .iter()
            .filter(|it| is_it && it.reason == "cancelled")
            .flat_map(|it| it.rows.clone())
            .collect();
        names.extend(
            sheet.table.all_rows().filter(|&row| rows.contains(&row.line.number) && is_cancelled(row)).map(name),
        );
    }
    let cancels = edited.applied().iter().filter(|edit| matches!(edit, Edit::CancelSection { .. }));
    names.extend(cancels.filter_map(Edit::section).map(str::to_owned));
    names.into_iter().filter(|name| !name.is_empty()).collect()
}

/// By the rosters if they hold most of the students, and else by the enrolments that the rows give.
fn nearly_empty(reading: &Reading, edited: &Edited) -> Vec<String> {
    let (term, mut rosters) = (&edited.term, BTreeMap::new());
    for &section in term.students.iter().filter(|it| it.group.is_none()).flat_map(|it| &it.present_sections) {
        *rosters.entry(section).or_insert(0u32) += 1;
    }
    let seated: u64 = rosters.values().map(|&count| u64::from(count)).sum();
    let has_rosters = 2 * seated > term.sections.iter().map(|section| u64::from(section.size)).sum::<u64>();
    let mut counted_ones = BTreeSet::new();
    for sheet in reading.own_sheets.lists().filter(|sheet| sheet.table.values(Field::Size).any(|text| text != "0")) {
        let pen = Pen::new(&sheet.table, Edits::new());
        let listed = sheet.listed.iter().filter(|it| pen.row(it.row).text(Field::Size).contains(char::is_numeric));
        counted_ones.extend(listed.map(|listed| &reading.term.sections[listed.section].name));
    }
    let students = |id| {
        let section: &Section = &term.sections[id];
        let own = if has_rosters { Some(*rosters.get(&id).unwrap_or(&0)) } else { None };
        own.or(counted_ones.contains(&section.name).then_some(section.size))
    };
    // Cross-listed sections are one class.
    let is_empty = |&id: &_| {
        let section: &Section = &term.sections[id];
        let Some(&meeting) = section.meetings.first() else { return false };
        let together: Option<u32> =
            term.meetings[meeting].sections.iter().try_fold(0u32, |sum, &it| Some(sum.saturating_add(students(it)?)));
        let is_meant = |count: u32| section.limit.is_some_and(|limit| limit != section.size && limit <= 2 * count);
        together.is_some_and(|count| count < FEW && !is_meant(count))
    };
    term.sections.indices().filter(is_empty).map(|id| term.sections[id].name.clone()).collect()
}

/// What the new files say otherwise than the old, though it was to stay.
pub(super) fn differences(old: &Edited, new: &Edited) -> Vec<Decision> {
    let is_as_long = old.term.weeks == new.term.weeks;
    let meetings = |term: &Term, section: &Section| -> BTreeSet<_> {
        let times = section.meetings.iter().filter_map(|&id| term.meetings[id].present_time);
        times.map(|time| (time.days.0, time.start, time.end, is_as_long.then_some(time.weeks.0))).collect()
    };
    let now: FxHashMap<&str, &Section> = new.term.sections.iter().map(|section| (&*section.name, section)).collect();
    let differs = |section: &&Section| {
        now.get(&*section.name).is_none_or(|now| meetings(&new.term, now) != meetings(&old.term, section))
    };
    let changed = old.term.sections.iter().filter(differs).map(|section| section.name.clone()).collect();
    let refused = new.refused.iter().map(|it| decision("edit", format!("This edit no longer applies. {}.", it.fault)));
    about("weeks", changed, "These do not meet in just the same weeks as before. Check them")
        .into_iter()
        .chain(refused)
        .collect()
}
