//! What has changed in a term since the timetable that a view is compared with.

use timeweave_model::Timetable;
use timeweave_report::internal::Revisions;
use timeweave_store::resolve_in;

use super::{Operations, Result, View, find_term};

impl Operations {
    /// Since the publication before the view's timetable, or with none since the files.
    pub(super) fn revisions(&self, term: &str, view: &View) -> Result<Revisions> {
        let after = (&**view.version.term(), &view.outcome.timetable);
        self.store.read(|tx| {
            let term = find_term(tx, term)?;
            let base = if view.info.id.starts_with("publication-") { view.info.base } else { term.publication };
            let Some(publication) = tx.publication(term.id, base)? else {
                let given = &view.version.files.reading.term;
                return Ok(Revisions::between((given, &Timetable::present(given)), after));
            };
            let version = self.read_version(tx, term.id, publication.info.version, &[])?;
            let timetable = resolve_in(version.term(), &tx.timetable(term.id, &publication.timetable)?);
            Ok(Revisions::between((version.term(), &timetable), after))
        })
    }
}
