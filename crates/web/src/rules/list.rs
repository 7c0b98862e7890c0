//! The list of rules, each with how it stands in a timetable.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use timeweave_model::{Format, MeetingId};
use timeweave_service::{Caller, Operations, Permission, View};

use super::entries::{Entry, Handle, entries};
use super::forms::policies;
use super::judge::{Judge, Standing};
use super::statement::Statement;
use crate::Result;
use crate::json::Body;
use crate::views::Address;

/// A rule on everyone can be broken for thousands.
const MOST_BROKEN: usize = 200;
const MOST_SECTIONS: usize = 40;
const MOST_LIFTS: usize = 3;

/// With a name, only the rules that bear on that section, person, room or the like.
#[derive(Default, Deserialize)]
#[serde(default)]
struct About {
    by: String,
    name: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Rules {
    rules: Vec<ShownRule>,
    /// The usual ones that the term does not have yet.
    policies: Vec<UsualPolicy>,
    may_add: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
enum RuleState {
    Broken,
    /// No class that it bears on has a place yet.
    Waiting,
    Holds,
    /// It bears on no class.
    Idle,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ShownRule {
    sentence: String,
    is_required: bool,
    /// The file and the row, unless it was made on the page or by an edit.
    origin: String,
    note: String,
    state: RuleState,
    /// How many of its meetings have no place.
    unplaced: usize,
    broken: Vec<BrokenFor>,
    /// How many people it is broken for, of whom `broken` has the first.
    people: usize,
    /// If the caller may remove it.
    handle: Option<String>,
    /// If they may change it too.
    statement: Option<Statement>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct BrokenFor {
    who: String,
    sections: Vec<String>,
    more: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct UsualPolicy {
    title: &'static str,
    sentence: String,
    statement: Statement,
}

pub(crate) fn list(operations: &Operations, caller: &Caller, body: Body) -> Result<Rules> {
    caller.need(Permission::Schedule)?;
    let (Address { term, timetable }, About { by, name }) = (body.plain()?, body.plain()?);
    let view = operations.view(caller, &term, &timetable)?;
    let (all, judge) = (entries(&view, caller, operations.rule_rows(caller, &term, &view)?), Judge::new(&view));
    let is_meant = |entry: &Entry, standing: &Standing| {
        let is_named =
            entry.statement.named(&by).contains(&name) || (by == "room" && entry.statement.rooms.contains(&name));
        let bears = by != "room" && judge.meetings_of(&by, &name).iter().any(|id| standing.meetings.contains(id));
        name.is_empty() || is_named || bears
    };
    let judged = all.iter().map(|entry| (entry, judge.standing(entry))).filter(|(entry, it)| is_meant(entry, it));
    let mut rules: Vec<_> = judged.map(|(entry, standing)| shown(&view, entry, &standing, &all)).collect();
    rules.sort_by_key(|it| (it.state != RuleState::Broken, !it.origin.is_empty(), !it.is_required));
    let is_in_force = |policy: &Statement| {
        let mut alike = all.iter().map(|it| &it.statement).filter(|it| it.kind == policy.kind);
        alike.any(|it| it.is_on_all("instructor") || it.is_on_all("group"))
    };
    let may_add = view.term.format == Format::Tables;
    let wanted = policies(&view.term, caller).into_iter().filter(|(_, policy)| may_add && !is_in_force(policy));
    let policies = wanted.map(|(title, statement)| UsualPolicy { title, sentence: statement.sentence(&[]), statement });
    Ok(Rules { rules, policies: policies.collect(), may_add })
}

/// Those for whom a row with their name overrides this one.
fn exceptions(entry: &Entry, all: &[Entry]) -> Vec<String> {
    let own = &entry.statement;
    let columns = ["instructor", "group", "student", "course", "department"].into_iter().filter(|it| own.is_on_all(it));
    let of_column = |column: &'static str| {
        let is_rival = move |other: &&Entry| {
            let is_alone = other.statement.names.keys().all(|it| it == column || it == "component");
            // A time that is closed in another table is no row of `rules`, and nor is a want.
            other.statement.kind == own.kind
                && other.times.is_empty()
                && other.want.is_empty()
                && (is_alone || !["course", "department"].contains(&column))
        };
        all.iter().filter(is_rival).flat_map(move |other| other.statement.named(column))
    };
    let names: BTreeSet<&String> = columns.flat_map(of_column).filter(|name| *name != "*").collect();
    names.into_iter().cloned().collect()
}

fn handle(entry: &Entry) -> Option<String> {
    entry.handle.as_ref().and_then(|handle| serde_json::to_string(handle).ok())
}

fn shown(view: &View, entry: &Entry, standing: &Standing, all: &[Entry]) -> ShownRule {
    let (term, statement) = (&view.term, &entry.statement);
    let unplaced = standing.meetings.iter().filter(|&&id| !view.outcome.timetable.holds(term, id)).count();
    let state = match standing.meetings.len() {
        _ if !standing.broken.is_empty() => RuleState::Broken,
        0 if entry.rooms.is_empty() && statement.named("student").is_empty() => RuleState::Idle,
        count if count > 0 && count == unplaced => RuleState::Waiting,
        _ => RuleState::Holds,
    };
    let broken_for = |(who, meetings): (&String, &BTreeSet<MeetingId>)| {
        let sections: BTreeSet<_> = meetings.iter().filter_map(|&id| term.meetings[id].sections.first()).collect();
        let names = sections.iter().take(MOST_SECTIONS).map(|&&id| term.sections[id].name.clone());
        BrokenFor { who: who.clone(), sections: names.collect(), more: sections.len().saturating_sub(MOST_SECTIONS) }
    };
    let origin = match entry.wishes {
        Some(_) => "the table of instructors".to_owned(),
        None if entry.is_kept() || !entry.source.is_known() => String::new(),
        None => entry.source.to_string(),
    };
    ShownRule {
        sentence: statement.sentence(&exceptions(entry, all)),
        is_required: statement.penalty.is_none(),
        origin,
        note: statement.note.clone(),
        state,
        unplaced,
        broken: standing.broken.iter().take(MOST_BROKEN).map(broken_for).collect(),
        people: standing.broken.keys().filter(|who| !who.is_empty()).count(),
        handle: handle(entry),
        statement: matches!(entry.handle, Some(Handle::Row(_))).then(|| statement.clone()),
    }
}

/// A rule that stands in the way, and that the caller may remove.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Lift {
    sentence: String,
    handle: String,
}

/// The required rules that these meetings break, or that narrow where one with no place could go.
pub(crate) fn lifts(
    operations: &Operations,
    caller: &Caller,
    term: &str,
    view: &View,
    meetings: &[MeetingId],
) -> Result<Vec<Lift>> {
    let mut all = entries(view, caller, operations.rule_rows(caller, term, view)?);
    all.retain(|entry| entry.statement.penalty.is_none() && entry.handle.is_some());
    all.sort_by_key(|entry| entry.times.is_empty());
    let judge = Judge::new(view);
    let is_in_the_way = |entry: &&Entry| {
        let standing = judge.standing(entry);
        let narrows = |id: MeetingId| {
            let is_closed = |time: &timeweave_model::Time| entry.times.iter().any(|closed| closed.overlaps(*time));
            let may_use = |&room: &_| view.instance.room_fault(id, room).is_none();
            (standing.meetings.contains(&id) || entry.rooms.iter().any(may_use))
                && (entry.times.is_empty() || view.term.offered_times(id).iter().any(is_closed))
        };
        meetings.iter().any(|&id| {
            standing.broken.values().any(|broken| broken.contains(&id))
                || (!view.outcome.timetable.holds(&view.term, id) && narrows(id))
        })
    };
    let lift = |entry: &Entry| Some(Lift { sentence: entry.statement.sentence(&[]), handle: handle(entry)? });
    Ok(all.iter().filter(is_in_the_way).filter_map(lift).take(MOST_LIFTS).collect())
}
