//! The pattern that the classes of a sheet follow, and what it makes of each.

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::words;
use super::part::{Chunk, LINE, Part, SPACE};
use super::parts::{closing, trimmed};
use super::stated::Stated;
use super::{Role, signs};
use crate::spelling::language::Language;

/// The pieces of a cell, each with its role if it shows one.
type Pieces<'a> = Vec<(&'a str, Option<Role>)>;

/// What the headings of a sheet already say of its classes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in super::super) struct Given {
    pub room: bool,
    pub group: bool,
    pub instructor: bool,
    /// Whether its unexplained headings look like rooms.
    pub has_room_numbers: bool,
}

#[derive(Default)]
pub(super) struct Pattern {
    /// Each part with the sign before it.
    roles: Vec<(char, Role)>,
    /// The signs that part things on this sheet. The others are within names.
    separators: Vec<char>,
    /// What each text is where the pattern is followed.
    known: FxHashMap<String, Role>,
    /// What the last word of the course is, if it is no part of the name.
    tail: Option<Role>,
    /// What only some classes give, and the pattern therefore leaves out.
    extras: Vec<Role>,
    stated: Option<String>,
}

fn most<T>(all: &[T], share: usize, test: impl Fn(&T) -> bool) -> bool {
    all.iter().filter(|it| test(it)).count() * 100 >= all.len() * share
}

fn is_code(text: &str) -> bool {
    text.contains(char::is_numeric) && text.chars().count() <= 14 && text.split_whitespace().count() <= 3
}

impl Pattern {
    pub fn of(chunks: &[(&str, &Chunk)], stated: Option<&Stated>, given: Given, language: &Language) -> Self {
        // A sign parts things if most classes have it beside something that does not show what it is.
        let parts_with = |chunk: &Chunk, sign: char| {
            chunk.parts.windows(2).any(|two| two[1].before == sign && two.iter().any(|part| part.sign.is_none()))
        };
        let is_common = |sign: &char| most(chunks, 60, |(_, chunk)| parts_with(chunk, *sign));
        let mut pattern = Self { separators: "([{\"-:,;/|".chars().filter(is_common).collect(), ..Self::default() };
        let is_rare =
            |role: &Role| !most(chunks, 80, |(_, chunk)| chunk.parts.iter().any(|part| part.sign == Some(*role)));
        pattern.extras = [Role::Time, Role::Weeks].into_iter().filter(is_rare).collect();
        if let Some(stated) = stated {
            pattern.separators = stated.roles.iter().map(|role| role.0).collect();
            (pattern.roles, pattern.stated) = (stated.roles.clone(), Some(stated.text.clone()));
        }
        let mut shapes: BTreeMap<Vec<char>, Vec<Pieces>> = BTreeMap::new();
        for (text, chunk) in chunks {
            let mut parts = pattern.glued(text, chunk);
            parts.retain(|part| !pattern.is_extra(part));
            let row: Vec<_> = parts.iter().map(|part| (&text[part.range.clone()], part.sign)).collect();
            pattern.known.extend(row.iter().filter_map(|(text, sign)| Some(((*text).to_owned(), (*sign)?))));
            shapes.entry(parts.iter().map(|part| part.before).collect()).or_default().push(row);
        }
        let usual = shapes.into_iter().max_by_key(|(shape, rows)| (rows.len(), shape.len()));
        if let Some((shape, rows)) = usual.filter(|_| stated.is_none()) {
            let mut roles = roles(&rows, given);
            // What is in quotation marks is a remark.
            roles
                .iter_mut()
                .zip(&shape)
                .filter(|it| (*it.0, *it.1) == (Role::Section, '"'))
                .for_each(|it| *it.0 = Role::Ignore);
            for (text, role) in rows.iter().flat_map(|row| row.iter().zip(&roles)).filter(|(part, _)| part.1.is_none())
            {
                pattern.known.entry(text.0.to_owned()).or_insert(*role);
            }
            let courses = roles.iter().position(|role| *role == Role::Course);
            pattern.tail = courses
                .and_then(|at| tail(&rows.iter().map(|row| row[at].0).collect::<Vec<_>>(), &roles, given, language));
            pattern.roles = shape.into_iter().zip(roles).collect();
        }
        pattern
    }

    fn is_extra(&self, part: &Part) -> bool {
        part.sign.is_some_and(|role| self.extras.contains(&role))
    }

    /// The parts of a class, joined again where a sign parts nothing on this sheet.
    fn glued(&self, text: &str, chunk: &Chunk) -> Vec<Part> {
        let mut parts: Vec<Part> = Vec::new();
        for part in &chunk.parts {
            let is_within = |last: &&mut Part| {
                let between = &text[last.range.end.min(part.range.start)..part.range.start];
                let is_idle = part.before != LINE && !self.separators.contains(&part.before);
                let has_closed = closing(last.before).is_some_and(|sign| between.contains(sign));
                let own = &text[part.range.clone()];
                let is_in_brackets = closing(last.before).is_some() && !has_closed && part.before == ',';
                let goes_on = match last.sign {
                    None => true,
                    Some(Role::Instructor) => {
                        signs::is_like_person(own) && closing(part.before).is_none() && part.before != '-'
                    }
                    Some(Role::Room) => part.before == SPACE || matches!(part.before, ',' | '/') && is_code(own),
                    Some(role) => role == Role::Group && is_in_brackets,
                };
                let is_list = last.sign.is_none() && is_in_brackets && part.sign.is_none();
                part.sign.is_none() && is_idle && !has_closed && goes_on || is_list
            };
            match parts.last_mut().filter(is_within).filter(|_| !chunk.is_stated) {
                Some(last) => last.range.end = part.range.end,
                None => parts.push(part.clone()),
            }
        }
        parts
    }

    /// The parts of a class with their roles. One that has none was not understood.
    pub fn apply(&self, text: &str, chunk: &Chunk, language: &Language) -> Vec<Part> {
        let mut parts = self.glued(text, chunk);
        if chunk.is_stated {
            return parts;
        }
        let extras: Vec<Part> = parts.extract_if(.., |part| self.is_extra(part)).collect();
        let agrees = |(part, (before, role)): (&Part, &(char, Role))| {
            part.before == *before
                && part.sign.is_none_or(|it| it == *role || (it, *role) == (Role::Component, Role::Course))
        };
        if parts.len() == self.roles.len() && parts.iter().zip(&self.roles).all(agrees) {
            parts.iter_mut().zip(&self.roles).for_each(|(part, role)| part.sign = Some(role.1));
        } else {
            self.align(text, &mut parts, language);
        }
        self.cut_tail(text, &mut parts);
        parts.extend(extras);
        parts
    }

    /// Gives roles to the parts of a class that has more or fewer than most.
    fn align(&self, text: &str, parts: &mut [Part], language: &Language) {
        let has = |parts: &[Part], role: Role| parts.iter().any(|part| part.sign == Some(role));
        let is_first = self.roles.first().is_none_or(|first| first.1 == Role::Course);
        for part in parts.iter_mut().skip(usize::from(is_first)).filter(|part| part.sign.is_none()) {
            part.sign = self.known.get(&text[part.range.clone()]).copied();
        }
        // `Prof. Ethics` and `Seminar` are courses where they stand in the place of one.
        let is_misled = |first: &Part| {
            matches!(first.sign, Some(Role::Component | Role::Room))
                || parts[1..].iter().any(|it| it.sign == first.sign)
        };
        let is_free = |part: &Part| part.sign.is_none() && (closing(part.before).is_none() || is_first);
        let first = parts.first().filter(|first| {
            is_first && !first.is_labelled && is_misled(first) && (parts.len() > 1 || first.sign != Some(Role::Room))
        });
        let course = first.map(|_| 0).filter(|_| !parts.iter().any(is_free) || parts[0].sign == Some(Role::Instructor));
        if let Some(course) = course
            .or_else(|| parts.iter().position(is_free))
            .or_else(|| parts.iter().position(|it| it.sign == Some(Role::Component)))
            .filter(|_| !has(parts, Role::Course))
        {
            parts[course].sign = Some(Role::Course);
        }
        // From the end, since it is the name of the course that runs on to a second line.
        let mut open: Vec<(char, Role)> =
            self.roles.iter().copied().filter(|role| !has(parts, role.1) || role.1 == Role::Ignore).collect();
        let is_short = parts.iter().filter(|part| part.sign.is_none()).count() < open.len();
        let order: Vec<usize> = if is_short { (0..parts.len()).collect() } else { (0..parts.len()).rev().collect() };
        if !is_short {
            open.reverse();
        }
        for place in order {
            let (own, before) = (&text[parts[place].range.clone()], parts[place].before);
            let fits = |&(sign, role): &(char, Role)| match role {
                _ if closing(sign).or(closing(before)).is_some() && sign != before => false,
                Role::Instructor => {
                    signs::is_like_person(own) || sign == before && parts.len() >= self.roles.len() && !is_code(own)
                }
                Role::Room => is_code(own) || words::kind_of_name(own, language) == Some(Role::Room) || !is_short,
                Role::Weeks | Role::Time | Role::Component | Role::Course => false,
                _ => sign == before || !is_short,
            };
            if let Some(found) = open.iter().position(fits).filter(|_| parts[place].sign.is_none()) {
                parts[place].sign = open.drain(..=found).next_back().map(|role| role.1);
            }
        }
    }

    /// Takes a group or a room off the end of the course. What follows it is the teacher, if there is none.
    fn cut_tail(&self, text: &str, parts: &mut Vec<Part>) {
        let (Some(role), Some(place)) = (self.tail, parts.iter().position(|part| part.sign == Some(Role::Course)))
        else {
            return;
        };
        let whole = parts[place].range.clone();
        let Some(word) = text[whole.clone()].split_whitespace().skip(1).filter(|word| is_tail(word)).last() else {
            return;
        };
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let part = |range, sign| Part { range: trimmed(text, range), before: SPACE, sign, is_labelled: false };
        let rest = &text[start + word.len()..whole.end];
        let lacks_teacher = self.roles.iter().any(|it| it.1 == Role::Instructor)
            && parts.iter().all(|it| it.sign != Some(Role::Instructor));
        let is_teacher = lacks_teacher && signs::is_like_person(rest.trim()) && !rest.contains('(');
        parts[place].range = trimmed(text, whole.start..start);
        parts.insert(place + 1, part(start..start + word.len(), Some(role)));
        if !rest.is_empty() {
            parts.insert(
                place + 2,
                part(start + word.len()..whole.end, Some(if is_teacher { Role::Instructor } else { Role::Section })),
            );
        }
    }
}

/// The role of each place in classes of one shape: what its parts show themselves to be, or else what they look like.
fn roles(rows: &[Pieces], given: Given) -> Vec<Role> {
    let shown = |place: usize| {
        let mut votes: BTreeMap<Role, usize> = BTreeMap::new();
        rows.iter().filter_map(|row| row[place].1).for_each(|role| *votes.entry(role).or_default() += 1);
        let least = if place == 0 { 2 } else { 6 };
        votes.into_iter().max_by_key(|vote| vote.1).filter(|vote| vote.1 * least > rows.len()).map(|vote| vote.0)
    };
    let mut roles: Vec<Option<Role>> = (0..rows[0].len()).map(shown).collect();
    let are = |place: usize, test: fn(&str) -> bool| most(rows, 70, |row| test(row[place].0));
    let distinct = |places: &[usize]| {
        rows.iter().map(|row| places.iter().map(|&at| row[at].0).collect::<Vec<_>>()).collect::<FxHashSet<_>>().len()
    };
    let open: Vec<usize> = (0..roles.len()).filter(|&place| roles[place].is_none()).collect();
    // A code that comes with one name after another is a room, and one that keeps to its name is the course.
    let is_room_first = matches!(open[..], [first, second, ..] if are(first, is_code) && !are(second, is_code)
        && open.len() + usize::from(roles.contains(&Some(Role::Instructor))) > 2 && distinct(&[first, second]) * 2 > distinct(&[first]) * 3);
    let course =
        roles.iter().position(|role| *role == Some(Role::Course)).or(open.get(usize::from(is_room_first)).copied());
    course.into_iter().for_each(|place| roles[place] = Some(Role::Course));
    for (number, &place) in open.iter().enumerate().filter(|(_, place)| Some(**place) != course) {
        let lacks = |role: Role, is_given: bool| !is_given && !roles.contains(&Some(role));
        let follows_code =
            course.is_some_and(|course| course + 1 == place && are(course, is_code)) && !are(place, is_code);
        let has_later_person = open[number + 1..].iter().any(|&later| are(later, signs::is_like_person));
        let is_one_to_one = course.is_some_and(|course| {
            distinct(&[course]) >= 8 && distinct(&[course, place]) == distinct(&[place]).min(distinct(&[course]))
        });
        let may_be_teacher = lacks(Role::Instructor, given.instructor) && are(place, signs::is_like_person);
        let is_numbered = are(place, words::has_room_number);
        let is_same = rows.len() >= 12 && distinct(&[place]) <= 2 && !are(place, is_code);
        roles[place] = Some(match () {
            () if is_same => Role::Ignore,
            () if follows_code
                && (!may_be_teacher && (!lacks(Role::Room, given.room) || number + 1 < open.len())
                    || may_be_teacher && has_later_person && open.len() > 3
                    || is_one_to_one) =>
            {
                Role::Title
            }
            () if may_be_teacher => Role::Instructor,
            () if lacks(Role::Room, given.room) && (is_numbered || !given.has_room_numbers) => Role::Room,
            () if lacks(Role::Group, given.group) => Role::Group,
            () => Role::Section,
        });
    }
    roles.into_iter().map(|role| role.unwrap_or(Role::Ignore)).collect()
}

/// Whether a word could be a group or a room, and is no course's number.
fn is_tail(word: &str) -> bool {
    let is_number = word.starts_with(char::is_numeric) && words::has_room_number(word);
    word.contains(char::is_numeric) && word.contains(char::is_alphabetic) && !is_number && !word.contains(['(', ')'])
}

/// What the last words of the courses are, if the same few come with one course after another.
fn tail(courses: &[&str], roles: &[Role], given: Given, language: &Language) -> Option<Role> {
    let courses: FxHashSet<&str> = courses.iter().copied().collect();
    let lasts = courses.iter().filter_map(|course| course.rsplit_once(' ')).map(|(_, last)| last);
    let lasts: Vec<&str> = lasts.filter(|last| is_tail(last)).collect();
    let distinct = lasts.iter().collect::<FxHashSet<_>>().len();
    let is_regular = lasts.len() * 5 >= courses.len() * 4 && distinct >= 2 && distinct * 3 <= lasts.len() * 2;
    let is_room = most(&lasts, 70, |last| {
        words::has_room_number(last) || words::kind_of_name(last, language) == Some(Role::Room)
    });
    match () {
        () if !is_regular => None,
        () if !given.room && !roles.contains(&Role::Room) && (is_room || given.group) => Some(Role::Room),
        () => (!given.group && !roles.contains(&Role::Group)).then_some(Role::Group),
    }
}

/// As the setting `cell` takes it.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(stated) = &self.stated {
            return f.write_str(stated);
        }
        for (place, &(sign, role)) in self.roles.iter().enumerate() {
            match (sign, closing(sign)) {
                (_, Some(end)) => write!(f, " {sign}{}{end}", role.name()),
                _ if place == 0 => f.write_str(role.name()),
                (LINE | '/', _) => write!(f, " / {}", role.name()),
                (SPACE, _) => write!(f, " {}", role.name()),
                ('-' | '|', _) => write!(f, " {sign} {}", role.name()),
                _ => write!(f, "{sign} {}", role.name()),
            }?;
            if let Some(tail) = self.tail.filter(|_| role == Role::Course) {
                write!(f, " {}", tail.name())?;
            }
        }
        Ok(())
    }
}
