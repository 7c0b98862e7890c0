//! The limit on changed sections, which neither a repair nor a proof may pass.

use timeweave_model::{Instance, Timetable};

pub(crate) fn is_within_budget(term: &Instance, timetable: &Timetable) -> bool {
    term.max_changes.is_none_or(|most| timetable.upheaval(term).changed <= most)
}
