//! A date, written as another one is.

use jiff::civil::Date;

use super::dates::{self, DateOrder, MONTHS, weekday};
use super::{days, is_among};

/// `date` in the manner of `like`, with its time of day if it has one. `year` is that of dates which give none, and
/// `pads` says whether the column writes `09` for 9. What would not be read back as that date is written in full.
pub(crate) fn respelled(like: &str, date: Date, order: DateOrder, year: i16, pads: bool) -> String {
    let clock = like.find(':').map(|colon| like[..colon].trim_end_matches(|digit: char| digit.is_ascii_digit()).len());
    let (like, time) = like.split_at(clock.unwrap_or(like.len()));
    let bare = like.trim_end_matches(if time.is_empty() { &[' '][..] } else { &[' ', 'T'][..] });
    let text = in_manner(bare, date, order, pads).unwrap_or_default();
    let between = text.chars().find(|letter| !letter.is_alphanumeric()).unwrap_or('/');
    let with_year = format!("{text}{between}{}", date.year());
    let text = [text, with_year].into_iter().find(|text| dates::parse(text, order, year) == Some(date));
    format!("{}{}{time}", text.unwrap_or_else(|| date.to_string()), &like[bare.len()..])
}

/// The runs of digits, of letters and of other signs.
fn runs(text: &str) -> Vec<&str> {
    let class = |letter: char| (letter.is_ascii_digit(), letter.is_alphabetic());
    let (mut runs, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let (run, after) = rest.split_at(rest.find(|letter: char| class(letter) != class(first)).unwrap_or(rest.len()));
        runs.push(run);
        rest = after;
    }
    runs
}

/// Whether a date has a number such as `09`.
pub(crate) fn is_padded(text: &str) -> bool {
    runs(text.split(':').next().unwrap_or(text)).iter().any(|run| run.len() == 2 && run.starts_with('0'))
}

fn in_manner(like: &str, date: Date, order: DateOrder, pads: bool) -> Option<String> {
    let runs = runs(like);
    let is_of =
        |run: &str, names: &[&str]| run.len() >= 3 && names.iter().any(|it| it.starts_with(&run.to_lowercase()));
    let numbers: Vec<u32> = runs.iter().filter_map(|run| run.parse().ok()).collect();
    let ordered = if order == DateOrder::MonthFirst { "mdy" } else { "dmy" };
    let parts = match (runs.iter().any(|run| is_of(run, &MONTHS)), &numbers[..]) {
        (true, [(32..), _]) => "yd",
        (true, _) => "dy",
        (false, [(19_000_000..)]) => return Some(date.to_string().replace('-', "")),
        (false, [_]) => {
            return Some((date.duration_since(jiff::civil::date(1899, 12, 30)).as_hours() / 24).to_string());
        }
        (false, [(32..), _, _]) => "ymd",
        (false, _) => ordered,
    };
    let (pads, mut parts) = (pads || is_padded(like) || (parts == "ymd" && like.contains('-')), parts.chars());
    let mut written = String::new();
    for run in runs {
        let width = if pads && run.len() > 1 { 2 } else { 1 };
        written += &match run.parse::<u32>().ok().map(|_| parts.next()) {
            Some(Some('y')) if run.len() > 2 => date.year().to_string(),
            Some(Some('y')) => format!("{:02}", date.year() % 100),
            Some(Some('m')) => format!("{:0width$}", date.month()),
            Some(Some(_)) => format!("{:0width$}", date.day()),
            Some(None) => return None,
            None if is_of(run, &MONTHS) => name_like(run, MONTHS[date.month() as usize - 1], &MONTHS),
            None if is_of(run, &days::NAMES) => name_like(run, days::NAMES[weekday(date) as usize], &days::NAMES),
            None if is_among(run, "st nd rd th") => match date.day() {
                1 | 21 | 31 => "st",
                2 | 22 => "nd",
                3 | 23 => "rd",
                _ => "th",
            }
            .to_owned(),
            None => run.to_owned(),
        };
    }
    Some(written)
}

/// In full or in three letters, and in the same capitals.
fn name_like(like: &str, name: &str, names: &[&str]) -> String {
    let name = if like.len() > 3 && names.contains(&like.to_lowercase().as_str()) { name } else { &name[..3] };
    match (like.starts_with(char::is_uppercase), like.contains(char::is_lowercase)) {
        (true, false) => name.to_uppercase(),
        (true, true) => name[..1].to_uppercase() + &name[1..],
        (false, _) => name.to_owned(),
    }
}
