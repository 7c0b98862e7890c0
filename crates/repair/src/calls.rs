//! What can be asked of a repair.

use timeweave_model::{Instance, MeetingId, Timetable};

use crate::chain::Goal;
use crate::repairer::{Effort, Repair, Repairer};
use crate::sketch::Sketch;
use crate::ties::Ties;

/// Repairs the present timetable of a term in which no meeting [waits](timeweave_model::Meeting::waits). If no student
/// is enrolled now, none is in the result.
pub fn repair(term: &Instance, effort: Effort) -> Repair {
    let ties = Ties::new(term);
    let placements = term.meetings.iter().map(|meeting| meeting.home().place()).collect();
    let mut repairer = Repairer::new(term, &ties, &Timetable { placements, ..Timetable::present(term) }, effort);
    let (mut suspects, least) = (repairer.troubled(), repairer.least_changes());
    let mut is_fewest = false;
    repairer.mend(term.max_changes.unwrap_or(u32::MAX));
    let is_best = if let Some(most_changed) = term.max_changes {
        repairer.tidy();
        repairer.improve(most_changed);
        let all: Vec<MeetingId> = term.meetings.indices().filter(|&id| !repairer.sketch.is_fixed(id)).collect();
        repairer.try_all(&all, Goal::Cheapest, most_changed, effort.proof)
    } else {
        repairer.polish(Goal::Fewest, u32::MAX);
        // The hardest go first, so that a proof fails early.
        suspects.sort_by_cached_key(|&id| (!repairer.sketch.is_troubled(id), repairer.sketch.menu(id).rooms.len()));
        let is_evident = repairer.troubled().is_empty() && repairer.changed() <= least;
        is_fewest = is_evident || repairer.try_all(&suspects, Goal::Count, u32::MAX, effort.proof);
        let is_best = is_fewest && repairer.try_all(&suspects, Goal::Fewest, u32::MAX, effort.proof / 4);
        if !is_best {
            repairer.polish(Goal::Fewest, u32::MAX);
        }
        is_best
    };
    // Chains move meetings, so they prove nothing where other sections alone might mend a rule.
    // Nor where a class in several rooms is offered only some of the sets that it could take.
    let is_listed = !term.has_rules_on_choices() && !term.meetings.indices().any(|id| term.access().is_sampled(id));
    let is_proof = is_listed || (repairer.changed() == 0 && repairer.troubled().is_empty());
    let (is_fewest, is_best) = (is_fewest && is_proof, is_best && is_proof);
    let (is_mended, is_finished) = (repairer.sketch.standing(Goal::Count).faults() == (0, 0), !repairer.is_spent());
    repairer.tidy();
    Repair { timetable: repairer.sketch.timetable(), is_fewest, is_best, is_mended, is_finished }
}

/// Spares what changes it can of a timetable that a search has made. `None` if it cannot be brought within the budget.
pub fn refine(term: &Instance, timetable: &Timetable, effort: Effort) -> Option<Timetable> {
    let ties = Ties::new(term);
    let mut repairer = Repairer::new(term, &ties, timetable, effort);
    match term.max_changes {
        Some(most_changed) if repairer.changed() > most_changed => {
            repairer.trim(most_changed);
            repairer.improve(most_changed);
        }
        Some(_) => {}
        None => repairer.polish(Goal::Fewest, u32::MAX),
    }
    repairer.tidy();
    (repairer.changed() <= term.max_changes.unwrap_or(u32::MAX)).then(|| repairer.sketch.timetable())
}

/// Sends students back to their present sections wherever that costs nothing.
pub fn keep_students(term: &Instance, timetable: &Timetable) -> Timetable {
    let ties = Ties::new(term);
    let mut sketch = Sketch::of(term, &ties, timetable);
    sketch.send_students_home();
    sketch.timetable()
}
