//! What instructors prefer and want.

use timeweave_model::{InstructorId, MeetingId, Minutes, Rule, RuleKind, Strength};

use super::Builder;
use crate::spelling::{clock, names, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::table::Cell;

const WANTS: [&str; 3] = ["back to back", "same days", "one hour gap"];
/// The points for each two meetings that miss a want, unless the settings say otherwise.
const WANT_POINTS: u32 = 3;

impl Builder<'_> {
    pub(super) fn read_instructors(&mut self) {
        let teaching = self.meetings_by_instructor();
        for (row, habits) in self.rows(Kind::Instructors) {
            let cell = row.cell(Field::Instructor);
            if !self.log.require(cell) || names::is_nobody(cell.text) {
                self.log.leave_out(row, "placeholders for an instructor");
                continue;
            }
            if self.instructors.get(cell.text).is_none() {
                self.warn_of_idle(cell);
            }
            let id = self.instructor(cell.text, row.source());
            let building = self.building(row.text(Field::Building));
            let days = habits.days(row.cell(Field::PreferredDays), self.log);
            let (start, end) = habits.ends(row.cell(Field::PreferredStart), row.cell(Field::PreferredEnd), self.log);
            let instructor = &mut self.term.instructors[id];
            instructor.building = building.or(instructor.building);
            instructor.preferred_days = days.or(instructor.preferred_days);
            if start.or(end).is_some() {
                instructor.preferred_hours = Some((start.unwrap_or(0), end.unwrap_or(clock::DAY)));
            }
            let wants = row.cell(Field::Wants);
            for want in wants.text.split([';', ',']).map(str::trim).filter(|want| !want.is_empty()) {
                self.add_want(id, wants.part(want), teaching.get(id.index()).map_or(&[], Vec::as_slice));
            }
        }
    }

    /// Each instructor's meetings.
    pub(super) fn meetings_by_instructor(&self) -> Vec<Vec<MeetingId>> {
        let mut teaching = vec![Vec::new(); self.term.instructors.len()];
        for (id, meeting) in self.term.meetings.iter_enumerated() {
            meeting.instructors.iter().for_each(|instructor| teaching[instructor.index()].push(id));
        }
        teaching
    }

    /// Someone who teaches nothing may be on leave, or may be misspelled.
    pub(super) fn warn_of_idle(&mut self, cell: Cell) {
        let mend = self.log.suggest(cell.text, self.instructors.names(), "check the spelling, if they should");
        self.log.warn(cell.fault(format!("`{}` teaches no section", cell.text), mend));
    }

    fn add_want(&mut self, id: InstructorId, cell: Cell, meetings: &[MeetingId]) {
        let Some(want) = WANTS.iter().position(|want| squash(want) == squash(cell.text).replace('1', "one")) else {
            let mend = self.log.suggest(cell.text, WANTS, "give any of `back to back`, `same days` and `one hour gap`");
            return self.log.reject(cell.fault(format!("no want `{}`", cell.text), mend));
        };
        let points = self.settings.points.wants.unwrap_or(WANT_POINTS);
        let kinds = match want {
            0 => vec![RuleKind::SameDays, RuleKind::MaxGap(self.least_gap(meetings, 0)), RuleKind::SameRoom],
            1 => vec![RuleKind::SameDays],
            _ => vec![RuleKind::MinGap(60), RuleKind::MaxGap(self.least_gap(meetings, 60))],
        };
        let reason = format!("{} wants {}", self.term.instructors[id].name, WANTS[want]);
        for kind in kinds {
            let mut meetings = meetings.to_vec();
            meetings.retain(|&meeting| kind != RuleKind::SameRoom || self.term.meetings[meeting].needs_room());
            if meetings.len() > 1 && points > 0 {
                let (reason, source) = (reason.clone(), cell.row.source());
                self.term.rules.push(Rule { kind, meetings, strength: Strength::Priced(points), reason, source });
            }
        }
    }

    /// The shortest pause of at least `least` that the patterns leave between these meetings, with a quarter of an
    /// hour allowed in any case, as that is only the time to change rooms.
    fn least_gap(&self, meetings: &[MeetingId], least: Minutes) -> Minutes {
        let mut times: Vec<_> = meetings.iter().flat_map(|&meeting| self.term.offered_times(meeting)).collect();
        times.sort_unstable();
        times.dedup();
        let gaps = times.iter().flat_map(|a| times.iter().filter(|b| a.days == b.days).map(|b| a.gap(*b)));
        let shortest = gaps.filter_map(|gap| Minutes::try_from(gap).ok()).filter(|&gap| gap >= least).min();
        shortest.unwrap_or(0).max(least + 15)
    }
}
