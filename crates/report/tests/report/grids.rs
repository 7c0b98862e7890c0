//! Week grids and room use.

use timeweave_model::{Days, Placement, RoomId, Time, Weeks};
use timeweave_report::{Label, Owner, room_use, week_grids};

use crate::support::{placed, term};

#[test]
fn alternate_weeks_stand_side_by_side_and_share_the_hour() {
    let term = term(&[("R", 40), ("unused", 40)], &[("odd", 10), ("even", 30), ("later", 20)]);
    let mut timetable = placed(&term, &[]);
    for (meeting, (start, weeks)) in [(540, 0x1555), (540, 0x2aaa), (600, 0x7f)].into_iter().enumerate() {
        let time = Time { days: Days(1), start, end: start + 60, weeks: Weeks(weeks) };
        timetable.placements[meeting] = Some(Placement { time, room: Some(RoomId::new(0)) });
    }
    let [grid] = &week_grids(&term, &timetable, Owner::Room)[..] else { panic!("only one room is used") };
    assert_eq!(grid.blocks.iter().map(|block| (block.lane, block.lanes)).collect::<Vec<_>>(), [(0, 2), (1, 2), (0, 1)]);
    let weeks = term.meetings.indices().map(|meeting| Label::new(&term, &timetable, meeting).weeks.unwrap());
    assert_eq!(weeks.collect::<Vec<_>>(), ["odd weeks", "even weeks", "weeks 1-7"]);
    let usage = &room_use(&term, &timetable)[0];
    assert_eq!((usage.hours, usage.seats_used, &usage.busy[0][8..12]), (1.5, Some(0.5), &[0.0, 1.0, 0.5, 0.0][..]));
}
