//! What a reader met and could not use. A verdict is only as good as what it was given, and must say so.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// Something that an input may give no means to check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Aspect {
    /// That no room is booked twice.
    Rooms,
    /// That nobody teaches two classes at once.
    Instructors,
    /// That each class fits its room.
    Seats,
    /// That students can attend their courses.
    Students,
}

impl Aspect {
    /// What the summary calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rooms => "rooms",
            Self::Instructors => "instructors",
            Self::Seats => "seats",
            Self::Students => "students",
        }
    }
}

/// What was left out of a term, or made up for it. It goes by names, which outlast edits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Omissions {
    lookalikes: Vec<(Aspect, String)>,
    remarks: Vec<String>,
    estimated_rooms: BTreeSet<String>,
    unread_sections: BTreeSet<String>,
}

impl Omissions {
    /// Records a column or sheet that was not read and looks like `aspect`, in the words of a message.
    pub fn add_lookalike(&mut self, aspect: Aspect, place: String) {
        self.lookalikes.push((aspect, place));
    }

    /// Those that look like `aspect`.
    pub fn lookalikes(&self, aspect: Aspect) -> impl Iterator<Item = &str> {
        self.lookalikes.iter().filter(move |(like, _)| *like == aspect).map(|(_, place)| place.as_str())
    }

    /// Records a sentence that belongs beside any verdict on the term.
    pub fn remark(&mut self, sentence: String) {
        self.remarks.push(sentence);
    }

    /// Those sentences.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// Records that nothing gives a room's seats, though the term may hold an estimate.
    pub fn add_estimated_room(&mut self, room: &str) {
        self.estimated_rooms.insert(room.to_owned());
    }

    /// Whether that is so of a room.
    pub fn is_estimated(&self, room: &str) -> bool {
        self.estimated_rooms.contains(room)
    }

    /// Records that a section lacks a meeting because its time could not be read.
    pub fn add_unread_section(&mut self, section: &str) {
        self.unread_sections.insert(section.to_owned());
    }

    /// Whether that is so of a section.
    pub fn is_unread(&self, section: &str) -> bool {
        self.unread_sections.contains(section)
    }
}
