//! Whose week a block shows, and what the names along its side are.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{Found, Given, Picked, Role};
use super::picture::Picture;
use super::{heads, words};
use crate::Settings;
use crate::file::stem;
use crate::spelling::language::{Language, Word};
use crate::spelling::names::key;

/// The rooms of the user's own list.
pub(super) struct Rooms(FxHashSet<String>);

impl Rooms {
    pub fn of<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self(names.map(key).collect())
    }

    /// A room as the list has it, which may be without a word such as `Room`.
    pub fn listed<'a>(&self, name: &'a str, language: &Language) -> Option<&'a str> {
        let bare = || words::after(name, language, Word::Room);
        (!self.0.is_empty())
            .then(|| [Some(name), bare()].into_iter().flatten().find(|name| self.0.contains(&key(name))))?
    }
}

fn most<T>(all: &[T], test: impl Fn(&T) -> bool) -> bool {
    all.iter().filter(|it| test(it)).count() * 2 > all.len()
}

/// What most of some names show themselves to be.
fn kind(names: &[&str], rooms: &Rooms, language: &Language) -> Option<Role> {
    let kind =
        |name: &str| rooms.listed(name, language).map(|_| Role::Room).or_else(|| words::kind_of_name(name, language));
    [Role::Room, Role::Group, Role::Instructor].into_iter().find(|role| most(names, |name| kind(name) == Some(*role)))
}

fn sides(picture: &Picture) -> Vec<&str> {
    let names: BTreeSet<&str> = picture.layout.spots.iter().map(|spot| spot.side.as_str()).collect();
    names.into_iter().filter(|name| !name.is_empty()).collect()
}

/// The titles of a block that may say whose it is.
fn titles(picture: &Picture, block: usize) -> Vec<String> {
    let is_name = |title: &&String| {
        let is_column = title
            .split(['/', '\\'])
            .any(|part| !part.contains(char::is_numeric) && words::column(part.trim(), picture.language()).is_some());
        !is_column && !is_calendar(title, picture.language()) && title.contains(char::is_alphanumeric)
    };
    picture.layout.titles[block]
        .iter()
        .filter(is_name)
        .map(|title| title.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

fn is_calendar(name: &str, language: &Language) -> bool {
    let heading = heads::of(name, language);
    heading.days.or(heading.titled_day).is_some() || heading.has_date || heading.weeks.is_some()
}

/// The name of a sheet, or of a file with one sheet, unless it is that of a day or one that a spreadsheet made up.
fn own_name(picture: &Picture) -> Option<String> {
    let is_made_up = |name: &str| {
        words::after(name, picture.language(), Word::Sheet).is_some_and(|rest| rest.chars().all(char::is_numeric))
    };
    let (sheet, file) = (words::unsuffixed(picture.grid.name()), words::unsuffixed(stem(&picture.grid.file)));
    let name = if !is_made_up(&sheet) { sheet } else { (picture.grid.label == picture.grid.file).then_some(file)? };
    (!is_calendar(&name, picture.language())).then_some(name)
}

/// Names each block, and says what the names are where they or the settings show it.
pub(super) fn name_blocks(pictures: &mut [Picture], rooms: &Rooms, settings: &Settings) {
    let all: Vec<Vec<Vec<String>>> =
        pictures.iter().map(|it| (0..it.layout.titles.len()).map(|block| titles(it, block)).collect()).collect();
    let own: Vec<Option<String>> = pictures.iter().map(own_name).collect();
    let common = |blocks: &mut dyn Iterator<Item = &Vec<String>>| {
        let first = blocks.next().cloned().unwrap_or_default();
        blocks.fold(first, |mut common, titles| {
            common.retain(|title| titles.contains(title));
            common
        })
    };
    let everywhere = common(&mut all.iter().flatten());
    for (place, picture) in pictures.iter_mut().enumerate() {
        let (language, throughout) = (picture.language(), common(&mut all[place].iter()));
        let best = |titles: &[String], but: &[String]| {
            let own = || titles.iter().filter(|title| !but.contains(title));
            own().find(|title| words::kind_of_name(title, language).is_some()).or(own().next()).cloned()
        };
        let is_told_apart = own.iter().any(|other| *other != own[place]) || own.len() == 1;
        let name = |titles: &Vec<String>| {
            let of_sheet = own[place].clone().filter(|_| is_told_apart);
            let plain = titles.iter().find(|title| title.len() <= 30 && words::kind_of_name(title, language).is_some());
            let of_all = plain.cloned().filter(|_| {
                own.len() == 1 && of_sheet.as_ref().is_none_or(|it| words::kind_of_name(it, language).is_none())
            });
            best(titles, &throughout).or(of_all).or(of_sheet).or_else(|| best(titles, &everywhere)).unwrap_or_default()
        };
        let names: Vec<String> = all[place].iter().map(name).collect();
        let distinct: Vec<&str> = names.iter().map(String::as_str).filter(|name| !name.is_empty()).collect();
        // A sheet called `101` may have the title `Room 101`.
        let fuller =
            all[place].iter().flatten().filter(|title| distinct.first().is_some_and(|name| title.contains(name)));
        let titled = kind(&distinct, rooms, language)
            .or_else(|| fuller.take(1).find_map(|it| words::kind_of_name(it, language)));
        let side = picture.layout.corner.or_else(|| kind(&sides(picture), rooms, language));
        let stated = |key| picture.setting(settings, key).and_then(Role::named);
        (picture.titled, picture.side) =
            (stated("sheet").or(titled), stated("side").or(side).filter(|_| !sides(picture).is_empty()));
        picture.names = names;
    }
}

pub(super) fn given(picture: &Picture) -> Given {
    let gives = |role| [picture.side, picture.titled].contains(&Some(role));
    let open = open_names(picture);
    let has_room_numbers = most(&open, |name| words::has_room_number(name));
    Given { room: gives(Role::Room), group: gives(Role::Group), instructor: gives(Role::Instructor), has_room_numbers }
}

/// The names whose kind is not yet known.
fn open_names(picture: &Picture) -> Vec<&str> {
    match (sides(picture), picture.side, picture.titled) {
        (sides, None, _) if !sides.is_empty() => sides,
        (sides, _, None) if sides.is_empty() => {
            picture.names.iter().map(String::as_str).filter(|name| !name.is_empty()).collect()
        }
        _ => Vec::new(),
    }
}

fn classes(picture: &Picture) -> impl Iterator<Item = (usize, &Picked)> {
    let found = picture.found.iter().enumerate().flat_map(|(entry, found)| found.iter().map(move |it| (entry, &it.1)));
    found.filter_map(|(entry, found)| if let Found::Class(class) = found { Some((entry, &**class)) } else { None })
}

/// Takes the names that are still open for what the cells leave unsaid, and spells all as the term will have them.
pub(super) fn settle(pictures: &mut [Picture], rooms: &Rooms) {
    let distinct: FxHashSet<String> = pictures.iter().flat_map(|picture| picture.names.clone()).collect();
    let mut places: FxHashMap<_, FxHashSet<String>> = FxHashMap::default();
    for picture in pictures.iter() {
        for spot in picture.layout.spots.iter().filter(|spot| !spot.side.is_empty()) {
            let place = (spot.side.clone(), spot.days, spot.span, spot.weeks);
            places.entry(place).or_default().insert(picture.names[spot.block].clone());
        }
    }
    let are_shared = places.values().any(|names| names.len() > 1);
    for picture in pictures.iter_mut() {
        let all: Vec<_> = classes(picture).collect();
        let has =
            |list: fn(&Picked) -> &Vec<String>| all.iter().filter(|it| !list(it.1).is_empty()).count() * 3 > all.len();
        let (has_rooms, has_groups) = (has(|it| &it.rooms) || given(picture).room, has(|it| &it.groups));
        let spans_lanes = |entry: usize| {
            let spots = picture.layout.entries[entry].spots.iter().map(|&spot| &picture.layout.spots[spot].side);
            spots.collect::<FxHashSet<_>>().len() > 1
        };
        let are_rooms = given(picture).has_room_numbers && !all.iter().any(|it| spans_lanes(it.0));
        let guess = match () {
            () if !has_rooms && (has_groups || are_rooms) => Role::Room,
            () if has_groups && !has(|it| &it.instructors) && distinct.len() > 1 => Role::Instructor,
            () => Role::Group,
        };
        let has_sides = !sides(picture).is_empty();
        // A lone sheet is one group's only if it has one class at a time.
        let mut times = FxHashSet::default();
        let mut shown = all
            .iter()
            .flat_map(|&(entry, class)| picture.layout.entries[entry].spots.iter().map(move |&spot| (spot, class)));
        let is_one_at_a_time = shown.all(|(spot, class)| {
            let spot = &picture.layout.spots[spot];
            times.insert((spot.days, class.span.or(spot.span), spot.weeks, class.weeks))
        });
        if has_sides {
            picture.side = picture.side.or(Some(guess));
        } else if distinct.len() > 1 {
            picture.titled = picture.titled.or(Some(guess));
        } else if picture.titled.is_none() && !has_groups && is_one_at_a_time {
            picture.titled = Some(Role::Group);
            picture.names.iter_mut().filter(|name| name.is_empty()).for_each(|name| *name = "All".to_owned());
        }
        if distinct.len() == 1 && picture.titled == Some(Role::Group) && (has_groups || has_sides) {
            picture.titled = None;
        }
        respell(picture, are_shared, rooms);
    }
}

/// `are_shared` if blocks of different names have the same headings at the same time, as `A` of two years.
fn respell(picture: &mut Picture, are_shared: bool, rooms: &Rooms) {
    let language = picture.grid.speech.language();
    let seats = |name: &str| {
        let (room, seats) = name.strip_suffix(')')?.rsplit_once('(')?;
        let seats = crate::spelling::words(seats).iter().find_map(|word| word.parse::<u32>().ok())?;
        Some((room.trim().to_owned(), seats)).filter(|it| !it.0.is_empty() && seats >= 5)
    };
    let names = sides(picture);
    let has_seats = picture.side == Some(Role::Room) && most(&names, |name| seats(name).is_some());
    let rooms_of: Vec<String> = names.iter().filter_map(|name| Some(seats(name)?.0)).collect();
    let tidy = |name: &str, role: Option<Role>| {
        let name = name
            .split_once([':', '：'])
            .filter(|it| words::named_by_corner(it.0, language).is_some())
            .map_or(name, |it| it.1);
        let name = if role == Some(Role::Room) { rooms.listed(name.trim(), language).unwrap_or(name) } else { name };
        name.trim().replace(';', ",")
    };
    let mut spelled: FxHashMap<String, String> = FxHashMap::default();
    let mut sizes = Vec::new();
    for name in names {
        let own = seats(name).filter(|_| has_seats);
        // Two headings that differ only in their seats are two rooms.
        let is_alone = |room: &String| rooms_of.iter().filter(|other| *other == room).count() == 1;
        let room =
            tidy(own.as_ref().map(|it| &it.0).filter(|room| is_alone(room)).map_or(name, String::as_str), picture.side);
        sizes.extend(own.map(|it| (room.clone(), it.1)));
        spelled.insert(name.to_owned(), room);
    }
    picture.seats.extend(sizes);
    picture.names = picture.names.iter().map(|name| tidy(name, picture.titled)).collect();
    for spot in picture.layout.spots.iter_mut().filter(|spot| !spot.side.is_empty()) {
        let is_qualified = are_shared && picture.side == Some(Role::Group);
        let front = if is_qualified { picture.names[spot.block].as_str() } else { "" };
        spot.side = format!("{front} {}", spelled[&spot.side]).trim().to_owned();
    }
}
