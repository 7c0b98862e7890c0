//! What the CSV files, the workbook and the page show, worked out once for all three.

use timeweave_model::{IndexVec, Instance, MeetingId, Outcome};

use crate::seats::Seats;
use crate::{Advice, Label, Owner, Table, UnmetRequest, WeekGrid, changes, lists, unmet, week_grids};

pub(crate) struct Content<'a> {
    pub term: &'a Instance,
    pub outcome: &'a Outcome,
    pub advice: &'a Advice,
    pub timetable: Table<'a>,
    pub unmet: Table<'a>,
    /// Absent if there was no timetable before.
    pub changes: Option<Table<'a>>,
    advice_tables: [Table<'a>; 2],
    /// Only the kinds of owner that the term has.
    pub grids: Vec<(Owner, Vec<WeekGrid>)>,
    pub labels: IndexVec<MeetingId, Label>,
}

impl<'a> Content<'a> {
    pub fn new(term: &'a Instance, outcome: &'a Outcome, unmet: &[UnmetRequest], advice: &'a Advice) -> Self {
        let timetable = &outcome.timetable;
        let had_one =
            term.meetings.iter().any(|meeting| meeting.present_time.is_some() || meeting.present_room.is_some());
        let owners = [Owner::Room, Owner::Instructor, Owner::Department, Owner::Group];
        let grids = owners.into_iter().map(|owner| (owner, week_grids(term, timetable, owner)));
        Self {
            term,
            outcome,
            advice,
            timetable: lists::timetable(term, timetable),
            unmet: unmet::table(term, unmet),
            changes: had_one.then(|| changes::table(&Seats::new(term, timetable), &changes::changes(term, outcome))),
            advice_tables: [advice.pairs_table(), advice.seats_table()],
            grids: grids.filter(|(_, grids)| !grids.is_empty()).collect(),
            labels: term.meetings.indices().map(|meeting| Label::new(term, timetable, meeting)).collect(),
        }
    }

    /// The tables that explain the timetable.
    pub fn explanations(&self) -> impl Iterator<Item = &Table<'a>> {
        self.changes.iter().chain([&self.unmet]).chain(&self.advice_tables)
    }
}
