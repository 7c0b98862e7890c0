//! Ditto marks, which stand for the cell above.

use crate::grid::Grid;

pub(super) fn is_ditto(text: &str) -> bool {
    const MARKS: [&str; 14] =
        ["\"", "\"\"", "''", "“", "”", "„", "″", "〃", "’’", "-\"-", "-do-", "ditto", "as above", "same as above"];
    MARKS.iter().any(|mark| mark.eq_ignore_ascii_case(text.trim()))
}

/// Puts the cell above in the place of each mark below the line at `first`, which has only the header above it.
pub(super) fn fill(grid: &mut Grid, first: usize) {
    for place in first + 1..grid.lines.len() {
        let (before, rest) = grid.lines.split_at_mut(place);
        let (above, line) = (&before[place - 1], &mut rest[0]);
        if line.cells.iter().any(is_ditto) {
            let cell = |(index, text)| {
                if !is_ditto(text) {
                    return text;
                }
                grid.dittos.insert((line.number, index), above.number);
                above.cells.get(index).unwrap_or("")
            };
            line.cells = line.cells.iter().enumerate().map(cell).collect();
        }
    }
}
