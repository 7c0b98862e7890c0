//! What people have said of findings. It goes by names, so that it lasts from one export to the next.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

/// A person's verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Opinion {
    /// It is a fault.
    Real,
    /// An earlier verdict is taken back.
    Open,
    /// It is none.
    Fine,
}

impl Opinion {
    /// The one of that [name](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        [Self::Real, Self::Open, Self::Fine].into_iter().find(|opinion| opinion.name() == name)
    }

    /// As the `verdict` column spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Real => "real",
            Self::Open => "open",
            Self::Fine => "fine",
        }
    }
}

/// A verdict on every finding of some rules that lies among some sections.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mark {
    /// The names of the rules.
    pub rules: BTreeSet<String>,
    /// The names of the sections, cut at any `;` as a cell is.
    pub sections: BTreeSet<String>,
    /// The verdict.
    pub opinion: Opinion,
    /// Whether it was given to doubts. Putting a group of those to rest must not hide a fault among their sections.
    pub is_of_doubts: bool,
    /// Why, in the person's own words.
    pub note: String,
}

impl Mark {
    /// From the cells of a row, or from names that may themselves hold a `;`.
    pub fn new<'a>(
        rules: impl IntoIterator<Item = &'a str>,
        sections: impl IntoIterator<Item = &'a str>,
        opinion: Opinion,
        is_of_doubts: bool,
    ) -> Self {
        let rules = rules.into_iter().flat_map(parts).map(str::to_lowercase).collect();
        let sections = sections.into_iter().flat_map(parts).map(str::to_owned).collect();
        Self { rules, sections, opinion, is_of_doubts, note: String::new() }
    }

    fn names(&self, section: &str) -> bool {
        parts(section).all(|part| self.sections.contains(part))
    }
}

fn parts(list: &str) -> impl Iterator<Item = &str> {
    list.split(';').map(str::trim).filter(|part| !part.is_empty())
}

/// The verdicts of a term.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Marks {
    list: Vec<Mark>,
    /// The places in `list` of those that name a section.
    by_section: BTreeMap<String, Vec<usize>>,
}

impl Marks {
    /// All of them, the oldest first.
    pub fn all(&self) -> &[Mark] {
        &self.list
    }

    fn place_of(&self, mark: &Mark) -> Option<usize> {
        let is_same = |&at: &usize| self.list[at].rules == mark.rules && self.list[at].sections == mark.sections;
        self.by_section.get(mark.sections.first()?)?.iter().copied().find(is_same)
    }

    /// As [`Self::add`], where the grade is the one that a list now shows. A verdict of `real` has changed that.
    pub fn revise(&mut self, mut mark: Mark) {
        mark.is_of_doubts |= self.place_of(&mark).is_some_and(|at| self.list[at].is_of_doubts);
        self.add(mark);
    }

    /// Adds a verdict, in place of any on the same rules and sections.
    pub fn add(&mut self, mark: Mark) {
        if let Some(at) = self.place_of(&mark) {
            self.list[at] = mark;
            return;
        }
        for section in &mark.sections {
            self.by_section.entry(section.clone()).or_default().push(self.list.len());
        }
        self.list.push(mark);
    }

    /// Whether a verdict is among them, word for word.
    pub fn has(&self, mark: &Mark) -> bool {
        self.place_of(mark).is_some_and(|at| (self.list[at].opinion, &self.list[at].note) == (mark.opinion, &mark.note))
    }

    /// The place of the verdict on a finding: the narrowest that names a section of each of its `parties`. One that is
    /// `open` counts only as an exception to a wider one.
    pub(super) fn on(&self, rule: &str, parties: &[Vec<&str>], is_doubt: bool) -> Option<usize> {
        let names = || parties.iter().flatten().copied();
        let covers = |&at: &usize| {
            let mark = &self.list[at];
            let is_exact = || mark.sections.iter().all(|named| names().flat_map(parts).any(|name| name == named));
            mark.rules.contains(rule)
                && parties.iter().all(|party| party.iter().any(|name| mark.names(name)))
                && (is_doubt || !mark.is_of_doubts || mark.opinion != Opinion::Fine || is_exact())
        };
        let near = parties.first()?.iter().filter_map(|name| self.by_section.get(parts(name).next()?)).flatten();
        let covering: Vec<usize> = near.copied().filter(covers).collect();
        let is_decided = covering.iter().any(|&at| self.list[at].opinion != Opinion::Open);
        let width = |&at: &usize| (self.list[at].sections.len(), self.list[at].opinion, Reverse(at));
        covering.into_iter().min_by_key(width).filter(|_| is_decided)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marks(rows: &[(&str, Opinion, bool)]) -> Marks {
        let mut marks = Marks::default();
        rows.iter()
            .for_each(|&(names, opinion, doubts)| marks.add(Mark::new(["Room clash"], [names], opinion, doubts)));
        marks
    }

    fn opinion(marks: &Marks, [a, b]: [&str; 2], is_doubt: bool) -> Option<Opinion> {
        marks.on("room clash", &[vec![a], vec![b]], is_doubt).map(|at| marks.all()[at].opinion)
    }

    #[test]
    fn a_verdict_on_a_group_covers_its_pairs_and_a_narrower_one_wins() {
        let mut marks = marks(&[("A;B", Opinion::Real, true), ("A; B; C", Opinion::Fine, true)]);
        let found = [["A", "B"], ["B", "C"], ["C", "D"]].map(|pair| opinion(&marks, pair, true));
        assert_eq!(found, [Some(Opinion::Real), Some(Opinion::Fine), None]);
        assert_eq!(marks.on("instructor clash", &[vec!["B"], vec!["C"]], true), None);
        marks.add(Mark::new(["room clash"], ["B", "A"], Opinion::Open, true));
        assert_eq!(opinion(&marks, ["A", "B"], true), Some(Opinion::Open));
    }

    #[test]
    fn a_group_of_doubts_that_is_fine_hides_no_fault() {
        let marks = marks(&[("A;B;C", Opinion::Fine, true), ("D;E", Opinion::Fine, true)]);
        assert_eq!([["A", "B"], ["D", "E"]].map(|pair| opinion(&marks, pair, false)), [None, Some(Opinion::Fine)]);
    }

    #[test]
    fn a_name_may_hold_the_sign_that_parts_a_list() {
        let marks = marks(&[("Art; Craft;B", Opinion::Fine, false)]);
        assert_eq!(opinion(&marks, ["Art; Craft", "B"], false), Some(Opinion::Fine));
    }
}
