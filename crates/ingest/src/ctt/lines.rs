//! Lines of words, and the names and numbers in them.

use std::collections::HashMap;

pub(super) use crate::lines::Line;
use crate::lines::parted;
use crate::{Fault, InputFile};

pub(super) fn lines<'a>(file: &'a InputFile, text: &'a str) -> impl Iterator<Item = Line<'a>> {
    parted(file, text, |line| line.split_whitespace().collect())
}

impl<'a> Line<'a> {
    /// Its words, if there is one for each of `shape`.
    pub(super) fn shaped<const N: usize>(&self, shape: [&str; N], faults: &mut Vec<Fault>) -> Option<[&'a str; N]> {
        let words = self.fields[..].try_into().ok();
        if words.is_none() {
            let problem = format!("this line should have {N} words, and has {}", self.fields.len());
            faults.push(self.fault(&self.fields.join(" "), problem, format!("write `{}`", shape.join(" "))));
        }
        words
    }

    /// A whole number from `least` to `most`.
    pub(super) fn number(
        &self,
        word: &str,
        what: &str,
        (least, most): (u32, u32),
        faults: &mut Vec<Fault>,
    ) -> Option<u32> {
        let number = word.parse().ok().filter(|number| (least..=most).contains(number));
        if number.is_none() {
            let mend = format!("write a whole number from {least} to {most}");
            faults.push(self.fault(word, format!("this cannot be the {what}"), mend));
        }
        number
    }

    /// What a name stands for.
    pub(super) fn find<T: Copy>(
        &self,
        name: &str,
        what: &str,
        known: &HashMap<&str, T>,
        faults: &mut Vec<Fault>,
    ) -> Option<T> {
        let found = known.get(name).copied();
        if found.is_none() {
            self.lacks((name, what), known.keys().copied(), &format!("name a {what} that it lists"), faults);
        }
        found
    }
}
