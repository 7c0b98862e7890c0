//! Publishing, which checks once more against what is published now.

use std::collections::BTreeSet;

use timeweave_bus::lock;
use timeweave_model::{Instance, MeetingId, Timetable, Violation, counted};
use timeweave_report::Feed;
use timeweave_report::effects::requests_lost;
use timeweave_store::{Step, TermRow, Transaction, bookings, named};
use timeweave_wire::v1;

use super::catalog::department_name;
use super::days::ClosureRows;
use super::drafts::check_revision;
use super::edits::describe;
use super::merge::{Claim, Ground, Merged, added, is_of_students, published, score};
use super::rulings::spare_ruled;
use super::version::edits_from_wire;
use super::view::{Found, find};
use super::weigh::lost_courses;
use super::{MOST_LISTED, Operations, Result, check_note, find_term, same_term, some_lines};
use crate::{Caller, OperationError, Permission};

/// A publication that has been checked.
struct Checked {
    term: TermRow,
    source: String,
    department: String,
    what_if: Vec<v1::Edit>,
    step: Step,
    /// Its calendar events, each as its UID and its text.
    events: Vec<(String, String)>,
    moves: ClosureRows,
    answer: v1::PublishResponse,
}

impl Operations {
    /// Publishes a draft or `present`, or restores an earlier publication.
    pub fn publish(&self, caller: &Caller, request: v1::PublishRequest) -> Result<v1::PublishResponse> {
        caller.need(Permission::Schedule)?;
        check_note(&request.label)?;
        let _turn = (!request.dry_run).then(|| lock(&self.memory.publishing));
        let Checked { term, source, department, what_if, mut step, events, moves, mut answer } =
            self.store.read(|tx| self.check_publication(tx, caller, &request))?;
        if request.dry_run {
            answer.obstacles.truncate(MOST_LISTED);
            return Ok(answer);
        }
        if !answer.obstacles.is_empty() {
            let lines = some_lines(answer.obstacles.into_iter().map(|obstacle| obstacle.message));
            let mend = "Move what is in the way, or bring the draft up to date, and publish again.";
            return Err(OperationError::NotReady(format!(
                "{source} cannot be published as things stand:\n{lines}\n{mend}"
            )));
        }
        self.store.write(|tx| {
            let (now, stamp) = (same_term(tx, &term)?, caller.stamp().of(&department));
            // Another process on the same folder may have published. A version that came meanwhile is simply a later
            // one.
            if now.publication != term.publication
                || (!(what_if.is_empty() && moves.is_empty()) && now.version != term.version)
            {
                return Err(OperationError::Stale("the term changed during the check; publish again".into()));
            }
            if !what_if.is_empty() {
                let note = describe(&edits_from_wire(what_if.iter().cloned())?);
                step.version = tx.add_edits(term.id, &what_if, &stamp, &note)?.number;
            }
            step.version = moves.keep(tx, &term, step.version, &stamp)?;
            answer.publication = Some(tx.publish(term.id, &step, &source, &request.label, &stamp)?.info);
            tx.revise_events(term.id, &events, &stamp)?;
            Ok(answer)
        })
    }

    fn check_publication(&self, tx: &Transaction, caller: &Caller, request: &v1::PublishRequest) -> Result<Checked> {
        let term = find_term(tx, &request.term)?;
        let found = find(tx, caller, &term, &request.timetable)?;
        let (info, department, what_if) = (found.info(&term), found.part_for(caller), found.what_if().to_vec());
        check_revision(&info, request.if_revision)?;
        if !what_if.is_empty() {
            if !request.with_edits && !request.dry_run {
                let mend = "to make those too, publish it with its edits";
                return Err(OperationError::NotReady(format!(
                    "{} is a what-if, with edits of its own; {mend}",
                    info.id
                )));
            }
            self.check_edits(tx, caller, &term, &[], &edits_from_wire(what_if.iter().cloned())?, !request.with_edits)?;
        }
        let version = self.read_version(tx, term.id, term.version, &what_if)?;
        let mut ground = Ground::new(tx, term.id, &version, term.publication, &department, caller.sees_students())?;
        if let Found::Draft(_) = found {
            ground.term.move_around_closures();
        }
        let mut proposal = found.proposal(tx, term.id, &version, &ground)?;
        if request.replace {
            proposal.claim = Claim::Everything;
        }
        let may_choose = proposal.may_choose;
        let merged = ground.merge(tx, term.id, &version, proposal)?;
        let booked = match published(tx, term.id, term.publication)? {
            Some(stored) => bookings(version.term(), &stored),
            None => ground.present.clone(),
        };
        let timetable = &merged.outcome.timetable;
        // A publication is scored as the whole campus, whoever makes it.
        let mut campus = Ground::new(tx, term.id, &version, term.publication, "", true)?;
        let moves = ClosureRows::of(&ground.term, timetable);
        moves.add_to(&mut campus.term);
        let step = Step {
            timetable: named(version.term(), timetable),
            version: version.number,
            base: term.publication,
            score: score(&campus.term, &campus.term.outcome(timetable.clone())),
            pinned: Vec::new(),
        };
        let events = Feed::of(&campus.term, timetable, &term.uid).map(Feed::into_events).unwrap_or_default();
        let mut answer = judge(&ground, &booked, &merged);
        let lost = requests_lost(&ground.term, (term.publication > 0).then_some(&ground.present), timetable);
        answer.requests_lost = lost.try_into().unwrap_or(u32::MAX);
        spare_ruled(tx, term.id, &ground.term, &merged.outcome, &mut answer.obstacles)?;
        if !request.replace {
            let conflicts = merged.conflicts.iter().map(|conflict| conflict.obstacle(&ground.term, &ground.present));
            answer.obstacles.splice(..0, conflicts);
            // A run chose its times for its students, so another run can often keep what the two drafts would cost them.
            let unabridged = merged.unabridged.as_ref().filter(|_| !info.run_id.is_empty() && !may_choose);
            let lost = unabridged.map(|before| lost_courses(&ground.term, [before], timetable)).unwrap_or_default();
            answer.obstacles.extend(lost.into_iter().map(|v1::LostCourse { course, students }| v1::Violation {
                rule: "course lost".into(),
                sections: Vec::new(),
                message: format!(
                    "{} would lose {course} to what has been published since",
                    counted(students, "student")
                ),
            }));
            answer.obstacles.extend(ground.rosters(&version).dropped(timetable).map(|(student, section)| {
                let (student, section) =
                    (&ground.term.students[student].name, ground.term.sections[section].name.clone());
                let message = format!("{student} is enrolled in {section} and would be dropped; --replace allows that");
                v1::Violation { rule: "enrolled student dropped".into(), sections: vec![section], message }
            }));
        }
        Ok(Checked { term, source: info.id, department, what_if, step, events, moves, answer })
    }
}

/// `booked` has the places that are really published, without those that edits have given since.
fn judge(ground: &Ground, booked: &Timetable, Merged { outcome, kept, .. }: &Merged) -> v1::PublishResponse {
    let (term, timetable, verdict) = (&ground.term, &outcome.timetable, &outcome.verdict);
    let moved: Vec<_> =
        term.meetings.indices().filter(|&id| timetable.placements[id] != booked.placements[id]).collect();
    let of_places = added(term, booked, verdict.violations.iter().filter(|one| !is_of_students(one)));
    let broken = of_places.into_iter().chain(ground.added_for_students(verdict)).map(|one| obstacle(term, one, &moved));
    let trespasses = moved.iter().filter(|&&id| !term.meetings[id].held).filter_map(|&id| {
        let room = timetable.placements[id]?.room.filter(|&room| term.meetings[id].present_room != Some(room))?;
        let (name, owner) = (term.meeting_name(id), department_name(term, term.rooms[room].department));
        (!term.scope.opens(term, room)).then(|| v1::Violation {
            rule: "room of another department".into(),
            sections: term.meetings[id].sections.iter().map(|&one| term.sections[one].name.clone()).collect(),
            message: format!("{name} is in {}, which is {owner}'s", term.rooms[room].name),
        })
    });
    let sections = |meetings: &mut dyn Iterator<Item = &MeetingId>| {
        meetings.flat_map(|&id| &term.meetings[id].sections).collect::<BTreeSet<_>>().len() as u32
    };
    v1::PublishResponse {
        publication: None,
        obstacles: broken.chain(trespasses).collect(),
        changed: sections(&mut moved.iter()),
        unplaced: sections(&mut moved.iter().filter(|&&id| booked.holds(term, id) && !timetable.holds(term, id))),
        kept: sections(&mut kept.iter()),
        requests_lost: 0,
    }
}

/// A violation, with the published booking that is in the way if there is one.
fn obstacle(term: &Instance, violation: &Violation, moved: &[MeetingId]) -> v1::Violation {
    let standing: Vec<_> = violation.meetings.iter().filter(|id| moved.binary_search(id).is_err()).collect();
    let mut message = violation.message.clone();
    if let ([booking], [_, _]) = (&standing[..], &violation.meetings[..]) {
        let owner = term.meetings[**booking].sections.iter().find_map(|&section| term.sections[section].department);
        let owner = owner.map(|id| format!(", of {}", term.departments[id])).unwrap_or_default();
        message += &format!("; the booking in the way is {}{owner}", term.meeting_name(**booking));
    }
    let sections = violation.sections.iter().map(|&section| term.sections[section].name.clone()).collect();
    v1::Violation { rule: term.breach_name(violation.breach).to_owned(), sections, message }
}
