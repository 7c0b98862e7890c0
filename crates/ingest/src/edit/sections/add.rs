//! Sections that the files lack.

use timeweave_model::{
    Component, CourseId, Meeting, MeetingId, Minutes, RoomNeed, RoomRequirements, Section, SectionId, Source, Time,
    TimeChoice, counted,
};

use crate::edit::editor::{Checked, Editor, new_name, refuse};
use crate::edit::{Edit, NewMeeting, NewSection};
use crate::spelling::{clock, names, some};
use crate::tables::build::{Patterns, Traits};

/// The rules that keep a section's meetings apart grow with the square of their number.
const MOST_MEETINGS: usize = 50;

impl Editor {
    /// Adds each section after the one that it is like, and after its parent.
    pub(in crate::edit) fn add_sections(&mut self, edits: &[(usize, &Edit)]) -> Vec<(usize, Checked)> {
        let mut outcomes = Vec::new();
        let mut waiting: Vec<(usize, &NewSection)> = edits
            .iter()
            .filter_map(|&(index, edit)| if let Edit::AddSection(new) = edit { Some((index, &**new)) } else { None })
            .collect();
        while !waiting.is_empty() {
            let known = |name: &String| name.is_empty() || self.sections.ids.contains_key(name);
            let (mut ready, mut later): (Vec<_>, Vec<_>) =
                waiting.into_iter().partition(|(_, new)| known(&new.like) && known(&new.parent));
            if ready.is_empty() {
                ready.append(&mut later);
            }
            outcomes.extend(ready.into_iter().map(|(index, new)| (index, self.add_section(new))));
            waiting = later;
        }
        outcomes
    }

    /// Changes nothing unless all of it can be done.
    fn add_section(&mut self, new: &NewSection) -> Checked {
        let named = |name: &str| (!name.is_empty()).then(|| self.sections.expect(name)).transpose();
        let (like, parent) = (named(&new.like)?, named(&new.parent)?);
        if new.meetings.len() > MOST_MEETINGS {
            return refuse(format!("this has over {MOST_MEETINGS} meetings"), "give each weekly meeting once");
        }
        let mut meetings: Vec<Meeting> = new.meetings.iter().map(|new| self.meeting(new)).collect::<Checked<_>>()?;
        if let Some(&id) = self.sections.ids.get(new_name("section", &new.section)?) {
            return self.confirm(id, new, &meetings);
        }
        let model = like.map(|like| self.term.sections[like].clone());
        let course_name = match &model {
            _ if !new.course.is_empty() => new_name("course", &new.course)?.to_owned(),
            Some(model) => self.term.courses[model.course].name.clone(),
            None => new.section.clone(),
        };
        let course = self.courses.ids.get(&course_name).copied();
        let sibling = like.filter(|&like| Some(self.term.sections[like].course) == course);
        let (component, peer) = self.component(course, new, sibling)?;
        let parent =
            parent.or(sibling.filter(|_| new.component.is_empty()).and_then(|id| self.term.sections[id].parent));
        if let Some(parent) = parent {
            let of_peer = peer.and_then(|peer| self.term.component_of(peer));
            if Some(self.term.sections[parent].course) != course
                || of_peer.is_some_and(|c| c.sections.contains(&parent))
            {
                return refuse("this cannot be its parent", "name a section of another component of the same course");
            }
        }

        let course = course.unwrap_or_else(|| self.term.add_course(&course_name));
        self.courses.ids.insert(course_name.clone(), course);
        let kin = like.or(self.term.courses[course].sections().next()).map(|id| self.term.sections[id].clone());
        let department = self.department(&new.department).or(kin.as_ref().and_then(|kin| kin.department));
        let inherited = kin.filter(|kin| new.title.is_empty() && kin.course == course).map(|kin| kin.title);
        let (size, limit) = model.as_ref().map_or((0, None), |model| (model.size, model.limit));
        let title = inherited.unwrap_or_else(|| new.title.clone());
        let section = Section { title, parent, department, size, limit, ..Section::new(&new.section, course) };
        let id = self.join(section, &component, peer);
        let owner = department.map_or("", |id| &self.term.departments[id]);
        let mut traits = vec![Traits::plain(&course_name, &component, owner); meetings.len()];
        for &original in model.iter().flat_map(|model| &model.meetings).filter(|_| new.meetings.is_empty()) {
            meetings.push(self.copy(original));
            traits.extend(self.basis.iter().map(|basis| basis.traits[original].of_course(&course_name)));
        }
        for meeting in meetings {
            self.term.add_meeting(Meeting { sections: vec![id], ..meeting });
        }
        self.basis.iter_mut().for_each(|basis| basis.traits.extend(traits.iter().cloned()));
        self.sections.ids.insert(new.section.clone(), id);
        Ok(())
    }

    /// A feed may announce a section that the files have too. That changes nothing, if the two agree.
    fn confirm(&self, id: SectionId, new: &NewSection, meetings: &[Meeting]) -> Checked {
        let shapes = |meetings: &mut dyn Iterator<Item = &Meeting>| {
            let usual = meetings.filter_map(|meeting| meeting.present_time.or(meeting.times.first().map(|c| c.time)));
            let mut shapes: Vec<_> = usual.map(|time| (time.days.count(), time.length())).collect();
            shapes.sort_unstable();
            shapes
        };
        let section = &self.term.sections[id];
        let held = shapes(&mut section.meetings.iter().map(|&id| &self.term.meetings[id]));
        let other_course = !new.course.is_empty() && new.course != self.term.courses[section.course].name;
        if other_course || !new.like.is_empty() || (!meetings.is_empty() && held != shapes(&mut meetings.iter())) {
            return refuse(format!("the files have another section `{}`", new.section), "give this one another name");
        }
        Ok(())
    }

    /// The name of its component, and a section that is in that already.
    fn component(
        &self,
        course: Option<CourseId>,
        new: &NewSection,
        sibling: Option<SectionId>,
    ) -> Checked<(String, Option<SectionId>)> {
        let components: Vec<&Component> = course.iter().flat_map(|&id| self.term.courses[id].components()).collect();
        let name = new.component.to_lowercase();
        let found = match (sibling, &components[..]) {
            (Some(sibling), _) if name.is_empty() => self.term.component_of(sibling),
            (_, [only]) if name.is_empty() || (only.name.is_empty() && name == "lecture") => Some(*only),
            _ => components.iter().copied().find(|component| component.name.to_lowercase() == name),
        };
        if found.is_none() && name.is_empty() && !components.is_empty() {
            let known = some(components.iter().map(|component| format!("`{}`", component.name)));
            return refuse("its course has several components", format!("name one of {known}"));
        }
        Ok(found.map_or((name, None), |found| (found.name.clone(), found.sections.first().copied())))
    }

    fn join(&mut self, section: Section, component: &str, peer: Option<SectionId>) -> SectionId {
        let Some(peer) = peer else { return self.term.add_section(section, component) };
        let configurations = &mut self.term.courses[section.course].configurations;
        let id = self.term.sections.push(section);
        let components = configurations.iter_mut().flat_map(|configuration| &mut configuration.components);
        components.filter(|component| component.sections.contains(&peer)).for_each(|found| found.sections.push(id));
        id
    }

    /// A meeting with the same choices, and no place or instructor yet.
    fn copy(&self, original: MeetingId) -> Meeting {
        let Meeting { times, room_need, present_time, first_date, last_date, .. } =
            self.term.meetings[original].clone();
        let mut copy = Meeting { times, room_need, first_date, last_date, ..Meeting::default() };
        present_time.into_iter().for_each(|time| copy.offer(time));
        copy
    }

    fn meeting(&mut self, new: &NewMeeting) -> Checked<Meeting> {
        let time = new.time.time(&self.term, self.additions.week_start())?;
        let present_time = new.time.is_timed()?.then_some(time);
        let shown = present_time.map_or((0, 0), |time| (time.days.count(), u32::from(time.length())));
        let agreed =
            |stated: u32, shown: u32| Some(stated.max(shown)).filter(|_| stated == shown || stated.min(shown) == 0);
        let shape = match (agreed(new.days_a_week, shown.0), agreed(new.minutes, shown.1)) {
            (Some(days @ 1..=7), Some(minutes)) if (1..=clock::DAY.into()).contains(&minutes) => {
                (days, minutes as Minutes)
            }
            _ => {
                let mend =
                    "give `days_a_week` from 1 to 7 and `minutes` of at most a day, or a `time` that agrees with them";
                return refuse("it is not clear how often and how long this meets", mend);
            }
        };
        let patterns = match &self.basis {
            Some(basis) => &basis.patterns,
            None => self.patterns.get_or_insert_with(|| Patterns::of(&self.term)),
        };
        let choice = |(days, start, end)| TimeChoice { time: Time { days, start, end, weeks: time.weeks }, penalty: 0 };
        let times: Vec<_> = patterns.offer(shape, present_time.is_some()).into_iter().map(choice).collect();
        // Other formats can write only the times that they offer.
        if present_time.is_some_and(|now| self.basis.is_none() && !times.iter().any(|choice| choice.time == now)) {
            return refuse(format!("{time} is not among the term's times"), "choose one that is, or give none");
        }
        if times.is_empty() && present_time.is_none() {
            let problem = format!("no pattern has {} of {} minutes", counted(shape.0, "meeting"), shape.1);
            return refuse(problem, "correct it, or give it a time");
        }
        let open = new.room.is_empty() || names::is_undecided(&new.room);
        let nowhere = !open && names::is_nowhere(&new.room) && !self.rooms.ids.contains_key(&new.room);
        let present_room = (!open && !nowhere).then(|| self.rooms_named(&new.room)).transpose()?;
        let needs_room = !nowhere && !self.term.rooms.is_empty();
        let room_need = if needs_room { RoomNeed::Suitable(RoomRequirements::default()) } else { RoomNeed::None };
        let ((first_date, last_date), source) = (new.time.dates()?, Source::default());
        Ok(Meeting {
            times,
            room_need,
            present_time,
            present_room,
            first_date,
            last_date,
            source,
            ..Meeting::default()
        })
    }
}
