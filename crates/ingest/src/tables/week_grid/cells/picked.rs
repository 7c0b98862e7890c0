//! One class, as its cell gives it.

use std::ops::Range;

use timeweave_model::{Days, Weeks, periods};

use super::super::heads::{self, Span};
use super::Role;
use super::part::Part;
use super::parts::closing;
use crate::spelling::language::{Language, Word};
use crate::spelling::{self, names, numbers, worded};

#[derive(Clone, Debug, Default)]
pub(in super::super) struct Picked {
    pub course: String,
    pub title: String,
    pub section: String,
    pub component: String,
    pub instructors: Vec<String>,
    pub rooms: Vec<String>,
    pub groups: Vec<String>,
    pub weeks: Option<Weeks>,
    /// Its own days and hours, which come before those of its place.
    pub days: Option<Days>,
    pub span: Option<Span>,
    /// Where its rooms stand in the text, and its hours.
    pub room_places: Vec<Range<usize>>,
    pub time_place: Option<Range<usize>>,
    /// The parts that were not understood.
    pub unread: Vec<String>,
}

/// A part with single spaces, and with any bracket that it leaves open closed.
fn tidy(text: &str) -> String {
    let mut tidy = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for (opening, end) in [('(', ')'), ('（', '）'), ('[', ']')] {
        tidy.extend((tidy.matches(opening).count() > tidy.matches(end).count()).then_some(end));
    }
    tidy.trim_end_matches(['*', '★', '☆', ' ']).to_owned()
}

fn append(to: &mut String, more: &str) {
    *to = if to.is_empty() { more.to_owned() } else { format!("{to} {more}") };
}

/// The people in a part. `Lee, Ann` is one, and `Ann Lee, Tom Okoro` two.
fn people(text: &str, language: &Language) -> Vec<String> {
    let are_whole =
        text.split(',').all(|name| name.split_whitespace().count() > 1) || text.contains(spelling::folded::is_unspaced);
    let names = names::people(&text.replace(['、', '，'], ",").replace('/', ";"), are_whole).into_iter();
    names.filter(|name| !names::is_nobody(name) && !language.is(name, Word::Tba)).collect()
}

fn listed(text: &str, signs: &[char]) -> Vec<String> {
    text.split(signs).map(str::trim).filter(|item| !item.is_empty()).map(str::to_owned).collect()
}

/// The class of some parts, if one of them is its course.
pub(super) fn of(text: &str, parts: Vec<Part>, language: &Language) -> Option<Picked> {
    let (mut class, mut follows_course) = (Picked::default(), false);
    for part in parts {
        let own = tidy(&text[part.range.clone()]);
        match part.sign {
            Some(Role::Course) => append(&mut class.course, &own),
            Some(Role::Title) => append(&mut class.title, &own),
            Some(Role::Section) => append(&mut class.section, &own),
            Some(Role::Component) => append(&mut class.component, &own),
            Some(Role::Instructor) => class.instructors.extend(people(&own, language)),
            Some(Role::Group) => class.groups.extend(listed(&own, &[',', ';', '，', '、', '+'])),
            Some(Role::Room) => {
                let rooms = listed(&own, &[',', ';', '/']);
                let are_several = rooms.iter().all(|room| super::super::words::has_room_number(room));
                let rooms = if are_several { rooms } else { vec![own.replace(';', ",")] };
                let plain =
                    |room: String| match [Word::Tba, Word::Online].into_iter().find(|word| language.is(&room, *word)) {
                        Some(word) => word.name().to_uppercase(),
                        None => room,
                    };
                class.rooms.extend(rooms.into_iter().map(plain));
                class.room_places.push(part.range);
            }
            Some(Role::Weeks) => match worded::weeks(&own, language).and_then(|plain| numbers::weeks(&plain)) {
                Some(weeks) => class.weeks = Some(Weeks(weeks.0 & class.weeks.map_or(u64::MAX, |known| known.0))),
                None => class.unread.push(own),
            },
            Some(Role::Time) => {
                let by_clock = heads::find_span(&own, language);
                let by_number = || spelling::periods::parse(&own, language, false)?.runs().next();
                class.days =
                    by_clock.as_ref().and_then(|(place, ..)| heads::of(own[..place.start].trim(), language).days);
                class.span = by_clock.and_then(|(_, start, end)| heads::settled(start, end));
                class.span =
                    class.span.or_else(|| by_number().map(|(first, last)| (periods::start(first), periods::end(last))));
                class.unread.extend(class.span.is_none().then_some(own));
                class.time_place = Some(part.range);
            }
            Some(Role::Ignore) => {}
            // What stands straight after the course, and looks like no room or date, is more of its name.
            None if follows_course && closing(part.before).is_some() => append(&mut class.course, &format!("({own})")),
            None if follows_course && !own.contains(char::is_numeric) => append(&mut class.course, &own),
            None => class.unread.push(own),
        }
        follows_course = part.sign == Some(Role::Course) || (follows_course && part.sign.is_none());
    }
    super::is_wordy(&class.course, language).then_some(class)
}
