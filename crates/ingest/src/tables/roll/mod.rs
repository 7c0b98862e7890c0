//! A term's own files again for new dates, each in the same week and on the same weekday.

mod cells;
mod decisions;
mod edits;
mod names;
mod settings;
mod shift;
mod term_sheet;

use serde::Serialize;
use shift::Shift;
use timeweave_model::{Format, Term};

use super::field::Field;
use super::recognise::reason_to_skip;
use crate::file::stem;
use crate::{Edit, Fault, Faults, Generation, InputFile, Reading, Settings, TermSettings, read_as};

/// A term as it is kept.
#[derive(Clone, Debug)]
pub struct Kept {
    /// Its tables and its settings.
    pub files: Vec<InputFile>,
    /// The settings that come before those of the files.
    pub overrides: Vec<(String, String)>,
    /// The changes since.
    pub edits: Vec<Edit>,
    /// Its readers.
    pub generation: Generation,
}

/// What the user says of the new term.
#[derive(Clone, Debug, Default)]
pub struct NewTerm {
    /// If it is empty, the old name is taken with its years moved on.
    pub name: String,
    /// Its first day of teaching.
    pub first_date: String,
    /// Its last.
    pub last_date: String,
    /// Dates and ranges, with `;` between them. If it is empty, the old holidays move as all dates do.
    pub holidays: String,
    /// Whether classes that began or ended with the old term do so with the new, whatever its length.
    pub stretches: bool,
}

/// Something that a person must look at.
#[derive(Clone, Debug, Serialize)]
pub struct Decision {
    /// A word or two, for scripts: `length`, `holidays`, `cancelled`, `nearly empty` and so on.
    pub topic: &'static str,
    /// What is so, and what can be done.
    pub message: String,
    /// The sections that it is about.
    pub sections: Vec<String>,
}

/// The new term.
#[derive(Debug, Serialize)]
pub struct Rolled {
    /// What it is made of.
    #[serde(skip)]
    pub term: Kept,
    /// How far the dates have moved, if the old term had any.
    pub weeks_moved: Option<i32>,
    /// What was moved, kept and dropped.
    pub notes: Vec<String>,
    /// What needs a decision.
    pub decisions: Vec<Decision>,
    /// Why its files cannot be read as they are, if they cannot.
    pub faults: Vec<Fault>,
}

impl Kept {
    /// Its files, with all its settings in `timeweave.toml`.
    pub fn folder(&self) -> Vec<InputFile> {
        let tables = self.files.iter().filter(|file| !file.is_settings()).cloned();
        tables.chain(settings::file(Settings::stated(&self.files, &self.overrides))).collect()
    }

    /// Puts files in the place of those that they were made from. An old kind of workbook has become `.xlsx`.
    pub fn replace(&mut self, files: Vec<InputFile>) {
        for new in files {
            let is_book =
                |old: &InputFile| stem(&old.name) == stem(&new.name) && crate::grid::workbook::recognises(old);
            let place = self.files.iter().position(|old| old.name == new.name);
            if let Some(place) = place.or_else(|| self.files.iter().position(is_book)) {
                self.files[place] = new;
            }
        }
    }

    fn read(&self) -> Result<(Reading, Settings), Faults> {
        let settings = Settings::load(&self.files, &self.overrides)?;
        Ok((read_as(&self.files, &settings, self.generation)?, settings))
    }

    /// Whoever is told to roll has often typed the new dates already. The sections then show the old ones.
    fn read_old(&self) -> Result<(Reading, Settings), Faults> {
        let read = self.read();
        if read.as_ref().is_ok_and(|(reading, _)| !is_mostly_outside(&reading.term)) {
            return read;
        }
        let mut settings = Settings::load(&self.files, &self.overrides)?;
        let stated = settings.term.first_date.take().zip(settings.term.last_date.take());
        match (stated, read_as(&self.files, &settings, self.generation)) {
            (Some((first, last)), Ok(reading))
                if reading.term.calendar.as_ref().is_some_and(|it| it.first_date < first || it.last_date > last) =>
            {
                Ok((reading, settings))
            }
            _ => read,
        }
    }
}

fn is_mostly_outside(term: &Term) -> bool {
    let Some(calendar) = &term.calendar else { return false };
    let dates = || term.meetings.iter().filter_map(|meeting| meeting.first_date.zip(meeting.last_date));
    2 * dates().filter(|it| it.1 < calendar.first_date || it.0 > calendar.last_date).count() > dates().count()
}

impl NewTerm {
    fn settings(&self) -> Result<TermSettings, Faults> {
        let given = [("first_date", &self.first_date), ("last_date", &self.last_date), ("holidays", &self.holidays)];
        let settings = Settings::load(&[], &given.map(|(key, value)| (format!("term.{key}"), value.clone())));
        // These came as fields and flags, so the keys of settings would tell nobody anything.
        let named = |fault: Fault| {
            let problem = fault.problem.split_once("`: ").map_or(&*fault.problem, |(_, problem)| problem);
            Fault::new("the new term", problem.split(" for key `").next().unwrap_or(problem), "check its dates")
        };
        Ok(settings.map_err(|faults| Faults(faults.0.into_iter().map(named).collect()))?.term)
    }
}

/// The same term for new dates, without its students and its changes for single days.
pub fn roll(old: &Kept, new: &NewTerm) -> Result<Rolled, Faults> {
    let stated = new.settings()?;
    let (reading, old_settings) = old.read_old()?;
    let (sheets, first) = (&reading.own_sheets, old.files.first().map_or("the input", |file| &file.name));
    if reading.term.format != Format::Tables {
        return Err(Fault::new(first, "this format has no dates to move", "give a term as tables").into());
    } else if sheets.sheets.iter().any(|it| it.table.grid.is_drawn() && it.table.has(Field::FirstDate)) {
        let mend = "roll the timetable.csv that `timeweave solve` writes of it";
        return Err(Fault::new(first, "a grid whose headings are dates cannot be rolled", mend).into());
    }
    let (shift, edited) = (Shift::new(&reading, &stated, new.stretches), reading.edited(&old_settings, &old.edits));
    let plan = settings::Plan::new(&reading, &shift, new, stated);
    let found = sheets.source.tables();
    let term_sheets: Vec<_> = found.term_sheets.into_iter().map(term_sheet::as_table).collect();
    let mut moved = cells::Moved::default();
    let mut changed: Vec<_> = found.tables.iter().map(|table| (table, moved.table(table, sheets, &shift))).collect();
    changed.extend(term_sheets.iter().map(|table| (table, term_sheet::edits(table, &plan))));
    changed.retain(|(table, edits)| !edits.is_empty() && !moved.dropped_files.contains(&table.grid.file));

    let (edits, dropped_edits) = edits::carried(&edited, &old.edits, &shift);
    let mut term = Kept { edits, ..old.clone() };
    let all: Vec<&InputFile> = old.files.iter().collect();
    let is_input = |file: &InputFile| {
        reason_to_skip(file, &all).is_none() || found.tables.iter().any(|table| table.grid.file == file.name)
    };
    term.files.retain(|file| is_input(file) && !moved.dropped_files.contains(&file.name));
    term.replace(sheets.files(changed, &[], false)?);
    plan.apply(&mut term, &reading, &moved);

    let mut notes = vec![shift.describe(), decisions::KEPT.to_owned()];
    notes.extend(moved.dropped.iter().chain(&dropped_edits).map(|what| format!("Dropped: {what}.")));
    notes.extend(sheets.notes());
    let mut decisions = decisions::list(&reading, &edited, &shift, &plan, &moved);
    let faults = match term.read() {
        Ok((again, settings)) => {
            decisions.extend(decisions::differences(&edited, &again.edited(&settings, &term.edits)));
            Vec::new()
        }
        Err(faults) => faults.0,
    };
    Ok(Rolled { term, weeks_moved: shift.old.map(|_| shift.days / 7), notes, decisions, faults })
}
