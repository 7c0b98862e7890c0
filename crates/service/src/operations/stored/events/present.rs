//! Publishing what events have changed, where no section has to move for it.

use std::collections::BTreeSet;

use timeweave_model::{Breach, Violation};
use timeweave_store::{Publication, TermRow};
use timeweave_wire::v1;

use super::super::view::PRESENT;
use super::super::{Operations, Result, SYSTEM, View};
use crate::{AfterEvents, Caller, OperationError};

const LABEL: &str = "After enrolment events";

impl Operations {
    /// Publishes the present timetable, if the settings ask for that and it has news. One that no longer `fits` is
    /// published only for an add or a drop that does, so that one full section cannot hold up every other roster.
    ///
    /// Gives what to add to the outcome of the burst.
    pub(super) fn publish_present(&self, term: &TermRow, fits: bool) -> Result<String> {
        if self.events.after != AfterEvents::Publish || term.publication == 0 {
            return Ok(String::new());
        }
        let system = Caller::system(SYSTEM);
        let (then, now) = (self.view(&system, &term.name, "published")?, self.view(&system, &term.name, PRESENT)?);
        let has_news = match fits {
            true => then.enrolments() != now.enrolments() || then.meetings() != now.meetings(),
            false => has_a_change_that_fits(&then, &now),
        };
        if !has_news {
            return Ok(String::new());
        }
        let publish = |dry_run| {
            let (term, timetable, label) = (term.name.clone(), PRESENT.into(), LABEL.into());
            self.publish(&system, v1::PublishRequest { term, timetable, label, dry_run, ..Default::default() })
        };
        if publish(true)?.unplaced > 0 {
            return Ok("; the changes are not published: sections would lose their places".into());
        }
        match publish(false) {
            Ok(done) => Ok(format!("; the changes are published as {}", done.publication.unwrap_or_default().id)),
            // The reason may name students, and the status is not the registrar's alone.
            Err(OperationError::NotReady(_)) => {
                Ok("; the changes are not published: an edit since the last publication breaks hard rules".into())
            }
            Err(error) => Err(error),
        }
    }
}

/// Whether a publication only passed on what events had changed. Nobody has then accepted its faults.
pub(super) fn is_only_news(publication: &Publication) -> bool {
    publication.info.source == PRESENT && publication.info.created.as_ref().is_some_and(|stamp| stamp.who == SYSTEM)
}

fn has_a_change_that_fits(then: &View, now: &View) -> bool {
    let (term, before, after, none) = (now.version.term(), then.enrolments(), now.enrolments(), BTreeSet::new());
    let fits = |student: &str, section: &str| {
        let is_against = |violation: &Violation| match violation.breach {
            Breach::OverLimit(_) | Breach::OverSeats(_) => true,
            Breach::StudentClash(id) | Breach::Enrolment(id) => term.students[id].name == student,
            _ => false,
        };
        let mut against = now.outcome.verdict.violations.iter().filter(|violation| is_against(violation));
        !against.any(|violation| violation.sections.iter().any(|&id| term.sections[id].name == section))
    };
    before.iter().any(|(who, had)| !had.is_subset(after.get(who).unwrap_or(&none)))
        || after.iter().any(|(who, has)| has.difference(before.get(who).unwrap_or(&none)).any(|one| fits(who.0, one)))
}
