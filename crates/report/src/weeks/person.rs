//! One person's week.

use serde::{Deserialize, Serialize};
use timeweave_model::{DayShape, IndexVec, MeetingId, Minutes, Term, Time, Timetable, periods};

use crate::lists::written;

/// Whose weeks are measured.
pub(crate) const KINDS: [&str; 3] = ["instructors", "groups", "students"];
/// A day that starts before this is early.
const EARLY: Minutes = 9 * 60;

/// For each of [`KINDS`], everyone in the term's order. Someone with no meeting has no week.
pub(super) type ByKind = [Vec<Option<PersonWeek>>; 3];

/// The week of an instructor, a part of a group or a student.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PersonWeek {
    /// Who.
    pub name: String,
    /// The days with a meeting.
    pub days: u32,
    /// The length of the meetings, together.
    pub class_minutes: u32,
    /// The time between them, but for short pauses and an hour at lunch.
    pub idle_minutes: u32,
    /// The days without half an hour free at lunch time.
    pub days_without_lunch: u32,
    /// The longest run.
    pub longest_run_minutes: Minutes,
    /// The days of one meeting.
    pub single_class_days: u32,
    /// The days that start before nine.
    pub early_days: u32,
}

impl PersonWeek {
    pub(crate) fn new(name: &str, times: &mut [Time]) -> Option<Self> {
        times.sort_unstable_by_key(|time| (time.start, time.end));
        let mut week = Self::default();
        for weekday in 0..7 {
            let Some(day) = DayShape::on(weekday, times) else { continue };
            let (mut last, mut meetings) = (None, 0);
            // Classes of one hour in alternate weeks are one class of the week.
            for time in times.iter().filter(|time| time.days.contains(weekday)) {
                if last.replace((time.start, time.end)) != Some((time.start, time.end)) {
                    meetings += 1;
                    week.class_minutes += u32::from(time.length());
                }
            }
            week.days += 1;
            week.idle_minutes += u32::from(day.idle);
            week.days_without_lunch += u32::from(!day.has_lunch);
            week.longest_run_minutes = week.longest_run_minutes.max(day.longest_run);
            week.single_class_days += u32::from(meetings == 1);
            week.early_days += u32::from(day.start < EARLY);
        }
        (week.days > 0).then(|| Self { name: name.to_owned(), ..week })
    }

    pub(super) fn has_long_run(&self) -> bool {
        self.longest_run_minutes > DayShape::LONGEST_RUN
    }

    /// Days without lunch and too long a run come before idle time.
    pub(super) fn badness(&self) -> (u32, u32) {
        (self.days_without_lunch + u32::from(self.has_long_run()), self.idle_minutes)
    }
}

/// It goes by the times that `timetable.csv` gives.
pub(super) fn weeks(term: &Term, timetable: &Timetable) -> ByKind {
    let times: IndexVec<MeetingId, Option<Time>> =
        term.meetings.indices().map(|id| written(term, timetable, id).0).collect();
    // Periods without clock times say nothing of lunch or of hours.
    if term.format.itc2007_slots().is_some() || times.iter().flatten().any(|time| periods::of(time.start).is_some()) {
        return ByKind::default();
    }
    let mut taught = vec![Vec::new(); term.instructors.len()];
    for (meeting, time) in term.meetings.iter().zip(&times) {
        meeting.instructors.iter().for_each(|who| taught[who.index()].extend(*time));
    }
    let instructors = term.instructors.iter().zip(&mut taught).map(|(who, times)| PersonWeek::new(&who.name, times));
    let (mut kinds, mut week) = ([instructors.collect(), Vec::new(), Vec::new()], Vec::new());
    for (student, sections) in term.students.iter().zip(&timetable.enrolments) {
        week.clear();
        week.extend(sections.iter().flat_map(|&section| &term.sections[section].meetings).filter_map(|&id| times[id]));
        kinds[if student.group.is_some() { 1 } else { 2 }].push(PersonWeek::new(&student.name, &mut week));
    }
    kinds
}
