//! What the CSV files, the workbook and the page show, worked out once for all three.

use std::collections::BTreeMap;

use timeweave_model::{IndexVec, Instance, MeetingId, Outcome};

use crate::group_parts::attending_parts;
use crate::savings::Savings;
use crate::seats::Seats;
use crate::usage::Usage;
use crate::weeks::Everyone;
use crate::{
    Advice, Assessment, Label, Owner, Table, UnmetRequest, WeekGrid, changes, lists, unmet, week_grids, worklist,
};

pub(crate) struct Content<'a> {
    pub term: &'a Instance,
    pub outcome: &'a Outcome,
    pub advice: &'a Advice,
    pub assessment: Assessment,
    pub everyone: Everyone,
    pub timetable: Table<'a>,
    pub findings: Table<'a>,
    pub unmet: Table<'a>,
    /// Absent if there was no timetable before.
    pub changes: Option<Table<'a>>,
    /// Absent if every date is as the weekly timetable says.
    pub one_day: Option<Table<'a>>,
    pub advice_tables: [Table<'a>; 2],
    /// Only the kinds of owner that the term has.
    pub grids: Vec<(Owner, Vec<WeekGrid>)>,
    pub labels: IndexVec<MeetingId, Label>,
    pub usage: Usage,
    /// Only for a plan of fewer rooms.
    pub savings: Option<Savings>,
}

impl<'a> Content<'a> {
    pub fn new(term: &'a Instance, outcome: &'a Outcome, unmet: &[UnmetRequest], advice: &'a Advice) -> Self {
        let timetable = &outcome.timetable;
        let had_one =
            term.meetings.iter().any(|meeting| meeting.present_time.is_some() || meeting.present_room.is_some());
        let owners = [Owner::Room, Owner::Instructor, Owner::Department, Owner::Group];
        let grids = owners.into_iter().map(|owner| (owner, week_grids(term, timetable, owner)));
        let everyone = Everyone::new(term, timetable);
        let assessment = Assessment::with_weeks(term, outcome, 0.0, everyone.figures.clone());
        Self {
            findings: worklist::table(&assessment.worklist),
            assessment,
            everyone,
            term,
            outcome,
            advice,
            timetable: lists::timetable(term, timetable),
            unmet: unmet::table(term, timetable, unmet),
            changes: had_one
                .then(|| changes::table(term, &Seats::new(term, timetable), &changes::changes(term, outcome))),
            one_day: Some(crate::one_day::table(term, timetable)).filter(|table| !table.rows.is_empty()),
            advice_tables: [advice.pairs_table(), advice.seats_table()],
            grids: grids.filter(|(_, grids)| !grids.is_empty()).collect(),
            labels: term.meetings.indices().map(|meeting| Label::new(term, timetable, meeting)).collect(),
            usage: Usage::new(term, timetable),
            savings: None,
        }
    }

    /// The parts that attend each meeting of a grid, where it is a group's and not all do.
    pub fn parts(&self, owner: Owner, grid: &WeekGrid) -> BTreeMap<MeetingId, String> {
        if owner == Owner::Group {
            attending_parts(self.term, &self.outcome.timetable, &grid.name)
        } else {
            BTreeMap::new()
        }
    }

    /// The tables that explain the timetable, but for the advice.
    pub fn explanations(&self) -> impl Iterator<Item = &Table<'a>> {
        [&self.findings].into_iter().chain(&self.changes).chain(&self.one_day).chain([&self.unmet])
    }
}
