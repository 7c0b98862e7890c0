//! What a reading leaves out of the files, which the page shows before anything is saved.

use serde::Serialize;
use timeweave_ingest::Reading;

/// Rows that hold no data, or say nothing new.
const HARMLESS: [&str; 5] =
    ["the header again", "totals", "headings or remarks", "times that are free", "requests that are repeated"];
const MOST_ROWS: usize = 8;

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Dropped {
    /// The terms of which only one can be read, each with its number of rows.
    terms: Vec<(String, usize)>,
    rows: Vec<DroppedRows>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct DroppedRows {
    file: String,
    reason: String,
    count: usize,
    /// The first few.
    numbers: Vec<u32>,
}

impl Dropped {
    pub fn of(reading: &Reading) -> Self {
        let mut rows = Vec::new();
        for table in &reading.understanding.tables {
            let file =
                table.sheet.as_ref().map_or(table.file.clone(), |sheet| format!("{}, sheet {sheet}", table.file));
            rows.extend(table.left_out.iter().filter(|it| !HARMLESS.contains(&&*it.reason)).map(|it| DroppedRows {
                file: file.clone(),
                reason: it.reason.clone(),
                count: it.rows.len(),
                numbers: it.rows.iter().copied().take(MOST_ROWS).collect(),
            }));
        }
        let is_choice = rows.iter().any(|it| it.reason == "another term");
        Self { terms: if is_choice { reading.terms().to_vec() } else { Vec::new() }, rows }
    }
}
