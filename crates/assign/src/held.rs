//! What lies outside a run's scope stays as it is, whatever a search would gain by moving it.

use timeweave_model::{Instance, Timetable};

use crate::added::added_violation;

/// Puts back every held meeting. Where a search had unplaced one for the sake of others, those lose their places.
pub(crate) fn restore(term: &Instance, timetable: &mut Timetable) {
    let mut was_pushed = false;
    for (meeting, placement) in term.meetings.iter().zip(&mut timetable.placements).filter(|(it, _)| it.held) {
        was_pushed |= !meeting.waits() && placement.is_none();
        if meeting.waits() || placement.is_none() {
            *placement = meeting.present();
        }
    }
    if !was_pushed {
        return;
    }
    let mut bare = Timetable { placements: timetable.placements.clone(), ..Timetable::empty(term) };
    while let Some(added) = added_violation(term, &term.check(&bare)) {
        let mut free = added.meetings.iter().filter(|&&id| !term.meetings[id].held && bare.placements[id].is_some());
        let moved = free.clone().find(|&&id| bare.placements[id] != term.meetings[id].present());
        let Some(&intruder) = moved.or(free.next()) else { break };
        bare.placements[intruder] = None;
    }
    timetable.placements = bare.placements;
}
