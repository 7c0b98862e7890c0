//! The several spellings of one term's name.

use std::cmp::Reverse;

use crate::spelling::{is_among, words};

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
