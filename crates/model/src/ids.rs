//! One index type per kind of thing, so that a room can never be used as a section.

macro_rules! ids {
    ($($name:ident: $doc:literal,)*) => {$(
        index_vec::define_index_type! {
            #[doc = $doc]
            pub struct $name = u32;
            DISABLE_MAX_INDEX_CHECK = true;
        }
    )*};
}

ids! {
    BuildingId: "A position in [`Term::buildings`](crate::Term::buildings).",
    CourseId: "A position in [`Term::courses`](crate::Term::courses).",
    DepartmentId: "A position in [`Term::departments`](crate::Term::departments).",
    GroupId: "A position in [`Term::groups`](crate::Term::groups).",
    InstructorId: "A position in [`Term::instructors`](crate::Term::instructors).",
    MeetingId: "A position in [`Term::meetings`](crate::Term::meetings).",
    RoomId: "A position in [`Term::rooms`](crate::Term::rooms).",
    RuleId: "A position in [`Term::rules`](crate::Term::rules).",
    SectionId: "A position in [`Term::sections`](crate::Term::sections).",
    StudentId: "A position in [`Term::students`](crate::Term::students).",
}
