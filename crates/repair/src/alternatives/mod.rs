//! Where else one meeting could go, what that would cost, and what would have to make way.

mod answers;
mod clashes;
mod offers;

use std::borrow::Cow;
use std::sync::Arc;

pub use answers::{Clash, Move, Offer, Place, Preview, Refused, State};
use timeweave_model::{
    Costs, Days, Home, Instance, MeetingId, Minutes, Placement, RoomId, SectionId, StudentId, Term, Time, Timetable,
    Weeks,
};

use self::offers::{GLANCE, LOOK};
use crate::chain::Aim;
use crate::sketch::{Layout, Sketch, Step};
use crate::ties::Ties;

/// How many other ways a preview gives.
const PREVIEWED: usize = 5;

/// Answers questions about one timetable, and never changes it. Making one takes about as long as two checks, so keep
/// it for the next question. The same question always gets the same answer.
pub struct Alternatives {
    term: Arc<Instance>,
    ties: Ties,
    layout: Layout,
    costs: Costs,
}

impl Alternatives {
    /// For a timetable that [belongs to](Timetable::belongs_to) the term. What the term fixes or holds never moves.
    #[doc(hidden)]
    pub fn of(term: Arc<Instance>, timetable: &Timetable) -> Self {
        let by_weeks = if let Cow::Owned(seen) = term.by_weeks() { Some(Arc::new(seen)) } else { None };
        let term = by_weeks.unwrap_or(term);
        let ties = Ties::new(&term);
        let homes = term.meetings.iter().zip(&timetable.placements).map(|(meeting, placement)| Home {
            time: placement.map(|place| place.time),
            room: placement.and_then(|place| place.room).filter(|_| meeting.needs_room()),
            needs_room: meeting.needs_room(),
        });
        let layout = Sketch::new(&term, &ties, timetable, homes.collect()).layout;
        Self { costs: term.check(timetable).costs, term, ties, layout }
    }

    /// The term that it was made for.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// Where a meeting is.
    pub fn placement(&self, meeting: MeetingId) -> Option<Placement> {
        self.layout.spots[meeting].placement()
    }

    /// The time that someone means who leaves out its end or its weeks: one that the meeting has or is offered, or
    /// else one of its usual length and weeks.
    pub fn complete_time(
        &self,
        id: MeetingId,
        days: Days,
        start: Minutes,
        end: Option<Minutes>,
        weeks: Option<Weeks>,
    ) -> Time {
        let (meeting, all) = (&self.term.meetings[id], self.term.all_weeks());
        let now = self.placement(id).map(|now| now.time);
        let known =
            || now.into_iter().chain(meeting.present_time).chain(meeting.times.iter().map(|choice| choice.time));
        let usual = known().next().unwrap_or(Time { days, start, end: start, weeks: all });
        let fits = |time: &Time| {
            (time.days, time.start) == (days, start)
                && end.is_none_or(|end| end == time.end)
                && weeks.is_none_or(|weeks| weeks.0 == time.weeks.0 & all.0)
        };
        known().filter(fits).min_by_key(|time| time.weeks != usual.weeks).unwrap_or(Time {
            days,
            start,
            end: end.unwrap_or(start.saturating_add(usual.length())),
            weeks: weeks.unwrap_or(usual.weeks),
        })
    }

    fn sketch(&self) -> Sketch<'_> {
        Sketch::resume(&self.term, &self.ties, self.layout.clone())
    }

    /// Every time that the meeting is offered, in the order of the week, each with its best room.
    pub fn times(&self, meeting: MeetingId) -> Vec<Place> {
        self.sketch().times(meeting)
    }

    /// Every room that suits the meeting, at one time: the free ones with their prices, the cheapest first, and then
    /// those that are taken. No chain is looked for; a [preview](Self::preview) does that.
    pub fn rooms(&self, meeting: MeetingId, time: Time) -> Vec<Place> {
        self.sketch().rooms(meeting, time)
    }

    /// The best `count` other places, the cheapest first: a few rooms at the present time, and each other time once.
    pub fn best(&self, meeting: MeetingId, count: usize) -> Vec<Offer> {
        self.survey(meeting, count).1
    }

    /// [`times`](Self::times) and [`best`](Self::best), for the work of one.
    pub fn survey(&self, meeting: MeetingId, count: usize) -> (Vec<Place>, Vec<Offer>) {
        let mut sketch = self.sketch();
        let times = sketch.times(meeting);
        let best = sketch.best(meeting, &times, count);
        (times, best)
    }

    /// What moving a meeting to a time would do, in the room that is given or else in the best.
    pub fn preview(&self, meeting: MeetingId, time: Time, room: Option<RoomId>) -> Preview {
        let mut sketch = self.sketch();
        let place = sketch.place(meeting, Aim { time: Some(time), room }, LOOK);
        let times = sketch.times(meeting);
        let near = (room.is_some() && place.state != State::Free)
            .then(|| sketch.place(meeting, Aim { time: Some(time), room: None }, GLANCE).offer);
        let mut alternatives: Vec<Offer> = Vec::new();
        let goal = |offer: &Offer| offer.moves.first().map(|first| first.to);
        for offer in near.into_iter().flatten().chain(sketch.best(meeting, &times, PREVIEWED + 1)) {
            let mut known = alternatives.iter().chain(&place.offer);
            if alternatives.len() < PREVIEWED && known.all(|known| goal(known) != goal(&offer)) {
                alternatives.push(offer);
            }
        }
        Preview { place, before: self.costs, alternatives }
    }

    /// The timetable after some moves, with its students re-seated as the offer of those moves said.
    pub fn apply(&self, moves: &[Move]) -> Result<Timetable, Refused> {
        let mut sketch = self.sketch();
        for (position, step) in moves.iter().enumerate() {
            self.check_form(step, &moves[..position])?;
        }
        let steps: Vec<Step> = moves.iter().filter(|it| it.from != it.to).map(|it| (it.meeting, it.to)).collect();
        let refusals = steps.iter().flat_map(|&(meeting, to)| match to {
            Some(place) => sketch.refusals(meeting, place),
            None => sketch.refusal_to_move(meeting).into_iter().collect(),
        });
        let mut clashes: Vec<Clash> = refusals.collect();
        sketch.keep(&steps);
        for &(meeting, to) in &steps {
            match to {
                Some(place) => clashes.extend(sketch.clashes_at(meeting, place)),
                None => clashes.extend(sketch.set_clashes(meeting)),
            }
        }
        if clashes.is_empty() { Ok(sketch.timetable()) } else { Err(Refused::Clashes(clashes)) }
    }

    /// For each list of moves, the students who would get other sections, with those. The moves may break rules, but
    /// must be of this term and name no meeting twice.
    #[doc(hidden)]
    pub fn reseatings(&self, lists: &[Vec<Move>]) -> Vec<Vec<(StudentId, Vec<SectionId>)>> {
        let mut sketch = self.sketch();
        let reseat = |moves: &Vec<Move>| {
            let steps: Vec<Step> = moves.iter().filter(|it| it.from != it.to).map(|it| (it.meeting, it.to)).collect();
            let before = sketch.take(&steps);
            let seating = &sketch.layout.seating;
            let changed = seating.tentative().into_iter().filter(|(id, old)| seating.enrolments[*id] != **old);
            let changed: Vec<_> = changed.map(|(id, _)| (id, seating.enrolments[id].clone())).collect();
            sketch.take_back(&before);
            changed
        };
        lists.iter().map(reseat).collect()
    }

    fn check_form(&self, &Move { meeting: id, from, to }: &Move, earlier: &[Move]) -> Result<(), Refused> {
        let term = self.term();
        let known =
            term.meetings.get(id).filter(|_| to.and_then(|to| to.room).is_none_or(|room| room < term.rooms.len()));
        let meeting = known.ok_or_else(|| Refused::Malformed("a move is for another term".to_owned()))?;
        let problem = match to.map(|to| (to.room.is_some(), meeting.needs_room())) {
            _ if earlier.iter().any(|step| step.meeting == id) => "is moved twice; give one move for it",
            _ if from != self.placement(id) => return Err(Refused::Stale(term.meeting_name(id))),
            Some((false, true)) => "needs a room; give one",
            Some((true, false)) => "needs no room; leave the room out",
            None if meeting.pinned_time().is_some() => "is fixed, and cannot be taken out",
            _ => return Ok(()),
        };
        Err(Refused::Malformed(format!("{} {problem}", term.meeting_name(id))))
    }
}
