//! The words for sections that each have a place, but not all at once.

use timeweave_model::{Instance, InstructorId, MeetingId, Time, counted};

use super::alone::{barring, unavailability};
use super::{Core, named, policies};
use crate::moments::{common, minutes_covered, minutes_in, telling_weeks};
use crate::space::{Space, distinct};
use crate::wording::{cite, duration, listed};

/// With more times than this, a message counts them.
const MOST_TIMES: usize = 6;

/// Whether a rule on a person's week bars one section all by itself.
pub(super) fn is_barred_by_week(term: &Instance, core: &Core) -> bool {
    core.sections.len() == 1 && core.rules.iter().any(|&rule| term.rule(rule).is_added)
}

pub(super) fn describe(space: &Space, core: &Core, meetings: &[MeetingId]) -> String {
    let term = space.term;
    let sections = named(term, &core.sections);
    let cannot = ["be placed", "be placed", "both be placed", "all be placed"][core.sections.len().min(3)];
    if let ([instructor], [], false) = (&core.instructors[..], &core.rules[..], core.needs_rooms)
        && let Some(overload) = overload(space, *instructor, meetings)
    {
        let name = &term.instructors[*instructor].name;
        return format!(
            "{overload}, so {sections} cannot {cannot}. Make {name} available for longer, offer more times, or give one \
             of them to another instructor."
        );
    }
    let names = |among: &[MeetingId]| {
        let inside: Vec<_> = among.iter().filter(|id| meetings.contains(id)).map(|&id| term.meeting_name(id)).collect();
        match inside.len() {
            2 if meetings.len() == 2 => "both".to_owned(),
            all if all == meetings.len() && all > 2 => "all of them".to_owned(),
            _ => listed(inside),
        }
    };
    let (mut causes, mut mends) = (vec![times(space, meetings)], Vec::new());
    for &instructor in &core.instructors {
        let teaches = |id: &&MeetingId| term.meetings[**id].instructors.contains(&instructor);
        let taught: Vec<MeetingId> = meetings.iter().filter(teaches).copied().collect();
        causes.push(format!("{} teaches {}", term.instructors[instructor].name, names(&taught)));
    }
    for rule in core.rules.iter().map(|&rule| term.rule(rule)) {
        let reason = if rule.reason.is_empty() { String::new() } else { format!(", because {}", rule.reason) };
        causes.push(format!("the rule {}{} binds {}{reason}", rule.label(), cite([rule.source]), names(rule.meetings)));
    }
    if core.needs_rooms {
        causes.push(rooms(space, meetings));
        mends.push("add a room that fits");
    }
    if is_barred_by_week(term, core) {
        let mend = "ask less of the rule, or give it a penalty instead, or offer the section another time";
        return format!("{sections} cannot be placed, even alone: {}. To mend it, {mend}.", causes.join("; "));
    }
    let is_fixed = meetings.iter().all(|&meeting| term.meetings[meeting].pinned_time().is_some());
    mends.push(if is_fixed { "move one of them to another time" } else { "offer one of them another time" });
    if core.needs_rooms && meetings.iter().any(|&meeting| term.meetings[meeting].pinned_room().is_some()) {
        mends.push("unfix a room");
    }
    mends.extend((!core.instructors.is_empty()).then_some("give one to another instructor"));
    mends.extend((!core.rules.is_empty()).then_some("give a required rule a penalty instead"));
    format!("{sections} cannot {cannot}: {}. To mend it, {}.", causes.join("; "), mends.join(", or "))
}

fn all_times(space: &Space, meetings: &[MeetingId]) -> Vec<Time> {
    distinct(meetings.iter().flat_map(|&meeting| space.times[meeting].iter().copied()))
}

/// `Lee has 6 one-hour sections but is free for 5 hours`, if the hours alone explain it.
fn overload(space: &Space, instructor: InstructorId, meetings: &[MeetingId]) -> Option<String> {
    let (term, times) = (space.term, all_times(space, meetings));
    let needs = |id: MeetingId, week: u8| space.times[id].iter().map(|&time| minutes_in(time, week)).min().unwrap_or(0);
    let each = |week: u8| meetings.iter().map(|&id| needs(id, week)).collect::<Vec<u64>>();
    let week = telling_weeks(&times).into_iter().find(|&w| each(w).iter().sum::<u64>() > minutes_covered(&times, w))?;
    let is_teaching = |&id: &MeetingId| term.meetings[id].instructors.contains(&instructor);
    if !meetings.iter().all(is_teaching) || meetings.iter().all(|&id| term.meetings[id].pinned_time().is_some()) {
        return None;
    }
    let (each, free) = (each(week), duration(minutes_covered(&times, week)));
    let load = match distinct(each.iter().copied())[..] {
        [60] => counted(each.len(), "one-hour section"),
        _ => format!("{} that take {} a week", counted(each.len(), "section"), duration(each.iter().sum())),
    };
    let rows = cite(meetings.iter().flat_map(|&id| unavailability(term, id)));
    let limit = if rows.is_empty() { " at the times that they may take" } else { &rows };
    Some(format!("{} has {load} but is free for {free}{limit}", term.instructors[instructor].name))
}

fn times(space: &Space, meetings: &[MeetingId]) -> String {
    let (term, all) = (space.term, all_times(space, meetings));
    let written = |times: &[Time]| times.iter().map(|&time| term.describe_time(time)).collect::<Vec<_>>().join(" or ");
    let rows = cite(meetings.iter().flat_map(|&id| unavailability(term, id)));
    let rows = if rows.is_empty() { rows } else { format!(", being unavailable otherwise{rows}") };
    let is_alike = meetings.iter().all(|&id| space.times[id] == all);
    let shared = all.iter().try_fold(all[0], |shared, &time| common(shared, time));
    let own = |&id: &MeetingId| match &space.times[id][..] {
        few if few.len() <= MOST_TIMES => format!("{} can only meet {}", term.meeting_name(id), written(few)),
        many => format!("{} has {}", term.meeting_name(id), counted(many.len(), "time")),
    };
    let they = if meetings.len() == 1 { "it" } else { "they" };
    let times = match shared {
        _ if is_alike && all.len() <= MOST_TIMES => format!("{they} can only meet {}", written(&all)),
        Some(shared) => format!("they all meet during {}", term.describe_time(shared)),
        None if !is_alike && meetings.len() <= 8 => listed(meetings.iter().map(own)),
        None => format!("{they} can take only {}", counted(all.len(), "different time")),
    };
    times + &rows
}

fn rooms(space: &Space, meetings: &[MeetingId]) -> String {
    let term = space.term;
    let offered = meetings.iter().flat_map(|&meeting| space.rooms[meeting].iter());
    let rooms = distinct(offered.flat_map(|&room| term.premises().members(room)));
    let times = all_times(space, meetings);
    let closed = cite(rooms.iter().flat_map(|&room| barring(term.closures(room), &times)));
    let closed = if closed.is_empty() { closed } else { format!(", closed for part of that time{closed}") };
    let names = listed(rooms.iter().map(|&room| &term.rooms[room].name));
    let rows = cite(rooms.iter().map(|&room| &term.rooms[room].source));
    let is_pinned = |&id: &MeetingId| term.meetings[id].pinned_room().is_some();
    let all = match rooms.len() {
        1 if meetings.iter().all(is_pinned) => format!("they are fixed in {names}{rows}{closed}"),
        1 => format!("the only room that fits is {names}{rows}{closed}"),
        many => format!("only {many} rooms fit any of them, {names}{rows}{closed}"),
    };
    let choosy = meetings.iter().filter(|&&id| (1..rooms.len().min(4)).contains(&space.rooms[id].len()));
    let own = |&id: &MeetingId| {
        let names: Vec<&str> = space.rooms[id].iter().map(|&room| &term.rooms[room].name[..]).collect();
        format!("{} can only use {}", term.meeting_name(id), names.join(" or "))
    };
    let mut causes = vec![all];
    causes.extend(Some(listed(choosy.map(own))).filter(|own| !own.is_empty()));
    if meetings.iter().all(|&id| space.times[id].len() == 1) && rooms.len() > 1 && rooms.len() + 1 < meetings.len() {
        causes.push("each keeps one room for all its meetings".to_owned());
    }
    causes.extend(policies::scarcity(term, meetings, &rooms));
    causes.join("; ")
}
