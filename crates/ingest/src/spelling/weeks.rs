//! Week patterns as timetabling systems write them.

use timeweave_model::Weeks;

use super::numbers;

/// What [`numbers::weeks`] reads, and `YYNY`, `1101`, `Wk 1-5 & 7`, `1-13 (odd)`, `1-12 except 7` and `48-3`.
pub(crate) fn parse(text: &str) -> Option<Weeks> {
    marks(text).or_else(|| numbers::weeks(text)).or_else(|| {
        let text = text.to_lowercase();
        let parted = ["except", "excluding", "excl.", "excl"].iter().find_map(|word| text.split_once(word));
        let (listed, left_out) = parted.map_or((&*text, Some(Weeks(0))), |(front, back)| (front, loosely(back)));
        Some(Weeks(loosely(listed)?.0 & !left_out?.0)).filter(|weeks| weeks.0 != 0)
    })
}

/// Whether it is a digit for each week.
pub(crate) fn is_digits(text: &str) -> bool {
    text.len() >= 4 && text.bytes().all(|mark| matches!(mark, b'0' | b'1'))
}

/// A mark for each week.
fn marks(text: &str) -> Option<Weeks> {
    let is_letters = text.len() >= 4 && text.bytes().all(|mark| matches!(mark, b'Y' | b'N' | b'y' | b'n'));
    let marks = text.trim_end_matches(['0', 'N', 'n']);
    let fits = (is_letters || is_digits(text)) && (1..=usize::from(Weeks::MAX)).contains(&marks.len());
    fits.then(|| Weeks(marks.bytes().rev().fold(0, |weeks, mark| weeks << 1 | u64::from(b"1Yy".contains(&mark)))))
}

fn loosely(text: &str) -> Option<Weeks> {
    const FILLERS: [&str; 15] =
        ["weekly", "weeks", "week", "wks", "wk", "kw", "cw", "w", "only", "and", "&", "+", "(", ")", ":"];
    let text = text.replace("..", "-").replace(['~', '–'], "-");
    let text = FILLERS.iter().fold(text, |text, word| text.replace(word, " "));
    let text = text.split('-').map(str::trim).collect::<Vec<_>>().join("-");
    // Weeks of the year start again in January.
    let over_new_year = |item: &str| {
        let (first, last) = item.split_once('-')?;
        let (first, last): (u8, u8) = (first.parse().ok()?, last.parse().ok()?);
        ((30..=53).contains(&first) && last < 27).then(|| format!("{first}-53;1-{last}"))
    };
    let items = text.split([';', ',', ' ', '\n']).filter(|item| !item.is_empty());
    let items: Vec<String> = items.map(|item| over_new_year(item).unwrap_or_else(|| item.to_owned())).collect();
    numbers::weeks(&items.join(";")).filter(|_| !items.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_systems_pattern_gives_its_weeks() {
        for (text, weeks) in [
            ("NYYNYNN", "2-3;5"),
            ("0110100", "2-3;5"),
            ("11", "11"),
            ("Wk 1-3 & Wk 5", "1-3;5"),
            ("w2-w4, w9", "2-4;9"),
            ("1-7 (odd weeks only)", "1;3;5;7"),
            ("1-5 except 3", "1-2;4-5"),
            ("51-2", "1-2;51-53"),
        ] {
            assert_eq!(parse(text).unwrap().to_string(), weeks, "{text}");
        }
        assert!(["0000", "9-3", "()", "see notes", "3 except 3"].into_iter().all(|text| parse(text).is_none()));
    }
}
