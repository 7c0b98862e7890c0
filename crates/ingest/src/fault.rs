//! What is wrong with an input, where, and how to mend it.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One thing wrong with the input.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "ReadingFault"))]
pub struct Fault {
    /// The file, with the sheet if it has several.
    pub file: String,
    /// The row that a spreadsheet shows.
    pub row: Option<u32>,
    /// The line of a file that is not a table.
    pub line: Option<u32>,
    /// The column or attribute.
    pub column: Option<String>,
    /// What stands there.
    pub value: Option<String>,
    /// What is wrong.
    pub problem: String,
    /// What would mend it.
    pub mend: String,
}

impl Fault {
    /// A fault of a whole file.
    pub fn new(file: impl Into<String>, problem: impl Into<String>, mend: impl Into<String>) -> Self {
        Self { file: file.into(), problem: problem.into(), mend: mend.into(), ..Self::default() }
    }

    /// Points at a row of a table.
    pub fn at_row(self, row: u32) -> Self {
        Self { row: Some(row), ..self }
    }

    /// Points at a line of a text file.
    pub fn at_line(self, line: u32) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Points at a cell or an attribute.
    pub fn at_value(self, column: impl Into<String>, value: impl Into<String>) -> Self {
        Self { column: Some(column.into()), value: Some(value.into()), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(row) = self.row {
            write!(f, ", row {row}")?;
        }
        if let Some(line) = self.line {
            write!(f, ", line {line}")?;
        }
        if let Some(column) = &self.column {
            write!(f, ", {} `{column}`", if self.line.is_some() { "attribute" } else { "column" })?;
        }
        if let Some(value) = self.value.as_deref().filter(|value| !value.is_empty()) {
            write!(f, ", value `{value}`")?;
        }
        write!(f, ": {}; {}", self.problem, self.mend)
    }
}

/// Everything wrong with the input, in the order of the files. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{}", .0.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Faults(pub Vec<Fault>);

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self(vec![fault])
    }
}

/// The known name that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let likeness = |known: &'a str| (strsim::normalized_damerau_levenshtein(&name, &known.to_lowercase()), known);
    let likely = known.into_iter().map(likeness).filter(|(likeness, _)| *likeness >= 0.6);
    likely.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(a.1))).map(|(_, known)| known)
}
