//! What an export comes to for one term.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use serde_json::json;
use timeweave_model::{Source, counted};

use super::export::{Roster, RosterKind};
use super::holdings::{Difference, Holdings};
use super::memory::Memory;
use super::record::Row;
use super::standing::{Reader, Standing, Subject};
use crate::Fault;
use crate::events::cloud::CLOCK_ERROR;
use crate::events::event::FILE_SOURCE;
use crate::events::payload::PREFIX;

const MOST_WARNINGS: usize = 5;

/// What a roster comes to for one term.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RosterEvents {
    /// CloudEvents, as JSON.
    pub events: Vec<String>,
    /// How many of a snapshot's enrolments the term has already.
    pub unchanged: usize,
    /// How many of the term's enrolments a snapshot leaves out.
    pub left_out: usize,
    /// How many enrolments the term has.
    pub held: usize,
}

/// The same, with all else that comes of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Loaded {
    /// The events.
    pub events: RosterEvents,
    /// What to remember for the next export.
    pub memory: Memory,
    /// The students and names of earlier exports' rows that wait for a section, and are now known to mean another.
    pub withdrawn: BTreeSet<(String, String)>,
    /// What was passed over with good reason. They name no student.
    pub notes: Vec<String>,
    /// The rows that were passed over because they are wrong.
    pub warnings: Vec<String>,
    /// If there are any, the export must not be taken.
    pub faults: Vec<Fault>,
}

/// What is to be said of each subject, and the row that says it.
type Stated<'a> = BTreeMap<Subject<'a>, (Standing, Option<&'a Source>)>;

impl Roster {
    /// The events that bring a term to what the export, after those that are remembered, says held at `as_of`.
    #[doc(hidden)]
    pub fn load(&self, holdings: &Holdings, before: &Memory, as_of: Timestamp) -> Loaded {
        let (is_snapshot, version) = (self.kind == RosterKind::Snapshot, holdings.version);
        let mut memory = before.clone();
        memory.catalog.learn(&self.catalog);
        memory.as_of = memory.as_of.max(Some(as_of));
        memory.records.retain(|_, record| !is_snapshot || record.time > as_of);
        let dated = self.rows.iter().map(|row| (self.time_of(row, as_of), row));
        let is_untimely = |time| Some(time) < holdings.snapshot || holdings.now.duration_until(time) > CLOCK_ERROR;
        let (untimely, rows): (Vec<_>, Vec<_>) = dated.partition(|&(time, _)| is_untimely(time));
        let spoken = memory.take(rows, version);

        let (term, sections) = (holdings.term, holdings.sections());
        let students = || self.rows.iter().filter(|row| !row.only_ends);
        let reader = Reader::new(term, &sections, &memory, students().map(|row| &row.key));
        let (mut loaded, now) = (Loaded::default(), reader.standings());
        let (mut stated, mut outlived) = (Stated::new(), BTreeSet::new());
        for (key, &source) in &spoken {
            let record = &memory.records[key];
            let Some(subject) = reader.subject(key, record) else { continue };
            // The end of one record says nothing new of a student whom another holds.
            if (record.is_active && reader.ended(record).is_none()) || !now[&subject].is_enrolled {
                stated.insert(subject, (now[&subject], Some(source)));
            } else {
                outlived.insert(subject);
            }
        }
        let dropped = Standing { is_enrolled: false, time: as_of, version };
        if is_snapshot {
            loaded.events = hold_against(holdings, &mut stated, dropped);
        }
        // Rows of earlier exports come to something else when a class gets a name or a session, or their end comes.
        let earlier = Reader::new(term, &sections, before, std::iter::empty()).standings();
        for (&subject, &standing) in now.iter().filter(|(_, standing)| !is_snapshot || standing.time > as_of) {
            if earlier.get(&subject).map(|earlier| earlier.is_enrolled) != Some(standing.is_enrolled) {
                stated.entry(subject).or_insert((standing, None)).0 = standing;
            }
        }
        for (&subject, earlier) in earlier.iter().filter(|(subject, _)| !now.contains_key(subject)) {
            if !subject.2 && !sections.contains(subject.1) {
                loaded.withdrawn.insert((subject.0.to_owned(), subject.1.to_owned()));
            } else if earlier.is_enrolled && !is_snapshot {
                stated.insert(subject, (dropped, None));
            }
        }
        // These change nothing: they are superseded by the last snapshot, or set aside for lying ahead.
        for &(time, row) in untimely.iter().rev().filter(|(_, row)| !row.only_ends) {
            let standing = Standing { is_enrolled: row.record.is_active, time, version: 0 };
            if let Some(subject) = reader.subject(&row.key, &row.record) {
                stated.entry(subject).or_insert((standing, Some(&row.source)));
            }
        }
        loaded.events.events =
            stated.iter().map(|(&subject, &(standing, row))| event(subject, standing, row)).collect();

        let elsewhere: Vec<&Row> = students().filter(|row| reader.subject(&row.key, &row.record).is_none()).collect();
        let is_unknown = |row: &&Row| row.only_ends && row.key.student.is_empty() && !memory.knows(&row.key.id);
        let unknown: Vec<&Row> = self.rows.iter().filter(is_unknown).collect();
        outlived.retain(|subject| !is_snapshot && !stated.contains_key(subject));
        loaded.notes = self.notes(&elsewhere, &unknown, outlived.len());
        loaded.warnings = self.warnings();
        loaded.faults = if is_snapshot { self.doubts() } else { Vec::new() };
        if let Some((section, [one, other])) = reader.confusion(spoken.keys()) {
            let file = self.rows.first().map_or("the export", |row| &row.source.file);
            let problem = format!("this has `{section}` in the sessions `{one}` and `{other}`, and nothing dates them");
            let mend = "export one term, or add academicSessions.csv or terms.csv and give the term its dates";
            loaded.faults.push(Fault::new(file, problem, mend));
        }
        // Other terms' students are not this one's to keep.
        let is_foreign = |row: &&&Row| !before.records.contains_key(&row.key);
        elsewhere.iter().filter(is_foreign).for_each(|row| _ = memory.records.remove(&row.key));
        Loaded { memory, ..loaded }
    }

    fn time_of(&self, row: &Row, as_of: Timestamp) -> Timestamp {
        // A row that has only a date is taken at the end of that day, which may not have come.
        let is_today = |time: &Timestamp| *time > as_of && time.duration_since(as_of).as_hours() < 24;
        let is_date = |time: &Timestamp| time.as_second().rem_euclid(86_400) == 86_399;
        row.modified
            .filter(|time| self.kind == RosterKind::Delta && !(is_date(time) && is_today(time)))
            .unwrap_or(as_of)
    }

    fn notes(&self, elsewhere: &[&Row], unknown: &[&Row], outlived: usize) -> Vec<String> {
        let passed_over = |count: usize, first: Option<&Source>, which: &str| {
            first.map(|first| format!("Passed over {} {which}, from {first}.", counted(count, "row")))
        };
        let of_rows = |rows: &[&Row], which| passed_over(rows.len(), rows.first().map(|row| &row.source), which);
        let kept = format!("Kept {} that one record ends and another still holds.", counted(outlived, "enrolment"));
        let notes = [
            of_rows(elsewhere, "of other terms"),
            passed_over(self.unlinked.len(), self.unlinked.first(), "with no id of a student or a section"),
            of_rows(unknown, "with only the id of a record that no export has given"),
            (outlived > 0).then_some(kept),
            self.unread_date.as_ref().map(|fault| format!("Rows of other terms may have been taken: {fault}.")),
        ];
        notes.into_iter().flatten().collect()
    }

    fn warnings(&self) -> Vec<String> {
        let more = self.bad_rows.len().saturating_sub(MOST_WARNINGS);
        let shown = self.bad_rows.iter().take(MOST_WARNINGS).map(|fault| format!("Passed over {fault}."));
        shown.chain((more > 0).then(|| format!("Passed over {} like these.", counted(more, "more row")))).collect()
    }
}

/// Leaves of a snapshot what the term lacks, and adds a drop, like `dropped`, of all that only the term has.
fn hold_against<'a>(holdings: &Holdings<'a>, stated: &mut Stated<'a>, dropped: Standing) -> RosterEvents {
    stated.retain(|_, (standing, _)| standing.is_enrolled);
    stated.values_mut().for_each(|(standing, _)| *standing = Standing { is_enrolled: true, ..dropped });
    let Difference { held, unchanged, left_out, hidden } = holdings.against(&stated.keys().copied().collect());
    let unchanged = unchanged.iter().filter_map(|subject| stated.remove(subject)).count();
    stated.extend(left_out.iter().chain(&hidden).map(|&subject| (subject, (dropped, None))));
    RosterEvents { events: Vec::new(), unchanged, left_out: left_out.len(), held }
}

fn event((student, name, is_course): Subject, standing: Standing, row: Option<&Source>) -> String {
    let Standing { is_enrolled, time, version } = standing;
    let (thing, field) = if is_course { ("request", "course") } else { ("enrolment", "section") };
    let change = if is_enrolled { "added" } else { "dropped" };
    // Of two events of one time, that of the later load has the greater id.
    let id = format!("{time}/{version:010}/{}/{thing}/{}/{student}/{name}", u8::from(is_enrolled), student.len());
    let event = json!({
        "specversion": "1.0", "source": FILE_SOURCE, "id": id, "time": time, "type": format!("{PREFIX}{thing}.{change}"),
        "subject": row.map(Source::to_string), "data": {"student": student, field: name},
    });
    event.to_string()
}
