//! How a column would write a value: as it does in another row, or else in the manner of its cells.

use rustc_hash::FxHashMap;
use timeweave_model::{Clock, Days, Minutes, RoomId, Term};

use crate::spelling::clock::{self, NOON};
use crate::tables::field::Field;
use crate::tables::habits::Habits;
use crate::tables::pieces::Span;

/// What a cell, or a part of one, says of a meeting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Days(Days),
    Clock(Minutes),
    Hours(Minutes, Minutes),
    Mark(bool),
    Room(Option<RoomId>),
}

impl Value {
    /// What a column of this meaning says of a meeting.
    pub fn of(field: Field, span: Option<Span>, room: Option<RoomId>) -> Option<Self> {
        if field.is_about_room() {
            return Some(Self::Room(room));
        }
        let (days, start, end) = span?;
        Some(match field {
            Field::Days => Self::Days(days),
            Field::Start => Self::Clock(start),
            Field::End => Self::Clock(end),
            Field::Time => Self::Hours(start, end),
            _ => Self::Mark(days.contains(Field::WEEKDAYS.iter().position(|&day| day == field)? as u8)),
        })
    }
}

/// A meaning, and which of the columns with that meaning. Those of a row's first and second meetings count as one.
pub(super) type Voice = (Field, usize);

pub(super) struct Spellings<'a> {
    pub term: &'a Term,
    pub habits: Habits,
    /// Whether the days are to be translated back, and so must be beyond doubt.
    pub spells_days_out: bool,
    pub seen: FxHashMap<(Voice, Value), &'a str>,
    pub examples: FxHashMap<Voice, &'a str>,
}

impl<'a> Spellings<'a> {
    pub fn learn(&mut self, voice: Voice, value: Value, text: &'a str) {
        if !text.is_empty() && value != Value::Room(None) {
            self.seen.entry((voice, value)).or_insert(text);
            self.examples.entry(voice).or_insert(text);
        }
    }

    pub fn write(&self, voice: Voice, value: Value) -> String {
        if let Some(text) = self.seen.get(&(voice, value)) {
            return (*text).to_owned();
        }
        let example = self.examples.get(&voice).copied().unwrap_or_default();
        match value {
            Value::Days(days) if self.spells_days_out => crate::spelling::day_names::plain(days),
            Value::Days(days) => self.habits.thursday.write(days),
            Value::Clock(minutes) => self.clock(minutes, example),
            Value::Hours(start, end) => {
                let dash = if example.contains(" - ") { " - " } else { "-" };
                let like = example.rsplit('-').next().unwrap_or_default().trim();
                format!("{}{dash}{}", self.clock(start, like), self.clock(end, like))
            }
            Value::Mark(true) => "Y".to_owned(),
            Value::Mark(false) | Value::Room(None) => String::new(),
            Value::Room(Some(room)) => {
                let room = &self.term.rooms[room];
                let building = room.building.map_or("", |building| &self.term.buildings[building]);
                match voice.0 {
                    Field::Building => building.to_owned(),
                    Field::Capacity => room.capacity.map(|seats| seats.to_string()).unwrap_or_default(),
                    Field::RoomNumber => room.name.strip_prefix(building).unwrap_or(&room.name).trim().to_owned(),
                    _ => room.name.clone(),
                }
            }
        }
    }

    fn clock(&self, minutes: Minutes, example: &str) -> String {
        if timeweave_model::periods::of(minutes).is_some() {
            return Clock(crate::spelling::periods::stand_in(minutes)).to_string();
        }
        let colon = if example.is_empty() || example.contains([':', '.']) { ":" } else { "" };
        // Among bare afternoon times such as `1:30`, a `13:30` would change how all the others are read.
        if !self.habits.bare_afternoons && !clock::parse(example).is_some_and(|time| time.marked) {
            return Clock(minutes).to_string().replace(':', colon);
        }
        let mark = if (NOON..clock::DAY).contains(&minutes) { "PM" } else { "AM" };
        let mark = if example.contains(['a', 'p']) { mark.to_lowercase() } else { mark.to_owned() };
        let space = if example.contains(' ') { " " } else { "" };
        // Within a whole meeting, `800am-935am` would not be read back.
        let digits = if example.bytes().take_while(u8::is_ascii_digit).count() == 4 { 2 } else { 1 };
        format!("{:0digits$}{colon}{:02}{space}{mark}", (minutes / 60 + 11) % 12 + 1, minutes % 60)
    }
}
