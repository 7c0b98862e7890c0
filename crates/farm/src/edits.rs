//! Edits as the API gives them.

use timeweave_ingest::{Edit, NewMeeting, NewSection, Period, Pin, RoomFacts};
use timeweave_wire::v1::edit::Change;
use timeweave_wire::v1::{self, edit as wire};

/// An edit as a message.
pub fn edit_to_wire(edit: Edit) -> v1::Edit {
    let periods = |periods: Vec<Period>| periods.into_iter().map(period_to_wire).collect();
    let change = match edit {
        Edit::AddRequest { student, course } => Change::AddRequest(wire::StudentCourse { student, course }),
        Edit::DropRequest { student, course } => Change::DropRequest(wire::StudentCourse { student, course }),
        Edit::AddEnrolment { student, section } => Change::AddEnrolment(wire::StudentSection { student, section }),
        Edit::DropEnrolment { student, section } => Change::DropEnrolment(wire::StudentSection { student, section }),
        Edit::AddSection(new) => {
            let NewSection { section, like, course, title, component, parent, department, meetings } = *new;
            let meeting = |NewMeeting { days_a_week, minutes, time, room }| wire::NewMeeting {
                days_a_week,
                minutes,
                time: Some(period_to_wire(time)),
                room,
            };
            let meetings = meetings.into_iter().map(meeting).collect();
            Change::AddSection(wire::NewSection {
                section,
                like,
                course,
                title,
                component,
                parent,
                department,
                meetings,
            })
        }
        Edit::CancelSection { section } => Change::CancelSection(wire::SectionName { section }),
        Edit::ReinstateSection { section } => Change::ReinstateSection(wire::SectionName { section }),
        Edit::ResizeSection { section, size, limit } => {
            Change::ResizeSection(wire::SectionSize { section, size, limit })
        }
        Edit::SetInstructors { section, instructors } => {
            Change::SetInstructors(wire::SectionInstructors { section, instructors })
        }
        Edit::SetFeatures { section, features } => Change::SetFeatures(wire::SectionFeatures { section, features }),
        Edit::SetRoomType { section, room_type } => Change::SetRoomType(wire::SectionRoomType { section, room_type }),
        Edit::PinSection { section, meetings } => {
            let pin = |Pin { time, room }| wire::Pin { time: time.map(period_to_wire), room };
            Change::PinSection(wire::SectionPins { section, meetings: meetings.into_iter().map(pin).collect() })
        }
        Edit::UnpinSection { section } => Change::UnpinSection(wire::SectionName { section }),
        Edit::SetRoom(facts) => {
            let RoomFacts { room, capacity, building, room_type, features, department } = *facts;
            Change::SetRoom(wire::RoomFacts { room, capacity, building, room_type, features, department })
        }
        Edit::CloseRoom { room, closure, during } => {
            Change::CloseRoom(wire::RoomClosure { room, closure, during: periods(during) })
        }
        Edit::ReopenRoom { room, closure } => Change::ReopenRoom(wire::ClosureName { room, closure }),
        Edit::SetRoomAvailability { room, unavailable } => {
            Change::SetRoomAvailability(wire::RoomAvailability { room, unavailable: periods(unavailable) })
        }
        Edit::SetInstructorAvailability { instructor, unavailable } => {
            let unavailable = periods(unavailable);
            Change::SetInstructorAvailability(wire::InstructorAvailability { instructor, unavailable })
        }
    };
    v1::Edit { change: Some(change) }
}

/// The edit in a message, or else why there is none.
pub fn edit_from_wire(edit: v1::Edit) -> Result<Edit, String> {
    let periods = |periods: Vec<wire::Period>| periods.into_iter().map(period_from_wire).collect();
    Ok(match edit.change.ok_or("an edit is empty, or of a kind that this release does not know; see edit.proto")? {
        Change::AddRequest(wire::StudentCourse { student, course }) => Edit::AddRequest { student, course },
        Change::DropRequest(wire::StudentCourse { student, course }) => Edit::DropRequest { student, course },
        Change::AddEnrolment(wire::StudentSection { student, section }) => Edit::AddEnrolment { student, section },
        Change::DropEnrolment(wire::StudentSection { student, section }) => Edit::DropEnrolment { student, section },
        Change::AddSection(wire::NewSection {
            section,
            like,
            course,
            title,
            component,
            parent,
            department,
            meetings,
        }) => {
            let meeting = |wire::NewMeeting { days_a_week, minutes, time, room }| NewMeeting {
                days_a_week,
                minutes,
                time: period_from_wire(time.unwrap_or_default()),
                room,
            };
            let meetings = meetings.into_iter().map(meeting).collect();
            Edit::AddSection(Box::new(NewSection {
                section,
                like,
                course,
                title,
                component,
                parent,
                department,
                meetings,
            }))
        }
        Change::CancelSection(wire::SectionName { section }) => Edit::CancelSection { section },
        Change::ReinstateSection(wire::SectionName { section }) => Edit::ReinstateSection { section },
        Change::ResizeSection(wire::SectionSize { section, size, limit }) => {
            Edit::ResizeSection { section, size, limit }
        }
        Change::SetInstructors(wire::SectionInstructors { section, instructors }) => {
            Edit::SetInstructors { section, instructors }
        }
        Change::SetFeatures(wire::SectionFeatures { section, features }) => Edit::SetFeatures { section, features },
        Change::SetRoomType(wire::SectionRoomType { section, room_type }) => Edit::SetRoomType { section, room_type },
        Change::PinSection(wire::SectionPins { section, meetings }) => {
            let pin = |wire::Pin { time, room }| Pin { time: time.map(period_from_wire), room };
            Edit::PinSection { section, meetings: meetings.into_iter().map(pin).collect() }
        }
        Change::UnpinSection(wire::SectionName { section }) => Edit::UnpinSection { section },
        Change::SetRoom(wire::RoomFacts { room, capacity, building, room_type, features, department }) => {
            Edit::SetRoom(Box::new(RoomFacts { room, capacity, building, room_type, features, department }))
        }
        Change::CloseRoom(wire::RoomClosure { room, closure, during }) => {
            Edit::CloseRoom { room, closure, during: periods(during) }
        }
        Change::ReopenRoom(wire::ClosureName { room, closure }) => Edit::ReopenRoom { room, closure },
        Change::SetRoomAvailability(wire::RoomAvailability { room, unavailable }) => {
            Edit::SetRoomAvailability { room, unavailable: periods(unavailable) }
        }
        Change::SetInstructorAvailability(wire::InstructorAvailability { instructor, unavailable }) => {
            Edit::SetInstructorAvailability { instructor, unavailable: periods(unavailable) }
        }
    })
}

fn period_to_wire(Period { days, start, end, weeks, first_date, last_date }: Period) -> wire::Period {
    wire::Period { days, start, end, weeks, first_date, last_date }
}

fn period_from_wire(wire::Period { days, start, end, weeks, first_date, last_date }: wire::Period) -> Period {
    Period { days, start, end, weeks, first_date, last_date }
}
