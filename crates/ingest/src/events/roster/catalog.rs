//! What an export says of its classes: their other names, and the terms that they are taught in.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use timeweave_model::Calendar;

use super::table::{Kind, Table};

/// Ids are unique only among things of one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Level {
    Class,
    Course,
    Session,
}

/// A class, a course or an academic session. A store keeps its JSON: add fields with a default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Entry {
    /// The likeliest first, and then those that it has had before. Some may be empty.
    pub names: Vec<String>,
    /// Its first day, and the day after its last.
    dates: Option<(Date, Date)>,
    /// What it belongs to.
    pub within: Vec<(Level, String)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Catalog(pub BTreeMap<(Level, String), Entry>);

impl Catalog {
    /// Takes in a table, if it is of such things. A date that cannot be read is as good as none.
    pub fn read(&mut self, table: &Table) {
        use Level::{Class, Course, Session};
        let (level, id, names, within, above): (_, _, &[&str], &[&str], _) = match table.kind {
            Kind::Classes | Kind::Titles => {
                (Class, "sourcedId", &["classCode", "title"], &["termSourcedIds", "termSourcedId"], Session)
            }
            Kind::Sessions => (Session, "sourcedId", &["title"], &[], Session),
            Kind::Sections => (Class, "section_id", &["name"], &["course_id"], Course),
            Kind::Courses => (Course, "course_id", &[], &["term_id"], Session),
            Kind::Terms => (Session, "term_id", &["name"], &[], Session),
            Kind::Manifest | Kind::OneRosterEnrolments | Kind::CanvasEnrolments => return,
        };
        let [id, start, end, overridden] =
            [id, "startDate", "endDate", "date_override_enrollment_type"].map(|name| table.column(name));
        let [names, within] = [names, within].map(|all| all.iter().map(|name| table.column(name)).collect::<Vec<_>>());
        // Canvas gives a term once more for each role that has dates of its own in it.
        for cells in table.rows().filter(|cells| !cells.text(id).is_empty() && cells.text(overridden).is_empty()) {
            let ids = within.iter().flat_map(|&column| cells.text(column).split(',')).map(str::trim);
            let [start, end] = [start, end].map(|column| cells.date(column).unwrap_or_default());
            let entry = Entry {
                names: names.iter().map(|&column| cells.text(column).to_owned()).collect(),
                dates: start.zip(end).filter(|(start, end)| start < end),
                within: ids.filter(|id| !id.is_empty()).map(|id| (above, id.to_owned())).collect(),
            };
            self.0.insert((level, cells.text(id).to_owned()), entry);
        }
    }

    /// Takes in a later export's. A class keeps its earlier names, since the term may go by one of them.
    pub fn learn(&mut self, later: &Self) {
        for (key, entry) in &later.0 {
            let (known, mut entry) = (self.0.remove(key).unwrap_or_default(), entry.clone());
            let earlier: Vec<_> = known.names.into_iter().filter(|name| !entry.names.contains(name)).collect();
            entry.names.extend(earlier);
            entry.dates = entry.dates.or(known.dates);
            if entry.within.is_empty() {
                entry.within = known.within;
            }
            self.0.insert(key.clone(), entry);
        }
    }

    pub fn get(&self, level: Level, id: &str) -> Option<&Entry> {
        self.0.get(&(level, id.to_owned()))
    }

    /// The ids of the sessions that something is taught in.
    pub fn sessions<'a>(&'a self, entry: &'a Entry) -> Vec<&'a str> {
        let of = |key: &'a (Level, String)| match key.0 {
            Level::Session => vec![key.1.as_str()],
            _ => self.0.get(key).map(|above| self.sessions(above)).unwrap_or_default(),
        };
        entry.within.iter().flat_map(of).collect()
    }

    /// Whether something is taught in a term, if dates tell. Those of its sessions count before its own.
    pub fn is_in(&self, entry: &Entry, calendar: &Calendar) -> Option<bool> {
        let above = entry.within.iter().map(|key| self.is_in(self.0.get(key)?, calendar));
        let above: Vec<Option<bool>> = above.collect();
        if above.contains(&Some(true)) || (!above.is_empty() && !above.contains(&None)) {
            return Some(above.contains(&Some(true)));
        }
        // Sessions run on through examinations and grading, and so may reach a little way into the next.
        let days = |from: Date, to: Date| to.duration_since(from).as_hours() / 24;
        let ((start, end), first) = (entry.dates?, calendar.first_date);
        let after = calendar.last_date.tomorrow().unwrap_or(calendar.last_date);
        Some(2 * days(start.max(first), end.min(after)) >= days(start, end).min(days(first, after)))
    }
}
