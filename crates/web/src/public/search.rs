//! Finding a course, a room, a teacher or a group in a public term.

use serde::{Deserialize, Serialize};
use timeweave_model::{Course, Section, SectionId};
use timeweave_report::Owner;
use timeweave_service::Operations;

use crate::Result;
use crate::views::sheets::Entry;

/// Of each kind. The rest are found by typing more.
const MOST_FOUND: usize = 20;
const MOST_WORDS: usize = 10;

#[derive(Deserialize)]
pub(super) struct Search {
    term: String,
    query: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct PublicFinds {
    courses: Vec<FoundCourse>,
    owners: Vec<(Owner, Vec<String>)>,
    /// Whether more match than are listed.
    has_more: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct FoundCourse {
    name: String,
    title: String,
    sections: Vec<(String, Vec<Entry>)>,
}

/// Only letters and digits count, so that `cs101` finds `CS 101`.
fn bare(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn search(operations: &Operations, Search { term, query }: Search) -> Result<PublicFinds> {
    let view = operations.public_view(&term)?;
    let (term, whole) = (&view.term, bare(&query));
    let words: Vec<String> = query.split_whitespace().take(MOST_WORDS).map(bare).collect();
    let matches = |text: &str| {
        let text = bare(text);
        words.iter().all(|word| text.contains(word))
    };
    let mut has_more = false;
    // The places of the names that are listed: first that which was typed, then those that begin so.
    let mut best = |mut found: Vec<(usize, &str)>| -> Vec<usize> {
        found.sort_by_cached_key(|&(_, name)| {
            (bare(name) != whole, !bare(name).starts_with(&whole), name.to_lowercase())
        });
        has_more |= found.len() > MOST_FOUND;
        found.into_iter().take(MOST_FOUND).map(|(place, _)| place).collect()
    };

    let sections = |course: &Course| course.sections().map(|id: SectionId| &term.sections[id]).collect::<Vec<_>>();
    let is_wanted = |course: &Course| {
        sections(course).iter().any(|it| matches(&format!("{} {} {}", course.name, it.name, it.title)))
    };
    let courses = term.courses.iter().enumerate().filter(|(_, course)| is_wanted(course));
    let section = |it: &&Section| (it.name.clone(), it.meetings.iter().map(|&id| Entry::new(&view, id)).collect());
    let course = |place: usize| {
        let (name, sections) = (term.courses.raw[place].name.clone(), sections(&term.courses.raw[place]));
        let title = sections.iter().map(|it| &it.title).find(|title| !title.is_empty()).cloned().unwrap_or_default();
        FoundCourse { name, title, sections: sections.iter().map(section).collect() }
    };
    let courses = best(courses.map(|(place, it)| (place, &*it.name)).collect()).into_iter().map(course).collect();

    let named: [(Owner, Vec<&str>); 4] = [
        (Owner::Group, term.groups.iter().map(|it| &*it.name).collect()),
        (Owner::Instructor, term.instructors.iter().map(|it| &*it.name).collect()),
        (Owner::Room, term.real_rooms().map(|id| &*term.rooms[id].name).collect()),
        (Owner::Department, term.departments.iter().map(String::as_str).collect()),
    ];
    let mut owners = Vec::new();
    for (kind, names) in named {
        let places = best(names.iter().copied().enumerate().filter(|(_, name)| matches(name)).collect());
        if !places.is_empty() {
            owners.push((kind, places.into_iter().map(|place| names[place].to_owned()).collect()));
        }
    }
    Ok(PublicFinds { courses, owners, has_more })
}
