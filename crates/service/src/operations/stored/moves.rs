//! Moving a section by hand: where it could go, what a move would do, and the move.

use std::sync::Arc;

use timeweave_repair::Alternatives;
use timeweave_wire::v1;

use super::drafts::few;
use super::solve::pinned;
use super::{Operations, Result, View};
use crate::{Caller, OperationError, Permission, alternatives};

/// The most other places that one answer has, besides the one for each time.
const MOST_OFFERS: u32 = 100;

impl Operations {
    /// Every time that a meeting could take, and its best other places.
    pub fn list_alternatives(
        &self,
        caller: &Caller,
        request: v1::ListAlternativesRequest,
    ) -> Result<v1::MeetingAlternatives> {
        caller.need(Permission::Schedule)?;
        let (view, meeting) =
            (self.view(caller, &request.term, &request.timetable)?, request.meeting.unwrap_or_default());
        view.check_movable(&meeting)?;
        alternatives::list(view.alternatives(), &meeting, request.count.min(MOST_OFFERS))
    }

    /// What a move would do. Nothing changes.
    pub fn preview_move(&self, caller: &Caller, request: v1::PreviewMoveRequest) -> Result<v1::MovePreview> {
        caller.need(Permission::Schedule)?;
        let (view, meeting) =
            (self.view(caller, &request.term, &request.timetable)?, request.meeting.unwrap_or_default());
        let to = request.to.unwrap_or_default();
        view.check_move(&meeting, Some(&to))?;
        alternatives::preview(view.alternatives(), &meeting, &to)
    }

    /// Makes a move, or a chain of them, in a draft.
    pub fn apply_moves(&self, caller: &Caller, request: v1::ApplyMovesRequest) -> Result<v1::TimetableInfo> {
        let opened = self.open_draft(caller, &request.term, &request.timetable, request.if_revision)?;
        let (view, mut names) = (&opened.view, Vec::new());
        if request.moves.is_empty() {
            return Err(OperationError::Invalid("there are no moves; give at least one".into()));
        }
        for step in &request.moves {
            let meeting = step.meeting.clone().unwrap_or_default();
            view.check_move(&meeting, step.to.as_ref())?;
            names.push(meeting.section);
        }
        let timetable = alternatives::apply(view.alternatives(), &request.moves)?;
        self.add_step(caller, &opened, timetable, view.info.pinned.clone(), &format!("moved {} in", few(&names)))
    }
}

impl View {
    /// Made when it is first needed.
    #[doc(hidden)]
    pub fn alternatives(&self) -> &Alternatives {
        self.alternatives.get_or_init(|| Alternatives::of(Arc::new(self.movable()), &self.outcome.timetable))
    }

    /// Its term, in which what is pinned or outside the caller's part is fixed.
    pub(super) fn movable(&self) -> timeweave_model::Instance {
        let (mut term, timetable) = (self.instance.clone(), &self.outcome.timetable);
        if term.scope.is_whole() {
            term.hold_all_but(&self.scope);
        }
        for id in pinned(&self.instance, &self.info.pinned) {
            term.pin(id, timetable);
        }
        term.keep_to_limits();
        term
    }

    pub(super) fn check_movable(&self, name: &v1::MeetingName) -> Result<timeweave_model::MeetingId> {
        let id = alternatives::meeting(&self.term, name)?;
        self.check_own(id)?;
        if pinned(&self.term, &self.info.pinned).contains(&id) {
            return Err(OperationError::NotReady(format!("{} is pinned; unpin it first", self.term.meeting_name(id))));
        }
        Ok(id)
    }

    fn check_move(&self, name: &v1::MeetingName, to: Option<&v1::Position>) -> Result<()> {
        let id = self.check_movable(name)?;
        let room = to.and_then(|to| timeweave_ingest::find_room(&self.term, &to.room, "").ok());
        match room.filter(|&room| !self.may_use(room) && self.term.meetings[id].present_room != Some(room)) {
            Some(room) => Err(OperationError::Forbidden(format!(
                "{} is another department's; choose one of your own, or one that is shared",
                self.term.rooms[room].name
            ))),
            None => Ok(()),
        }
    }
}
