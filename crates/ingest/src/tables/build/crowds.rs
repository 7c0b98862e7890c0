//! What an export means when it has one place, or one person, in several classes at once.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{RoomId, counted};

use super::Builder;
use super::cross_lists::same_title;
use super::drafts::Draft;
use super::kinship::are_twins;
use super::part_of_term::overlapping;
use super::rooms::Place;
use crate::Generation;
use crate::spelling::{mentions, names, some};

/// This many classes at once are no slip.
const CROWD: usize = 3;

/// The places in `drafts` of those that are in a crowd, where `alike` tells which of the overlapping pairs count.
fn crowded(drafts: &[Draft], alike: impl Fn(&Draft, &Draft) -> bool) -> BTreeSet<usize> {
    let mut others: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (a, b) in overlapping(drafts, true).into_iter().filter(|&(a, b)| alike(&drafts[a], &drafts[b])) {
        others.entry(a).or_default().push(b);
        others.entry(b).or_default().push(a);
    }
    let at_once = |others: &[usize]| {
        let mutual = |&(a, b): &(usize, usize)| {
            a < b && drafts[a].now().zip(drafts[b].now()).is_some_and(|(x, y)| x.overlaps(y))
        };
        others.len() + 1 >= CROWD
            && others.iter().flat_map(|&a| others.iter().map(move |&b| (a, b))).any(|pair| mutual(&pair))
    };
    others.into_iter().filter(|(_, others)| at_once(others)).map(|(place, _)| place).collect()
}

impl Builder<'_> {
    /// A class that holds two rooms at once, or is sent on to a remote section, has its instructor in the first room.
    /// That is no clash, and the two must not part.
    pub(super) fn excuse_from_second_places(&self, drafts: &mut [Draft]) {
        for (a, b) in overlapping(drafts, true) {
            let Ok([x, y]) = drafts.get_disjoint_mut([a, b]) else { continue };
            let in_room = |draft: &Draft| matches!(draft.place, Place::Room(_));
            let (first, second) = if in_room(y) && !in_room(x) { (y, x) } else { (x, y) };
            let own = first.sections.iter().any(|section| second.sections.contains(section));
            let relayed = !first.plain() && in_room(first) && !in_room(second) && first.now() == second.now();
            let is_twin = || {
                self.basis.generation >= Generation::Second
                    && are_twins(&self.term, first.sections[0], second.sections[0])
            };
            let alike = || first.entry.course == second.entry.course || same_title(first, second) || is_twin();
            if own || (relayed && alike()) {
                second.instructors.retain(|instructor| !first.instructors.contains(instructor));
                (first.keeps_time, second.keeps_time) = (true, true);
            }
        }
    }

    /// A place with no number and no seats that holds a crowd of classes is a site, such as a hospital.
    pub(super) fn find_sites(&mut self, drafts: &mut [Draft]) {
        let is_wary = self.basis.generation >= Generation::Second;
        let unvouched = |draft: &Draft| {
            let Place::Room(id) = draft.place else { return None };
            let room = &self.term.rooms[id];
            let named = room.name.contains(|digit: char| digit.is_ascii_digit())
                || names::is_listed(&room.name, &self.settings.reading.real_rooms)
                || (is_wary && mentions(&room.name, "hall room theatre theater auditorium aula"));
            (!draft.plain() && !named && room.capacity.is_none()).then_some(id)
        };
        let crowd =
            crowded(drafts, |a, b| a.place == b.place && a.entry.course != b.entry.course && unvouched(a).is_some());
        let sites: BTreeSet<RoomId> = crowd.into_iter().filter_map(|place| unvouched(&drafts[place])).collect();
        for draft in drafts.iter_mut().filter(|draft| matches!(draft.place, Place::Room(room) if sites.contains(&room)))
        {
            draft.place = Place::Nowhere;
        }
        if !sites.is_empty() {
            let names = some(sites.iter().map(|&room| format!("`{}`", self.term.rooms[room].name)));
            self.log.note(format!("Taken to be sites, as they hold several classes at once: {names}. If not, list them in reading.real_rooms."));
            if is_wary {
                self.log.omissions.remark(format!("Taken for sites that hold any number of classes at once: {names}."));
            }
        }
    }

    /// One name on a crowd of sections of a course is its coordinator's. Spreading them out would help nobody. Later
    /// generations make that a doubt, but for the released reader, whose callers see no doubts.
    pub(super) fn hold_supervised(&mut self, drafts: &mut [Draft]) {
        if self.basis.generation > Generation::First
            && (!self.log.is_released || self.settings.reading.strict == Some(false))
        {
            return;
        }
        let supervised = |a: &Draft, b: &Draft| {
            !a.plain()
                && a.entry.course == b.entry.course
                && a.instructors.iter().any(|who| b.instructors.contains(who))
        };
        let crowd = crowded(drafts, supervised);
        crowd.iter().for_each(|&place| drafts[place].keeps_time = true);
        let people: BTreeSet<&str> = crowd
            .iter()
            .filter_map(|&place| drafts[place].instructors.first())
            .map(|&who| &*self.term.instructors[who].name)
            .collect();
        if !crowd.is_empty() {
            self.log.note(format!(
                "{} keep their times, as each is one of {CROWD} or more of a course that one person has at once ({}). If \
                 those only coordinate, list them in reading.no_instructor, and the clashes go.",
                counted(crowd.len(), "meeting"),
                some(people.iter().map(|name| format!("`{name}`")))
            ));
        }
    }
}
