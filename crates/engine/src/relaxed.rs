//! The exact methods on a term with doubts. They know only rules that always hold, so they are given a term without
//! those in doubt. What they prove of that is true of the real one, and what they find is checked against the real one.

use std::collections::BTreeSet;

use timeweave_exact::{Budget, Core, Explanation, Placements, Proof, Settle, Survey, internal};
use timeweave_model::{
    Breach, Cost, Grade, Grading, Instance, InstructorId, MeetingId, RoomNeed, Rule, RuleId, RuleKind, Source,
    Strength, Timetable, Verdict, Violation,
};

const LOOSE: &str = "The bound leaves out the rules that are in doubt, so the best timetable may lie above it.";

struct Relaxed<'a> {
    real: &'a Instance,
    term: Instance,
    /// The meetings whose rooms are in doubt, and that need none here.
    roomless: BTreeSet<MeetingId>,
}

impl<'a> Relaxed<'a> {
    fn of(real: &'a Instance) -> Option<Self> {
        let findings = real.present_findings().into_iter().filter(|finding| finding.grade != Grade::Fault);
        let excused: Vec<Violation> = findings.map(|finding| finding.violation).collect();
        let mut this = Self { real, term: excused.first().map(|_| real.clone())?, roomless: BTreeSet::new() };
        *this.term.additions_mut().grading_mut() = Grading::default();
        let (mut parted, mut pairs) = (BTreeSet::new(), BTreeSet::new());
        for Violation { breach, meetings, .. } in &excused {
            let (Some(&first), Some(&last)) = (meetings.first(), meetings.last()) else { continue };
            match *breach {
                Breach::InstructorClash(who) => {
                    parted.insert((last, who));
                    pairs.insert((first, last));
                }
                Breach::RoomClash(_) if this.roomless.contains(&first) => {}
                Breach::RoomClash(_) | Breach::RoomTooSmall(_) | Breach::RoomUnsuitable(_) | Breach::RoomClosed(_) => {
                    this.roomless.insert(last);
                }
                Breach::Rule(rule) => this.waive(rule, last),
                _ => {
                    let meeting = &mut this.term.meetings[last];
                    (meeting.unavailable, meeting.time_withdrawn) = (Vec::new(), false);
                    parted.extend(meeting.instructors.iter().map(|&who| (last, who)));
                }
            }
        }
        for (id, who) in parted {
            let is_away = excused.iter().any(|it| it.breach == Breach::Unavailable && it.meetings == [id]);
            this.part(id, who, is_away, &mut pairs);
        }
        this.roomless.iter().for_each(|&id| this.term.meetings[id].room_need = RoomNeed::None);
        for rule in this.term.rules.iter_mut().filter(|rule| rule.kind.is_about_rooms()) {
            rule.meetings.retain(|id| !this.roomless.contains(id));
        }
        Some(this)
    }

    fn waive(&mut self, id: RuleId, meeting: MeetingId) {
        match self.term.rule(id).kind.is_pairwise() {
            true => self.term.rules[id].meetings.retain(|&member| member != meeting),
            false => *self.term.strength_mut(id) = Strength::Priced(0),
        }
    }

    /// Gives a meeting its own copy of an instructor, and a rule with each of their others that is not in `pairs`.
    fn part(&mut self, id: MeetingId, who: InstructorId, is_away: bool, pairs: &mut BTreeSet<(MeetingId, MeetingId)>) {
        let mut copy = self.real.instructors[who].clone();
        let reason = format!("{} teaches both", copy.name);
        copy.unavailable.retain(|_| !is_away);
        let copy = self.term.instructors.push(copy);
        self.term.meetings[id].instructors.iter_mut().filter(|own| **own == who).for_each(|own| *own = copy);
        for (other, _) in self.real.meetings.iter_enumerated().filter(|(_, it)| it.instructors.contains(&who)) {
            if other != id && pairs.insert((id.min(other), id.max(other))) {
                let (meetings, reason, source) =
                    (vec![id.min(other), id.max(other)], reason.clone(), Source::default());
                self.term.rules.push(Rule {
                    kind: RuleKind::SameAttendees,
                    meetings,
                    strength: Strength::Required,
                    reason,
                    source,
                });
            }
        }
    }

    fn without_rooms(&self, mut timetable: Timetable) -> Timetable {
        for &id in self.roomless.iter() {
            timetable.placements[id].iter_mut().for_each(|placement| placement.room = None);
        }
        timetable
    }

    /// With the rooms that `known` has for those that had none here.
    fn with_rooms(&self, mut placements: Placements, known: &Timetable) -> Placements {
        for &id in self.roomless.iter() {
            let room =
                known.placements[id].and_then(|placement| placement.room).or(self.real.meetings[id].present_room);
            placements[id].iter_mut().for_each(|placement| placement.room = room);
        }
        placements
    }

    /// A bound on the real term, from one on this. Fairness weighs each wish against all others, which differ here.
    fn bound(&self, own: Cost) -> Cost {
        let prices = self.real.prices();
        let least = |&id: &MeetingId| {
            let is_open = |room: &_| {
                Some(*room) == self.real.meetings[id].present_room || self.real.room_fault(id, *room).is_none()
            };
            let rooms = self.real.offered_rooms(id).into_iter().filter(is_open);
            let rooms = rooms.take_while(|_| !self.real.access().is_sampled(id));
            rooms.map(|room| prices.room_costs(id, room).total()).min().unwrap_or(0)
        };
        if self.real.is_fair() { 0 } else { self.roomless.iter().map(least).fold(own, Cost::saturating_add) }
    }
}

pub(crate) fn lower_bound(term: &Instance, budget: &Budget) -> Cost {
    match Relaxed::of(term) {
        Some(relaxed) => relaxed.bound(internal::lower_bound(&relaxed.term, budget)),
        None => internal::lower_bound(term, budget),
    }
}

pub(crate) fn survey(term: &Instance, budget: &Budget) -> Survey {
    let Some(relaxed) = Relaxed::of(term) else { return internal::survey(term, budget) };
    let survey = internal::survey(&relaxed.term, budget);
    let start = survey.start.map(|placements| relaxed.with_rooms(placements, &Timetable::present(term)));
    Survey { lower_bound: relaxed.bound(survey.lower_bound), start, rooms: None, ..survey }
}

pub(crate) fn explain(term: &Instance, timetable: &Timetable, known: &[Core], budget: &Budget) -> Explanation {
    let Some(relaxed) = Relaxed::of(term) else { return internal::explain(term, timetable, known, budget) };
    let why = internal::explain(&relaxed.term, &relaxed.without_rooms(timetable.clone()), known, budget);
    Explanation { mended: why.mended.map(|placements| relaxed.with_rooms(placements, timetable)), ..why }
}

pub(crate) fn prove(term: &Instance, best: (Timetable, Verdict), settle: Settle, budget: &Budget) -> Proof {
    let Some(relaxed) = Relaxed::of(term) else { return internal::prove(term, best, settle, budget) };
    let real =
        |found: Timetable| settle(Timetable { placements: relaxed.with_rooms(found.placements, &best.0), ..found });
    let judged = |timetable: Timetable| {
        let timetable = relaxed.without_rooms(timetable);
        let verdict = relaxed.term.check(&timetable);
        (timetable, verdict)
    };
    let proof = internal::prove(&relaxed.term, judged(best.0.clone()), &|found| Some(judged(real(found)?.0)), budget);
    let lower_bound = relaxed.bound(proof.lower_bound);
    let (timetable, verdict) = real(proof.timetable).unwrap_or_else(|| best.clone());
    let is_reached = verdict.is_feasible() && verdict.cost() <= lower_bound;
    let notes = match () {
        () if is_reached => vec!["The timetable is proven optimal.".to_owned()],
        () if proof.verdict.is_feasible() => vec![LOOSE.to_owned()],
        () => proof.notes,
    };
    Proof { timetable, verdict, lower_bound, least_unplaced: proof.least_unplaced, is_complete: is_reached, notes }
}
