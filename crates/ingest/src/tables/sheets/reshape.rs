//! The changes that no edit can make, as changes to the rows of a section or a group.

use serde::{Deserialize, Serialize};
use timeweave_model::{Instance, MeetingId, Minutes, Placement, SectionId, Term, Time, Timetable, counted};

use super::pen::{At, Pen};
use super::plain::records;
use super::{Revision, Sheets};
use crate::spelling::{clock, items, numbers, squash};
use crate::tables::field::{Field, Kind};
use crate::{Fault, Faults, Generation, Reading};

const BY_HAND: &str = "change its row in the term's tables, or turn those into plain tables first";

/// How often, how long and in which part of the term one meeting is held.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "MeetingShape"))]
pub struct Shape {
    days: u32,
    minutes: u32,
    first_date: String,
    last_date: String,
    weeks: String,
}

/// One such change.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
#[expect(missing_docs, reason = "the fields that name a section or a group need no words")]
pub enum Reshape {
    /// A section's meetings have these shapes, in their order.
    Meetings { section: String, shapes: Vec<Shape> },
    /// A section meets when and where another does, or by itself if none is named.
    CrossList { section: String, with: String },
    /// A group is in so many parts, or parts of these sizes. With none it is in as few as its sections can hold.
    Split { group: String, parts: String },
}

impl Shape {
    /// That of a meeting.
    pub fn of(term: &Instance, id: MeetingId) -> Self {
        let meeting = &term.meetings[id];
        let time = records::usual_time(meeting);
        let [first_date, last_date] = [meeting.first_date, meeting.last_date].map(records::or_empty);
        let (days, minutes) = time.map_or((0, 0), |time| (time.days.count(), time.length().into()));
        Self { days, minutes, first_date, last_date, weeks: records::weeks(term, meeting) }
    }
}

impl std::fmt::Display for Reshape {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Meetings { section, .. } => write!(f, "{section} has another length or other dates"),
            Self::CrossList { section, with } if with.is_empty() => write!(f, "{section} meets by itself"),
            Self::CrossList { section, with } => write!(f, "{section} meets with {with}"),
            Self::Split { group, .. } => write!(f, "{group} is split anew"),
        }
    }
}

/// A change that is being written.
struct Work<'a> {
    pen: Pen<'a>,
    reading: &'a Reading,
    term: Instance,
    /// The section or the group, for messages.
    name: &'a str,
}

impl Sheets<'_> {
    /// The term with that change, if it reads back so. `times` are those that the section's meetings have in the
    /// present timetable.
    pub fn reshaped(&self, change: &Reshape, times: &[Option<Time>]) -> Result<Revision, Faults> {
        let (Reshape::Meetings { section: name, .. }
        | Reshape::CrossList { section: name, .. }
        | Reshape::Split { group: name, .. }) = change;
        let unread = || Fault::new(name, "the term's files have faults", "mend those first");
        let reading = self.reading.as_deref().ok_or_else(unread)?;
        let mut work = Work { pen: Pen::new(&self.tables), reading, term: reading.instance(), name };
        match change {
            Reshape::Meetings { shapes, .. } => work.shape(shapes, times)?,
            Reshape::CrossList { with, .. } if with.is_empty() => work.part()?,
            Reshape::CrossList { with, .. } => work.join(with)?,
            Reshape::Split { .. } if self.generation == Generation::First => {
                return Err(
                    work.refuse("this term is read as an earlier release read it", "run `timeweave term upgrade`")
                );
            }
            Reshape::Split { parts, .. } => work.split(parts)?,
        }
        let revision = self.retyped(work.pen.write(&self.files)?, self.settings, &[])?;
        let after = revision.reading.instance();
        if after.calendar != work.term.calendar {
            return Err(work.refuse("this would change the dates of the term", "give the term its own dates first"));
        }
        let mut own = named(&after, name).into_iter().flat_map(|id| &after.sections[id].meetings);
        if own.any(|&id| records::usual_time(&after.meetings[id]).is_none()) {
            let problem = "none of the term's teaching times has that many days of that length";
            return Err(work.refuse(problem, "add such a time to its tables first"));
        }
        if after.sections.len() != work.term.sections.len() || !work.is_done(change, &after) {
            return Err(work.refuse("this cannot be said in its row as the file is laid out", BY_HAND));
        }
        Ok(revision)
    }
}

fn named(term: &Term, name: &str) -> Option<SectionId> {
    term.sections.position(|section| section.name == name)
}

impl Work<'_> {
    fn refuse(&self, problem: impl Into<String>, mend: &str) -> Faults {
        Fault::new(self.name, problem, mend).into()
    }

    fn section(&self, name: &str) -> Result<SectionId, Faults> {
        let id = named(&self.term, name).filter(|&id| !self.pen.rows_of_section(self.reading, id).is_empty());
        let mend = "check the name; if it was added later or stands in a grid, turn the term into plain tables first";
        id.ok_or_else(|| self.refuse(format!("no row of a table gives a section `{name}`"), mend))
    }

    fn rows(&self, meeting: MeetingId) -> Vec<At> {
        self.pen.rows_of_meeting(self.reading, meeting).into_iter().collect()
    }

    fn shape(&mut self, shapes: &[Shape], times: &[Option<Time>]) -> Result<(), Faults> {
        let meetings = self.term.sections[self.section(self.name)?].meetings.clone();
        if shapes.len() != meetings.len() {
            return Err(self.refuse(format!("it has {}", counted(meetings.len(), "meeting")), "look at it again"));
        }
        for (place, (&id, new)) in meetings.iter().zip(shapes).enumerate() {
            let old = Shape::of(&self.term, id);
            if (new.days, new.minutes) != (old.days, old.minutes) {
                self.resize(id, new, times.get(place).copied().flatten())?;
            }
            self.date(id, &old, new)?;
        }
        Ok(())
    }

    /// A meeting that its row gives a time keeps its start, unless it is to meet on more or fewer days.
    fn resize(&mut self, id: MeetingId, shape: &Shape, now: Option<Time>) -> Result<(), Faults> {
        if !(1..=7).contains(&shape.days) || !(1..=u32::from(clock::DAY)).contains(&shape.minutes) {
            return Err(self.refuse("no class meets so", "give from 1 to 7 days a week, and at most a day's minutes"));
        }
        let given = self.term.meetings[id].present();
        let kept = given.filter(|given| given.time.days.count() == shape.days).map(|given| {
            let time = now.filter(|now| now.days.count() == shape.days).unwrap_or(given.time);
            Placement { time: Time { end: time.start + shape.minutes as Minutes, ..time }, ..given }
        });
        if kept.is_some_and(|it| it.time.end > clock::DAY) && !self.term.is_in_periods() {
            return Err(self.refuse("it would end after midnight", "move it to an earlier time first"));
        }
        kept.into_iter().for_each(|placement| self.place(id, placement));
        for at in self.rows(id) {
            let Some(row) = self.pen.row(at) else { continue };
            if kept.is_none() {
                let of_time = row.table.columns.iter().filter(|it| it.field.is_about_time());
                of_time.for_each(|column| self.pen.put(at, column.index, ""));
                let meeting = &self.term.meetings[id];
                if meeting.fixed_time {
                    self.pen.set(at, "fixed", if meeting.pinned_room().is_some() { "room" } else { "" });
                    self.pen.set(at, "fixed_time", "");
                }
            }
            // With no such column a length is that of one day, which a new column would unsay for the other rows.
            let is_implied = shape.days == 1 && !row.table.has(Field::Meetings);
            if !row.cell(Field::Meetings).is_empty() || (kept.is_none() && !is_implied) {
                self.count_days(at, shape.days);
            }
            if !row.cell(Field::Minutes).is_empty() || kept.is_none() {
                self.pen.set(at, "minutes", &shape.minutes.to_string());
            }
        }
        Ok(())
    }

    fn count_days(&mut self, at: At, days: u32) {
        let lacking = self.pen.row(at).map(|row| row.table).filter(|table| !table.has(Field::Meetings));
        for row in lacking.into_iter().flat_map(|table| table.all_rows()) {
            if !row.cell(Field::Minutes).is_empty() && row.cell(Field::Days).is_empty() {
                self.pen.set((at.0, row.line.number), "meetings", "1");
            }
        }
        self.pen.set(at, "meetings", &days.to_string());
    }

    /// Writes a time and a room as the meeting's own file spells them.
    fn place(&mut self, id: MeetingId, placement: Placement) {
        let (mut timetable, rows) = (Timetable::present(&self.term), self.rows(id));
        timetable.placements[id] = Some(placement);
        for (label, cells) in self.reading.own_sheets.cells(&self.term, &timetable) {
            let Some(&(table, first)) = rows.iter().find(|at| Some(at.0) == self.pen.table(label)) else { continue };
            let header = self.pen.row((table, first)).map(|row| row.table.header_row());
            for ((row, column), text) in cells {
                if rows.contains(&(table, row)) || Some(row) == header {
                    self.pen.put((table, row), column, text);
                }
            }
        }
    }

    fn date(&mut self, id: MeetingId, old: &Shape, new: &Shape) -> Result<(), Faults> {
        let is_redated = (&new.first_date, &new.last_date) != (&old.first_date, &old.last_date);
        if is_redated && self.term.calendar.is_none() {
            return Err(self.refuse("the term has no dates", "give it its first and last day first, or give weeks"));
        }
        for at in self.rows(id) {
            if is_redated && self.pen.text(at, Field::Dates).is_empty() {
                self.pen.set(at, "first_date", &new.first_date);
                self.pen.set(at, "last_date", &new.last_date);
            } else if is_redated {
                self.pen.set(at, "dates", &format!("{} to {}", new.first_date, new.last_date));
            }
            if new.weeks != old.weeks {
                self.pen.set(at, "weeks", &new.weeks);
            }
        }
        Ok(())
    }

    fn join(&mut self, with: &str) -> Result<(), Faults> {
        let (own, other) = (self.section(self.name)?, self.section(with)?);
        let [ours, theirs] = [own, other].map(|id| self.term.sections[id].meetings.clone());
        if own == other || theirs.is_empty() || ours.len() != theirs.len() {
            let mend = "name another section that needs a time, and has as many meetings";
            return Err(self.refuse(format!("it cannot meet with {with}"), mend));
        }
        for (&id, &model) in ours.iter().zip(&theirs).filter(|(id, model)| id != model) {
            let (old, new) = (Shape::of(&self.term, id), Shape::of(&self.term, model));
            let is_plain =
                self.rows(id).iter().filter_map(|&at| self.pen.row(at)).all(|it| it.table.is_written_plainly());
            match self.term.meetings[model].present().filter(|_| !is_plain) {
                Some(placement) => self.place(id, placement),
                None => self.rows(id).into_iter().for_each(|at| self.spell_out(at, other, model)),
            }
            self.date(id, &old, &new)?;
        }
        // A name that would be read as a list serves as a code that both have.
        let code = with.replace([',', ';'], " ");
        for section in [own].into_iter().chain((code != with).then_some(other)) {
            for at in self.pen.rows_of_section(self.reading, section) {
                let list: Vec<&str> = items(self.pen.text(at, Field::CrossList)).chain([&*code]).collect();
                self.pen.set(at, "cross_list", &list.join("; "));
            }
        }
        Ok(())
    }

    /// Gives a plain row the length, the time and the room of a meeting.
    fn spell_out(&mut self, at: At, section: SectionId, meeting: MeetingId) {
        let columns = ["meetings", "minutes", "days", "start", "end", "room", "fixed"];
        if self.term.meetings[meeting].present_time.is_none() {
            self.count_days(at, Shape::of(&self.term, meeting).days);
        }
        self.pen.copy(at, &records::meeting(&self.term, section, Some(meeting)), &columns);
    }

    fn part(&mut self) -> Result<(), Faults> {
        let own = self.section(self.name)?;
        let meetings = self.term.sections[own].meetings.clone();
        let partners: Vec<SectionId> =
            meetings.iter().flat_map(|&id| self.term.meetings[id].sections.clone()).collect();
        for section in partners {
            for at in self.pen.rows_of_section(self.reading, section) {
                if section == own {
                    self.pen.set(at, "cross_list", "");
                } else {
                    self.pen.strike(at, Field::CrossList, self.name);
                }
                // A plain row may have left its time to its partner's.
                let lone = meetings.first().filter(|&&id| meetings.len() == 1 && !self.rows(id).contains(&at));
                if let Some(&id) = lone {
                    self.spell_out(at, section, id);
                }
            }
        }
        Ok(())
    }

    fn split(&mut self, parts: &str) -> Result<(), Faults> {
        let (tables, name) = (self.pen.of_kind(Kind::Groups), self.name);
        let Some(&first) = tables.first().filter(|_| self.term.groups.iter().any(|group| group.name == name)) else {
            return Err(self.refuse("no table gives this group", BY_HAND));
        };
        let is_own = |at: &At| squash(self.pen.text(*at, Field::Group)) == squash(name);
        let rows: Vec<At> = tables.iter().flat_map(|&table| self.pen.rows(table)).filter(is_own).collect();
        for (place, &at) in rows.iter().enumerate() {
            self.pen.set(at, "parts", if place == 0 { parts } else { "" });
        }
        if rows.is_empty() && !parts.is_empty() {
            self.pen.append(first, &vec![("group", name.to_owned()), ("parts", parts.to_owned())]);
            self.pen.column(first, "students");
        }
        Ok(())
    }

    fn is_done(&self, change: &Reshape, after: &Instance) -> bool {
        let meetings = |term: &Term, name: &str| named(term, name).map(|id| term.sections[id].meetings.clone());
        let [before, own] = [&self.term, after].map(|term| meetings(term, self.name).unwrap_or_default());
        match change {
            Reshape::Meetings { shapes, .. } => {
                let agrees = |((&id, &was), wanted): ((&MeetingId, &MeetingId), &Shape)| {
                    let weeks = records::usual_time(&after.meetings[id]).map_or(0, |time| time.weeks.0);
                    let is_within = numbers::weeks(&wanted.weeks).is_none_or(|stated| weeks & !stated.0 == 0);
                    Shape { weeks: wanted.weeks.clone(), ..Shape::of(after, id) } == *wanted
                        && (is_within || wanted.weeks == Shape::of(&self.term, was).weeks)
                };
                own.len() == shapes.len() && own.iter().zip(&before).zip(shapes).all(agrees)
            }
            Reshape::CrossList { with, .. } if with.is_empty() => {
                own.len() == before.len() && own.iter().all(|&id| after.meetings[id].sections.len() == 1)
            }
            Reshape::CrossList { with, .. } => {
                meetings(after, with).is_some_and(|theirs| !own.is_empty() && own.iter().all(|id| theirs.contains(id)))
            }
            Reshape::Split { .. } => after.groups.len() == self.term.groups.len(),
        }
    }
}
