//! From a meeting that is stuck to a minimal set of sections and rules that cannot hold together.

use serde::{Deserialize, Serialize};
use timeweave_model::{Cost, InstructorId, MeetingId, RuleId, SectionId};

use crate::board::Board;
use crate::formulation::{Goal, Question};
use crate::space::{Origin, Placements, Space, Waived, distinct, meetings_of};
use crate::{Budget, MILLISECOND};

/// A neighbourhood is given up beyond this many meetings.
const LARGEST_NEIGHBOURHOOD: usize = 150;

/// Sections that are proven not to fit together, with the rules that the proof needs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Core {
    /// The sections.
    pub sections: Vec<SectionId>,
    /// Whether every smaller part of them was shown to fit.
    pub is_minimal: bool,
    /// The instructors who cannot be in two places at once.
    pub instructors: Vec<InstructorId>,
    /// The required rules.
    pub rules: Vec<RuleId>,
    /// Whether it matters that a room holds one meeting at a time.
    pub needs_rooms: bool,
}

pub(super) enum Fit {
    Yes(Placements),
    /// These meetings, some or all of those asked about, cannot all be placed.
    No(Vec<MeetingId>),
    Unknown,
}

fn ask(question: Question) -> Fit {
    let mut found = None;
    let bound = question.climb(Cost::MAX, &mut |timetable| {
        found = Some(timetable.placements);
        Some(0)
    });
    match found {
        Some(placements) => Fit::Yes(placements),
        None if bound == Cost::MAX => Fit::No(question.meetings.to_vec()),
        None => Fit::Unknown,
    }
}

/// Whether these meetings can all be placed if no others are. `hint` is where to try them first.
fn fit(space: &Space, meetings: &[MeetingId], waived: &Waived, hint: &Placements, budget: &Budget) -> Fit {
    if budget.is_spent() {
        return Fit::Unknown;
    }
    let mut board = Board::new(space, budget);
    board.waived = waived.clone();
    board.load(meetings.iter().map(|&meeting| (meeting, hint[meeting])));
    let waiting = board.fill(meetings.iter().copied());
    if let Some(crowd) = waiting.iter().take(4).find_map(|&stuck| board.overcrowded(stuck, &waiting)) {
        return Fit::No(crowd);
    }
    if board.repair(waiting, meetings.len().pow(2) / 2).is_empty() {
        return Fit::Yes(board.placements);
    }
    ask(Question { space, budget, meetings, waived, goal: Goal::Any, others: None })
}

impl Board<'_> {
    /// Places a stuck meeting, or finds a set around it that cannot be placed.
    ///
    /// The set is placed on its own, as far from the others as can be. Whoever that displaces for good joins it. Each
    /// round draws in at least one more member of any impossible set, and few bystanders.
    pub(super) fn trace(&mut self, stuck: MeetingId) -> Fit {
        let (space, budget) = (self.space, self.budget);
        let mut set = vec![stuck];
        while set.len() <= LARGEST_NEIGHBOURHOOD && !budget.is_spent() {
            budget.spend(25 * self.placements.len());
            let mut rest = self.clone();
            set.iter().for_each(|&meeting| _ = rest.unassign(meeting));
            let question =
                Question { space, budget, meetings: &set, waived: &self.waived, goal: Goal::Any, others: Some(&rest) };
            let placements = match ask(question) {
                Fit::Yes(placements) => placements,
                other => return other,
            };
            let mut evicted = Vec::new();
            for (meeting, placement) in set.iter().filter_map(|&id| Some((id, placements[id]?))) {
                let mut blockers = rest.blockers(meeting, placement);
                if blockers.iter().any(|blocker| set.contains(blocker)) {
                    // Only a rule that judges meetings together blames a member of the set, and then the outsiders must
                    // go.
                    let ties = space.ties_of[meeting].iter().map(|&tie| &space.ties[tie]);
                    blockers.extend(ties.filter(|tie| !tie.kind.is_pairwise()).flat_map(|tie| &tie.meetings));
                }
                evicted.extend(blockers.into_iter().filter(|&id| !set.contains(&id) && rest.unassign(id).is_some()));
                rest.assign(meeting, placement);
            }
            let homeless = rest.fill(evicted);
            if homeless.is_empty() {
                *self = rest;
                return Fit::Yes(self.placements.clone());
            }
            set.extend(homeless);
        }
        Fit::Unknown
    }

    /// Shrinks a set that cannot be placed, by trying it without each section and then without each rule.
    pub(crate) fn shrink(&self, impossible: &[MeetingId]) -> Core {
        let (space, budget, term) = (self.space, self.budget, self.space.term);
        let mut sections = distinct(impossible.iter().filter_map(|&id| term.meetings[id].sections.first().copied()));
        let (mut hint, mut waived) = (self.placements.clone(), Waived::default());
        let mut is_minimal = true;
        let mut untried = sections.clone();
        while let Some(tried) = untried.pop().filter(|_| sections.len() > 1) {
            let mut rest: Vec<SectionId> = sections.iter().copied().filter(|&section| section != tried).collect();
            let meetings = meetings_of(term, &rest);
            match budget.within_part(2, || fit(space, &meetings, &waived, &hint, budget)) {
                Fit::Yes(placements) => meetings.iter().for_each(|&meeting| hint[meeting] = placements[meeting]),
                Fit::No(crowd) => {
                    rest.retain(|&section| term.sections[section].meetings.iter().any(|id| crowd.contains(id)));
                    untried.retain(|section| rest.contains(section));
                    sections = rest;
                }
                Fit::Unknown => is_minimal = false,
            }
        }

        let meetings = meetings_of(term, &sections);
        let mut ties = space.ties_among(&meetings);
        ties.retain(|&tie| {
            let inside = space.ties[tie].meetings.iter().filter(|id| meetings.binary_search(id).is_ok());
            inside.count() > usize::from(space.ties[tie].kind.is_pairwise())
        });
        let mut waive = |room_clashes: bool, ties: &[usize]| {
            let more =
                Waived { room_clashes: room_clashes || waived.room_clashes, ties: [&waived.ties, ties].concat() };
            let fit = budget.within(50 * MILLISECOND, || fit(space, &meetings, &more, &hint, budget));
            matches!(fit, Fit::No(_)).then(|| waived = more).is_some()
        };
        let needs_rooms = !waive(true, &[]);
        if waive(false, &ties) {
            ties.clear();
        }
        // Going backwards leaves an instructor rather than a rule that says the same.
        let mut needed: Vec<Origin> =
            ties.iter().rev().filter(|&&tie| !waive(false, &[tie])).map(|&tie| space.ties[tie].origin).collect();
        needed.reverse();
        let (mut instructors, mut rules) = (Vec::new(), Vec::new());
        for origin in needed {
            match origin {
                Origin::Instructor(instructor) => instructors.push(instructor),
                Origin::Rule(rule) => rules.push(rule),
            }
        }
        Core { sections, is_minimal, instructors, rules, needs_rooms }
    }
}
