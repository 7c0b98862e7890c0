use timeweave_model::{Days, MeetingId, Outcome, Placement, RoomId, Term, Time, Timetable};

/// Monday, for an hour.
pub fn monday(term: &Term, hour: u16) -> Time {
    term.weekly(Days(1), 60 * hour, 60 * hour + 60)
}

/// A term with these rooms and these lectures, each of which may meet on Monday at 9, 10 or 11.
pub fn term(rooms: &[(&str, u32)], lectures: &[(&str, u32)]) -> Term {
    let mut term = Term::new("Fall", 14);
    let times = [9, 10, 11].map(|hour| monday(&term, hour));
    for (name, seats) in rooms {
        term.add_room(*name, *seats);
    }
    for (name, size) in lectures {
        term.add_lecture(name, *size, &times);
    }
    term
}

/// The first meetings at these hours in these rooms, and the others unplaced.
pub fn placed(term: &Term, places: &[(u16, usize)]) -> Timetable {
    let mut timetable = Timetable::empty(term);
    for (meeting, &(hour, room)) in places.iter().enumerate() {
        let placement = Placement { time: monday(term, hour), room: Some(RoomId::new(room)) };
        timetable.placements[MeetingId::new(meeting)] = Some(placement);
    }
    timetable
}

/// The lines of one output file, after its headings.
pub fn rows(term: &Term, timetable: &Timetable, path: &str) -> Vec<String> {
    let files = timeweave_report::files(term, &Outcome::of(term, timetable.clone())).unwrap();
    let file = files.into_iter().find(|file| file.path == path).unwrap();
    String::from_utf8(file.bytes).unwrap().lines().skip(1).map(str::to_owned).collect()
}
