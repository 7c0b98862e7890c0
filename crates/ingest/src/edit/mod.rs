//! Changes to a term that has been read.
//!
//! Each edit states the new state of one thing, in the user's own names. The last edit of a [key](Edit::key) wins, and
//! no two keys speak of the same thing, so the edited term depends on which edits are last. Their order counts in one
//! place: a student who is added to two sections that cannot go together has the later.

mod apply;
mod cancel;
mod carry;
mod editor;
mod gate;
mod parts;
mod pins;
mod rooms;
mod sections;
mod sentence;
mod students;

pub use apply::{Edited, Refusal};
pub use carry::{carry, seat};
pub use gate::Gate;
pub use parts::{NewMeeting, NewSection, Period, Pin, RoomFacts};
use serde::{Deserialize, Serialize};

/// The new state of one thing. Names are matched exactly.
///
/// Stores keep its JSON and its key for ever: add kinds at the end and fields with a default, and change none.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[expect(missing_docs, reason = "the fields that name a student, a section, a room and so on need no words")]
pub enum Edit {
    /// A student asks for a course.
    AddRequest { student: String, course: String },
    /// A student no longer asks for a course, and leaves the sections of it that the files gave them.
    DropRequest { student: String, course: String },
    /// A student is in a section, and so asks for its course.
    AddEnrolment { student: String, section: String },
    /// A student is not in a section. With no other section of its course, they no longer ask for that.
    DropEnrolment { student: String, section: String },
    /// There is such a section. [`Edit::open`] gives this with the edits that go with it.
    AddSection(Box<NewSection>),
    /// A section does not run. What else is said of it is kept, in case it is reinstated.
    CancelSection { section: String },
    /// A section runs after all.
    ReinstateSection { section: String },
    /// A section needs `size` seats.
    ResizeSection {
        section: String,
        size: u32,
        /// The most students that it enrols. If not given, a limit that was the size, or is below it, becomes it.
        #[serde(default)]
        limit: Option<u32>,
    },
    /// These teach a section, and nobody else.
    SetInstructors { section: String, instructors: Vec<String> },
    /// A section's room must have these.
    SetFeatures { section: String, features: Vec<String> },
    /// A section's room must be of this type, or of any if it is empty.
    SetRoomType { section: String, room_type: String },
    /// A section's meetings, in their order, are fixed so.
    PinSection { section: String, meetings: Vec<Pin> },
    /// Nothing of a section is fixed, even if the files say so.
    UnpinSection { section: String },
    /// There is such a room. All its facts are given, whether it is new or not.
    SetRoom(Box<RoomFacts>),
    /// A room is closed, besides the times at which it is unavailable anyway.
    CloseRoom {
        room: String,
        /// Tells several closures of one room apart.
        #[serde(default)]
        closure: String,
        /// When. With none it is closed all term.
        #[serde(default)]
        during: Vec<Period>,
    },
    /// That closure is over.
    ReopenRoom {
        room: String,
        #[serde(default)]
        closure: String,
    },
    /// A room is unavailable at these times, in place of those that the files give.
    SetRoomAvailability { room: String, unavailable: Vec<Period> },
    /// An instructor is unavailable at these times, in place of those that the files give.
    SetInstructorAvailability { instructor: String, unavailable: Vec<Period> },
}

/// A kind of thing, and the one or two names that say which.
type Key<'a> = (&'static str, &'a str, &'a str);

impl Edit {
    /// The edits that open a section, whether it is new or was cancelled.
    pub fn open(section: NewSection, size: Option<u32>, instructors: Option<Vec<String>>) -> Vec<Self> {
        let name = || section.section.clone();
        let mut edits = vec![Self::ReinstateSection { section: name() }];
        edits.extend(size.map(|size| Self::ResizeSection { section: name(), size, limit: None }));
        edits.extend(instructors.map(|instructors| Self::SetInstructors { section: name(), instructors }));
        edits.insert(0, Self::AddSection(Box::new(section)));
        edits
    }

    /// Names the thing whose state this is. Of the edits with one key, only the last counts.
    pub fn key(&self) -> String {
        let (kind, first, second) = self.key_parts();
        // The length keeps `a` and `b/c` apart from `a/b` and `c`.
        format!("{kind}/{}/{first}/{second}", first.len())
    }

    fn key_parts(&self) -> Key<'_> {
        use Edit::*;
        match self {
            AddRequest { student, course } | DropRequest { student, course } => ("request", student, course),
            AddEnrolment { student, section } | DropEnrolment { student, section } => ("enrolment", student, section),
            AddSection(new) => ("section", &new.section, ""),
            CancelSection { section } | ReinstateSection { section } => ("cancellation", section, ""),
            ResizeSection { section, .. } => ("size", section, ""),
            SetInstructors { section, .. } => ("instructors", section, ""),
            SetFeatures { section, .. } => ("features", section, ""),
            SetRoomType { section, .. } => ("room-type", section, ""),
            PinSection { section, .. } | UnpinSection { section } => ("pin", section, ""),
            SetRoom(facts) => ("room", &facts.room, ""),
            CloseRoom { room, closure, .. } | ReopenRoom { room, closure } => ("closure", room, closure),
            SetRoomAvailability { room, .. } => ("room-availability", room, ""),
            SetInstructorAvailability { instructor, .. } => ("instructor-availability", instructor, ""),
        }
    }

    /// The student that it names, whom not everyone may see.
    pub fn student(&self) -> Option<&str> {
        let (kind, student, _) = self.key_parts();
        matches!(kind, "request" | "enrolment").then_some(student)
    }

    /// The section that it names.
    pub fn section(&self) -> Option<&str> {
        match self.key_parts() {
            ("enrolment", _, section)
            | ("section" | "cancellation" | "size" | "instructors" | "features" | "room-type" | "pin", section, _) => {
                Some(section)
            }
            _ => None,
        }
    }

    /// The names that it can bring into the term, so that an edit which was refused for lack of one may now apply.
    pub fn names_brought(&self) -> Vec<&str> {
        match self {
            Self::AddSection(new) => vec![&new.section, &new.course],
            Self::SetRoom(facts) => vec![&facts.room],
            Self::SetInstructors { instructors, .. } => instructors.iter().map(|name| name.trim()).collect(),
            _ => Vec::new(),
        }
    }
}
