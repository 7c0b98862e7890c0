//! The names of people, rooms, subjects and kinds of section.

use super::{is_among, is_blank, mentions, squash, words};

/// A name with case, punctuation and leading zeros taken out, so that `DAL 006` and `dal6` are equal.
pub(crate) fn key(name: &str) -> String {
    let words = words(name);
    words.iter().map(|word| word.trim_start_matches('0')).collect::<Vec<_>>().join(" ")
}

/// Whether `name` is one of `patterns`, which may end in `*`.
pub(crate) fn is_listed(name: &str, patterns: &[String]) -> bool {
    patterns.iter().any(|pattern| match pattern.strip_suffix('*') {
        Some(start) => squash(name).starts_with(&squash(start)),
        None => squash(name) == squash(pattern),
    })
}

/// Whether an instructor's name stands for nobody in particular.
pub(crate) fn is_nobody(name: &str) -> bool {
    const NOBODY: &str = "staff tba tbd tbc unassigned unknown vacant announced determined assigned pending";
    const FILLER: &str = "the department dept faculty instructor to be not no yet adjunct a b c d s t";
    let words = words(name);
    let marker = |word: &String| is_among(word, NOBODY);
    let filler = |word: &String| is_among(word, FILLER) || word.parse::<u32>().is_ok();
    let unnamed = words.iter().any(marker) && words.iter().all(|word| marker(word) || filler(word));
    unnamed
        || words.is_empty()
        || name.contains('/') && is_blank(name)
        || is_among(&squash(name), "tba tbd none null faculty")
}

/// The people in an export's cell, without their roles and staff numbers.
pub(crate) fn people(text: &str, commas_part_people: bool) -> Vec<String> {
    let mut bare = String::new();
    let mut depth = 0usize;
    for letter in text.chars() {
        match letter {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth == 0 => bare.push(letter),
            _ => {}
        }
    }
    let bare = [" & ", " and ", " / "].iter().fold(bare, |bare, between| bare.replace(between, ";"));
    let names = bare.split(|letter| matches!(letter, ';' | '\n' | '\r' | '|') || (commas_part_people && letter == ','));
    let names = names.map(|name| name.split_whitespace().collect::<Vec<_>>().join(" "));
    names.filter(|name| !name.is_empty() && !is_among(&squash(name), "jr sr ii iii phd")).collect()
}

/// A full name's words without its titles and with the surname last, so that `Dr. Ann Lee` and `Lee, Ann` are equal.
pub(crate) fn person(name: &str) -> Option<Vec<String>> {
    const ACADEMIC: &str = "dr doctor prof professor assoc asst rev phd";
    const COURTESY: &str = "mr mrs ms miss mx";
    let (surname, given) = name.split_once(',').unwrap_or(("", name));
    let bare = |part: &str| words(part).into_iter().filter(|word| !is_among(word, ACADEMIC));
    let mut words: Vec<String> = bare(given).chain(bare(surname)).collect();
    // `Mr A Lee` and `Mrs A Lee` are two.
    if words.iter().filter(|word| word.chars().count() > 1 && !is_among(word, COURTESY)).count() > 1 {
        words.retain(|word| !is_among(word, COURTESY));
    }
    (words.len() > 1).then_some(words)
}

/// Whether a room's name says that the class is held in no room of the campus.
pub(crate) fn is_nowhere(name: &str) -> bool {
    const REMOTE: &str = "online onln onl web www internet remote rmt rclas virtual zoom async asynchronous \
        offsite offcampus tba tbd arr arranged";
    const ELSEWHERE: &str = "office home field distance abroad various noroom noroomneeded noroomrequired \
        generalassignment generalassignmentroom";
    let squashed = squash(name);
    let off = ["offcamp", "offsite"].iter().any(|start| squashed.starts_with(start));
    is_blank(name) || off || mentions(name, REMOTE) || is_among(&squashed, ELSEWHERE)
}

/// Whether a room's name says only that one is yet to be chosen.
pub(crate) fn is_undecided(name: &str) -> bool {
    is_among(&squash(name), "tba tbd tbc tbatba generalassignment generalassignmentroom")
}

/// Whether a kind of section needs a room of its own sort.
pub(crate) fn is_special_kind(kind: &str) -> bool {
    const KINDS: &str = "l la lb cl st stu std stdo cln clin clinic clinical fld fw field fieldwork act activity pe \
        pra prac practicum ens ensemble performance";
    mentions(kind, KINDS) || is_special_name(kind)
}

/// Whether a title or a room's name shows a lab, a studio or the like.
pub(crate) fn is_special_name(name: &str) -> bool {
    // `Nursing Clinical` is one, and `Clinical Psychology` is a lecture.
    mentions(name, "lab labs laboratory studio gym gymnasium pool")
        || words(name).last().is_some_and(|word| is_among(word, "clinical ensemble"))
}

/// The code in `Architecture (ARCH)` or `ARCH - Architecture`, or else all of it.
pub(crate) fn subject_code(text: &str) -> &str {
    let is_code = |code: &&str| !code.is_empty() && code.len() <= 10 && !code.contains(char::is_lowercase);
    let bracketed = text.rsplit_once('(').and_then(|(_, rest)| rest.split_once(')')).map(|(code, _)| code);
    bracketed.filter(is_code).or_else(|| text.split_once(" - ").map(|(code, _)| code).filter(is_code)).unwrap_or(text)
}

/// The subject and level of a course: `CS` and 200 for `CS 215L`.
pub(crate) fn subject_and_level(course: &str) -> Option<(String, u32)> {
    let words = words(course);
    let place = words.iter().rposition(|word| word.parse::<u32>().is_ok() && word.len() >= 3);
    let place = place.or_else(|| words.iter().position(|word| word.parse::<u32>().is_ok()))?;
    let number: u32 = words[place].parse().ok()?;
    let subject = words[..place].join(" ").to_uppercase();
    (place > 0).then(|| (subject, if number >= 1000 { number / 1000 * 1000 } else { number / 100 * 100 }))
}

/// `CS 101` from `CS 101 - Programming`.
pub(crate) fn without_title(text: &str) -> &str {
    let has_digit = |text: &str| text.contains(|digit: char| digit.is_ascii_digit());
    let titled = |(code, title): &(&str, &str)| {
        has_digit(code) && title.chars().filter(|letter| letter.is_alphabetic()).count() > 3
    };
    text.split_once(" - ").filter(titled).map_or(text, |(code, _)| code)
}

/// The code and the title in `GEO 101 - Rocks`. `Year 1 - Rocks` and `Geology 1 - Rocks` are names as they stand.
pub(crate) fn code_and_title(text: &str) -> (&str, &str) {
    let code = without_title(text);
    let is_code =
        || !code.contains(char::is_lowercase) || (code.len() <= 12 && code.matches(char::is_numeric).count() > 2);
    if code.len() < text.len() && is_code() { (code, text[code.len() + 3..].trim()) } else { (text, "") }
}
