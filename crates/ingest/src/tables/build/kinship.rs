//! What the names of two classes say of their being one class, or of one family.

use std::collections::BTreeSet;

use timeweave_model::{CourseId, SectionId, Term, pairs};

use super::drafts::Draft;
use crate::spelling::{is_among, mentions, names, words};

/// The closest tie between any section of one class and any of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kinship {
    None,
    Subject,
    /// Their titles or numbers are those of one class that is offered under two codes.
    Twins,
    /// Their courses share a meeting elsewhere.
    Partners,
    Course,
}

/// The pairs of courses that share a meeting.
pub(super) struct Partners(BTreeSet<(CourseId, CourseId)>);

impl Partners {
    pub fn of(term: &Term, drafts: &[Draft]) -> Self {
        let mut partners = BTreeSet::new();
        for draft in drafts.iter().filter(|draft| draft.sections.len() > 1) {
            partners.extend(pairs(&courses(term, draft).into_iter().map(|(id, _)| id).collect::<Vec<_>>()));
        }
        Self(partners)
    }

    pub fn kinship(&self, term: &Term, a: &Draft, b: &Draft) -> Kinship {
        let theirs = courses(term, b);
        let both = courses(term, a).into_iter().flat_map(|x| theirs.iter().map(move |&y| (x, y)));
        let of = |((x, first), (y, second)): ((CourseId, SectionId), (CourseId, SectionId))| match () {
            () if x == y => Kinship::Course,
            () if self.0.contains(&(x.min(y), x.max(y))) => Kinship::Partners,
            () if are_twins(term, first, second) => Kinship::Twins,
            () if subject(term, first).is_some_and(|it| Some(it) == subject(term, second)) => Kinship::Subject,
            () => Kinship::None,
        };
        both.map(of).max().unwrap_or(Kinship::None)
    }
}

/// Its courses in order, each with one of its sections.
fn courses(term: &Term, draft: &Draft) -> Vec<(CourseId, SectionId)> {
    let mut courses: Vec<_> = draft.sections.iter().map(|&id| (term.sections[id].course, id)).collect();
    courses.sort_unstable();
    courses.dedup_by_key(|(course, _)| *course);
    courses
}

/// The letters of its course's code, or else its department.
pub(super) fn subject(term: &Term, section: SectionId) -> Option<String> {
    let section = &term.sections[section];
    let coded = names::subject_and_level(&term.courses[section.course].name).map(|(subject, _)| subject);
    coded.or_else(|| section.department.map(|id| term.departments[id].to_uppercase()))
}

/// Titles decide where there are any, as `GEO 130` and `GEO 230` may well be strangers.
pub(super) fn are_twins(term: &Term, a: SectionId, b: SectionId) -> bool {
    let [x, y] = [a, b].map(|id| &term.sections[id]);
    let codes = [x, y].map(|section| &*term.courses[section.course].name);
    let is_one_subject = subject(term, a) == subject(term, b);
    match [&*x.title, &*y.title] {
        ["", _] | [_, ""] => have_twin_numbers(codes, is_one_subject),
        titles => are_alike(titles),
    }
}

/// `CSE 100` and `CSE 100R`, `SE 163` and `SE 263`, `ANAR 167` and `SIO 167`. Every subject has a 101 and a 110.
fn have_twin_numbers(codes: [&str; 2], is_one_subject: bool) -> bool {
    let number = |code| words(code).iter().rev().find_map(|word| word.parse::<u32>().ok());
    let [Some(x), Some(y)] = codes.map(number) else { return false };
    let is_telling = x % 10 != 0 && x % 100 > 2;
    if is_one_subject { x == y || (is_telling && x % 100 == y % 100) } else { is_telling && x == y && x > 100 }
}

/// Whether nearly all words of the shorter title begin a word of the other, or the reverse: exports cut titles short.
fn are_alike(titles: [&str; 2]) -> bool {
    const EMPTY: &str = "a an and of the in to for on with intro introduction introductory advanced adv principles \
        fundamentals foundations general i ii iii iv";
    let [mut x, mut y] = titles.map(words);
    if x == y {
        return true;
    }
    [&mut x, &mut y].into_iter().for_each(|words| words.retain(|word| !is_among(word, EMPTY)));
    let (short, long) = if x.len() <= y.len() { (x, y) } else { (y, x) };
    let begins = |a: &str, b: &str| a.len() >= 3 && !a.starts_with(|it: char| it.is_ascii_digit()) && b.starts_with(a);
    let shared = short.iter().filter(|a| long.iter().any(|b| *a == b || begins(a, b) || begins(b, a))).count();
    shared > 0 && 4 * shared >= 3 * short.len() && 2 * shared >= long.len()
}

/// Whether its title is that of a code under which a department offers other people's classes.
pub(super) fn is_umbrella(term: &Term, draft: &Draft) -> bool {
    draft.sections.iter().any(|&id| mentions(&term.sections[id].title, "topic topics tpcs top special selected"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_that_are_cut_short_are_alike_and_those_with_one_common_word_are_not() {
        let alike = [["Rocks", "Rocks (Remote)"], ["Innov Patent Strategy", "Patent & Innovation Strategy"]];
        assert!(alike.into_iter().all(are_alike));
        let unlike = [["Introduction to Rocks", "Introduction to Law"], ["Course 12", "Course 120"], ["I", "II"]];
        assert!(!unlike.into_iter().any(are_alike));
    }

    #[test]
    fn only_a_telling_number_makes_twins() {
        let twins = |a: &str, b: &str| have_twin_numbers([a, b], a[..3] == b[..3]);
        assert!(twins("GEO 100", "GEO 100R") && twins("GEO 163", "GEO 263") && twins("GEO 167", "HIS 167"));
        assert!(!twins("GEO 101", "GEO 201") && !twins("GEO 130", "GEO 230") && !twins("GEO 101", "HIS 101"));
    }
}
