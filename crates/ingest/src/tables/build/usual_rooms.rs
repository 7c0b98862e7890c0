//! Which rooms a class that has one may move to, where the tables do not say what it needs.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{
    Access, Additions, IndexVec, Limit, MeetingId, Need, RoomId, RoomNeed, StudentId, Term, counted,
};

use super::drafts::Draft;
use super::patterns::EVENING;
use super::rooms::Place;
use super::{Basis, Builder, Traits, sections};
use crate::spelling::names;
use crate::tables::field::{Field, Kind};
use crate::{Generation, Settings};

/// Its subject and its kind of section.
fn usage(draft: &Draft) -> (String, String) {
    let subject = sections::subject(draft.entry).unwrap_or_else(|| draft.entry.row.text(Field::Department).to_owned());
    (subject, kind(draft).to_lowercase())
}

fn kind<'a>(draft: &Draft<'a>) -> &'a str {
    Some(draft.first().kind).filter(|kind| !kind.is_empty()).unwrap_or(draft.entry.row.text(Field::Component))
}

/// Whether it is a lab, a studio or the like, by its kind, its room, or failing a kind by its title, its number, or its
/// being one long daytime meeting of a course that is `lectured` on several days.
fn is_special(draft: &Draft, lectured: &BTreeSet<&str>) -> bool {
    let numbered =
        draft.entry.course.strip_suffix('L').is_some_and(|rest| rest.ends_with(|digit: char| digit.is_ascii_digit()));
    let long = draft.now().is_some_and(|now| now.days.count() == 1 && now.length() >= 150 && now.start < EVENING);
    let shaped = long && lectured.contains(&*draft.entry.course);
    let titled =
        kind(draft).is_empty() && (numbered || shaped || names::is_special_name(draft.entry.row.text(Field::Title)));
    titled || names::is_special_kind(kind(draft)) || names::is_special_name(draft.first().room.text)
}

/// The rooms in which each course meets on several days a week.
type LectureRooms<'a> = BTreeSet<(&'a str, RoomId)>;

/// Whether it is a lab that [`is_special`] misses: its title says so whatever its kind, or it has no kind and is one long
/// meeting a week, away from the room of its course's lectures.
fn is_quiet_lab(draft: &Draft, lectured: &BTreeSet<&str>, rooms: &LectureRooms) -> bool {
    const DOUBLE_PERIOD: u16 = 100;
    let (course, title) = (&*draft.entry.course, draft.entry.row.text(Field::Title));
    let is_once = draft.now().is_some_and(|now| now.days.count() == 1 && now.length() >= DOUBLE_PERIOD);
    let is_away = matches!(draft.place, Place::Room(room) if !rooms.contains(&(course, room)));
    let is_shaped = kind(draft).is_empty()
        && is_away
        && lectured.contains(course)
        && draft.now().is_some_and(|now| now.start < EVENING);
    is_once && (is_shaped || names::is_special_name(title))
}

pub(super) fn traits(drafts: &[Draft], generation: Generation) -> IndexVec<MeetingId, Traits> {
    let lectures = drafts.iter().filter(|draft| draft.first().shape.0 > 1);
    let rooms = lectures.filter_map(|draft| {
        if let Place::Room(room) = draft.place { Some((&*draft.entry.course, room)) } else { None }
    });
    let rooms: LectureRooms = rooms.collect();
    let lectured = drafts.iter().filter(|draft| draft.first().shape.0 > 1).map(|draft| &*draft.entry.course).collect();
    let of = |draft: &Draft| {
        let course = draft.entry.course.clone();
        let level = sections::subject(draft.entry).zip(names::subject_and_level(&course).map(|(_, level)| level));
        let special = is_special(draft, &lectured)
            || (generation >= Generation::Second && is_quiet_lab(draft, &lectured, &rooms));
        Traits {
            plain: draft.plain(),
            special,
            is_of_hours: super::hours::is_of_hours(draft.entry),
            usage: usage(draft),
            course,
            level,
            wanted: Default::default(),
        }
    };
    drafts.iter().map(of).collect()
}

impl Builder<'_> {
    /// Without a list of rooms, each is known to seat the largest class that it holds now.
    pub(super) fn estimate_seats(&mut self) {
        if self.has(Kind::Rooms) || self.term.rooms.is_empty() {
            return;
        }
        let (enrolling, term) = (self.has(Kind::Requests) || self.has(Kind::Groups), &mut self.term);
        let mut largest: BTreeMap<RoomId, u32> = BTreeMap::new();
        for (id, meeting) in term.meetings.iter_enumerated() {
            let limits =
                meeting.sections.iter().filter_map(|&section| term.sections[section].limit).filter(|_| enrolling);
            let seats = term.seats_needed(id).max(limits.fold(0, u32::saturating_add));
            let rooms = meeting.present_room.into_iter().flat_map(|room| term.premises().members(room));
            let seats = seats.div_ceil(rooms.clone().count().max(1) as u32);
            for room in rooms.filter(|&room| seats > 0 && term.rooms[room].capacity.is_none()) {
                largest.entry(room).and_modify(|most| *most = seats.max(*most)).or_insert(seats);
            }
        }
        largest.iter().for_each(|(&room, &seats)| term.rooms[room].capacity = Some(seats));
        let estimated = match largest.len() {
            0 => String::new(),
            rooms => {
                format!(
                    " For {} the seats are taken to be those of the largest class there now.",
                    counted(rooms, "room")
                )
            }
        };
        let rooms = counted(term.real_room_count(), "room");
        self.log.note(format!(
            "There is no rooms table, so the sections' present rooms are inferred to be all: {rooms}.{estimated}"
        ));
    }
}

pub(super) fn keep_to_usual_rooms(
    term: &mut Term,
    additions: &Additions,
    basis: &Basis,
    settings: &Settings,
) -> Option<String> {
    let access = additions.access();
    if settings.reading.keep_to_usual_rooms == Some(false) {
        return None;
    }
    // A room that the list lacks may be another department's, with bookings that we cannot see.
    let members = |room: RoomId| term.premises().members(room);
    let ours = |&room: &RoomId| basis.listed_rooms.as_ref().is_none_or(|all| members(room).all(|it| all.contains(&it)));
    let mut usual: BTreeMap<&(String, String), BTreeSet<RoomId>> = BTreeMap::new();
    let (mut special, mut ordinary) = (BTreeSet::new(), BTreeSet::new());
    for (traits, room) in
        basis.traits.iter().zip(&term.meetings).filter_map(|(traits, meeting)| Some((traits, meeting.present_room?)))
    {
        if traits.special {
            special.extend(members(room));
        } else {
            ordinary.extend(members(room));
            usual.entry(&traits.usage).or_default().insert(room);
        }
    }
    let is_general = |room: RoomId| ordinary.contains(&room) || !special.contains(&room);
    let general: Vec<RoomId> = term.rooms.indices().filter(|&room| members(room).all(is_general)).collect();
    let typed = basis.listed_rooms.iter().flatten().any(|&room| term.rooms[room].room_type != term.rooms[0].room_type);
    let (troubled, needs_of) = (in_trouble(term, additions), unmet_needs(term, access));
    let (mut lists, mut staying) = (Vec::new(), 0);
    for ((id, meeting), traits) in term.meetings.iter_enumerated().zip(&basis.traits) {
        let RoomNeed::Suitable(needs) = &meeting.room_need else { continue };
        let sized = |room: &RoomId| traits.plain || term.rooms[*room].capacity.is_some() || term.seats_needed(id) == 0;
        // A class that a policy wants out of its room may take any other, unless one of the same type will do.
        let need = needs_of.get(&id).filter(|_| traits.plain);
        let is_open = |room: RoomId| {
            access.bar(term, id, room).is_none()
                && need.is_none_or(|it| term.rooms[room].features.contains(&it.feature))
        };
        let has_open_twin = |room: RoomId| {
            let (kind, mut others) = (&term.rooms[room].room_type, term.rooms.indices());
            let is_twin = |it: RoomId| term.rooms[it].room_type == *kind && term.room_fault(id, it).is_none();
            typed && (traits.plain || traits.special) && kind.is_some() && others.any(|it| is_twin(it) && is_open(it))
        };
        let mut among: Vec<RoomId> = match meeting.present_room {
            _ if needs.room_type.is_some() => continue,
            _ if access.limits(id).iter().any(|limit| matches!(limit, Limit::Among(..))) => continue,
            Some(room) if !is_open(room) && !has_open_twin(room) => continue,
            None if traits.plain => continue,
            None => term.rooms.indices().collect(),
            Some(room) if needs.features.iter().any(|feature| !term.rooms[room].features.contains(feature)) => {
                continue;
            }
            Some(room) if typed && (traits.plain || traits.special) && term.rooms[room].room_type.is_some() => term
                .rooms
                .indices()
                .filter(|&other| term.rooms[other].room_type == term.rooms[room].room_type)
                .collect(),
            Some(_) if traits.special => {
                staying += 1;
                Vec::new()
            }
            // Whoever lists rooms in plain tables means them to be used, at least to mend a fault.
            Some(_) if traits.plain && troubled.contains(&id) => general.clone(),
            Some(room) => {
                let alike = |other: &RoomId| !typed || term.rooms[*other].room_type == term.rooms[room].room_type;
                usual[&traits.usage].iter().copied().filter(alike).collect()
            }
        };
        among.retain(|room| ours(room) && sized(room) && term.premises().count(*room) == access.count(id));
        lists.push((id, among));
    }
    if basis.generation >= Generation::Second {
        narrow(term, basis, &mut lists);
    }
    let untyped = !typed && term.meetings.iter().any(|meeting| meeting.present_room.is_some()) && !lists.is_empty();
    for (id, among) in lists {
        if let RoomNeed::Suitable(needs) = &mut term.meetings[id].room_need {
            needs.among = Some(among);
        }
    }
    untyped.then(|| {
        format!(
            "No room types are given, so labs and studios ({}) stay in their rooms, and the others move only among \
             those that their subject uses for their kind. Set reading.keep_to_usual_rooms = false to lift this.",
            counted(staying, "meeting")
        )
    })
}

/// Keeps each class on its campus, and out of other people's labs. In an export a lab keeps to its subject's rooms.
fn narrow(term: &Term, basis: &Basis, lists: &mut Vec<(MeetingId, Vec<RoomId>)>) {
    let (mut subjects, mut lab_shares) = (BTreeSet::new(), BTreeMap::new());
    for (traits, room) in
        basis.traits.iter().zip(&term.meetings).filter_map(|(traits, it)| Some((traits, it.present_room?)))
    {
        subjects.insert((&traits.usage.0, room));
        *lab_shares.entry(room).or_insert(0) += if traits.special { 1 } else { -1 };
    }
    let has_campuses = basis.sites.are_several();
    if has_campuses {
        let listed: BTreeSet<MeetingId> = lists.iter().map(|(id, _)| *id).collect();
        let free =
            term.meetings.indices().filter(|id| !listed.contains(id) && term.meetings[*id].present_room.is_some());
        lists.extend(free.map(|id| (id, term.rooms.indices().collect())).collect::<Vec<_>>());
    }
    for (id, among) in lists {
        let (traits, Some(present)) = (&basis.traits[*id], term.meetings[*id].present_room) else { continue };
        let states_type =
            matches!(&term.meetings[*id].room_need, RoomNeed::Suitable(needs) if needs.room_type.is_some());
        let is_lab = |room: &RoomId| lab_shares.get(room).is_some_and(|&share| share > 0);
        let suits = |room: &RoomId| match traits.special {
            _ if traits.plain || states_type => true,
            true => subjects.contains(&(&traits.usage.0, *room)),
            false => is_lab(room) == is_lab(&present),
        };
        let members = |room: RoomId| term.premises().members(room);
        let is_near =
            |room: RoomId| members(present).any(|from| members(room).all(|to| basis.sites.are_near(from, to)));
        among.retain(|room| *room != present && suits(room) && (!has_campuses || is_near(*room)));
        // A run that starts afresh, or from another timetable, must still have this room to choose.
        among.push(present);
    }
}

/// The meetings whose present room is unfit, closed or booked twice.
fn in_trouble(term: &Term, additions: &Additions) -> BTreeSet<MeetingId> {
    let (days, bookings) = (additions.days(term), &additions.diary().bookings);
    let is_booked = |room: RoomId, time: timeweave_model::Time| {
        let then = bookings.iter().filter(|it| it.start < time.end && time.start < it.end);
        let mut there =
            then.filter(|it| term.premises().rivals(room).any(|(rival, _)| it.rooms.contains(&term.rooms[rival].name)));
        there.any(|booking| days.iter().any(|day| day.date == booking.date && day.has(time)))
    };
    let mut tenants = vec![Vec::new(); term.rooms.len()];
    let mut troubled = BTreeSet::new();
    for (id, meeting) in term.meetings.iter_enumerated() {
        let Some(room) = meeting.present_room else { continue };
        let Some(time) = meeting.present_time else { continue };
        if term.room_fault(id, room).is_some() || term.room_closure(room, time).is_some() || is_booked(room, time) {
            troubled.insert(id);
        }
        let others = term.premises().in_the_way(room, time, |room| &tenants[room.index()]);
        troubled.extend(others.into_iter().flat_map(|other| [id, other]));
        term.premises().members(room).for_each(|member| tenants[member.index()].push((time, id)));
    }
    troubled
}

/// For each meeting, what its present room lacks of the needs of those who ask for its course.
fn unmet_needs<'a>(term: &Term, access: &'a Access) -> BTreeMap<MeetingId, &'a Need> {
    let of = |student: StudentId| {
        let sections = term.students[student].requests.iter().flat_map(|&course| term.courses[course].sections());
        let meetings = sections.flat_map(|section| term.sections[section].meetings.iter().copied());
        meetings.filter_map(move |id| Some((id, access.unmet_need(term, student, id, term.meetings[id].present_room)?)))
    };
    access.students().flat_map(of).collect()
}
