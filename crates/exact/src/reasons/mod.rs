//! Why sections stay unplaced.

mod alone;
mod cores;
mod counting;
mod offers;
mod policies;
mod together;

pub use cores::Core;
use timeweave_model::{Impossibility, Instance, MeetingId, SectionId, Term, Timetable, counted};

use self::cores::Fit;
use crate::board::Board;
use crate::space::{Placements, Space, distinct, meetings_of};
use crate::wording::{cite, listed};
use crate::{Budget, MILLISECOND};

/// The notes describe this many unplaced sections and count the rest.
const MOST_DESCRIBED: usize = 25;

/// Why a timetable is not complete.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// Proven, minimal sets of sections that cannot all be placed.
    pub impossible: Vec<Impossibility>,
    /// What is known of the unplaced sections that are in no such set.
    pub notes: Vec<String>,
    /// All that was proven, so that it need not be again.
    pub cores: Vec<Core>,
    /// The timetable's placements with more of them placed, if looking for a proof found a place instead.
    pub mended: Option<Placements>,
}

impl Board<'_> {
    /// Adds a core for each waiting meeting that counting or tracing can explain with about `looking` work, and places
    /// those for which it finds a place. Shrinking what is found may take the rest of the budget.
    pub(crate) fn find_cores(&mut self, waiting: &[MeetingId], looking: u64, cores: &mut Vec<Core>) {
        let (space, budget) = (self.space, self.budget);
        let mut order = waiting.to_vec();
        let has_free_time = |id: MeetingId| space.times[id].iter().any(|&time| self.is_free_at(id, time));
        order.sort_by_cached_key(|&id| (space.freedom(id) > 0, has_free_time(id), space.freedom(id)));
        let mut explained = vec![false; space.term.meetings.len()];
        let mark = |explained: &mut [bool], core: &Core| {
            meetings_of(space.term, &core.sections).iter().for_each(|id| explained[id.index()] = true);
        };
        cores.iter().filter(|core| core.is_minimal).for_each(|core| mark(&mut explained, core));
        for is_counting in [true, false] {
            let mut left = looking / 2;
            for &stuck in &order {
                if explained[stuck.index()] || self.placements[stuck].is_some() {
                    continue;
                }
                let before = budget.spent();
                let fit = budget.within(if order.len() > 1 { left / 2 } else { left }, || match is_counting {
                    _ if space.times[stuck].is_empty() => Fit::No(vec![stuck]),
                    _ if budget.is_spent() => Fit::Unknown,
                    true => self.overcrowded(stuck, waiting).map_or(Fit::Unknown, Fit::No),
                    false => self.trace(stuck),
                });
                let Fit::No(crowd) = fit else {
                    left = left.saturating_sub(budget.spent() - before);
                    continue;
                };
                let core = self.shrink(&crowd);
                mark(&mut explained, &core);
                if !cores.contains(&core) {
                    cores.push(core);
                }
            }
        }
    }
}

/// Says why a timetable leaves sections unplaced, and which of its fixed sections cannot hold together. `known` holds
/// what was proven before the search.
pub fn explain(term: &Instance, timetable: &Timetable, known: &[Core], budget: &Budget) -> Explanation {
    let space = Space::new(term);
    let mut board = Board::new(&space, budget);
    let places = || timetable.placements.iter_enumerated().map(|(meeting, &place)| (meeting, place));
    let breaking = board.load(places());
    let unplaced: Vec<MeetingId> = term.meetings.indices().filter(|&id| !timetable.holds(term, id)).collect();
    let fixed: Vec<MeetingId> =
        breaking.iter().copied().filter(|&id| term.meetings[id].pinned_time().is_some()).collect();

    let mut cores: Vec<Core> = known.iter().filter(|core| core.is_minimal).cloned().collect();
    let mut trial = board.clone();
    budget.within_part(if fixed.is_empty() { 1 } else { 2 }, || {
        trial.find_cores(&unplaced, 2000 * MILLISECOND, &mut cores)
    });
    let mended = unplaced.iter().any(|&meeting| trial.placements[meeting].is_some()).then(|| {
        let kept = |(meeting, before): (MeetingId, _)| trial.placements[meeting].or(before);
        places().map(kept).collect()
    });
    board.clone().find_cores(&fixed, 400 * MILLISECOND, &mut cores);
    cores.extend(known.iter().filter(|core| !core.is_minimal).cloned());

    breaking.iter().for_each(|&id| timetable.placements[id].into_iter().for_each(|place| board.assign(id, place)));
    let (mut impossible, mut notes) = (Vec::new(), Vec::new());
    let mut described = vec![false; term.meetings.len()];
    cores.sort_by_key(|core| !core.is_minimal);
    for core in &cores {
        let mut left_out = meetings_of(term, &core.sections);
        left_out.retain(|&id| board.placements[id].is_none() && !std::mem::replace(&mut described[id.index()], true));
        let message = || {
            // Whoever else is in its way is beside the point.
            let shown = if together::is_barred_by_week(term, core) { 0 } else { 3 };
            let plights = left_out.iter().take(shown).map(|&id| board.plight(id)).filter(|plight| !plight.is_empty());
            [describe(&space, core)].into_iter().chain(plights).collect::<Vec<_>>().join(" ")
        };
        if core.is_minimal {
            impossible.push(Impossibility { sections: core.sections.clone(), message: message() });
        } else if !left_out.is_empty() && notes.len() < MOST_DESCRIBED {
            notes.push(format!("Proven impossible, though a smaller set may already be: {}", message()));
        }
    }
    let unproven: Vec<MeetingId> = unplaced.into_iter().filter(|id| !described[id.index()]).collect();
    for &meeting in unproven.iter().take(MOST_DESCRIBED) {
        let (name, source) = (term.meeting_name(meeting), cite([&term.meetings[meeting].source]));
        let plight = board.plight(meeting);
        notes.push(format!("A place for {name}{source} was not found in time, and is not proven impossible. {plight}"));
    }
    if let Some(more) = unproven.len().checked_sub(MOST_DESCRIBED).filter(|&more| more > 0) {
        notes.push(format!("Places for {} were not found in time either.", counted(more, "more meeting")));
    }
    Explanation { impossible, notes, cores, mended }
}

fn describe(space: &Space, core: &Core) -> String {
    let meetings = meetings_of(space.term, &core.sections);
    match meetings.iter().find(|&&meeting| space.times[meeting].is_empty()) {
        Some(&meeting) => alone::describe(space, meeting),
        None => together::describe(space, core, &meetings),
    }
}

/// `A, B and C (sections.csv, rows 2 to 4)`.
fn named(term: &Term, sections: &[SectionId]) -> String {
    let name = |&section: &SectionId| match term.sections[section].meetings.first() {
        Some(&meeting) => term.meeting_name(meeting),
        None => term.sections[section].name.clone(),
    };
    let meetings = meetings_of(term, sections);
    let sources = sections.iter().map(|&section| &term.sections[section].source);
    let sources = distinct(sources.chain(meetings.iter().map(|&meeting| &term.meetings[meeting].source)));
    format!("{}{}", listed(sections.iter().map(name)), cite(sources))
}
