//! What a part of a cell, or a heading, can be.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Role {
    Course,
    Title,
    Section,
    Component,
    Instructor,
    Room,
    Group,
    Weeks,
    Time,
    Ignore,
}

impl Role {
    const NAMES: [(Self, &str); 10] = [
        (Self::Course, "course"),
        (Self::Title, "title"),
        (Self::Section, "section"),
        (Self::Component, "component"),
        (Self::Instructor, "instructor"),
        (Self::Room, "room"),
        (Self::Group, "group"),
        (Self::Weeks, "weeks"),
        (Self::Time, "time"),
        (Self::Ignore, "ignore"),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|known| known.1 == name).map(|known| known.0)
    }
}
