//! What the names of terms say: which are one, and which lie within others.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::spelling::{is_among, mentions, squash, words};

/// Whether two names are of one term, as `Fall 2026`, `FA26` and `2026 fall` are.
pub(super) fn are_same(a: &str, b: &str) -> bool {
    a == b || key(a).is_some_and(|a| Some(a) == key(b))
}

/// Its years in two digits, and its other words in full.
fn key(name: &str) -> Option<(Vec<String>, Vec<String>)> {
    const SPELLINGS: [&str; 5] =
        ["fall fa autumn aut", "spring sp spr", "summer su sum", "winter wi win", "semester sem"];
    let is_number = |word: &str| word.bytes().all(|digit| digit.is_ascii_digit());
    let plain = |word: String| match SPELLINGS.iter().find(|list| is_among(&word, list)) {
        Some(list) => (*list).to_owned(),
        None if word.len() == 4 && is_number(&word) && word.starts_with("20") => word[2..].to_owned(),
        None => word,
    };
    let words = Some(words(name)).filter(|words| !words.is_empty())?;
    Some(words.into_iter().map(plain).partition(|word| word.len() == 2 && is_number(word)))
}

/// Terms and their numbers of rows, with each term once, in its commonest spelling.
pub(super) fn joined(mut terms: Vec<(&str, usize)>) -> Vec<(&str, usize)> {
    terms.sort_unstable_by_key(|&(name, rows)| (Reverse(rows), name));
    let mut joined = std::collections::BTreeMap::new();
    for (name, rows) in terms {
        joined.entry(key(name).ok_or(name)).or_insert((name, 0)).1 += rows;
    }
    joined.into_values().collect()
}

/// What `name` adds to that of a term of which it is a part, as in `Sem 1 - odd weeks` or `Fall 2026 Second Half`.
pub(super) fn part<'a>(name: &'a str, whole: &str) -> Option<&'a str> {
    let rest = name.strip_prefix(whole);
    let is_remark = rest.is_some_and(|rest| rest.starts_with(" - ") || rest.starts_with(" ("));
    let extends = || {
        let ((years, words), (its_years, its_words)) = key(name).zip(key(whole))?;
        let is_longer = words.len() > its_words.len() && !its_words.is_empty() && words.starts_with(&its_words);
        Some(is_longer && its_years.iter().all(|year| years.contains(year)) && periods(name).len() < 2)
    };
    let bare = rest.unwrap_or(name).trim_start_matches([' ', '-', ':']);
    (is_remark || extends() == Some(true)).then_some(bare)
}

/// The terms that are no part of another, each with the rows of its parts.
pub(super) fn without_parts<'a>(terms: &[(&'a str, usize)]) -> Vec<(&'a str, usize)> {
    let wholes = terms.iter().filter(|(name, _)| terms.iter().all(|(whole, _)| part(name, whole).is_none()));
    let of_parts = |whole| terms.iter().filter(|it| part(it.0, whole).is_some()).map(|it| it.1).sum::<usize>();
    wholes.map(|&(name, rows)| (name, rows + of_parts(name))).collect()
}

/// The seasons, or else the numbers, of a name that has no other words, as `Fall/Winter` or `Semesters 1 & 2`.
fn periods(name: &str) -> Vec<String> {
    const FILLERS: &str = "term terms semester semesters sem trimester tri quarter session s t q and to";
    let (_, mut words) = key(name.split(" (").next().unwrap_or(name)).unwrap_or_default();
    words.retain(|word| !is_among(word.split(' ').next().unwrap_or(word), FILLERS));
    let (seasons, others): (Vec<String>, Vec<String>) = words.into_iter().partition(|word| word.contains(' '));
    let numbers: Option<Vec<u8>> =
        others.iter().map(|word| word.parse().ok().filter(|it| (1..=9).contains(it))).collect();
    let season = seasons.first().filter(|_| seasons.len() == 1).cloned().unwrap_or_default();
    match numbers.as_deref() {
        Some([]) => seasons,
        Some(&[first, last]) if first < last && name.contains(&format!("{first}-{last}")) => {
            (first..=last).map(|number| format!("{season}{number}")).collect()
        }
        Some(numbers) => numbers.iter().map(|number| format!("{season}{number}")).collect(),
        None => Vec::new(),
    }
}

/// Whether it names the whole academic year.
pub(super) fn is_year(name: &str) -> bool {
    const YEAR: &str =
        "fullyear allyear wholeyear yearlong annual year yr y fy both bothsemesters bothterms academicyear";
    is_among(&squash(name).chars().filter(|letter| letter.is_alphabetic()).collect::<String>(), YEAR)
}

/// Whether by their names `outer` runs through `inner` and beyond. With `several_years`, a year must say which it is.
pub(super) fn contains(outer: &str, inner: &str, several_years: bool) -> bool {
    let [years, its_years] = [outer, inner].map(|name| key(name).unwrap_or_default().0);
    let is_then = its_years.iter().any(|year| years.contains(year));
    let is_listed = || {
        let (all, own) = (periods(outer), periods(inner));
        all.len() > own.len() && !own.is_empty() && own.iter().all(|period| all.contains(period))
    };
    match () {
        () if is_year(outer) => !is_year(inner) && !mentions(inner, "summer") && (is_then || !several_years),
        () => part(inner, outer).is_some() || ((is_then || years.is_empty() || its_years.is_empty()) && is_listed()),
    }
}

/// Whether these are semesters of study, as 1, 3 and 5 are, and so all run at once.
pub(super) fn are_stages<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    let stage = |name: &str| {
        let mut words = words(name);
        words.retain(|word| !is_among(word, "semester sem s st nd rd th"));
        if let [number] = &words[..] { number.parse::<u8>().ok().filter(|it| (1..=12).contains(it)) } else { None }
    };
    let Some(stages) = names.map(stage).collect::<Option<BTreeSet<u8>>>() else { return false };
    let is_alternate = stages.iter().map(|stage| stage % 2).collect::<BTreeSet<_>>().len() == 1;
    stages.len() > 1 && (stages.last() > Some(&4) || (is_alternate && !stages.contains(&1)))
}

/// Whether a value is like the name of a term.
pub(super) fn is_one(text: &str) -> bool {
    text.len() <= 50 && (mentions(text, "semester sem trimester fall autumn spring summer winter") || is_year(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_show_which_terms_lie_within_others() {
        for (outer, inner) in [
            ("Full Year", "Fall"),
            ("Semester 1 & 2", "Sem 2"),
            ("Terms 1-3", "Term 2"),
            ("Fall/Winter 2026-27", "Winter 2027"),
            ("2026-27 Winter Term 1-2", "2026-27 Winter Term 1"),
            ("Fall 2026", "2026 Fall First Half"),
        ] {
            assert!(contains(outer, inner, false) && !contains(inner, outer, false), "{outer}");
        }
        for (a, b) in [
            ("Fall 1", "Fall 2"),
            ("Fall 2025", "Fall 2026 A"),
            ("Sem 1 - Weeks 2-11", "Sem 2"),
            ("Semester 2 Block 1", "Semester 1"),
            ("Full Year", "Summer"),
        ] {
            assert!(!contains(a, b, false) && !contains(b, a, false), "{a}");
        }
    }
}
