//! What is wrong with a timetable that was not when the published one was made.

use std::collections::HashSet;
use std::fmt;

use timeweave_model::{Instance, Outcome, Timetable, counted};
use timeweave_store::TermRow;

use super::super::{Operations, Result};
use super::SYSTEM;
use super::present::is_only_news;
use crate::Caller;

/// How many troubles of each kind are new.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Misfit {
    pub unplaced: usize,
    pub violations: usize,
    pub unmet: usize,
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts =
            [(self.unplaced, "unplaced section"), (self.violations, "broken rule"), (self.unmet, "unmet request")];
        let parts = parts.into_iter().filter(|(count, _)| *count > 0).map(|(count, what)| counted(count, what));
        f.write_str(&parts.collect::<Vec<_>>().join(", "))
    }
}

impl Operations {
    /// Until something is published, the measure is the timetable in the files. Gives nothing if they have none.
    pub(super) fn misfit(&self, term: &TermRow, timetable: &str) -> Result<Option<Misfit>> {
        let system = Caller::system(SYSTEM);
        let now = self.view(&system, &term.name, timetable)?;
        let given = &now.version.files.reading.instance();
        let before = match term.publication {
            0 if given.meetings.iter().all(|meeting| meeting.present_time.is_none()) => return Ok(None),
            0 => Troubles::of(given, &given.outcome(Timetable::present(given))),
            _ => {
                let publications = self.store.read(|tx| tx.publications(term.id))?;
                let accepted =
                    publications.iter().find(|one| !is_only_news(one)).map_or("published", |one| &one.info.id);
                self.view(&system, &term.name, accepted).map(|then| Troubles::of(&then.instance, &then.outcome))?
            }
        };
        let now = Troubles::of(&now.instance, &now.outcome);
        Ok(Some(Misfit {
            unplaced: now.unplaced.difference(&before.unplaced).count(),
            violations: now.violations.difference(&before.violations).count(),
            unmet: now.unmet.difference(&before.unmet).count(),
        }))
    }
}

/// In names, which hold from one version to the next.
struct Troubles {
    unplaced: HashSet<String>,
    violations: HashSet<String>,
    /// Each as its student and its course.
    unmet: HashSet<(String, String)>,
}

impl Troubles {
    fn of(term: &Instance, Outcome { timetable, verdict, .. }: &Outcome) -> Self {
        let mut unmet = HashSet::new();
        for ((id, student), held) in term.students.iter_enumerated().zip(&timetable.enrolments) {
            let open = term.requests_of(id).filter(|request| request.among(term, held).next().is_none());
            unmet.extend(open.map(|request| (student.name.clone(), term.courses[request.course].name.clone())));
        }
        Self {
            unplaced: verdict.unplaced.iter().map(|&id| term.sections[id].name.clone()).collect(),
            violations: verdict.violations.iter().map(|violation| violation.message.clone()).collect(),
            unmet,
        }
    }
}
