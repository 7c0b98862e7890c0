//! Why one name may rightly be on two classes at once.

use timeweave_model::{Breach, InstructorId, MeetingId, Sign};

use super::evidence::{About, Evidence, Pair, Reading, is_one_word};
use crate::tables::build::kinship::{self, Kinship};

/// A subject with this many instructors may well have two of one surname.
const LARGE_STAFF: usize = 15;
/// Nobody has this many clashes within a subject by mistake.
const COORDINATOR: usize = 3;
/// Of a team this large, even the first is seldom there.
const LARGE_TEAM: usize = 4;
/// Two classes of no more students than this can be taught from one doorway.
const FEW_STUDENTS: u32 = 20;

pub(super) fn namesakes(evidence: &Evidence, pair: Pair) -> Option<Reading> {
    let term = evidence.term;
    let is_surname = |who: InstructorId| {
        let name = &term.instructors[who].name;
        is_one_word(name) || (evidence.has_surnames && term.instructors.len() >= LARGE_STAFF && !name.contains(','))
    };
    let [x, y] = pair.map(|id| kinship::subject(term, term.meetings[id].sections[0]));
    let may_be_two = match evidence.kinship(pair) {
        Kinship::None if x != y => true,
        Kinship::None | Kinship::Subject => evidence.staff[&x].len() >= LARGE_STAFF && own(evidence, pair).is_none(),
        _ => false,
    };
    let who = evidence
        .shared_teachers(pair)
        .next()
        .filter(|_| may_be_two && evidence.shared_teachers(pair).all(is_surname))?;
    let text =
        format!("The file gives only the surname {}, so these may be different people.", term.instructors[who].name);
    Some(Reading { sign: Sign::Namesakes, about: About::Instructor(who, ""), text })
}

pub(super) fn reading(evidence: &Evidence, pair: Pair) -> Option<Reading> {
    let who = evidence.shared_teachers(pair).next()?;
    let (sign, why) = own(evidence, pair)?;
    let text = why.replace("NAME", &evidence.term.instructors[who].name);
    Some(Reading { sign, about: About::Instructor(who, why), text })
}

/// The reading, if the name is one person's.
fn own(evidence: &Evidence, pair: Pair) -> Option<(Sign, &'static str)> {
    let (kinship, in_step) = (evidence.kinship(pair), evidence.share_hours(pair));
    let is_related = kinship > Kinship::None;
    let is_roomless = pair.iter().any(|&id| evidence.room(id).is_none());
    let coordinates = |who: InstructorId| {
        let clashes = evidence.clashes[&Breach::InstructorClash(who)].iter();
        clashes.filter(|&&other| evidence.kinship(other) > Kinship::None).take(COORDINATOR).count() == COORDINATOR
    };
    // Whoever is named first on two unrelated classes is expected at both.
    let can_be_spared = |who: InstructorId, id: MeetingId| {
        let team = evidence.teachers(id);
        let has_own = team.iter().any(|other| !pair.iter().all(|&id| evidence.teachers(id).contains(other)));
        team.len() > 1 && (is_related || (has_own && (!evidence.leads(who, id) || team.len() >= LARGE_TEAM)))
    };
    let is_covered = |who: InstructorId| pair.iter().any(|&id| can_be_spared(who, id));
    Some(match () {
        () if is_roomless && in_step => (
            Sign::Together,
            "One has no room and they have the same hours, so NAME probably teaches them as one class.",
        ),
        () if is_related && evidence.shared_teachers(pair).all(coordinates) => (
            Sign::OfRecord,
            "NAME is on several classes of a subject at once, and so probably coordinates them while others teach. If \
             that is so of all their classes, list the name in reading.no_instructor.",
        ),
        () if kinship == Kinship::Course => {
            (Sign::OfRecord, "They are sections of one course, so NAME is probably its instructor of record.")
        }
        () if evidence.shared_teachers(pair).all(is_covered) => {
            (Sign::OfRecord, "NAME is one of a team, so somebody else probably takes the class.")
        }
        () if kinship >= Kinship::Twins && in_step => (
            Sign::Supervised,
            "They have the same hours and a like title or number, so NAME probably teaches one class in two rooms.",
        ),
        () if is_related && pair.iter().any(|&id| evidence.is_lab(id)) => {
            (Sign::OfRecord, "One is a lab or studio of the same subject, which an assistant may run for NAME.")
        }
        () if is_roomless && (is_related || pair.iter().any(|&id| is_nominal(evidence, id))) => {
            (Sign::OfRecord, "One has no room, so its hours may be nominal, or NAME may only supervise it.")
        }
        () if is_related && in_step && are_side_by_side(evidence, pair) => (
            Sign::Supervised,
            "They are small classes of one subject, with the same hours in one building, so NAME may take them together.",
        ),
        () if is_related && evidence.overlap_briefly(pair) => {
            (Sign::OneOff, "They are of one subject and overlap in a week or two only, so NAME may have arranged that.")
        }
        () => return None,
    })
}

/// A placement, a clinic or a project, which has hours and nobody to teach them.
fn is_nominal(evidence: &Evidence, id: MeetingId) -> bool {
    evidence.room(id).is_none() && (evidence.is_lab(id) || evidence.time(id).length() >= 6 * 60)
}

fn are_side_by_side(evidence: &Evidence, pair: Pair) -> bool {
    let term = evidence.term;
    let building = |id: MeetingId| {
        let room = &term.rooms[evidence.room(id)?];
        let letters = || {
            crate::spelling::words(&room.name).into_iter().find(|word| word.len() > 1 && word.parse::<u32>().is_err())
        };
        room.building.map(|building| term.buildings[building].to_lowercase()).or_else(letters)
    };
    let ([x, y], sizes) = (pair.map(building), pair.map(|id| term.seats_needed(id)));
    x.is_some() && x == y && !sizes.contains(&0) && sizes[0].saturating_add(sizes[1]) <= FEW_STUDENTS
}
