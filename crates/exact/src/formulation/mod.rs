//! A question about a term, as an integer program.
//!
//! Each meeting takes one choice: a time and a set of rooms. Larger sets give a smaller program that only relaxes the
//! question, so its bound is true but its answer may have no rooms. With single rooms it is exact.

mod choices;
mod cliques;
mod fairness;
mod pairs;
mod premises;
mod rows;
mod sets;
mod students;

use rustc_hash::{FxHashMap, FxHashSet};
pub(crate) use students::can_model_students;
use timeweave_model::{Cost, IndexVec, MeetingId, RoomId, RuleKind, RuleRef, SectionId, Strength, StudentId, Time};

pub(crate) use self::sets::SetRules;
use crate::Budget;
use crate::board::Board;
use crate::program::{Program, Var};
use crate::space::{Space, Waived};

/// A program with more variables, rows and terms than this is not built.
const LARGEST: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Any way to place all the meetings, preferably one that displaces few of the `others`.
    Any,
    /// The fewest unplaced sections.
    MostPlaced,
    /// The least cost of rooms.
    CheapestRooms,
    /// The least cost. Without `students`, what their enrolments cost is left out.
    Cheapest { students: bool },
}

/// How finely rooms are told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Not at all: Yang's program, with one cumulative row for each set of suitable rooms and each moment.
    Times,
    /// Rooms that are the same to every meeting are counted together.
    RoomClasses,
    Rooms,
}

#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub space: &'a Space<'a>,
    pub budget: &'a Budget<'a>,
    pub meetings: &'a [MeetingId],
    pub waived: &'a Waived,
    pub goal: Goal,
    /// Meetings that stay as they are, whatever they break among themselves. [`Goal::Any`] may displace them.
    pub others: Option<&'a Board<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub time: Time,
    /// A position in `sets`.
    pub set: usize,
    pub var: Var,
}

/// What a program's variables stand for.
#[derive(Debug, Default)]
pub(crate) struct VariableMap {
    pub choices: FxHashMap<MeetingId, Vec<Choice>>,
    /// Sets of rooms, smallest room first. The empty set is for meetings that need none.
    pub sets: Vec<Vec<RoomId>>,
    /// Whether the rooms of some set differ in price.
    pub blurs_prices: bool,
    enrolments: Vec<(Var, StudentId, Vec<SectionId>)>,
}

impl VariableMap {
    /// The choice that an answer makes for a meeting.
    pub fn chosen(&self, meeting: MeetingId, answer: &[bool]) -> Option<Choice> {
        self.choices.get(&meeting)?.iter().copied().find(|choice| answer[choice.var])
    }

    pub fn enrol(&self, answer: &[bool], enrolments: &mut IndexVec<StudentId, Vec<SectionId>>) {
        for (_, student, sections) in self.enrolments.iter().filter(|(var, ..)| answer[*var]) {
            enrolments[*student].extend(sections);
        }
    }

    /// Whether no finer program exists.
    pub fn is_exact(&self) -> bool {
        self.sets.iter().all(|set| set.len() <= 1)
    }
}

struct Builder<'a> {
    question: Question<'a>,
    program: Program,
    variables: VariableMap,
    set_rules: SetRules,
    staying: FxHashSet<MeetingId>,
    /// For two meetings that share students, the variable that says they clash, if they can.
    clashes: FxHashMap<[MeetingId; 2], Option<Var>>,
}

/// Builds the program, unless it grows too large or the budget ends.
pub(crate) fn formulate(question: Question, detail: Detail) -> Option<(Program, VariableMap, SetRules)> {
    let (program, variables, set_rules, staying, clashes) = Default::default();
    let mut builder = Builder { question, program, variables, set_rules, staying, clashes };
    builder.add_choices(detail)?;
    if !question.waived.room_clashes {
        builder.add_room_rows()?;
    }
    builder.add_ties()?;
    if let Goal::Cheapest { students } = question.goal {
        builder.add_prices()?;
        builder.add_fairness()?;
        if students {
            builder.add_students()?;
        }
    }
    question.budget.spend(40 * builder.program.size());
    Some((builder.program, builder.variables, builder.set_rules))
}

impl Builder<'_> {
    fn go_on(&self) -> Option<()> {
        (self.program.size() <= LARGEST && !self.question.budget.is_spent()).then_some(())
    }

    fn included(&self, meetings: &[MeetingId]) -> Vec<MeetingId> {
        meetings.iter().copied().filter(|meeting| self.variables.choices.contains_key(meeting)).collect()
    }

    fn add_prices(&mut self) -> Option<()> {
        let term = self.question.space.term;
        // What a student's choice adds to a rule's price is left out, which can only lower the bound.
        for rule in term.all_rules().filter(RuleRef::is_bounded_by_its_meetings) {
            let Strength::Priced(penalty) = rule.strength else { continue };
            let price = Cost::from(penalty).saturating_mul(rule.weight(term).into());
            let meetings = self.included(rule.meetings);
            match rule.kind.pair() {
                _ if price == 0 => {}
                None => self.add_set_rule(rule.id, meetings, Some(price)),
                Some(kind) => {
                    for pair in pairs::ordered(&meetings) {
                        self.add_priced_pair(kind, pair, price)?;
                    }
                }
            }
        }
        for pair in term.expected_pairs() {
            if self.included(&pair.meetings).len() == 2 && pair.cost(term) > 0 {
                self.add_priced_pair(RuleKind::SameAttendees, pair.meetings, pair.cost(term))?;
            }
        }
        Some(())
    }
}
