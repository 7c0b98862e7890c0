//! The edits that hold in the new term too.

use jiff::civil::Date;
use timeweave_model::counted;

use super::shift::Shift;
use crate::{Edit, Edited, Period};

/// Those that count, with their dates moved, and in words those that are dropped.
pub(super) fn carried(edited: &Edited, all: &[Edit], shift: &Shift) -> (Vec<Edit>, Vec<String>) {
    let (mut edits, mut dated) = (edited.applied().to_vec(), 0);
    let mut undate = |periods: &mut Vec<Period>| {
        let before = periods.len();
        periods.retain(|period| period.first_date.is_empty() && period.last_date.is_empty());
        dated += before - periods.len();
        // A closure with no times at all is one for the whole term.
        before == 0 || !periods.is_empty()
    };
    edits.retain_mut(|edit| {
        match edit {
            Edit::CloseRoom { during, .. } => return undate(during),
            Edit::SetRoomAvailability { unavailable, .. } | Edit::SetInstructorAvailability { unavailable, .. } => {
                undate(unavailable);
            }
            Edit::AddSection(new) => new.meetings.iter_mut().for_each(|meeting| moved(&mut meeting.time, shift)),
            Edit::PinSection { meetings, .. } => {
                meetings.iter_mut().filter_map(|pin| pin.time.as_mut()).for_each(|time| moved(time, shift))
            }
            _ => {}
        }
        true
    });
    let of_students = all.iter().filter(|edit| edit.student().is_some()).count();
    let dropped = [(of_students, "changes to what students take"), (dated, "closures and absences on given dates")];
    let dropped = dropped.into_iter().filter(|(count, _)| *count > 0);
    (edits, dropped.map(|(count, what)| format!("{what} ({})", counted(count, "edit"))).collect())
}

fn moved(period: &mut Period, shift: &Shift) {
    let [first, last] = [&period.first_date, &period.last_date].map(|text| text.parse::<Date>().ok());
    let (range, _) = shift.range(first, last);
    let text = |old: Option<Date>, new: Date| old.map(|_| new.to_string()).unwrap_or_default();
    (period.first_date, period.last_date) = (text(first, range.0), text(last, range.1));
}
