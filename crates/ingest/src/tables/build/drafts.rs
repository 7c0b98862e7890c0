//! Meetings while their rows are still being gathered.

use jiff::civil::Date;
use rustc_hash::FxHashMap;
use timeweave_model::{Instructor, InstructorId, Meeting, RoomNeed, RoomRequirements, SectionId, Time, Weeks, counted};

use super::rooms::{self, Place};
use super::{Builder, calendar};
use crate::Generation;
use crate::spelling::{flag, mentions, names, some};
use crate::tables::entries::Entry;
use crate::tables::field::{Field, Kind};
use crate::tables::own_teachers;
use crate::tables::pieces::Piece;

/// A meeting and the pieces of rows that make it up. They agree in time and place.
pub(super) struct Draft<'a> {
    pub sections: Vec<SectionId>,
    /// The entry of its first piece.
    pub entry: &'a Entry<'a>,
    pub pieces: Vec<&'a Piece<'a>>,
    pub instructors: Vec<InstructorId>,
    pub place: Place,
    pub weeks: Weeks,
    /// Whether it is offered no time but its present one.
    pub keeps_time: bool,
}

/// The weeks and the teachers of one of a draft's pieces.
pub(super) type Turn = (Weeks, Vec<InstructorId>);

impl<'a> Draft<'a> {
    pub fn first(&self) -> &'a Piece<'a> {
        self.pieces[0]
    }

    pub fn plain(&self) -> bool {
        self.entry.row.table.plain
    }

    pub fn now(&self) -> Option<Time> {
        self.pieces.iter().find_map(|piece| piece.now).map(|(days, start, end)| Time {
            days,
            start,
            end,
            weeks: self.weeks,
        })
    }

    /// From the first of its dates to the last, if all its pieces have dates.
    pub fn dates(&self) -> Option<(Date, Date)> {
        let widen =
            |(first, last): (Date, Date), piece: &&Piece| piece.dates.map(|(from, to)| (first.min(from), last.max(to)));
        self.pieces.iter().try_fold(self.first().dates?, widen)
    }

    /// Takes in another draft of the same meeting, which is left with no sections.
    pub fn absorb(&mut self, other: &mut Self) {
        extend_with_new(&mut self.sections, std::mem::take(&mut other.sections));
        extend_with_new(&mut self.instructors, std::mem::take(&mut other.instructors));
        self.pieces.extend(&other.pieces);
        self.weeks.0 |= other.weeks.0;
        if self.place == Place::Open {
            self.place = other.place;
        }
    }
}

pub(crate) fn extend_with_new<T: PartialEq>(list: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    for item in more {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

impl Builder<'_> {
    pub(super) fn instructor(&mut self, name: &str, source: timeweave_model::Source) -> InstructorId {
        let add = || self.term.instructors.push(Instructor { name: name.to_owned(), source, ..Instructor::default() });
        self.instructors.get_or_add(name, add)
    }

    /// One draft for each meeting of each section. An export's rows that differ only in their dates are one meeting.
    pub(super) fn draft_meetings<'e>(
        &mut self,
        entries: &'e [Entry<'e>],
        owners: &[SectionId],
    ) -> (Vec<Draft<'e>>, Vec<Vec<Turn>>) {
        let written: Vec<String> = entries.iter().flat_map(|entry| &entry.pieces).map(Piece::room_name).collect();
        if entries.iter().any(|entry| !entry.row.table.plain) {
            self.rooms.learn_home(written.iter().map(String::as_str));
        }
        if let Some(home) = self.rooms.home() {
            self.log.note(format!("The list of rooms is taken to give the numbers of rooms in `{home}`."));
        }
        let (mut drafts, is_wary) = (Vec::<Draft>::new(), self.basis.generation >= Generation::Second);
        let (mut known, mut places) = (FxHashMap::<_, usize>::default(), FxHashMap::default());
        let mut turns: Vec<Vec<Turn>> = Vec::new();
        let mut written = written.iter();
        for (entry, &section) in entries.iter().zip(owners) {
            let mut instructors = Vec::new();
            extend_with_new(
                &mut instructors,
                entry.instructors.iter().map(|name| self.instructor(name, entry.row.source())),
            );
            for (piece, name) in entry.pieces.iter().zip(written.by_ref()) {
                let plain = piece.row.table.plain;
                let place = if plain {
                    self.place(piece)
                } else {
                    *places.entry((name, piece.building)).or_insert_with(|| self.place(piece))
                };
                // The name on a row of a lecture and its discussion is the lecturer's.
                let teaches = piece.kind == entry.pieces[0].kind;
                let instructors =
                    match own_teachers::of(entry, piece).filter(|_| self.basis.generation >= Generation::Second) {
                        Some(own) => own.iter().filter_map(|name| self.instructors.get(name)).collect(),
                        None if teaches => instructors.clone(),
                        None => Vec::new(),
                    };
                let weeks = self.weeks(piece);
                let turn = (weeks, instructors.clone());
                let mut draft = Draft {
                    sections: vec![section],
                    entry,
                    pieces: vec![piece],
                    instructors,
                    place,
                    weeks,
                    keeps_time: false,
                };
                let key = (section, piece.now, place, plain.then_some(weeks), is_wary.then_some(entry.part));
                match known.get(&key).filter(|_| piece.now.is_some()) {
                    Some(&earlier) => {
                        Draft::absorb(&mut drafts[earlier], &mut draft);
                        turns[earlier].push(turn);
                    }
                    None => {
                        known.insert(key, drafts.len());
                        drafts.push(draft);
                        turns.push(vec![turn]);
                    }
                }
            }
        }
        let mut nowhere: Vec<&str> =
            places.iter().filter(|(_, place)| **place == Place::Nowhere).map(|((name, _), _)| name.as_str()).collect();
        nowhere.sort_unstable();
        nowhere.dedup();
        let is_site =
            |name: &&&str| !names::is_nowhere(name) && !names::is_listed(name, &self.settings.reading.no_room);
        let sites = some(nowhere.iter().filter(is_site).map(|name| format!("`{name}`")));
        if !sites.is_empty() && self.basis.generation >= Generation::Second {
            self.log.omissions.remark(format!("Not checked as rooms, having no number and no listed seats: {sites}."));
        }
        if !nowhere.is_empty() {
            let names = some(nowhere.iter().map(|name| format!("`{name}`")));
            self.log.note(format!(
                "Taken to be no room: {names}. The settings reading.no_room and reading.real_rooms correct this."
            ));
        }
        (drafts, turns)
    }

    /// A section with hundreds of meetings is many sections that were given one name.
    pub(super) fn refuse_endless_sections(&mut self, drafts: &mut Vec<Draft>) {
        const MOST_MEETINGS: usize = 300;
        let mut counts = vec![0; self.term.sections.len()];
        drafts.retain(|draft| {
            let count = &mut counts[draft.sections[0].index()];
            *count += 1;
            if *count == MOST_MEETINGS {
                let problem = format!("`{}` has {MOST_MEETINGS} meetings or more", draft.entry.name);
                self.log.reject(draft.entry.row.cell(Field::Section).fault(problem, "give each section its own name"));
            }
            *count < MOST_MEETINGS
        });
    }

    fn weeks(&mut self, piece: &Piece) -> Weeks {
        let (row, all) = (piece.row, self.term.all_weeks());
        // A row with no dates runs as most do, and not from the earliest class to the latest.
        let usual = self.usual_dates.filter(|_| piece.weeks.is_none() && !row.table.plain);
        let dated = piece.dates.or(usual).map_or(all, |range| {
            calendar::weeks_of(&self.term, self.additions.week_start(), piece.now.map(|now| now.0), range)
        });
        let mut weeks = dated.0 & piece.weeks.unwrap_or(all).0;
        if (piece.alternates || flag(row.text(Field::Alternate)) == Some(true)) && weeks != 0 {
            weeks &= 0x5555_5555_5555_5555 << weeks.trailing_zeros();
        }
        if weeks == 0 && self.is_outside(piece) {
            return all;
        } else if weeks == 0 {
            let column = [Field::Weeks, Field::FirstDate, Field::Dates, Field::Schedule].map(|field| row.cell(field));
            let cell = column.into_iter().find(|cell| !cell.is_empty()).unwrap_or(row.cell(Field::LastDate));
            let problem = format!("this meets in none of the term's {} weeks", self.term.weeks);
            let warned = self.log.warnings_so_far();
            self.log.doubt(cell, problem, "correct it, or the dates under [term]");
            if piece.weeks.is_some_and(|weeks| !weeks.meets(all)) {
                self.log.lose_since(warned);
            }
            return all;
        }
        Weeks(weeks)
    }

    pub(super) fn add_meetings(&mut self, drafts: &[Draft]) {
        // An export that gives hardly any rooms, beside a list of them, is asking for rooms.
        let roomless = drafts.iter().filter(|draft| draft.place == Place::Open).count() * 10 >= drafts.len() * 9;
        let (mut without, mut in_person) = (0, 0);
        for draft in drafts {
            // In a timetable that timeweave wrote, only a meeting that is not placed has its length beside its time.
            let is_unplaced = draft.entry.row.table.is_own && !draft.entry.row.cell(Field::Minutes).is_empty();
            let asks = draft.now().is_none() || is_unplaced || (self.has(Kind::Rooms) && (draft.plain() || roomless));
            let remote = mentions(draft.entry.row.text(Field::Delivery), "online remote distance web internet virtual");
            let fill = self.settings.reading.fill_rooms.unwrap_or(asks) && !remote && !self.term.rooms.is_empty();
            without += usize::from(draft.place == Place::Open && !fill);
            in_person += usize::from(draft.place == Place::Open && !fill && !remote);
            let meeting = self.meeting(draft, fill);
            self.term.add_meeting(meeting);
        }
        // A class that has lost its room looks just like one that needs none.
        let is_unsaid = self.settings.reading.fill_rooms.is_none() && !self.term.rooms.is_empty();
        if in_person > 0 && is_unsaid && self.basis.generation >= Generation::Second {
            self.log
                .omissions
                .remark(format!("Taken to need no room, as none is given: {}.", counted(in_person, "meeting")));
        }
        if without > 0 {
            let how = if self.term.rooms.is_empty() { "Add a rooms table" } else { "Set reading.fill_rooms = true" };
            self.log.note(format!(
                "No room is given for {}, taken to need none. {how} to find them rooms.",
                counted(without, "meeting")
            ));
        }
    }

    fn meeting(&mut self, draft: &Draft, fill: bool) -> Meeting {
        let mut needs = RoomRequirements::default();
        let (mut fixed_time, mut fixed_room) = (false, false);
        for piece in &draft.pieces {
            let row = piece.row;
            extend_with_new(&mut needs.features, rooms::features(row.text(Field::Features)));
            needs.room_type = needs.room_type.or(rooms::room_type(row.text(Field::RoomType)));
            let (time, room) = self.fixed(piece, draft.entry);
            let (time, room) = (time || piece.is_pinned, room || piece.is_pinned);
            (fixed_time, fixed_room) = (fixed_time || time, fixed_room || room);
        }
        // What an export asks of a room means nothing where the rooms do not say what they have.
        if !draft.plain() && self.term.rooms.iter().all(|room| room.features.is_empty()) {
            needs.features.clear();
        }
        if !draft.plain() && self.term.rooms.iter().all(|room| room.room_type.is_none()) {
            needs.room_type = None;
        }
        let present_room = if let Place::Room(room) = draft.place { Some(room) } else { None };
        let needs_room = present_room.is_some() || (fill && draft.place == Place::Open);
        let dates = draft.dates();
        Meeting {
            sections: draft.sections.clone(),
            instructors: draft.instructors.clone(),
            room_need: if needs_room { RoomNeed::Suitable(needs) } else { RoomNeed::None },
            present_time: draft.now(),
            present_room,
            fixed_time,
            fixed_room,
            first_date: dates.map(|(first, _)| first).filter(|first| *first != Date::MIN),
            last_date: dates.map(|(_, last)| last).filter(|last| *last != Date::MAX),
            source: draft.first().row.source(),
            ..Meeting::default()
        }
    }
}
