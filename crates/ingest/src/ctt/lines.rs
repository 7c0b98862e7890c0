//! Lines of words, and the names and numbers in them.

use std::collections::HashMap;

use timeweave_model::Source;

use crate::fault::nearest;
use crate::{Fault, InputFile};

/// Looking for a likely name takes a pass over all names, which a file of another problem would do for each word.
const MOST_SUGGESTIONS: usize = 50;

/// A line that is not blank.
pub(super) struct Line<'a> {
    file: &'a str,
    pub number: u32,
    pub words: Vec<&'a str>,
}

pub(super) fn lines<'a>(file: &'a InputFile, text: &'a str) -> impl Iterator<Item = Line<'a>> {
    let lines = (1..).zip(text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r')));
    lines
        .map(|(number, line)| Line { file: &file.name, number, words: line.split_whitespace().collect() })
        .filter(|line| !line.words.is_empty())
}

impl<'a> Line<'a> {
    pub fn source(&self) -> Source {
        Source { file: self.file.to_owned(), row: self.number }
    }

    pub fn fault(&self, value: &str, problem: impl Into<String>, mend: impl Into<String>) -> Fault {
        Fault { value: Some(value.to_owned()), ..Fault::new(self.file, problem, mend).at_line(self.number) }
    }

    /// Its words, if there is one for each of `shape`.
    pub fn shaped<const N: usize>(&self, shape: [&str; N], faults: &mut Vec<Fault>) -> Option<[&'a str; N]> {
        let words = self.words[..].try_into().ok();
        if words.is_none() {
            let problem = format!("this line should have {N} words, and has {}", self.words.len());
            faults.push(self.fault(&self.words.join(" "), problem, format!("write `{}`", shape.join(" "))));
        }
        words
    }

    /// A whole number from `least` to `most`.
    pub fn number(&self, word: &str, what: &str, (least, most): (u32, u32), faults: &mut Vec<Fault>) -> Option<u32> {
        let number = word.parse().ok().filter(|number| (least..=most).contains(number));
        if number.is_none() {
            let mend = format!("write a whole number from {least} to {most}");
            faults.push(self.fault(word, format!("this cannot be the {what}"), mend));
        }
        number
    }

    /// What a name stands for.
    pub fn find<T: Copy>(
        &self,
        name: &str,
        what: &str,
        known: &HashMap<&str, T>,
        faults: &mut Vec<Fault>,
    ) -> Option<T> {
        let found = known.get(name).copied();
        if found.is_none() {
            let likely = (faults.len() < MOST_SUGGESTIONS).then(|| nearest(name, known.keys().copied())).flatten();
            let mend = likely.map_or(format!("name a {what} that it lists"), |name| format!("did you mean `{name}`?"));
            faults.push(self.fault(name, format!("the problem has no such {what}"), mend));
        }
        found
    }
}
