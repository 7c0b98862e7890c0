//! What instructors prefer and want.

use timeweave_model::{IndexVec, InstructorId, MeetingId, Minutes, Rule, RuleKind, Source, Strength, Term};

use super::Builder;
use crate::Generation;
use crate::spelling::{names, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::table::Cell;

/// Each instructor's meetings.
pub(super) type Teaching = IndexVec<InstructorId, Vec<MeetingId>>;

pub(super) fn teaching(term: &Term) -> Teaching {
    let mut teaching: Teaching = term.instructors.iter().map(|_| Vec::new()).collect();
    for (id, meeting) in term.meetings.iter_enumerated() {
        meeting.instructors.iter().for_each(|&instructor| teaching[instructor].push(id));
    }
    teaching
}

/// How an instructor would like their meetings to lie.
#[derive(Clone, Copy, Debug)]
pub(super) enum Want {
    BackToBack,
    SameDays,
    OneHourGap,
}

impl Want {
    const ALL: [Self; 3] = [Self::BackToBack, Self::SameDays, Self::OneHourGap];

    pub fn name(self) -> &'static str {
        match self {
            Self::BackToBack => "back to back",
            Self::SameDays => "same days",
            Self::OneHourGap => "one hour gap",
        }
    }
}

impl Builder<'_> {
    pub(super) fn read_instructors(&mut self) {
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
            self.warn_of_unknown_building(row.cell(Field::Building));
            let building = self.building(row.text(Field::Building));
            let mut days = habits.days(row.cell(Field::PreferredDays), self.log);
            let (start, end) = habits.ends(row.cell(Field::PreferredStart), row.cell(Field::PreferredEnd), self.log);
            let instructor = &mut self.term.instructors[id];
            instructor.building = building.or(instructor.building);
            let mut hours = start.or(end).map(|_| (start.unwrap_or(0), end.unwrap_or(row.table.whole_day().1)));
            if self.basis.generation >= Generation::Second {
                if let Some((own, earlier)) = days.as_mut().zip(instructor.preferred_days) {
                    own.0 |= earlier.0;
                    self.log.tally(row, "preferred days are added to those of the instructor's earlier rows");
                }
                if let Some((own, earlier)) = hours.as_mut().zip(instructor.preferred_hours).filter(|it| *it.0 != it.1)
                {
                    *own = (own.0.min(earlier.0), own.1.max(earlier.1));
                    self.log.tally(row, "preferred hours run from the instructor's first start to their last end");
                }
            }
            instructor.preferred_days = days.or(instructor.preferred_days);
            instructor.preferred_hours = hours.or(instructor.preferred_hours);
            let wants = row.cell(Field::Wants);
            for want in wants.text.split([';', ',']).map(str::trim).filter(|want| !want.is_empty()) {
                self.read_want(id, wants.part(want));
            }
        }
    }

    /// Someone who teaches nothing may be on leave, or may be misspelled.
    pub(super) fn warn_of_idle(&mut self, cell: Cell) {
        let mend = self.log.suggest(cell.text, self.instructors.names(), "check the spelling, if they should");
        self.log.warn(cell.fault(format!("`{}` teaches no section", cell.text), mend));
    }

    fn read_want(&mut self, id: InstructorId, cell: Cell) {
        let written = squash(cell.text).replace('1', "one");
        let Some(want) = Want::ALL.into_iter().find(|want| squash(want.name()) == written) else {
            let mend = self.log.suggest(
                cell.text,
                Want::ALL.map(Want::name),
                "give any of `back to back`, `same days` and `one hour gap`",
            );
            return self.log.reject(cell.fault(format!("no want `{}`", cell.text), mend));
        };
        self.basis.wants.push((id, want, cell.row.source()));
    }
}

pub(super) fn add_want(term: &mut Term, (id, want): (InstructorId, Want), source: &Source, meetings: &[MeetingId]) {
    let points = term.points.wants;
    let kinds = match want {
        Want::BackToBack => {
            vec![RuleKind::SameDays, RuleKind::MaxGap(least_gap(term, meetings, 0)), RuleKind::SameRoom]
        }
        Want::SameDays => vec![RuleKind::SameDays],
        Want::OneHourGap => vec![RuleKind::MinGap(60), RuleKind::MaxGap(least_gap(term, meetings, 60))],
    };
    let reason = format!("{} wants {}", term.instructors[id].name, want.name());
    for kind in kinds {
        let mut meetings = meetings.to_vec();
        meetings.retain(|&meeting| kind != RuleKind::SameRoom || term.meetings[meeting].needs_room());
        if meetings.len() > 1 && points > 0 {
            let (reason, source) = (reason.clone(), source.clone());
            term.rules.push(Rule { kind, meetings, strength: Strength::Priced(points), reason, source });
        }
    }
}

/// The shortest pause of at least `least` that the patterns leave between these meetings, with a quarter of an
/// hour allowed in any case, as that is only the time to change rooms.
fn least_gap(term: &Term, meetings: &[MeetingId], least: Minutes) -> Minutes {
    let mut times: Vec<_> = meetings.iter().flat_map(|&meeting| term.offered_times(meeting)).collect();
    times.sort_unstable();
    times.dedup();
    let gaps = times.iter().flat_map(|a| times.iter().filter(|b| a.days == b.days).map(|b| a.gap(*b)));
    let shortest = gaps.filter_map(|gap| Minutes::try_from(gap).ok()).filter(|&gap| gap >= least).min();
    shortest.unwrap_or(0).max(least + 15)
}
