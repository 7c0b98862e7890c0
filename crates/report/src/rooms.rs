//! What a plan for the fewest rooms adds to the output.

use serde::Serialize;
use timeweave_model::{Outcome, Term, Timetable};

use crate::{OutputFile, ReportError, Summary, files};

/// [`files`], and `prime_time.csv` with the timetable that has the most classes in prime time.
pub fn rooms_files(term: &Term, outcome: &Outcome, prime_time: Timetable) -> Result<Vec<OutputFile>, ReportError> {
    let is_timetable = |file: &OutputFile| file.path == "timetable.csv";
    let mut all = files(term, outcome)?;
    let prime = match prime_time == outcome.timetable {
        true => all.iter().find(|file| is_timetable(file)).cloned(),
        false => files(term, &Outcome::of(term, prime_time))?.into_iter().find(is_timetable),
    };
    all.extend(prime.map(|file| OutputFile { path: "prime_time.csv".into(), ..file }));
    Ok(all)
}

impl Summary {
    /// `summary.json`, with the fields of `more` after its own.
    pub fn file_with(&self, more: &impl Serialize) -> Result<OutputFile, ReportError> {
        #[derive(Serialize)]
        struct Both<'a, T> {
            #[serde(flatten)]
            summary: &'a Summary,
            #[serde(flatten)]
            more: &'a T,
        }
        let json = serde_json::to_string_pretty(&Both { summary: self, more })?;
        Ok(OutputFile { path: "summary.json".into(), bytes: (json + "\n").into_bytes() })
    }
}
