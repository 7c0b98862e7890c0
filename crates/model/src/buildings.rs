//! Which building each room is in. Many exports say so only in the room's name.

use std::collections::{BTreeMap, BTreeSet};

use crate::{IndexVec, RoomId, Term};

/// Words that stand before a room's number and name no building.
const NO_BUILDING: [&str; 9] = ["room", "rm", "lab", "hall", "new", "studio", "classroom", "aud", "auditorium"];

/// A term's buildings.
pub struct Buildings {
    /// Their names.
    pub names: Vec<String>,
    /// The position in `names` of each room's, if it is known.
    pub numbers: IndexVec<RoomId, Option<usize>>,
    /// Whether any was taken from a room's name.
    pub is_inferred: bool,
}

impl Buildings {
    /// Those that the term gives. For any other room, the words beside its number, as in `DSB 104` and `1360 A&AB`.
    pub fn of(term: &Term) -> Self {
        let given = |room: RoomId| term.rooms[room].building.map(|id| term.buildings[id].clone());
        let words = |room: RoomId| words(&term.rooms[room].name);
        let unnamed = || term.real_rooms().filter(|&room| given(room).is_none());
        let lean = |words: Vec<&str>| words.first().zip(words.last()).map(|(a, b)| (has_digit(a), has_digit(b)));
        let leaning = |way| unnamed().filter(|&room| lean(words(room)) == Some(way)).count();
        let number_first = leaning((true, false)) > leaning((false, true));
        let evident = unnamed().filter(|&room| words(room).len() == 2 || !number_first);
        let evident = evident.filter_map(|room| beside_the_number(&words(room), number_first));
        let evident: BTreeSet<String> = evident.chain(term.rooms.indices().filter_map(given)).collect();
        let inferred = |room: RoomId| {
            let (words, name) = (words(room), &term.rooms[room].name);
            // `AUD C AH` has no number, and `1280 NQ LRC` names a part of its building too.
            let starts = |building: &&String| name.strip_prefix(*building).is_some_and(|rest| rest.starts_with(' '));
            let known = words.iter().find_map(|&word| evident.get(word)).or_else(|| evident.iter().rfind(starts));
            let beside = beside_the_number(&words, number_first);
            if number_first { known.cloned().or(beside) } else { beside.or(known.cloned()) }
        };
        let of = |room: RoomId| given(room).or_else(|| inferred(room)).filter(|_| !term.premises().is_joined(room));
        let named: IndexVec<RoomId, Option<String>> = term.rooms.indices().map(of).collect();
        let known: Vec<String> = BTreeSet::from_iter(named.iter().flatten().cloned()).into_iter().collect();
        let is_inferred = term.real_rooms().any(|room| named[room].is_some() && given(room).is_none());
        let positions: BTreeMap<&String, usize> = known.iter().zip(0..).collect();
        let numbers = named.iter().map(|name| positions.get(name.as_ref()?).copied()).collect();
        Self { names: known, numbers, is_inferred }
    }

    /// The name of a room's building, or nothing.
    pub fn name(&self, room: RoomId) -> &str {
        self.numbers[room].map_or("", |number| &self.names[number])
    }
}

fn words(name: &str) -> Vec<&str> {
    name.split([' ', '_', '-']).filter(|word| !word.is_empty()).collect()
}

fn has_digit(word: &str) -> bool {
    word.contains(|letter: char| letter.is_ascii_digit())
}

/// `number_first` is the campus's habit, which settles a name such as `1138 SPH2`.
fn beside_the_number(words: &[&str], number_first: bool) -> Option<String> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let (first, last) = (words.iter().position(|it| has_digit(it))?, words.iter().rposition(|it| has_digit(it))?);
    let building = match *words {
        [only] if only.starts_with(is_digit) => {
            Some(only.trim_start_matches(is_digit)).filter(|it| it.len() > 2)?.into()
        }
        [only] => only.split(is_digit).next().filter(|it| it.len() > 1)?.to_owned(),
        [number, building] if number_first && number.starts_with(is_digit) => building.to_owned(),
        [building, _] if !number_first && !building.starts_with(is_digit) && last == 1 => building.to_owned(),
        _ if first == 0 => words[last + 1..].join(" "),
        _ => words[..first].join(" "),
    };
    Some(building).filter(|it| !it.is_empty() && !NO_BUILDING.contains(&&*it.to_lowercase()))
}
