//! Everything that one search holds, and how it starts and ends.

use timeweave_model::{IndexVec, MeetingId, Placement, SectionId, Timetable, index_vec};
use timeweave_preprocess::{Choices, Problem};

use crate::Options;
use crate::best::{Best, Standing};
use crate::chain::Chain;
use crate::history::History;
use crate::marks::Marks;
use crate::pool::Pool;
use crate::rng::Rng;
use crate::state::{Choice, State, Tally};
use crate::students::Students;
use crate::task::Task;
use crate::unplaced_weights::UnplacedWeights;

pub struct Search<'p> {
    pub task: Task<'p>,
    pub state: State<'p>,
    pub students: Students<'p>,
    pub rng: Rng,
    pub chain: Chain,
    pub unplaced_weights: UnplacedWeights,
    pub best: Best,
    /// The best since the caller last reset it.
    pub round_best: Standing,
    /// The unplaced meetings that have a time and a room to choose from.
    pub unplaced: Marks<MeetingId>,
    /// The meetings that have moved since the best timetable was saved.
    pub touched: Marks<MeetingId>,
    pub pool: Pool,
    pub history: History,
    /// How many meetings each section lacks.
    lacking: IndexVec<SectionId, u32>,
    unplaced_sections: u32,
    displaced: u32,
}

impl<'p> Search<'p> {
    /// Enrols the students, and places what the start or the present timetable places without conflict.
    pub fn start(task: impl Into<Task<'p>>, options: &Options) -> Self {
        let task @ Task { problem, added_rules, waivers, .. } = task.into();
        let count = problem.meetings.len();
        let mut state = State::new(problem, added_rules, waivers, options.vectors);
        let mut students = Students::new(problem, task.requests, &mut state);
        students.start(&mut state, |student| match options.start {
            Some(start) => &start.enrolments[student],
            None => &problem.enrolment.students[student].present_sections,
        });
        let lacking: IndexVec<_, _> =
            problem.enrolment.sections.iter().map(|section| section.meetings.len() as u32).collect();
        let mut search = Self {
            displaced: problem.meetings.indices().filter(|&meeting| state.home(meeting).is_some()).count() as u32,
            unplaced_sections: lacking.iter().filter(|&&meetings| meetings > 0).count() as u32,
            lacking,
            best: Best::new(count, students.requests.len()),
            round_best: Standing::WORST,
            rng: Rng::new(options.seed),
            chain: Chain::new(problem),
            unplaced_weights: UnplacedWeights::new(problem),
            unplaced: Marks::new(count),
            touched: Marks::new(count),
            pool: Pool::new(problem),
            history: History::new(count),
            task,
            state,
            students,
        };
        for (meeting, choices) in problem.meetings.iter_enumerated() {
            search.unplaced.set(meeting, choices.can_be_placed());
            let choice = match options.start {
                Some(start) => start.placements[meeting].and_then(|placement| find(problem, choices, placement)),
                None => search.state.home(meeting),
            };
            if let Some(choice) = choice {
                search.relocate(meeting, choice);
            }
        }
        search.drop_conflicts();
        search.save_if_best();
        search
    }

    #[inline]
    pub fn standing(&self) -> Standing {
        let unenrolled =
            if self.state.problem.enrolment.may_refuse { 0 } else { self.students.unmet.members().len() as u32 };
        Standing {
            unplaced: self.unplaced_sections,
            displaced: self.displaced,
            unenrolled,
            price: self.state.total.soft,
        }
    }

    /// Keeps the tentative meetings and then students, whose whole price is `delta`.
    pub fn commit(&mut self, delta: Tally) {
        for change in &self.state.changes {
            let (meeting, placed) = (change.meeting, self.state.spots[change.meeting].is_placed());
            self.touched.insert(meeting);
            self.history.note_move(meeting);
            if placed != change.old.is_placed() {
                let step = |count: &mut u32| *count = if placed { *count - 1 } else { *count + 1 };
                self.unplaced.set(meeting, !placed);
                if self.state.home(meeting).is_some() {
                    step(&mut self.displaced);
                }
                for &section in self.students.sections_of(meeting) {
                    step(&mut self.lacking[section]);
                    if self.lacking[section] == u32::from(!placed) {
                        step(&mut self.unplaced_sections);
                    }
                }
            }
        }
        self.state.commit(delta);
        self.students.commit(&mut self.state);
        self.audit();
    }

    /// Moves one meeting for good, whatever it then clashes with.
    pub fn relocate(&mut self, meeting: MeetingId, choice: Choice) {
        let delta = self.state.try_relocating(meeting, choice);
        self.commit(delta);
    }

    /// Unplaces meetings, those with most conflicts first, until none is left.
    pub fn drop_conflicts(&mut self) {
        let mut conflicts = index_vec![0; self.state.spots.len()];
        while self.state.total.hard > 0 {
            conflicts
                .iter_mut_enumerated()
                .for_each(|(meeting, count): (MeetingId, _)| *count = self.state.conflicts_of(meeting));
            let most = conflicts.iter().copied().max().unwrap_or(0);
            for meeting in conflicts.indices().filter(|&meeting| 2 * conflicts[meeting] > most) {
                if 2 * self.state.conflicts_of(meeting) > most {
                    self.relocate(meeting, Choice::UNPLACED);
                }
            }
        }
    }

    /// The timetable in hand, with its last sectioning.
    pub fn finish(mut self) -> Timetable {
        self.students.finish(&mut self.state, &mut self.rng);
        self.in_hand()
    }
}

fn find(problem: &Problem, choices: &Choices, placement: Placement) -> Option<Choice> {
    let time = choices.times.iter().position(|option| option.time == placement.time)?;
    let room =
        choices.rooms.iter().position(|option| option.room == placement.room.unwrap_or(problem.sites.nowhere()))?;
    (!choices.is_closed(time, room)).then_some(Choice { time: time as u16, room: room as u16 })
}
