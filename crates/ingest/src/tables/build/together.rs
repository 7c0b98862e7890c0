//! The rules that go without saying: a student can attend all of a section, and all components of a course.

use std::collections::BTreeSet;

use timeweave_model::{Component, Meeting, MeetingId, Rule, RuleKind, SectionId, Strength, Term, Weeks};

use crate::Settings;

/// The points for two meetings of a section that come to share a day or cease to share a room.
const OWN_MEETING_POINTS: u32 = 3;
/// With no more lectures than this, each stays attendable with every lab that it is attendable with now.
const FEW_SECTIONS: usize = 4;

/// Rules for pairs of meetings, each once.
#[derive(Default)]
struct Pairs {
    seen: BTreeSet<(RuleKind, MeetingId, MeetingId)>,
    rules: Vec<Rule>,
}

impl Pairs {
    fn add(
        &mut self,
        term: &Term,
        kind: RuleKind,
        strength: Strength,
        [a, b]: [MeetingId; 2],
        reason: impl Fn() -> String,
    ) {
        if a != b && strength != Strength::Priced(0) && self.seen.insert((kind, a.min(b), a.max(b))) {
            let source = term.meetings[b].source.clone();
            self.rules.push(Rule { kind, meetings: vec![a, b], strength, reason: reason(), source });
        }
    }

    /// Requires two meetings to stay as far apart as they are now, so that this adds no violation.
    fn keep_apart(&mut self, term: &Term, pair: [MeetingId; 2], reason: impl Fn() -> String) {
        let [a, b] = pair.map(|meeting| &term.meetings[meeting]);
        let kind = match a.present().zip(b.present()) {
            _ if !weeks(a).meets(weeks(b)) => return,
            Some((x, y)) if x.time.overlaps(y.time) => return,
            Some((x, y)) if !term.attendable(x, y) => RuleKind::NotOverlap,
            _ if term.travel.is_empty() => RuleKind::NotOverlap,
            _ => RuleKind::SameAttendees,
        };
        self.add(term, kind, Strength::Required, pair, reason);
    }
}

fn weeks(meeting: &Meeting) -> Weeks {
    let offered = || Weeks(meeting.times.iter().fold(0, |weeks, choice| weeks | choice.time.weeks.0));
    meeting.present_time.map_or_else(offered, |time| time.weeks)
}

fn meeting_pairs(term: &Term, a: SectionId, b: SectionId) -> impl Iterator<Item = [MeetingId; 2]> {
    term.sections[a].meetings.iter().flat_map(move |&x| term.sections[b].meetings.iter().map(move |&y| [x, y]))
}

fn overlap_now(term: &Term, pair: [MeetingId; 2]) -> bool {
    let [a, b] = pair.map(|meeting| term.meetings[meeting].present_time);
    pair[0] != pair[1] && a.zip(b).is_some_and(|(a, b)| a.overlaps(b))
}

pub(super) fn keep_attendable(whole: &mut Term, settings: &Settings) {
    let (term, mut pairs, mut parallel) = (&*whole, Pairs::default(), Vec::new());
    let priced = Strength::Priced(settings.points.own_meetings.unwrap_or(OWN_MEETING_POINTS));
    for (id, section) in term.sections.iter_enumerated() {
        let reason = || format!("they are meetings of {}", section.name);
        for pair in meeting_pairs(term, id, id).filter(|[a, b]| a < b) {
            let [a, b] = pair.map(|meeting| &term.meetings[meeting]);
            if overlap_now(term, pair) {
                parallel.extend(pair);
                continue;
            }
            pairs.keep_apart(term, pair, reason);
            let share_a_day = a.present_time.zip(b.present_time).is_some_and(|(x, y)| x.days.meets(y.days));
            if !share_a_day && weeks(a).meets(weeks(b)) {
                pairs.add(term, RuleKind::DifferentDays, priced, pair, reason);
            }
            if a.present_room.is_some() && a.present_room == b.present_room {
                pairs.add(term, RuleKind::SameRoom, priced, pair, reason);
            }
        }
    }
    let guess = term.students.is_empty();
    for course in &term.courses {
        let reason = || format!("students of {} attend both", course.name);
        let parents = course.sections().flat_map(|child| ancestors(term, child).map(move |parent| (parent, child)));
        let components: Vec<&Component> = course.components().collect();
        let across = components.iter().enumerate().flat_map(|(place, a)| {
            components[place + 1..].iter().flat_map(move |b| partners(term, &a.sections, &b.sections, guess))
        });
        for pair in parents.chain(across).flat_map(|(a, b)| meeting_pairs(term, a, b)) {
            pairs.keep_apart(term, pair, reason);
        }
    }
    whole.rules.extend(pairs.rules);
    // A class in two rooms at once would come apart if either moved in time.
    parallel.into_iter().for_each(|meeting| whole.meetings[meeting].times.clear());
}

fn ancestors(term: &Term, section: SectionId) -> impl Iterator<Item = SectionId> {
    std::iter::successors(term.sections[section].parent, |&parent| term.sections[parent].parent)
}

/// The pairs from two components that must stay attendable together, besides parents and their children. With
/// `guess` there are no students to show which, so each section gets a partner that it can be taken with.
fn partners(term: &Term, a: &[SectionId], b: &[SectionId], guess: bool) -> Vec<(SectionId, SectionId)> {
    let (few, many) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let linked =
        |section: SectionId, others: &[SectionId]| ancestors(term, section).any(|parent| others.contains(&parent));
    let timed =
        |section: SectionId| term.sections[section].meetings.iter().all(|&m| term.meetings[m].present_time.is_some());
    let mut pairs = Vec::new();
    if (few.len() > 1 && !guess) || few.iter().any(|&section| linked(section, many)) {
        return pairs;
    }
    for (place, &section) in many.iter().enumerate().filter(|(_, section)| !linked(**section, few)) {
        let family = |other: SectionId| {
            term.sections[other].parent.zip(term.sections[section].parent).is_none_or(|(x, y)| x == y)
        };
        let free = |&other: &SectionId| {
            family(other) && !meeting_pairs(term, section, other).any(|pair| overlap_now(term, pair))
        };
        let free: Vec<SectionId> = few.iter().copied().filter(free).collect();
        if timed(section) && few.len() <= FEW_SECTIONS {
            pairs.extend(free.iter().map(|&other| (other, section)));
        } else if timed(section) {
            // An export lists a lecture before its labs.
            pairs.extend(free.iter().rfind(|&&other| other < section).or(free.first()).map(|&other| (other, section)));
        } else if !free.is_empty() {
            pairs.push((free[place % free.len()], section));
        }
    }
    pairs
}
