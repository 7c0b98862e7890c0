//! Why two classes may rightly be in one room at once.

use timeweave_model::{Breach, RoomId, Sign};

use super::evidence::{About, Evidence, Pair, Reading};
use crate::tables::build::cross_lists::{differ_in_listed_weeks, same_title};
use crate::tables::build::kinship::{self, Kinship};
use crate::tables::field::Field;

/// So many labs at once are in a hall that is meant for it.
const STUDIO: usize = 3;
/// So many classes of any kind at once are in no room at all.
const PLACEHOLDER: usize = 8;

pub(super) fn reading(evidence: &Evidence, room: RoomId, pair: Pair) -> Option<Reading> {
    let (name, kinship) = (&evidence.term.rooms[room].name, evidence.kinship(pair));
    let of_room = |sign, text| Some(Reading { sign, about: About::Room(room), text });
    let campuses = pair.map(|id| evidence.draft(id).entry.row.text(Field::Campus));
    if evidence.basis.sites.is_in_doubt(room) && campuses[0] != campuses[1] {
        let text = format!(
            "They are on different campuses, so `{name}` may be two rooms. If it is, list each with its campus."
        );
        return of_room(Sign::TwoRooms, text);
    }
    let crowd = evidence.crowd(Breach::RoomClash(room), pair);
    let are_labs = pair.iter().all(|&id| evidence.is_lab(id));
    if crowd >= PLACEHOLDER && !are_labs && kinship < Kinship::Twins {
        let text = format!(
            "{name} holds {crowd} or more classes at once, so it is probably no single room. If it is not, list it in \
             reading.no_room."
        );
        return of_room(Sign::SharedRoom, text);
    }
    let shared =
        || of_room(Sign::SharedRoom, format!("{name} is probably a lab or studio that holds several classes at once."));
    if are_labs && crowd >= STUDIO {
        return shared();
    }
    if let Some(why) = meeting_as_one(evidence, pair, kinship) {
        let text = format!("They probably meet as one class: {why}.");
        return Some(Reading { sign: Sign::Together, about: evidence.courses(pair), text });
    }
    match kinship {
        Kinship::None => None,
        _ if are_labs => shared(),
        _ if evidence.overlap_briefly(pair) => Some(Reading {
            sign: Sign::OneOff,
            about: evidence.courses(pair),
            text:
                "They are of one subject and overlap in a week or two only, so they may share the room on those dates."
                    .to_owned(),
        }),
        _ => None,
    }
}

/// Why they seem to be one class, if they do.
fn meeting_as_one(evidence: &Evidence, pair: Pair, kinship: Kinship) -> Option<&'static str> {
    let [a, b] = pair.map(|id| &evidence.term.meetings[id]);
    let unnamed = [a, b].iter().filter(|meeting| meeting.instructors.is_empty()).count();
    if a.sections.iter().any(|section| b.sections.contains(section)) {
        return Some("they are rows of one section");
    }
    if evidence.shared_teachers(pair).next().is_some() && (kinship > Kinship::None || evidence.share_hours(pair)) {
        return Some("one person teaches both, in one room");
    }
    if !evidence.share_hours(pair) {
        return None;
    }
    let is_alike = |&&other: &&Pair| evidence.courses(other) == evidence.courses(pair) && evidence.share_hours(other);
    let rooms = evidence.clashes.iter().filter(|(breach, _)| matches!(breach, Breach::RoomClash(_)));
    let is_repeated = || {
        let others = rooms.flat_map(|(_, pairs)| pairs).filter(is_alike);
        // The several meetings of two sections that are booked into one room are one mistake.
        others
            .map(|other| other.map(|id| evidence.term.meetings[id].sections[0]))
            .any(|[x, y]| ![x, y].iter().any(|section| a.sections.contains(section) || b.sections.contains(section)))
    };
    let has_umbrella = pair.iter().any(|&id| kinship::is_umbrella(evidence.term, evidence.draft(id)));
    let [x, y] = pair.map(|id| evidence.draft(id));
    match kinship {
        Kinship::Course => Some("they are sections of one course, with the same room and hours"),
        Kinship::Partners => Some("they have the same room and hours, and their courses share another meeting"),
        Kinship::Twins if unnamed > 0 => Some("they have the same room and hours, and a like title or number"),
        Kinship::Subject if unnamed > 0 => {
            Some("they are of one subject, with the same room and hours, and no second instructor is named")
        }
        _ if unnamed == 2 && has_umbrella => {
            Some("they have the same room and hours and no instructor, and one is a course of varying topics")
        }
        _ if differ_in_listed_weeks(x, y) && same_title(x, y) => {
            Some("they have the same room, hours and title, in the weeks that they share")
        }
        _ if is_repeated() => Some("other sections of these two courses share a room and hours too"),
        _ => None,
    }
}
