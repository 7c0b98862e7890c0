//! What Syllabus Plus, CELCAT, Workday, PeopleSoft and their like export.

mod columns;
mod rows;
mod terms;

use timeweave_ingest::Reading;

use crate::reading::{meetings, read};

const AUTUMN: &str = "[term]\nfirst_date = 2026-09-14\nlast_date = 2026-12-11\n";

#[track_caller]
fn export(text: &str) -> Reading {
    read(&[("export.csv", text)])
}

/// Asserts the meetings, and that some note holds each of `said`.
#[track_caller]
fn assert_reads(reading: &Reading, expected: &[&str], said: &[&str]) {
    assert_eq!(meetings(reading), expected, "{:#?}", reading.notes);
    for words in said {
        assert!(reading.notes.iter().any(|note| note.contains(words)), "no `{words}` in {:#?}", reading.notes);
    }
}
