//! Sections that meet together, whether the file says so or only shows it.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use timeweave_model::{SectionId, Term, counted};

use super::Builder;
use super::drafts::Draft;
use super::kinship::{Kinship, Partners};
use super::rooms::Place;
use crate::Generation;
use crate::spelling::{flag, is_blank, squash};
use crate::tables::entries::Entry;
use crate::tables::field::Field;

impl Builder<'_> {
    /// Leaves one draft for each meeting that several sections share.
    pub(super) fn join_cross_listed(&mut self, entries: &[Entry], owners: &[SectionId], drafts: &mut Vec<Draft>) {
        let mut own: Vec<Vec<usize>> = vec![Vec::new(); self.term.sections.len()];
        drafts.iter().enumerate().for_each(|(place, draft)| own[draft.sections[0].index()].push(place));
        for members in self.stated_lists(entries, owners) {
            self.join_stated(&members, &own, drafts);
        }
        drafts.retain(|draft| !draft.sections.is_empty());
        let joined = if self.basis.generation == Generation::First {
            self.join_evident(drafts, &seem_one)
        } else {
            // Courses that share a lecture share its discussions too, which have no instructor to show it.
            let rounds = (0..2).map(|_| {
                let partners = Partners::of(&self.term, drafts);
                self.join_evident(drafts, &|a, b| !differ_in_listed_weeks(a, b) && are_one(&self.term, &partners, a, b))
            });
            rounds.sum()
        };
        if joined > 0 {
            self.log.note(format!(
                "Taken to be cross-listed or repeated, and so no clash: {} with the same time, place and instructor or \
                 title as another. Set reading.infer_cross_lists = false to keep them apart.",
                counted(joined, "meeting")
            ));
        }
    }

    /// The sets of sections that name each other or give one code, each section with an entry of its own.
    fn stated_lists<'e>(&self, entries: &'e [Entry<'e>], owners: &[SectionId]) -> Vec<Vec<(SectionId, &'e Entry<'e>)>> {
        let mut joined = UnionFind::new(self.term.sections.len());
        let mut codes: FxHashMap<String, SectionId> = FxHashMap::default();
        for (entry, &section) in entries.iter().zip(owners) {
            let items = entry.row.text(Field::CrossList).split([';', ',', '\n']).map(str::trim);
            // A bare yes says nothing of the partner, but `1` and `X` may well be codes.
            for item in
                items.filter(|item| !is_blank(item) && (flag(item).is_none() || matches!(*item, "1" | "X" | "x")))
            {
                let name = ["Also ", "See ", "With "].iter().find_map(|word| item.strip_prefix(word)).unwrap_or(item);
                let only_section = || {
                    let mut sections = self.term.courses[self.courses.get(name)?].sections();
                    sections.next().filter(|_| sections.next().is_none())
                };
                let other = self.sections.get(name).or_else(only_section).filter(|&other| other != section);
                for other in other.into_iter().chain([*codes.entry(squash(name)).or_insert(section)]) {
                    joined.union(section.index(), other.index());
                }
            }
        }
        let mut lists: BTreeMap<usize, BTreeMap<SectionId, &Entry>> = BTreeMap::new();
        for (entry, &section) in entries.iter().zip(owners) {
            lists.entry(joined.find_mut(section.index())).or_default().entry(section).or_insert(entry);
        }
        let mut lists: Vec<Vec<_>> =
            lists.into_values().filter(|list| list.len() > 1).map(|list| list.into_iter().collect()).collect();
        lists.sort_by_key(|list| list[0].0);
        lists
    }

    fn join_stated(&mut self, members: &[(SectionId, &Entry)], own: &[Vec<usize>], drafts: &mut [Draft]) {
        let mut shared: Vec<usize> = Vec::new();
        for &(section, entry) in members.iter().filter(|(section, _)| !own[section.index()].is_empty()) {
            let (mut joined, had_any) = (false, !shared.is_empty());
            for &place in &own[section.index()] {
                let fits = |&other: &usize| {
                    !drafts[other].sections.contains(&section) && agree(&drafts[other], &drafts[place])
                };
                match shared.iter().copied().find(fits).map(|other| drafts.get_disjoint_mut([other, place])) {
                    Some(Ok([host, guest])) => {
                        host.absorb(guest);
                        joined = true;
                    }
                    _ => shared.push(place),
                }
            }
            if had_any && !joined {
                let problem = format!(
                    "this meets at another time, length or place than {}, so they are kept apart",
                    members[0].1.name
                );
                self.log
                    .warn(entry.row.cell(Field::CrossList).fault(problem, "give them the same, if they meet together"));
            }
        }
        // A plain row need not repeat what its partner says.
        for &(section, entry) in
            members.iter().filter(|(section, entry)| own[section.index()].is_empty() && entry.row.table.plain)
        {
            for &place in &shared {
                drafts[place].sections.push(section);
                let instructors = entry.instructors.iter().filter_map(|name| self.instructors.get(name));
                super::drafts::extend_with_new(&mut drafts[place].instructors, instructors);
            }
        }
    }

    /// Gives how many drafts it has taken into others.
    fn join_evident(&self, drafts: &mut Vec<Draft>, are_one: &dyn Fn(&Draft, &Draft) -> bool) -> usize {
        let mut together: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        let mut joined = 0;
        for place in 0..drafts.len() {
            let draft = &drafts[place];
            let Some(now) = draft.now().filter(|_| self.settings.reading.infer_cross_lists.unwrap_or(!draft.plain()))
            else {
                continue;
            };
            // Without a room in common, only an instructor or a course can show that two meet together.
            let roomless = !matches!(draft.place, Place::Room(_));
            let teacher = draft.instructors.iter().min().copied().filter(|_| roomless);
            let course = (roomless && teacher.is_none()).then_some(self.term.sections[draft.sections[0]].course);
            let others = together.entry((now.days, now.start, now.end, draft.place, teacher, course)).or_default();
            let host = others.iter().copied().find(|&other| are_one(&drafts[other], draft));
            match host.map(|host| drafts.get_disjoint_mut([host, place])) {
                Some(Ok([host, guest])) => {
                    host.absorb(guest);
                    joined += 1;
                }
                _ => others.push(place),
            }
        }
        drafts.retain(|draft| !draft.sections.is_empty());
        joined
    }
}

/// Whether nothing that two drafts say keeps them from being one meeting.
fn agree(a: &Draft, b: &Draft) -> bool {
    let times = a.now().zip(b.now()).is_none_or(|(x, y)| x == y);
    let places = a.place == b.place || a.place == Place::Open || b.place == Place::Open;
    a.first().shape == b.first().shape && a.weeks == b.weeks && times && places
}

/// One of the two may leave early or join late, but two short runs of dates are two classes.
fn run_together(a: &Draft, b: &Draft) -> bool {
    let (both, either) = (a.weeks.0 & b.weeks.0, a.weeks.0 | b.weeks.0);
    [a.weeks.0, b.weeks.0].contains(&either) && (a.dates() == b.dates() || both.count_ones() >= 3)
}

/// Weeks that are listed, by number or date by date, are exact. Joining would give one of the two weeks that it has not.
pub(super) fn differ_in_listed_weeks(a: &Draft, b: &Draft) -> bool {
    let is_listed = |draft: &Draft| {
        let by_date = draft.pieces.iter().all(|piece| piece.dates.is_some_and(|(first, last)| first == last));
        by_date || draft.pieces.iter().any(|piece| piece.weeks.is_some())
    };
    a.weeks != b.weeks && (is_listed(a) || is_listed(b))
}

/// As [`seem_one`], but where no instructor tells, the courses must. A file without instructors has double bookings too.
fn are_one(term: &Term, partners: &Partners, a: &Draft, b: &Draft) -> bool {
    let is_unnamed = a.instructors.is_empty() || b.instructors.is_empty();
    if !is_unnamed || !matches!(a.place, Place::Room(_)) {
        return seem_one(a, b);
    }
    let least = if a.entry.row.table.has(Field::Instructor) { Kinship::Partners } else { Kinship::Twins };
    run_together(a, b) && (same_title(a, b) || partners.kinship(term, a, b) >= least)
}

/// Whether two drafts with one time and place are one class, rather than a double booking.
pub(super) fn seem_one(a: &Draft, b: &Draft) -> bool {
    if !run_together(a, b) {
        return false;
    }

    let same_course = a.entry.course == b.entry.course;
    let same_title = same_title(a, b);
    let repeated = same_course && !a.first().kind.is_empty() && a.first().kind == b.first().kind;
    let unnamed = a.instructors.is_empty() || b.instructors.is_empty();
    match a.place {
        _ if a.instructors.iter().any(|instructor| b.instructors.contains(instructor)) => true,
        Place::Room(_) if unnamed => same_course || same_title || !a.entry.row.table.has(Field::Instructor),
        Place::Room(_) => repeated || (same_title && !same_course),
        _ => repeated && a.first().kind == a.entry.pieces[0].kind && a.entry.pieces.len() > 1,
    }
}

pub(super) fn same_title(a: &Draft, b: &Draft) -> bool {
    let [x, y] = [a, b].map(|draft| draft.entry.row.text(Field::Title));
    !x.is_empty() && x.eq_ignore_ascii_case(y)
}
