//! Everything that a term states, wherever the term holds it.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use timeweave_ingest::{Ask, Edit};
use timeweave_model::criteria::Window;
use timeweave_model::{Days, Format, InstructorId, KEPT_PREFIX, RoomId, RuleId, Source, Term, Time, Unavailable};
use timeweave_service::{Caller, RuleRow, View};

use super::kinds::{PREFERRED, UNAVAILABLE};
use super::statement::{Statement, Stretch};

/// What the page names a rule by, to have it changed or removed. It goes by content, so it cannot come to mean another.
#[derive(Serialize, Deserialize)]
pub(super) enum Handle {
    Row(RuleRow),
    /// A time that the files or an edit close for an instructor.
    Time(String, Time),
}

/// One row, or one time that an edit closes.
#[derive(Default)]
pub(super) struct Entry {
    pub statement: Statement,
    pub source: Source,
    /// If the caller may remove it.
    pub handle: Option<Handle>,
    /// The times that it closes, or prices.
    pub times: BTreeSet<Time>,
    /// For whom it closes them, besides the meetings that cite it.
    pub instructors: BTreeSet<InstructorId>,
    pub rooms: BTreeSet<RoomId>,
    /// The rule that it is, in a format that has no rows.
    pub rule: Option<RuleId>,
    /// The want that it is, of those in its row.
    pub want: &'static str,
    /// The instructor whose preferred days and hours it is.
    pub wishes: Option<(InstructorId, Window)>,
}

impl Entry {
    pub fn is_kept(&self) -> bool {
        self.source.file.starts_with(KEPT_PREFIX)
    }

    fn new(statement: Statement, source: &Source) -> Self {
        Self { statement, source: source.clone(), ..Self::default() }
    }
}

/// `rows` are those that were added to the view's term.
pub(super) fn entries(view: &View, caller: &Caller, rows: Vec<RuleRow>) -> Vec<Entry> {
    let term = &view.term;
    let of_row = |stated: &timeweave_ingest::Stated| Entry {
        times: if let Ask::Times(times) = &stated.ask { times.iter().copied().collect() } else { BTreeSet::new() },
        want: if let Ask::Want(want) = stated.ask { want } else { "" },
        ..Entry::new(Statement::of(term, stated), &stated.source)
    };
    let mut all: Vec<Entry> = view.stated().iter().map(of_row).collect();
    let known: BTreeSet<&Source> = all.iter().map(|entry| &entry.source).collect();
    let closed = closed_times(view, caller, &known);
    all.extend(closed.into_iter().chain(wishes(term)));
    if term.format != Format::Tables {
        for rule in view.instance.all_rules().filter(|rule| rule.reason.is_empty() && !rule.is_unasked()) {
            let names =
                [("section".to_owned(), rule.meetings.iter().map(|&id| term.meeting_name(id)).collect())].into();
            let statement = Statement { names, ..Statement::of_rule(rule.kind, rule.strength) };
            all.push(Entry { rule: Some(rule.id), ..Entry::new(statement, rule.source) });
        }
    }
    attach(&mut all, view, caller, rows);
    all
}

/// Gives the entries of added rows their handles, and what only the row says.
fn attach(all: &mut Vec<Entry>, view: &View, caller: &Caller, rows: Vec<RuleRow>) {
    let kept = all.iter().enumerate().filter(|(_, entry)| entry.is_kept());
    let places: BTreeMap<Source, usize> = kept.map(|(at, entry)| (entry.source.clone(), at)).collect();
    let mut numbers: BTreeMap<String, u32> = BTreeMap::new();
    for row in rows {
        let number = numbers.entry(row.table.clone()).and_modify(|number| *number += 1).or_insert(2);
        let source = Source { file: format!("{KEPT_PREFIX}{}.csv", row.table), row: *number };
        if row.cells.contains_key("student") && !view.shows_students {
            continue;
        }
        // A row whose dates lie outside the term leaves no trace in it, and must still be there to be removed.
        let at = places.get(&source).copied().unwrap_or_else(|| {
            all.push(Entry::new(Statement::of_closing(&row), &source));
            all.len() - 1
        });
        if row.table == "unavailable" {
            all[at].statement = Statement::of_closing(&row);
        }
        all[at].statement.note = row.cells.get("note").cloned().unwrap_or_default();
        all[at].handle = view.may_state(caller, &row).then_some(Handle::Row(row));
    }
}

/// The times that instructors, rooms and sections hold as their own, but for those of the `known` rows.
fn closed_times(view: &View, caller: &Caller, known: &BTreeSet<&Source>) -> Vec<Entry> {
    let term = &view.term;
    let of_people = term
        .instructors
        .iter_enumerated()
        .map(|(id, it)| ("instructor", vec![&it.name], &it.unavailable, Some(id), None));
    let of_rooms =
        term.rooms.iter_enumerated().map(|(id, it)| ("room", vec![&it.name], &it.unavailable, None, Some(id)));
    let of_classes = term.meetings.iter().filter(|it| !it.unavailable.is_empty()).map(|it| {
        ("section", it.sections.iter().map(|&id| &term.sections[id].name).collect(), &it.unavailable, None, None)
    });
    let mut all = BTreeMap::new();
    for (column, names, closed, instructor, room) in of_people.chain(of_rooms).chain(of_classes) {
        for Unavailable { time, source } in closed.iter().filter(|it| !known.contains(&it.source)) {
            let key = (source, (!source.is_known()).then(|| (column, names.clone(), *time)));
            let new = || Entry::new(Statement { kind: UNAVAILABLE.into(), ..Statement::default() }, source);
            let entry: &mut Entry = all.entry(key).or_insert_with(new);
            let listed = entry.statement.names.entry(column.into()).or_default();
            for &name in &names {
                if !listed.contains(name) {
                    listed.push(name.clone());
                }
            }
            if entry.times.insert(*time) {
                entry.statement.when.push(Stretch::of(term, *time));
            }
            entry.instructors.extend(instructor);
            entry.rooms.extend(room);
        }
    }
    for entry in all.values_mut().filter(|it| !it.is_kept() && it.statement.names.len() == 1 && it.times.len() == 1) {
        let ([name], Some(&time)) = (entry.statement.named("instructor"), entry.times.first()) else { continue };
        let edit = Edit::SetInstructorAvailability { instructor: name.clone(), unavailable: Vec::new() };
        entry.handle = view.may_edit(caller, &edit).then(|| Handle::Time(name.clone(), time));
    }
    all.into_values().collect()
}

fn wishes(term: &Term) -> impl Iterator<Item = Entry> {
    let wishing = term
        .instructors
        .iter_enumerated()
        .filter(|(_, it)| it.preferred_days.is_some() || it.preferred_hours.is_some());
    wishing.map(|(id, who)| {
        let whole_day = (0, if term.is_in_periods() { timeweave_model::periods::WHOLE_DAY.1 } else { 24 * 60 });
        let (start, end) = who.preferred_hours.unwrap_or(whole_day);
        let window = Window { days: who.preferred_days.unwrap_or(Days::ALL), start, end };
        let statement = Statement {
            penalty: Some(term.points.preferred_time),
            when: vec![Stretch::of_window(window)],
            ..Statement::about(PREFERRED, "instructor", vec![who.name.clone()])
        };
        Entry { statement, wishes: Some((id, window)), ..Entry::default() }
    })
}
