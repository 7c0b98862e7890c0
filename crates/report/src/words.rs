//! Small pieces of the sentences that people read.

use timeweave_model::{MeetingId, Term, Time};

use crate::usual::Usual;

pub(crate) const DAY_NAMES: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// The first few items, and how many more there are.
pub(crate) fn some_of(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    const MOST: usize = 4;
    let more = items.len().saturating_sub(MOST);
    let and = if separator.trim() == "and" { "" } else { "and " };
    let shown = items.take(MOST).chain((more > 0).then(|| format!("{and}{more} more")));
    shown.collect::<Vec<_>>().join(separator)
}

pub(crate) fn instructors(term: &Term, meeting: MeetingId, separator: &str) -> String {
    let names = term.meetings[meeting].instructors.iter().map(|&id| term.instructors[id].name.as_str());
    names.collect::<Vec<_>>().join(separator)
}

/// `odd weeks` or `weeks 1-7`, and nothing for the whole term or for the weeks that most classes run.
pub(crate) fn weeks(term: &Term, time: Time) -> Option<String> {
    const ODD: u64 = 0x5555_5555_5555_5555;
    let all = term.all_weeks().0;
    (time.weeks.0 & all != Usual::of(term).map_or(all, |usual| usual.weeks.0)).then(|| match time.weeks.0 & all {
        weeks if weeks.count_ones() == 1 => format!("week {}", time.weeks),
        weeks if weeks == all & ODD => "odd weeks".to_owned(),
        weeks if weeks == all & !ODD => "even weeks".to_owned(),
        _ => format!("weeks {}", time.weeks),
    })
}

/// Orders names as people do: whatever their case, and `Room 9` before `Room 10`.
pub(crate) fn sort_key(name: &str) -> Vec<u8> {
    let name = name.to_lowercase();
    let mut key = Vec::new();
    for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.resize(key.len() + 12usize.saturating_sub(run.len()), b'0');
        }
        key.extend(run);
    }
    key
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_in_names_sort_by_value() {
        let mut names = ["B10-101", "b2-101", "B2-20", "annex"];
        names.sort_by_key(|name| sort_key(name));
        assert_eq!(names, ["annex", "B2-20", "b2-101", "B10-101"]);
    }

    #[test]
    fn a_long_list_says_and_once_before_the_rest() {
        let list = |separator| some_of((1..7).map(|number| number.to_string()), separator);
        assert_eq!([list(", "), list(" and ")], ["1, 2, 3, 4, and 2 more", "1 and 2 and 3 and 4 and 2 more"]);
    }
}
