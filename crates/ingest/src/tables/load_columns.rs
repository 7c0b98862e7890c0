//! Which columns give hours and groups. The same headers mean credits, times of day and labels in an export.

use super::field::Field::{self, *};
use super::field::Kind;
use super::hints::{self, Hint};
use super::load_rows::is_hours;
use super::shape::{Sample, Trust};
use super::table::{Column, Evidence};
use crate::spelling::{clock, is_among, numbers, squash, weekly_hours as hours, words};

/// Model-written, like the rest of the vocabulary.
pub(super) const NAMES: &[(Field, &str)] = &[
    (
        Hours,
        "hoursperweek hoursaweek weeklyhours hoursweek hrsperweek hrsweek hrswk hourswk hperweek hweek weeklyhrs \
        weeklycontacthours contacthoursperweek periodsperweek periodsweek weeklyperiods lessonsperweek \
        lecturesperweek classesperweek weeklyload hours hrs contacthours teachinghours numberofhours noofhours \
        teachingload ltp ltpc",
    ),
    (
        LectureHours,
        "lecturehours lecturehoursperweek lecturehrs lechours lechrs theoryhours theoryhrs theoreticalhours lectures \
        lecture lec theory",
    ),
    (
        TutorialHours,
        "tutorialhours tutorialhoursperweek tutorialhrs tuthours tuthrs seminarhours exercisehours practicehours \
        tutorials tutorial tut seminars seminar exercises practice",
    ),
    (
        LabHours,
        "labhours labhoursperweek labhrs laboratoryhours practicalhours practicalhrs labs lab laboratory practicals \
        practical",
    ),
    (Group, "group groups studentgroup studentgroups cohort cohorts groupname batch"),
    (Year, "year studyyear yearofstudy yeargroup level"),
    (Programme, "programme program degree curriculum major branch"),
];

/// Headers of one letter that stand side by side, and the hours that they give.
const LETTERS: [&[(&str, Field)]; 4] = [
    &[("l", LectureHours), ("t", TutorialHours), ("p", LabHours)],
    &[("t", LectureHours), ("u", TutorialHours), ("l", LabHours)],
    &[("t", LectureHours), ("u", TutorialHours)],
    &[("t", LectureHours), ("p", LabHours)],
];

fn is_length(text: &str) -> bool {
    let is_time_of_day = text.contains(':') && clock::parse(text).is_some_and(|time| time.minutes >= 7 * 60);
    hours::parse(text).is_some() && !is_time_of_day
}

/// `3`, `B` or `Group 2`: what tells the sections of one course apart.
fn is_label(text: &str) -> bool {
    let words = words(text);
    let marks: Vec<&String> = words.iter().filter(|word| !is_among(word, "group grp gr gp lab tut")).collect();
    let is_number = |word: &str| word.parse::<u32>().is_ok();
    match marks[..] {
        [mark] => is_number(mark) || mark.chars().count() == 1,
        [letter, number] => is_among(letter, "g l t p s") && is_number(number),
        _ => marks.is_empty(),
    }
}

/// The columns of one table while their meanings are corrected.
struct Meanings<'a> {
    columns: &'a mut Vec<Column>,
    headers: &'a [String],
    samples: &'a [Sample<'a>],
    is_plain: bool,
    /// Whether a column has no setting.
    is_free: &'a dyn Fn(usize) -> bool,
}

/// Corrects the meanings that the headers alone have given. `is_free` tells the columns with no setting.
pub(super) fn refine(
    columns: &mut Vec<Column>,
    headers: &[String],
    samples: &[Sample],
    is_plain: bool,
    is_free: impl Fn(usize) -> bool,
) {
    let mut meanings = Meanings { columns, headers, samples, is_plain, is_free: &is_free };
    *meanings.columns = meanings.columns.iter().filter_map(|&column| meanings.confirmed(column)).collect();
    let has_come_back = meanings.has_come_back();
    if has_come_back || !meanings.any(|field| matches!(field, Days | Start | Schedule | Monday | Wednesday)) {
        meanings.read_letters();
    }
    if !has_come_back && meanings.is_timed() {
        *meanings.columns = meanings.columns.iter().copied().filter(|it| meanings.suits_a_timetable(it)).collect();
    } else {
        meanings.find_hours();
        meanings.find_groups();
    }
}

impl Meanings<'_> {
    fn name(&self, index: usize) -> String {
        squash(&self.headers[index])
    }

    fn any(&self, test: impl Fn(Field) -> bool) -> bool {
        self.columns.iter().any(|column| test(column.field))
    }

    fn holding(&self, field: Field) -> Option<usize> {
        self.columns.iter().find(|it| it.field == field && (self.is_free)(it.index)).map(|it| it.index)
    }

    fn unused(&self) -> impl Iterator<Item = usize> {
        (0..self.headers.len()).filter(|&at| (self.is_free)(at) && self.columns.iter().all(|it| it.index != at))
    }

    fn set(&mut self, index: usize, field: Field) {
        self.columns.retain(|column| column.index != index);
        self.columns.push(Column { index, field, slot: 0, echo: false, evidence: Evidence::Values });
    }

    fn has_lengths(&self, index: usize) -> bool {
        self.samples[index].mostly(is_length)
    }

    fn is_named_plainly(&self, column: &Column) -> bool {
        self.is_plain && self.headers[column.index] == column.field.name()
    }

    /// The column, if its values bear out its name. `Hours` may be times of day, and `Year` that of the calendar.
    fn confirmed(&self, column: Column) -> Option<Column> {
        let (index, sample) = (column.index, &self.samples[column.index]);
        let is_of_study = |text: &str| !words(text).iter().any(|word| word.parse().is_ok_and(|it: u32| it >= 1000));
        match column.field {
            _ if !(self.is_free)(index) || sample.is_empty() => Some(column),
            Year => sample.mostly(is_of_study).then_some(column),
            field if !is_hours(field) || self.has_lengths(index) || self.name(index).starts_with("ltp") => Some(column),
            field => {
                let may_be_times =
                    field == Hours && (self.name(index).ends_with("hours") || sample.translated.is_some());
                // A sum of hours such as `22:00` looks like a start.
                let may_be_times =
                    may_be_times && !self.any(|it| it == Start) && !hints::says(&self.headers[index], "total");
                let of_day = sample.confirm(Kind::Sections, Time, Trust::Synonym).filter(|_| may_be_times);
                let of_day = of_day.map(|field| Column { field, evidence: Evidence::Name(999), ..column });
                // Hours that cannot be read are faults. A column `Lab` may be about anything.
                of_day.or(Some(column).filter(|_| hints::says(&self.headers[index], "hours hrs")))
            }
        }
    }

    /// Whether it is a load that has been given its times, in plain columns after its own.
    fn has_come_back(&self) -> bool {
        let Some(start) = self.headers.windows(3).position(|it| it == ["days", "start", "end"]) else { return false };
        let is_own = |at: usize| self.samples[at].translated.is_some() || self.headers[at].contains(char::is_uppercase);
        self.headers.len() - start <= 4
            && !(start..start + 3).any(is_own)
            && (self.any(is_hours) || (0..start).any(is_own))
    }

    fn read_letters(&mut self) {
        let is_at = |index: usize, letter: &str| {
            index < self.headers.len()
                && self.name(index) == letter
                && (self.samples[index].is_empty() || self.has_lengths(index))
                && (self.is_free)(index)
        };
        let found = LETTERS.iter().find_map(|letters| {
            let is_start = |&start: &usize| (start..).zip(*letters).all(|(index, (letter, _))| is_at(index, letter));
            Some((letters, (0..self.headers.len()).find(is_start)?))
        });
        if let Some((letters, start)) = found {
            (start..).zip(*letters).for_each(|(index, (_, field))| self.set(index, *field));
        }
    }

    /// Whether any column, read or not, says when the classes meet. A bare number with no days beside it does not.
    fn is_timed(&self) -> bool {
        let says_when = |index: usize| match Hint::of(&self.headers[index], &self.samples[index]) {
            Some(Hint::Days) => true,
            Some(Hint::Times | Hint::Periods) => !self.has_lengths(index),
            _ => false,
        };
        self.any(|field| field.is_about_time() || field == Dates) || self.unused().any(says_when)
    }

    /// Beside times, hours are credits and a short group is a label, unless the header is plainly about them.
    fn suits_a_timetable(&self, column: &Column) -> bool {
        let (header, sample) = (&self.headers[column.index], &self.samples[column.index]);
        match column.field {
            _ if !(self.is_free)(column.index) => true,
            Year | Programme => false,
            _ if self.is_named_plainly(column) => true,
            Group => !sample.mostly(is_label),
            field if is_hours(field) => sample.translated.is_none() && hints::says(header, "week weekly wk"),
            _ => true,
        }
    }

    /// Small numbers under `Duration`, `Time` or `Periods`. Beside a number of meetings they are the length of one.
    fn find_hours(&mut self) {
        let is_brief = |text: &str| numbers::whole(text).is_none_or(|hours| hours < 10);
        let gives_hours = |&index: &usize| {
            let (name, sample) = (self.name(index), &self.samples[index]);
            let is_named = Hint::of(&self.headers[index], sample) == Some(Hint::Hours)
                || is_among(&name, "time length tu tul")
                || (name == "periods" && sample.translated.is_none());
            is_named && self.has_lengths(index) && sample.nearly_all(is_brief)
        };
        let found = self.unused().find(gives_hours).or(self.holding(PeriodCount));
        if let Some(index) = found.filter(|_| !self.any(|it| is_hours(it) || matches!(it, Minutes | Meetings))) {
            self.set(index, Hours);
        }
    }

    fn find_groups(&mut self) {
        // In a school's words the class is who attends, and the subject what they are taught.
        let courses = self.columns.iter().filter(|it| matches!(it.field, Course | Subject | Title)).count();
        let class = self.columns.iter().map(|it| it.index).find(|&at| self.name(at) == "class" && (self.is_free)(at));
        if let Some(index) = class.filter(|_| courses > 1 && !self.any(|it| it == Group)) {
            self.set(index, Group);
        }
        // With no days, a numbered period in another language is the semester of study.
        let period = self.unused().find(|&at| self.name(at) == "periods" && self.samples[at].translated.is_some());
        if let Some(index) = period.filter(|_| self.any(is_hours) && !self.any(|it| it == Year)) {
            self.set(index, Year);
        }
        // In much of Europe a course is a degree, which lasts for years. The column that seems to name groups is then
        // left to name what is taught.
        if let [Some(course), Some(year), Some(group)] = [Course, Year, Group].map(|field| self.holding(field)) {
            let [degrees, years, others] = [course, year, group].map(|index| self.samples[index].distinct());
            if courses == 1 && years > degrees && others > 3 * years * degrees && !self.any(|it| it == Programme) {
                self.set(course, Programme);
                self.set(group, Course);
            }
        }
        let mut named: Vec<&mut Column> = self.columns.iter_mut().filter(|column| column.field == Course).collect();
        named.sort_by_key(|column| column.evidence);
        if let [_, title] = &mut named[..] {
            title.field = Title;
        }
    }
}
