//! Edits of a section's size, instructors and needs.

mod add;

use timeweave_model::{Format, Instructor, MeetingId, RoomChoice, RoomNeed, RoomRequirements};

use super::editor::{Checked, Editor, new_name, refuse};
use crate::spelling::names;
use crate::tables::build::{self, extend_with_new};

impl Editor {
    pub(super) fn resize(&mut self, section: &str, size: u32, limit: Option<u32>) -> Checked {
        let (id, is_tables) = (self.sections.expect(section)?, self.term.format == Format::Tables);
        let section = &mut self.term.sections[id];
        // A format with lists of rooms gives only a limit, and the lists were made for that.
        let before = if section.size == 0 { section.limit } else { Some(section.size) };
        let follows = section.limit == before && (before.is_some() || is_tables) && size > 0;
        let kept = if follows { Some(size) } else { section.limit.map(|limit| limit.max(size)) };
        (section.size, section.limit) = (size, limit.filter(|&limit| limit > 0).or(kept));
        for &meeting in section.meetings.iter().filter(|_| before.is_none_or(|before| size > before)) {
            let RoomNeed::Listed(choices) = &mut self.term.meetings[meeting].room_need else { continue };
            let seats = |choice: &RoomChoice| self.term.rooms[choice.room].capacity.is_none_or(|seats| seats >= size);
            let penalty = choices.iter().map(|choice| choice.penalty).max().unwrap_or(0);
            if !choices.iter().any(seats) {
                *choices = self.term.rooms.indices().map(|room| RoomChoice { room, penalty }).collect();
            }
            choices.retain(seats);
        }
        Ok(())
    }

    pub(super) fn set_instructors(&mut self, section: &str, people: &[String]) -> Checked {
        let section = self.sections.expect(section)?;
        let people = people.iter().map(|name| name.trim()).filter(|name| !names::is_nobody(name));
        let mut instructors = Vec::new();
        for name in people.map(|name| new_name("person", name)).collect::<Checked<Vec<_>>>()? {
            let add = || self.term.instructors.push(Instructor { name: name.to_owned(), ..Instructor::default() });
            let id = self.people.get_or_add(name, add);
            self.instructors.ids.entry(self.term.instructors[id].name.clone()).or_insert(id);
            instructors.push(id);
        }
        let meetings = &self.term.sections[section].meetings;
        for (place, &id) in meetings.iter().enumerate() {
            // A class that holds two rooms at once has its instructor in the first.
            let now = |id: MeetingId| self.term.meetings[id].present_time;
            let second =
                meetings[..place].iter().any(|&first| now(first).zip(now(id)).is_some_and(|(a, b)| a.overlaps(b)));
            let teaching = &mut self.term.meetings[id].instructors;
            if self.replaced.insert(("instructors", id)) {
                teaching.clear();
            }
            extend_with_new(teaching, instructors.iter().copied().filter(|_| !second));
        }
        Ok(())
    }

    pub(super) fn set_features(&mut self, section: &str, features: &[String]) -> Checked {
        let features = build::features(&features.join(";"));
        self.change_needs(section, "features", !features.is_empty(), |needs, first| {
            needs.features.retain(|_| !first);
            extend_with_new(&mut needs.features, features.iter().cloned());
        })
    }

    pub(super) fn set_room_type(&mut self, section: &str, room_type: &str) -> Checked {
        let room_type = build::room_type(room_type.trim());
        self.change_needs(section, "room type", room_type.is_some(), |needs, first| {
            needs.room_type = needs.room_type.take().filter(|_| !first).or_else(|| room_type.clone());
        })
    }

    /// Tells `change` whether it is the first to replace `what` of each meeting.
    fn change_needs(
        &mut self,
        section: &str,
        what: &'static str,
        asks: bool,
        change: impl Fn(&mut RoomRequirements, bool),
    ) -> Checked {
        for &id in &self.term.sections[self.sections.expect(section)?].meetings {
            match &mut self.term.meetings[id].room_need {
                RoomNeed::Suitable(needs) => change(needs, self.replaced.insert((what, id))),
                RoomNeed::Listed(_) if asks => {
                    return refuse(format!("the rooms of `{section}` are listed one by one"), "change that list");
                }
                _ => {}
            }
        }
        Ok(())
    }
}
