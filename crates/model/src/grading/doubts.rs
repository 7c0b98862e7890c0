//! The broken rules of a file's own timetable for which the file suggests an innocent reading.

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::marks::Marks;
use crate::{Breach, MeetingId, Placement, RuleId, Source, Term, Timetable, Violation};

/// A kind of innocent reading. Those that most deserve a look come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Sign {
    /// A time or a size was mistyped.
    Slip,
    /// A class runs for a few days or weeks, and has no dates.
    ShortCourse,
    /// The list of rooms has the wrong seats.
    Seats,
    /// One name stands for rooms on two campuses.
    TwoRooms,
    /// Classes meet as one.
    Together,
    /// A room holds several classes at once.
    SharedRoom,
    /// Related classes overlap on a date or two.
    OneOff,
    /// One person looks after two classes at once.
    Supervised,
    /// Somebody else teaches one of the classes.
    OfRecord,
    /// Two people have one name.
    Namesakes,
}

impl Sign {
    /// A heading for doubts of this kind.
    pub fn title(self) -> &'static str {
        match self {
            Self::Slip => "likely slips of the keyboard",
            Self::ShortCourse => "likely short courses with no dates",
            Self::Seats => "seats that may be miscounted",
            Self::TwoRooms => "rooms of one name on two campuses",
            Self::Together => "classes that may meet as one",
            Self::SharedRoom => "rooms that may be shared",
            Self::OneOff => "overlaps on a date or two",
            Self::Supervised => "classes that one person may look after together",
            Self::OfRecord => "names of people who may not teach the class",
            Self::Namesakes => "surnames that may be two people",
        }
    }

    /// Whether its classes may belong side by side, so that moving one would part them.
    pub fn binds(self) -> bool {
        matches!(self, Self::Together | Self::Supervised)
    }
}

/// What would explain some broken rules.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cause {
    /// Its kind.
    pub sign: Sign,
    /// The innocent reading, and how to settle it, in whole sentences.
    pub reading: String,
}

/// One broken rule that is in doubt, where the file has its meetings and nowhere else.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Doubt {
    pub meetings: Vec<MeetingId>,
    pub breach: Breach,
    pub places: Vec<Placement>,
    /// What the first meeting needed. A class that has grown since is a new matter.
    pub seats: u32,
    pub cause: usize,
}

/// All that tells a term's faults from its doubts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grading {
    pub(super) causes: Vec<Cause>,
    /// In the order of their meetings and breach.
    pub(super) doubts: Vec<Doubt>,
    pub(super) marks: Marks,
    /// The places of a timetable that a person has given to be checked.
    pub(super) given: Option<IndexVec<MeetingId, Option<Placement>>>,
    /// The rows of each meeting that has more than one, in the order of the meetings.
    rows: Vec<(MeetingId, Vec<Source>)>,
}

/// Edits number the rules anew, so a doubt does not say which rule.
fn lasting(breach: Breach) -> Breach {
    if let Breach::Rule(_) = breach { Breach::Rule(RuleId::new(0)) } else { breach }
}

impl Grading {
    /// Whether it can change no verdict of the checker's.
    pub fn is_idle(&self) -> bool {
        self.doubts.is_empty() && self.marks.all().is_empty()
    }

    /// The verdicts of people.
    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    /// The same, to be added to.
    pub fn marks_mut(&mut self) -> &mut Marks {
        &mut self.marks
    }

    /// A cause, by the number that [`Self::add_cause`] gave it.
    pub fn cause(&self, number: usize) -> &Cause {
        &self.causes[number]
    }

    /// Adds a cause, and gives its number.
    pub fn add_cause(&mut self, cause: Cause) -> usize {
        self.causes.push(cause);
        self.causes.len() - 1
    }

    /// Puts in doubt some violations of the present timetable, each with the number of its cause.
    pub fn doubt<'a>(&mut self, term: &Term, violations: impl IntoIterator<Item = (&'a Violation, usize)>) {
        for (Violation { breach, meetings, .. }, cause) in violations {
            let places: Option<Vec<Placement>> = meetings.iter().map(|&id| term.meetings[id].present()).collect();
            if let Some((&first, places)) = meetings.first().zip(places) {
                let (meetings, seats) = (meetings.clone(), term.seats_needed(first));
                self.doubts.push(Doubt { meetings, breach: lasting(*breach), places, seats, cause });
            }
        }
        self.doubts.sort_by(|a, b| (&a.meetings, a.breach).cmp(&(&b.meetings, b.breach)));
    }

    pub(super) fn doubt_of(&self, breach: Breach, meetings: &[MeetingId]) -> Option<&Doubt> {
        let key = (meetings, lasting(breach));
        self.doubts
            .binary_search_by(|doubt| (&doubt.meetings[..], doubt.breach).cmp(&key))
            .ok()
            .map(|at| &self.doubts[at])
    }

    /// Lets `fine` hold where this timetable has the meetings, as it does where the present one has them.
    pub fn take_as_given(&mut self, timetable: &Timetable) {
        self.given = (!self.marks.all().is_empty()).then(|| timetable.placements.clone());
    }

    /// Records the rows of the meetings that have several, in the order of the meetings.
    pub fn set_rows(&mut self, rows: Vec<(MeetingId, Vec<Source>)>) {
        self.rows = rows;
    }

    /// The rows that a meeting was read from.
    pub fn rows_of<'a>(&'a self, term: &'a Term, id: MeetingId) -> &'a [Source] {
        match self.rows.binary_search_by_key(&id, |(id, _)| *id) {
            Ok(at) => &self.rows[at].1,
            Err(_) => std::slice::from_ref(&term.meetings[id].source),
        }
    }

    /// Follows a term that has lost some meetings. The list gives the new id of each old one that is left.
    pub fn renumber(&mut self, meetings: &IndexVec<MeetingId, Option<MeetingId>>) {
        let follow = |id: &mut MeetingId| meetings[*id].map(|new| *id = new).is_some();
        self.doubts.retain_mut(|doubt| doubt.meetings.iter_mut().all(follow));
        self.rows.retain_mut(|(id, _)| follow(id));
        self.given = None;
    }
}
