//! Fairness among departments, which CHRONOS (section 5.4) left open.
//!
//! Every meeting gets a voice of the same strength. It speaks for the meeting's own preferences, or, where there are
//! none, for those of the campus. The department that fares worst is then priced.

mod burdens;
mod outcomes;
mod rooms;
mod rules;
mod times;

use index_vec::IndexVec;

pub use self::burdens::{Burdens, USUAL_LEVERAGE};
pub use self::outcomes::DepartmentOutcome;
use self::rooms::RoomWishes;
use self::times::TimeWishes;
use crate::{DepartmentId, MeetingId, RoomId, Term, Time};

/// On average, a meeting's choices are at most this bad. So the more it objects to, the less each objection counts.
const VOICE: f64 = 0.5;

/// A term's preferences on one scale.
#[derive(Clone, Debug)]
pub(crate) struct Wishes {
    times: TimeWishes,
    rooms: RoomWishes,
    leverage: IndexVec<DepartmentId, u32>,
}

/// How bad a time or a room is for a meeting, from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Badness {
    /// By what it has stated, if anything.
    own: Option<f64>,
    /// As it would be had it stated nothing, if the term gives anything to go by.
    common: Option<f64>,
}

impl Badness {
    pub fn priced(self) -> f64 {
        self.own.or(self.common).unwrap_or(0.0)
    }

    /// A stated preference can lower this and never raise it, so that nobody becomes the worst off by complaining.
    fn burden(self) -> f64 {
        self.common.unwrap_or(0.0).min(self.priced())
    }
}

impl Wishes {
    pub fn new(term: &Term) -> Self {
        Self { times: TimeWishes::new(term), rooms: RoomWishes::new(term), leverage: burdens::leverage(term) }
    }

    pub fn time(&self, term: &Term, meeting: MeetingId, time: Time) -> Badness {
        self.times.badness(term, meeting, time)
    }

    pub fn room(&self, term: &Term, meeting: MeetingId, room: RoomId) -> Badness {
        self.rooms.badness(term, meeting, room)
    }
}

/// Takes the best of a meeting's choices to 0, and the others to at most 1 each and [`VOICE`] on average.
#[derive(Clone, Copy, Debug)]
struct Scale {
    least: f64,
    span: f64,
    /// The mean of the choices on this scale.
    mean: f64,
}

impl Scale {
    /// There is none for choices that are all alike.
    fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let (least, most, sum, count) = values
            .fold((f64::MAX, f64::MIN, 0.0, 0.0), |(least, most, sum, count), value| {
                (least.min(value), most.max(value), sum + value, count + 1.0)
            });
        let above = sum / count - least;
        let span = (most - least).max(above / VOICE);
        // Means of equal shares can differ by rounding, and that is no preference.
        (most - least > 1e-9).then(|| Self { least, span, mean: above / span })
    }

    fn apply(self, value: f64) -> f64 {
        ((value - self.least) / self.span).clamp(0.0, 1.0)
    }
}

/// What each meeting that `speaks` counts for in the campus's view. Each department has one vote, however large, and
/// the meetings of no department share one.
fn votes(term: &Term, speaks: impl Fn(MeetingId) -> bool) -> Vec<(MeetingId, f64)> {
    let voter = |meeting| term.departments_of(meeting).next().map_or(term.departments.len(), DepartmentId::index);
    let speakers: Vec<MeetingId> = term.meetings.indices().filter(|&meeting| speaks(meeting)).collect();
    let mut counts = vec![0u32; term.departments.len() + 1];
    speakers.iter().for_each(|&meeting| counts[voter(meeting)] += 1);
    speakers.into_iter().map(|meeting| (meeting, 1.0 / f64::from(counts[voter(meeting)]))).collect()
}

impl Term {
    /// Whether preferences are normalised and the worst-off department is priced.
    pub fn is_fair(&self) -> bool {
        self.weights.fairness > 0
    }

    /// The departments of a meeting's sections, each once.
    pub fn departments_of(&self, meeting: MeetingId) -> impl Iterator<Item = DepartmentId> {
        let owners = self.meetings[meeting].sections.iter().filter_map(|&section| self.sections[section].department);
        let earlier = owners.clone();
        let firsts = owners.enumerate().filter(move |&(at, owner)| !earlier.clone().take(at).any(|seen| seen == owner));
        firsts.map(|(_, owner)| owner)
    }
}
