//! A stored timetable as one caller may see it.

use std::sync::{Arc, OnceLock};

use timeweave_ingest::Edit;
use timeweave_model::{Impossibility, Instance, MeetingId, Outcome, RoomId, Scope, Term, Timetable};
use timeweave_repair::Alternatives;
use timeweave_report::{Assessment, Summary};
use timeweave_store::{Draft, Publication, TermId, TermRow, Transaction, resolve_in};
use timeweave_wire::store::Findings;
use timeweave_wire::v1;

use super::effects::Workings;
use super::merge::{Claim, Ground, Proposal, scope_of, score};
use super::rosters::Rosters;
use super::rulings::{Ruling, rulings};
use super::{Operations, Result, SYSTEM, Version, cut, find_term};
use crate::{Caller, OperationError, Permission};

pub(super) const PRESENT: &str = "present";

/// A timetable with its term, and nothing in either that its caller may not see.
pub struct View {
    /// The term. Its present timetable is what is published, or for a publication the one before.
    pub term: Term,
    /// The same, with what a term cannot hold.
    #[doc(hidden)]
    pub instance: Instance,
    /// The timetable, its verdict, and what still holds of its run's findings.
    pub outcome: Outcome,
    /// What it is, with the version and the score of this view.
    pub info: v1::TimetableInfo,
    /// Whether the students have their names. If not, no list of students is to be shown.
    pub shows_students: bool,
    /// How long its run took, if it had one.
    pub seconds: f64,
    /// The part that its caller may change in it.
    pub(super) scope: Scope,
    pub(super) version: Arc<Version>,
    pub(super) alternatives: OnceLock<Alternatives>,
    pub(super) findings: OnceLock<Vec<timeweave_model::Finding>>,
    summary: OnceLock<Assessment>,
    pub(super) workings: Workings,
    pub(super) rulings: Vec<Ruling>,
}

/// All that a view depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub term: TermId,
    id: String,
    revision: u32,
    version: u32,
    publication: u32,
    /// For the published timetable, the version that brought the latest files.
    dated_by: Option<u32>,
    department: String,
    shows_students: bool,
    rulings: usize,
}

/// What the name of a timetable stands for.
pub(super) enum Found {
    Present,
    Draft(Box<Draft>),
    Publication(Box<Publication>),
}

impl View {
    /// Its figures, worked out once.
    pub fn summary(&self) -> &Summary {
        self.assessment()
    }

    /// The same with its doubts and its worklist.
    #[doc(hidden)]
    pub fn assessment(&self) -> &Assessment {
        self.summary.get_or_init(|| Assessment::new(&self.instance, &self.outcome, self.seconds))
    }

    /// Whether the caller owns all that an edit would change.
    pub fn may_edit(&self, caller: &Caller, edit: &Edit) -> bool {
        let is_own = || self.version.edited.departments(edit) == [&*caller.department];
        caller.may(Permission::Manage) || (caller.may(Permission::Schedule) && is_own())
    }

    /// Whether a meeting is in the part that the caller may move.
    pub fn may_move(&self, meeting: MeetingId) -> bool {
        !self.term.meetings[meeting].held && self.scope.covers(&self.term, meeting)
    }

    /// Whether the caller may move a meeting into a room.
    pub fn may_use(&self, room: RoomId) -> bool {
        self.scope.opens(&self.term, room)
    }

    pub(super) fn kept_rosters(&self) -> Rosters<'_> {
        Rosters { term: &self.term, given: self.version.term() }
    }
}

impl Operations {
    /// A timetable of a term, by the name that `timetables.proto` describes.
    pub fn view(&self, caller: &Caller, term: &str, timetable: &str) -> Result<Arc<View>> {
        caller.need(Permission::Read)?;
        self.store.read(|tx| {
            let term = find_term(tx, term)?;
            self.view_of(tx, caller, &term, &find(tx, caller, &term, timetable)?)
        })
    }

    pub(super) fn view_of(
        &self,
        tx: &Transaction,
        caller: &Caller,
        term: &TermRow,
        found: &Found,
    ) -> Result<Arc<View>> {
        let mut info = found.info(term);
        let (version, publication, part) = match found {
            Found::Publication(_) => (info.version, info.base, ""),
            _ => (term.version, term.publication, &*info.department),
        };
        let (part, shows_students) = (part.to_owned(), caller.sees_students());
        let department = if part.is_empty() { caller.department.clone() } else { part.clone() };
        let (id, revision, scope) = (info.id.clone(), info.revision, scope_of(&department));
        let is_published = matches!(found, Found::Publication(one) if one.number == term.publication);
        let dated_by = is_published.then(|| tx.sources(term.id, term.version)).transpose()?.map(|(origin, _)| origin);
        let rulings = rulings(tx, term.id)?;
        let key = Key {
            term: term.id,
            id,
            revision,
            version,
            publication,
            dated_by,
            department,
            shows_students,
            rulings: rulings.len(),
        };
        self.memory.views.get(key, || {
            let version = self.read_version(tx, term.id, version, found.what_if())?;
            let mut ground = Ground::new(tx, term.id, &version, publication, &part, shows_students)?;
            if let Found::Draft(_) = found {
                ground.term.move_around_closures();
            } else if is_published && let Some(latest) = self.latest_diary(tx, term)? {
                ground.term.additions_mut().diary_mut().follow(&latest);
            }
            let proposal = found.proposal(tx, term.id, &version, &ground)?;
            let mut outcome = match found {
                Found::Draft(_) => ground.merge(tx, term.id, &version, proposal)?.outcome,
                _ => ground.term.outcome(proposal.timetable),
            };
            let mut seconds = 0.0;
            if let Found::Draft(draft) = found {
                seconds = draft.findings.seconds;
                recall(&draft.findings, &version, shows_students, &mut outcome);
            }
            (info.version, info.score) = (version.number, Some(score(&ground.term, &outcome)));
            let (term, instance) = (Term::clone(&ground.term), ground.term);
            let (alternatives, summary) = (OnceLock::new(), OnceLock::new());
            Ok(Arc::new(View {
                term,
                instance,
                outcome,
                info,
                shows_students,
                seconds,
                scope,
                version,
                alternatives,
                findings: OnceLock::new(),
                summary,
                workings: Workings::default(),
                rulings,
            }))
        })
    }
}

/// Finds a timetable that the caller may see.
pub(super) fn find(tx: &Transaction, caller: &Caller, term: &TermRow, name: &str) -> Result<Found> {
    let number = |prefix| name.strip_prefix(prefix).and_then(|number: &str| number.parse::<u32>().ok());
    let found = if let Some(number) = number("publication-").or((name == "published").then_some(term.publication)) {
        tx.publication(term.id, number)?.map(|publication| Found::Publication(publication.into()))
    } else if let Some(number) = number("draft-") {
        caller.need(Permission::Schedule)?;
        match tx.draft(term.id, number)? {
            Some(draft) if !caller.acts_for(&draft.info.department) => {
                return Err(OperationError::Forbidden(format!("draft-{number} is not {}'s", caller.department)));
            }
            draft => draft.map(|draft| Found::Draft(draft.into())),
        }
    } else if name == PRESENT {
        caller.need(Permission::Schedule)?;
        Some(Found::Present)
    } else {
        let mend = "write `published`, `present`, or one such as `draft-7` or `publication-3`";
        return Err(OperationError::Invalid(format!("`{}` names no timetable; {mend}", cut(name))));
    };
    found.ok_or_else(|| {
        OperationError::NotFound(match name {
            "published" => format!("nothing of `{}` has been published yet", term.name),
            _ => format!("`{}` has no {}; `timeweave timetable list` shows what it has", term.name, cut(name)),
        })
    })
}

impl Found {
    pub fn info(&self, term: &TermRow) -> v1::TimetableInfo {
        match self {
            Self::Present => v1::TimetableInfo { id: PRESENT.into(), base: term.publication, ..Default::default() },
            Self::Draft(draft) => draft.info.clone(),
            Self::Publication(publication) => publication.info.clone(),
        }
    }

    pub fn what_if(&self) -> &[v1::Edit] {
        if let Self::Draft(draft) = self { &draft.what_if } else { &[] }
    }

    pub fn proposal(&self, tx: &Transaction, id: TermId, version: &Version, ground: &Ground) -> Result<Proposal> {
        let (hash, base, claim, made_on) = match self {
            Self::Present => return Ok(ground.unchanged()),
            Self::Draft(draft) => {
                let claim = if draft.findings.is_whole { Claim::Unchallenged } else { Claim::Nothing };
                (&draft.timetable, draft.info.base, claim, draft.info.version)
            }
            Self::Publication(old) => (&old.timetable, old.number, Claim::Everything, old.info.version),
        };
        let timetable: Timetable = resolve_in(version.term(), &tx.timetable(id, hash)?);
        let is_automatic = |draft: &Draft| draft.info.created.as_ref().is_some_and(|stamp| stamp.who == SYSTEM);
        let may_choose = matches!(self, Self::Draft(draft) if is_automatic(draft));
        Ok(Proposal { timetable, base, claim, is_outdated: made_on != version.number, may_choose })
    }
}

/// Adds what a run found, as far as it still holds.
fn recall(findings: &Findings, version: &Version, shows_students: bool, outcome: &mut Outcome) {
    if findings.version != version.number {
        return;
    }
    // The notes quote the input, and so may name students.
    outcome.notes = if shows_students { findings.notes.clone() } else { Vec::new() };
    outcome.first_feasible_seconds = findings.first_feasible_seconds;
    // A bound is on the run's own costs, which a later move, publication or mode may make other than these.
    if findings.cost == outcome.verdict.cost() {
        outcome.lower_bound = findings.lower_bound;
    }
    let (term, verdict) = (version.term(), &outcome.verdict);
    let is_open = |id| verdict.unplaced.contains(id) || verdict.violations.iter().any(|one| one.sections.contains(id));
    let sets = findings.impossible.iter().map(|set| Impossibility {
        sections: set.sections.iter().filter_map(|name| term.sections.position(|one| one.name == *name)).collect(),
        message: set.message.clone(),
    });
    let sets: Vec<_> = sets.collect();
    outcome.impossible = sets.iter().filter(|set| set.sections.iter().any(is_open)).cloned().collect();
}
