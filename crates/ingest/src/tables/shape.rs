//! What a column's values say about its meaning.

use super::columns::Column;
use super::field::{Field, Kind};
use crate::grid::{Grid, Line};
use crate::spelling::is_blank;

/// Some distinct values of a column, without placeholders.
pub(super) struct Sample<'a>(Vec<&'a str>);

impl<'a> Sample<'a> {
    pub fn of(grid: &Grid, lines: &'a [Line], column: usize) -> Self {
        const MOST: usize = 60;
        let mut values: Vec<&str> = Vec::new();
        for line in lines.iter().step_by(lines.len() / 3000 + 1) {
            let text = grid.text(line, column);
            if values.len() < MOST && !values.contains(&text) {
                values.push(text);
            }
        }
        values.retain(|text| !is_blank(text));
        Self(values)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn confirm(&self, _: Kind, field: Field, _: bool) -> Option<Field> {
        Some(field)
    }

    pub fn suggest(&self, _: &str, _: &[Column]) -> Option<Field> {
        None
    }
}
