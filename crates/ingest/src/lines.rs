//! The lines of the text formats, whatever their line ends and whatever parts their fields.

use timeweave_model::Source;

use crate::fault::nearest;
use crate::{Fault, InputFile};

/// Looking for a likely name takes a pass over all names, which a file of another problem would do for each word.
const MOST_SUGGESTIONS: usize = 50;

/// A line that is not blank.
pub(crate) struct Line<'a> {
    pub file: &'a str,
    pub number: u32,
    pub fields: Vec<&'a str>,
}

pub(crate) fn parted<'a>(
    file: &'a InputFile,
    text: &'a str,
    fields: fn(&'a str) -> Vec<&'a str>,
) -> impl Iterator<Item = Line<'a>> {
    let lines = (1..).zip(text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r')));
    let line = move |(number, line)| Line { file: &file.name, number, fields: fields(line) };
    lines.filter(|(_, line)| !line.trim().is_empty()).map(line)
}

impl Line<'_> {
    pub fn source(&self) -> Source {
        Source { file: self.file.to_owned(), row: self.number }
    }

    pub fn fault(&self, value: &str, problem: impl Into<String>, mend: impl Into<String>) -> Fault {
        Fault { value: Some(value.to_owned()), ..Fault::new(self.file, problem, mend).at_line(self.number) }
    }

    /// Adds the fault of a name that is none of those known. `mend` is for when none is like it.
    pub fn lacks<'k>(
        &self,
        (name, what): (&str, &str),
        known: impl Iterator<Item = &'k str>,
        mend: &str,
        faults: &mut Vec<Fault>,
    ) {
        let likely = (faults.len() < MOST_SUGGESTIONS).then(|| nearest(name, known)).flatten();
        let mend = likely.map_or(mend.to_owned(), |likely| format!("did you mean `{likely}`?"));
        faults.push(self.fault(name, format!("the problem has no such {what}"), mend));
    }
}
