//! Lists, counts and source rows as people write them.

use timeweave_model::{Source, counted};

use crate::space::distinct;

/// A list names this many items and counts the rest.
const MOST_NAMED: usize = 12;

/// `A`, `A and B`, or `A, B and C`.
pub(crate) fn listed<T: Into<String>>(items: impl IntoIterator<Item = T>) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    if items.len() > MOST_NAMED + 1 {
        let more = items.split_off(MOST_NAMED).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// `5 hours`, `50 minutes` or `1 hour 15 minutes`.
pub(crate) fn duration(minutes: u64) -> String {
    match (minutes / 60, minutes % 60) {
        (hours, 0) => counted(hours, "hour"),
        (0, minutes) => counted(minutes, "minute"),
        (hours, minutes) => format!("{} {}", counted(hours, "hour"), counted(minutes, "minute")),
    }
}

/// ` (unavailable.csv, rows 4 to 7)`, or nothing for what was read from no file.
pub(crate) fn cite<'a>(sources: impl IntoIterator<Item = &'a Source>) -> String {
    let sources = distinct(sources.into_iter().filter(|source| source.is_known()));
    let of_file = |sources: &[&Source]| {
        let runs = sources.chunk_by(|a, b| a.row + 1 == b.row).flat_map(|run| match run {
            [first, _, .., last] => vec![format!("{} to {}", first.row, last.row)],
            _ => run.iter().map(|source| source.row.to_string()).collect(),
        });
        format!("{}, {} {}", sources[0].file, if sources.len() == 1 { "row" } else { "rows" }, listed(runs))
    };
    let files: Vec<String> = sources.chunk_by(|a, b| a.file == b.file).map(of_file).collect();
    if files.is_empty() { String::new() } else { format!(" ({})", files.join("; ")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_rows_are_cited_as_ranges() {
        let row = |(file, row): (&str, u32)| Source { file: file.to_owned(), row };
        let sources = [("b", 9), ("b", 5), ("a", 2), ("b", 4), ("b", 6), ("b", 10), ("", 0), ("b", 4)].map(row);
        assert_eq!(cite(&sources), " (a, row 2; b, rows 4 to 6, 9 and 10)");
    }
}
