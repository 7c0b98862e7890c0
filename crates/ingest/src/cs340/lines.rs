//! Lines of tab-separated fields.

pub(super) use crate::lines::Line;
use crate::lines::parted;
use crate::{Fault, InputFile};

pub(super) fn lines<'a>(file: &'a InputFile, text: &'a str) -> impl Iterator<Item = Line<'a>> {
    parted(file, text, |line| line.split('\t').map(unquoted).collect())
}

/// A spreadsheet may have put the field in quotes.
fn unquoted(field: &str) -> &str {
    let field = field.trim();
    field.strip_prefix('"').and_then(|field| field.strip_suffix('"')).unwrap_or(field).trim()
}

/// The first line that is not blank, in lower case and without quotes, found without decoding the whole file.
pub(super) fn first_line(file: &InputFile) -> String {
    let head = file.head().replace('\u{a0}', " ");
    head.trim_start().split(['\r', '\n']).next().unwrap_or_default().replace('"', "").trim().to_lowercase()
}

/// Whether the file starts with this heading and a count.
pub(super) fn opens_with(file: &InputFile, heading: &str) -> bool {
    first_line(file).strip_prefix(heading).is_some_and(|count| count.trim().parse::<i128>().is_ok())
}

impl<'a> Line<'a> {
    /// The field at this position, which is empty if the line is shorter.
    pub(super) fn field(&self, position: usize) -> &'a str {
        self.fields.get(position).copied().unwrap_or_default()
    }

    /// The words of the field at this position and of all after it.
    pub(super) fn words_from(&self, position: usize) -> impl Iterator<Item = &'a str> {
        self.fields.iter().skip(position).flat_map(|field| field.split_whitespace())
    }

    /// The first field, as the name of a class, student or slot. Lists are split at spaces, so it may hold none.
    pub(super) fn name(&self, what: &str) -> Result<&'a str, Box<Fault>> {
        match self.field(0) {
            "" => Err(self.fault("", format!("the line names no {what}"), format!("start it with the {what}")).into()),
            name if name.contains(char::is_whitespace) => Err(self
                .fault(name, format!("a {what}'s name cannot hold a space"), "separate the fields with tabs")
                .into()),
            name => Ok(name),
        }
    }

    /// The second field, as a whole number.
    pub(super) fn count(&self, what: &str) -> Result<u32, Box<Fault>> {
        let mend = "write a whole number after a tab";
        self.field(1)
            .parse()
            .map_err(|_| self.fault(self.field(1), format!("this is not a number of {what}"), mend).into())
    }

    /// A note, if this heading announces another number than was listed. The file may have been cut short.
    pub(super) fn miscount(&self, listed: usize, what: &str) -> Option<String> {
        let announced = self.count(what).ok().filter(|&announced| announced as usize != listed)?;
        let (file, line) = (self.file, self.number);
        Some(format!("{file}, line {line} announces {announced} {what}, but lists {listed}; is the file whole?"))
    }

    /// The fault of a line whose first field was already on line `earlier`.
    pub(super) fn repeats(&self, what: &str, earlier: u32) -> Fault {
        self.fault(self.field(0), format!("this {what} is also on line {earlier}"), "remove or rename one of the two")
    }
}
