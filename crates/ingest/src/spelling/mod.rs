//! The many ways in which people write days, times, dates, weeks, names and numbers in a cell.

pub(crate) mod clock;
pub(crate) mod dates;
pub(crate) mod dates_like;
pub(crate) mod day_names;
pub(crate) mod days;
pub(crate) mod folded;
pub(crate) mod hours;
pub(crate) mod language;
pub(crate) mod names;
pub(crate) mod numbers;
pub(crate) mod periods;
pub(crate) mod phrases;
pub(crate) mod schedule;
#[cfg(test)]
mod tests;
pub(crate) mod weekly_hours;
pub(crate) mod weeks;
pub(crate) mod worded;

use timeweave_model::looks_like_formula;

/// Lower-case letters and digits only, so that `Class Nbr` and `CLASS_NBR` are equal.
pub(crate) fn squash(text: &str) -> String {
    unify(text).chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// One spelling of what Unicode can write in several ways: accents, full-width letters and no-break spaces.
pub(crate) fn unify(text: &str) -> std::borrow::Cow<'_, str> {
    if text.is_ascii() { text.into() } else { icu_normalizer::ComposingNormalizerBorrowed::new_nfkc().normalize(text) }
}

/// The runs of letters and the runs of digits, in lower case.
pub(crate) fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut last = None;
    for letter in unify(text).chars() {
        let class = letter.is_alphanumeric().then(|| letter.is_ascii_digit());
        match words.last_mut() {
            _ if class.is_none() => {}
            Some(word) if class == last => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        last = class;
    }
    words
}

/// Whether `word` is in a list written with spaces between its entries.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|entry| entry == word)
}

/// Whether any word of `text` is in such a list.
pub(crate) fn mentions(text: &str, list: &str) -> bool {
    words(text).iter().any(|word| is_among(word, list))
}

/// The items of a plain list.
pub(crate) fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(';').map(str::trim).filter(|item| !item.is_empty())
}

/// Whether a cell says that there is nothing to say yet.
pub(crate) fn is_blank(text: &str) -> bool {
    const BLANKS: &str = "tba tbd tbc arr arranged arrange byarr byarrangement tobearranged tobeannounced \
        tobedetermined na none null nan doesnotmeet nomeeting nomeetings async asynchronous online byappt \
        byappointment tbatba unscheduled";
    if text.is_empty() || text.bytes().any(|byte| byte.is_ascii_digit()) {
        return text.is_empty();
    }
    let squashed = squash(text);
    squashed.is_empty() || is_among(&squashed, BLANKS)
}

/// A yes or a no.
pub(crate) fn flag(text: &str) -> Option<bool> {
    match squash(text).as_str() {
        "y" | "yes" | "true" | "1" | "x" => Some(true),
        "" => Some(text.contains(['✓', '✔'])),
        "n" | "no" | "false" | "0" => Some(false),
        _ => None,
    }
}

/// Takes off the one apostrophe that timeweave puts before such text in a CSV file.
pub(crate) fn unguard(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(text)
}

/// The first few of some names, and how many more there are.
pub(crate) fn some<T: ToString>(names: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 6;
    let mut names = names.into_iter();
    let shown = names.by_ref().take(SHOWN).map(|name| name.to_string()).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
