//! Making, changing and discarding drafts.

use std::sync::Arc;

use timeweave_ingest::find_section;
use timeweave_model::Timetable;
use timeweave_store::{Draft, NewDraft, Step, TermRow, Transaction, named};
use timeweave_wire::v1;

use super::merge::{Ground, score};
use super::view::{Found, find};
use super::{Operations, Result, View, check_note, find_term, same_term};
use crate::{Caller, OperationError, Permission};

/// A draft as somebody found it, to be changed only if nobody else has changed it since.
pub(super) struct Opened {
    term: TermRow,
    draft: Draft,
    pub view: Arc<View>,
}

impl Operations {
    /// Copies a timetable as a new draft. A department's copy covers its own part.
    pub fn create_draft(&self, caller: &Caller, request: v1::LabelRequest) -> Result<v1::TimetableInfo> {
        caller.need(Permission::Schedule)?;
        check_note(&request.label)?;
        let (term, source, draft, step, department) = self.store.read::<_, OperationError>(|tx| {
            let term = find_term(tx, &request.term)?;
            let found = find(tx, caller, &term, &request.timetable)?;
            let (department, source) = (found.part_for(caller), found.info(&term));
            let version = self.read_version(tx, term.id, term.version, found.what_if())?;
            let mut ground = Ground::new(tx, term.id, &version, term.publication, &department, true)?;
            ground.term.move_around_closures();
            let outcome = ground.merge(tx, term.id, &version, found.proposal(tx, term.id, &version, &ground)?)?.outcome;
            let step = Step {
                timetable: named(version.term(), &outcome.timetable),
                version: version.number,
                base: term.publication,
                score: score(&ground.term, &outcome),
                pinned: source.pinned,
            };
            let findings = if let Found::Draft(draft) = &found { draft.findings.clone() } else { Default::default() };
            let draft =
                NewDraft { label: request.label, what_if: found.what_if().to_vec(), findings, run: String::new() };
            Ok((term, source.id, draft, step, department))
        })?;
        self.store.write(|tx| {
            let stamp = caller.stamp().of(&department);
            let info = tx.create_draft(same_term(tx, &term)?.id, draft, step, &stamp)?.info;
            tx.record(term.id, &stamp, &format!("copied {source} as {}", info.id))?;
            Ok(info)
        })
    }

    /// Gives a draft another label.
    pub fn rename_draft(&self, caller: &Caller, request: v1::LabelRequest) -> Result<v1::TimetableInfo> {
        check_note(&request.label)?;
        self.change_draft(caller, &request.term, &request.timetable, 0, "renamed", |tx, term, draft| {
            Ok(tx.rename_draft(term.id, &draft, &request.label)?)
        })
    }

    /// Removes a draft.
    pub fn discard_draft(&self, caller: &Caller, request: v1::TimetableRequest) -> Result<v1::TimetableInfo> {
        self.change_draft(caller, &request.term, &request.timetable, 0, "discarded", |tx, term, draft| {
            Ok(tx.discard_draft(term.id, draft.number).map(|()| draft)?)
        })
    }

    /// Takes back a draft's last move or pin.
    pub fn undo(&self, caller: &Caller, request: v1::StepRequest) -> Result<v1::TimetableInfo> {
        let v1::StepRequest { term, timetable, if_revision } = &request;
        self.change_draft(caller, term, timetable, *if_revision, "undid a change to", |tx, term, draft| {
            match draft.info.undoable {
                0 => Err(OperationError::NotReady(format!("{} has nothing to undo", draft.info.id))),
                _ => Ok(tx.go(term.id, &draft, -1)?),
            }
        })
    }

    /// Takes back the last [`Operations::undo`].
    pub fn redo(&self, caller: &Caller, request: v1::StepRequest) -> Result<v1::TimetableInfo> {
        let v1::StepRequest { term, timetable, if_revision } = &request;
        self.change_draft(caller, term, timetable, *if_revision, "redid a change to", |tx, term, draft| {
            match draft.info.redoable {
                0 => Err(OperationError::NotReady(format!("{} has nothing to redo", draft.info.id))),
                _ => Ok(tx.go(term.id, &draft, 1)?),
            }
        })
    }

    /// Holds sections where they are in a draft, or lets them go.
    pub fn pin(&self, caller: &Caller, request: v1::PinRequest) -> Result<v1::TimetableInfo> {
        let opened = self.open_draft(caller, &request.term, &request.timetable, request.if_revision)?;
        let (view, mut pinned) = (&opened.view, opened.draft.info.pinned.clone());
        if request.sections.is_empty() {
            return Err(OperationError::Invalid("there are no sections; name at least one".into()));
        }
        pinned.retain(|name| !request.sections.contains(name));
        for name in &request.sections {
            if request.unpin && opened.draft.info.pinned.contains(name) {
                continue;
            }
            let id = find_section(&view.term, name, "the pin")?;
            view.term.sections[id].meetings.iter().try_for_each(|&meeting| view.check_own(meeting))?;
            if !request.unpin && !view.outcome.timetable.holds_section(&view.term, id) {
                return Err(OperationError::NotReady(format!("{name} has no place to be pinned to; place it first")));
            }
            pinned.extend((!request.unpin).then(|| name.clone()));
        }
        pinned.sort_unstable();
        pinned.dedup();
        let what = format!("{} {} in", if request.unpin { "unpinned" } else { "pinned" }, few(&request.sections));
        self.add_step(caller, &opened, view.outcome.timetable.clone(), pinned, &what)
    }

    pub(super) fn open_draft(&self, caller: &Caller, term: &str, name: &str, if_revision: u32) -> Result<Opened> {
        caller.need(Permission::Schedule)?;
        self.store.read(|tx| {
            let term = find_term(tx, term)?;
            let draft = find_draft(tx, caller, &term, name, if_revision)?;
            let view = self.view_of(tx, caller, &term, &Found::Draft(draft.clone().into()))?;
            Ok(Opened { term, draft, view })
        })
    }

    /// Gives a draft a new timetable of its view's term, and new pins.
    pub(super) fn add_step(
        &self,
        caller: &Caller,
        Opened { term, draft, view }: &Opened,
        mut timetable: Timetable,
        pinned: Vec<String>,
        what: &str,
    ) -> Result<v1::TimetableInfo> {
        view.kept_rosters().keep(&mut timetable, false);
        let step = Step {
            timetable: named(view.version.term(), &timetable),
            version: view.version.number,
            base: term.publication,
            score: score(&view.instance, &view.instance.outcome(timetable)),
            pinned,
        };
        self.change_draft(caller, &term.name, &draft.info.id, draft.info.revision, what, |tx, _, draft| {
            Ok(tx.add_step(same_term(tx, term)?.id, &draft, step)?)
        })
    }

    /// `what` is the history's line, up to the draft's name.
    fn change_draft(
        &self,
        caller: &Caller,
        term: &str,
        name: &str,
        if_revision: u32,
        what: &str,
        change: impl FnOnce(&Transaction, &TermRow, Draft) -> Result<Draft>,
    ) -> Result<v1::TimetableInfo> {
        caller.need(Permission::Schedule)?;
        self.store.write(|tx| {
            let term = find_term(tx, term)?;
            let info = change(tx, &term, find_draft(tx, caller, &term, name, if_revision)?)?.info;
            tx.record(term.id, &caller.stamp(), &format!("{what} {}", info.id))?;
            Ok(info)
        })
    }
}

impl Found {
    /// The department whose part of this the caller would take, or nothing for the whole campus.
    pub(super) fn part_for(&self, caller: &Caller) -> String {
        if let Self::Draft(draft) = self { draft.info.department.clone() } else { caller.department.clone() }
    }
}

impl View {
    pub(super) fn check_own(&self, meeting: timeweave_model::MeetingId) -> Result<()> {
        if self.may_move(meeting) {
            return Ok(());
        }
        let (name, department) =
            (self.term.meeting_name(meeting), self.scope.department.as_deref().unwrap_or_default());
        Err(OperationError::Forbidden(format!(
            "{name} is not {department}'s alone; ask its department or the registrar"
        )))
    }
}

fn find_draft(tx: &Transaction, caller: &Caller, term: &TermRow, name: &str, if_revision: u32) -> Result<Draft> {
    let Found::Draft(draft) = find(tx, caller, term, name)? else {
        return Err(OperationError::Invalid(format!("only a draft can be changed; copy {name} as one first")));
    };
    check_revision(&draft.info, if_revision).map(|()| *draft)
}

pub(super) fn check_revision(info: &v1::TimetableInfo, if_revision: u32) -> Result<()> {
    if [0, info.revision].contains(&if_revision) {
        return Ok(());
    }
    Err(OperationError::Stale(format!("somebody has changed {} meanwhile; look at it again", info.id)))
}

/// `A`, or `A and 3 more`.
pub(super) fn few(names: &[String]) -> String {
    match names {
        [] => "nothing".into(),
        [only] => only.clone(),
        [first, others @ ..] => format!("{first} and {} more", others.len()),
    }
}
