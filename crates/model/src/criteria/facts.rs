//! Testing one rule against a few facts, with no search: `excess("max days", &[2], &["MW 09:00-10:00", …])`.

use super::{Kind, StatedWindow};
use crate::{Days, Minutes, Placement, RoomId, Term, Time, Weeks};

/// Two weeks, and rooms `A` and `B` that are ten minutes apart in buildings of their own.
pub(super) fn term() -> Term {
    let mut term = Term::new("test", 2);
    let [a, b] = ["A", "B"].map(|name| term.add_room(name, 10));
    for room in [a, b] {
        term.rooms[room].building = Some(term.buildings.push(format!("{room:?}")));
    }
    term.travel.set_rooms(a, b, 10);
    term
}

/// `MW 09:00-10:00`, then perhaps `week 1` or `week 2` for that week alone, and `in A` or `in B`.
pub(super) fn placement(fact: &str) -> Placement {
    let (days, rest) = fact.split_once(' ').unwrap();
    let clock = |at: usize| {
        rest[at..at + 2].parse::<Minutes>().unwrap() * 60 + rest[at + 3..at + 5].parse::<Minutes>().unwrap()
    };
    let weeks = [("week 1", 1), ("week 2", 2)].into_iter().find(|(words, _)| rest.contains(words));
    let weeks = Weeks(weeks.map_or(3, |(_, weeks)| weeks));
    let room = ["in A", "in B"].into_iter().position(|words| rest.contains(words)).map(RoomId::new);
    Placement { time: Time { days: Days::from_letters(days).unwrap(), start: clock(0), end: clock(6), weeks }, room }
}

/// The kind as a row of the `rules` table states it.
pub(super) fn read(name: &str, values: &[Minutes], window: StatedWindow) -> Option<Kind> {
    (Kind::spellings().iter().find(|spelling| spelling.name == name).unwrap().read)(values, window)
}

pub(super) fn excess_of(kind: Kind, facts: &[&str]) -> u64 {
    kind.excess(&term(), &facts.iter().map(|fact| placement(fact)).collect::<Vec<_>>())
}

pub(super) fn excess(name: &str, values: &[Minutes], facts: &[&str]) -> u64 {
    excess_of(read(name, values, StatedWindow::default()).unwrap(), facts)
}
