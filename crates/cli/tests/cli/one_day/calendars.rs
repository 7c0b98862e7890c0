//! Exceptions and bookings, as calendar libraries that others wrote expand them.

use super::{solve, term};
use crate::calendars::read_back;
use crate::support::tool;

#[test]
fn each_calendar_has_exactly_the_right_dates_and_rooms() {
    let Some(python) = tool("TIMEWEAVE_TEST_PYTHON") else { return };
    let exceptions = "ALG,2026-09-14,yes,,,,,\nALG,2026-09-16,,2026-09-18,14:00,15:30,Hall,\nALG,2026-09-23,,,,,Oak,Kahlo\n\
        ALG,2026-09-29,,,08:00,,,\nHALF,2026-09-16,yes,,,,,\nHALF,2026-09-23,,,,,Den,Guest";
    let folder = term(exceptions, "Open day,Den,2026-09-28,10:00,16:00");
    folder.write("term/unavailable.csv", "room,first_date,last_date\nElm,2026-10-07,2026-10-07\n");
    solve(&folder, "--student-calendars", 0);
    let read = |name: &str, wanted: &str| -> Vec<String> {
        let lines = read_back(&python, &folder.path(&format!("out/calendars/{name}.ics")));
        lines.iter().filter(|line| line.contains(wanted)).map(|line| line.replace("-0400", "")).collect()
    };
    let algebra = [
        "09-18 14:00|1:30:00|ALG|Hall",
        "09-21 09:00|1:00:00|ALG|Elm",
        "09-23 09:00|1:00:00|ALG|Oak",
        "09-29 08:00|1:00:00|ALG|Elm",
        "09-30 09:00|1:00:00|ALG|Elm",
        "10-05 09:00|1:00:00|ALG|Elm",
        "10-07 09:00|1:00:00|ALG|Oak",
    ];
    let some = |places: &[usize]| places.iter().map(|&at| algebra[at]).collect::<Vec<_>>();
    assert_eq!(read("all", "ALG"), algebra);
    assert_eq!(read("students/Sam", "ALG"), algebra);
    assert_eq!(read("rooms/Elm", "ALG"), some(&[1, 3, 4, 5]));
    assert_eq!(read("rooms/Oak", "ALG"), some(&[2, 6]));
    assert_eq!(read("rooms/Hall", "ALG"), some(&[0]));
    assert_eq!(read("instructors/Noether", ""), some(&[0, 1, 3, 4, 5, 6]));
    assert_eq!(read("instructors/Kahlo", "ALG"), some(&[2]));

    let (half, booking) = ("09-23 14:00|1:00:00|HALF|Den", "09-28 10:00|6:00:00|Open day|Den");
    assert_eq!(read("rooms/Den", ""), [half, booking]);
    assert_eq!(read("all", "|Den"), [half, booking]);
    assert_eq!((read("instructors/Guest", ""), read("rooms/Oak", "HALF")), (vec![half.to_owned()], vec![]));
    assert_eq!(read("all", "DRAW").len(), 3);

    let own = folder.read("out/calendars/students/Sam.ics");
    assert_eq!((own.matches("RECURRENCE-ID").count(), own.matches("SEQUENCE:5").count()), (4, 5));
}
