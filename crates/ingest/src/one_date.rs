//! What people say of a single date: how they spell it, and whether the section meets then.

use jiff::civil::Date;
use timeweave_model::{Calendar, Days, Diary, Instance, Minutes, Term, Timetable, periods};

use crate::spelling::names;
use crate::tables::build::Names;
use crate::{Fault, Faults, Generation, InputFile, Reading, Settings, read_any, read_moment};

/// Reads a term whose timetable comes in a file of its own. Once that is read, call [`Reading::refuse_lapses`].
pub fn read_without_timetable(files: &[InputFile], settings: &Settings) -> Result<Reading, Faults> {
    read_any(files, settings, Generation::LATEST, false)
}

impl Reading {
    /// The exceptions and bookings that the files give.
    #[doc(hidden)]
    pub fn diary(&self) -> &Diary {
        self.additions.diary()
    }

    /// Refuses the exceptions in the user's own files that cannot apply to a timetable.
    #[doc(hidden)]
    pub fn refuse_lapses(&self, timetable: &Timetable) -> Result<(), Faults> {
        if self.additions.diary().exceptions.iter().all(|exception| exception.entry.id.is_some()) {
            return Ok(());
        }
        let term: Instance = self.instance();
        let lapses = term.agenda(timetable).lapses.into_iter().filter(|lapse| lapse.exception.entry.id.is_none());
        let faults = lapses.map(|lapse| {
            let (exception, source) = (lapse.exception, &lapse.exception.entry.source);
            let (value, mend) = match lapse.column {
                "section" => (exception.section.clone(), "name a section that has a time"),
                "meeting" => (exception.meeting.map(|it| it.to_string()).unwrap_or_default(), "give its number there"),
                "date" => (
                    exception.date.to_string(),
                    "give the date on which it would have met, and any other under `new_date`",
                ),
                _ => (String::new(), "correct it"),
            };
            Fault::new(&source.file, lapse.problem, mend).at_row(source.row).at_value(lapse.column, value)
        });
        let faults: Vec<Fault> = faults.collect();
        if faults.is_empty() { Ok(()) } else { Err(Faults(faults)) }
    }
}

/// Reads a date of the term, such as `2026-10-12`. `place` says where it was given.
pub fn read_date(term: &Term, text: &str, place: &str) -> Result<Date, Faults> {
    let fault = |problem: String, mend: &str| Err(Fault::new(place, problem, mend).into());
    let Some(Calendar { first_date, last_date, .. }) = term.calendar else {
        return fault("the term has no dates".into(), "set term.first_date and term.last_date");
    };
    match text.trim().parse::<Date>() {
        Ok(date) if (first_date..=last_date).contains(&date) => Ok(date),
        Ok(date) => fault(
            format!("{date} is outside the term, which runs from {first_date} to {last_date}"),
            "give one of its dates",
        ),
        Err(_) => fault(format!("`{text}` is not a date"), &format!("write it like `{first_date}`")),
    }
}

/// Reads `14:00-16:00` or `2pm-4pm`, or `periods 1-3` in a term that has no clock times.
pub fn read_hours(term: &Term, text: &str, place: &str) -> Result<(Minutes, Minutes), Faults> {
    let (start, end) = read_start(term, text, place)?;
    let end = end.or(periods::of(start).map(periods::end));
    Ok((start, end.ok_or_else(|| Fault::new(place, format!("`{text}` has no end"), "write it like `14:00-16:00`"))?))
}

/// The same, where the end may be left out.
pub fn read_start(term: &Term, text: &str, place: &str) -> Result<(Minutes, Option<Minutes>), Faults> {
    let moment = read_moment(&format!("M {}", text.trim())).filter(|it| it.days == Days(1));
    let moment = moment.filter(|it| periods::of(it.start).is_some() == term.is_in_periods());
    let like = if term.is_in_periods() { "`periods 1-2`, as the term has no clock times" } else { "`14:00-16:00`" };
    let fault =
        || Fault::new(place, format!("`{text}` is not a start and a later end"), format!("write it like {like}"));
    Ok(moment.map(|it| (it.start, it.end)).ok_or_else(fault)?)
}

/// An instructor's name as the term spells it, or a guest's as it is given. `TBA` and the like are nobody.
pub fn find_instructor(term: &Term, name: &str, place: &str) -> Result<Option<String>, Faults> {
    let mut known = Names::of_people();
    term.instructors.iter().for_each(|who| _ = known.exactly_or_add(&who.name, || &who.name));
    match (known.get(name), known.slip_for(name)) {
        _ if names::is_nobody(name) => Ok(None),
        (None, Some(near)) => {
            Err(Fault::new(place, format!("no instructor `{name}`"), format!("did you mean `{near}`?")).into())
        }
        (found, _) => Ok(Some(found.map_or(name, String::as_str).to_owned())),
    }
}
