//! An edit in words.

use std::fmt;

use timeweave_model::counted;

use super::{Edit, Period, Pin};

/// A sentence with no full stop, such as `SCI 110 is closed in weeks 3-4`.
impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Edit::*;
        let seats = |seats: u32| counted(seats, "seat");
        match self {
            AddRequest { student, course } => write!(f, "{student} asks for {course}"),
            DropRequest { student, course } => write!(f, "{student} no longer asks for {course}"),
            AddEnrolment { student, section } => write!(f, "{student} adds {section}"),
            DropEnrolment { student, section } => write!(f, "{student} drops {section}"),
            AddSection(new) => {
                write!(f, "{} is added{}{}", new.section, after(" to ", &new.course), after(", like ", &new.like))
            }
            CancelSection { section } => write!(f, "{section} is cancelled"),
            ReinstateSection { section } => write!(f, "{section} is open"),
            ResizeSection { section, size, limit } => {
                write!(f, "{section} needs {}", seats(*size))?;
                limit.map_or(Ok(()), |limit| write!(f, " and enrols at most {limit}"))
            }
            SetInstructors { section, instructors } => {
                write!(f, "{section} is taught by {}", list(instructors, "nobody yet"))
            }
            SetFeatures { section, features } => write!(f, "{section} needs {}", list(features, "no equipment")),
            SetRoomType { section, room_type } if room_type.is_empty() => write!(f, "{section} takes any type of room"),
            SetRoomType { section, room_type } => write!(f, "{section} needs a room of type {room_type}"),
            PinSection { section, meetings } => write!(f, "{section} is pinned {}", list(meetings, "nowhere")),
            UnpinSection { section } => write!(f, "{section} is unpinned"),
            SetRoom(room) => {
                let seats = if room.capacity == 0 { "unknown size".to_owned() } else { seats(room.capacity) };
                let kind = if room.room_type.is_empty() { "room" } else { &room.room_type };
                write!(f, "{} is a {kind} of {seats}{}", room.room, after(" in ", &room.building))?;
                write!(f, "{}{}", after(" with ", &list(&room.features, "")), after(", owned by ", &room.department))
            }
            CloseRoom { room, closure, during } => {
                // One that is named for its dates has said them already.
                let is_dates = during.iter().any(|it| *closure == format!("{}..{}", it.first_date, it.last_date));
                let name = if is_dates { "" } else { closure.as_str() };
                write!(f, "{room} is closed {}{}", list(during, "all term"), after(": ", name))
            }
            ReopenRoom { room, closure } => write!(f, "{room} is reopened{}", after(" after ", closure)),
            SetRoomAvailability { room: name, unavailable }
            | SetInstructorAvailability { instructor: name, unavailable } => {
                write!(f, "{name} is unavailable {}", list(unavailable, "at no time"))
            }
        }
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { days, start, end, weeks, first_date, last_date } = self;
        let parts = [
            (" on ", days),
            (" from ", start),
            (" until ", end),
            (" in weeks ", weeks),
            (" from ", first_date),
            (" until ", last_date),
        ];
        let words: String = parts.into_iter().map(|(word, text)| after(word, text)).collect();
        f.write_str(if words.is_empty() { "all term" } else { words.trim_start() })
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.time {
            Some(time) => write!(f, "{time}{}", after(" in ", &self.room)),
            None if self.room.is_empty() => f.write_str("nowhere"),
            None => write!(f, "in {}", self.room),
        }
    }
}

fn after(words: &str, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{words}{text}") }
}

fn list(items: &[impl ToString], none: &str) -> String {
    let items: Vec<String> = items.iter().map(ToString::to_string).collect();
    if items.is_empty() { none.to_owned() } else { items.join(" and ") }
}
