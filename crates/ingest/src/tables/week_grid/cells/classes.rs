//! Where one class ends in a cell, and the next begins.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Role;
use super::part::{Chunk, Part};
use super::parts;
use super::stated::Stated;
use crate::spelling::language::Language;

/// Lines that nothing parts beyond doubt.
pub(super) type Segment = Vec<Chunk>;

/// How many lines a class has.
pub(super) enum Lines<'a> {
    Usually(usize),
    Unknown,
    Stated(&'a Stated),
}

fn joined(lines: &[Chunk]) -> Chunk {
    let range = lines[0].range.start..lines[lines.len() - 1].range.end;
    Chunk { range, parts: lines.iter().flat_map(|line| line.parts.clone()).collect(), is_stated: false }
}

impl Chunk {
    fn of(text: &str, range: Range<usize>, language: &Language) -> Self {
        let range = parts::trimmed(text, range);
        Self { parts: parts::of(text, range.clone(), language), range, is_stated: false }
    }

    fn has(&self, role: Role) -> bool {
        self.parts.iter().any(|part| part.sign == Some(role))
    }

    fn may_name_course(&self) -> bool {
        self.parts.iter().any(|part| !part.is_detail())
    }
}

/// The lines of a cell, parted by rules, and by empty lines where each side could be a class.
pub(super) fn segments(text: &str, language: &Language) -> Vec<Segment> {
    let (mut segments, mut start) = (vec![(true, Segment::new())], 0);
    for line in text.split('\n') {
        let range = start..start + line.len();
        start = range.end + 1;
        if line.contains(char::is_alphanumeric) {
            let last = segments.len() - 1;
            segments[last].1.extend(side_by_side(text, Chunk::of(text, range, language), language));
        } else if let Some(last) = segments.last_mut().filter(|last| last.1.is_empty()) {
            last.0 |= line.trim().len() > 1;
        } else {
            segments.push((line.trim().len() > 1, Segment::new()));
        }
    }
    let is_class = |lines: &Segment| {
        lines.iter().any(Chunk::may_name_course) && lines.iter().map(|it| it.parts.len()).sum::<usize>() > 1
    };
    let mut parted: Vec<Segment> = Vec::new();
    for (is_ruled, lines) in segments.into_iter().filter(|segment| !segment.1.is_empty()) {
        match parted.last_mut().filter(|last| !(is_ruled || is_class(last) && is_class(&lines))) {
            Some(last) => last.extend(lines),
            None => parted.push(lines),
        }
    }
    parted
}

/// A line as the classes that stand in it, if each has a teacher or a room of its own.
fn side_by_side(text: &str, line: Chunk, language: &Language) -> Vec<Chunk> {
    let is_repeated = |role: &Role| line.parts.iter().filter(|part| part.sign == Some(*role)).count() > 1;
    let Some(role) = [Role::Room, Role::Instructor].into_iter().find(is_repeated) else { return vec![line] };
    let cut = |sign: &str| {
        let at = |piece: &str| piece.as_ptr().addr() - text.as_ptr().addr();
        let pieces = text[line.range.clone()].split(sign).filter(|piece| !piece.trim().is_empty());
        let pieces: Vec<Chunk> = pieces.map(|it| Chunk::of(text, at(it)..at(it) + it.len(), language)).collect();
        (pieces.len() > 1 && pieces.iter().all(|piece| piece.has(role) && piece.may_name_course())).then_some(pieces)
    };
    [";", "|", "//", " / ", " + ", "/"].into_iter().find_map(cut).unwrap_or_else(|| vec![line.clone()])
}

/// How many lines the classes of a sheet have.
pub(super) fn usual_lines(texts: &[&str], cut: &[Vec<Segment>], language: &Language) -> Lines<'static> {
    let all = texts.iter().zip(cut).flat_map(|(text, segments)| segments.iter().map(move |lines| (*text, lines)));
    let all: Vec<(&str, &Segment)> = all.filter(|(text, _)| super::no_class(text, language).is_none()).collect();
    let long: Vec<_> = all.iter().filter(|(_, lines)| lines.len() > 1).collect();
    let is_even = |lines: &Segment| {
        let signs = |line: &Chunk| line.parts.iter().map(|part| part.before).take(2).collect::<Vec<_>>();
        lines.iter().all(|line| line.parts.len() > 1 && line.may_name_course() && signs(line) == signs(&lines[0]))
    };
    let nth =
        |place: usize| long.iter().map(|(text, lines)| &text[lines[place].range.clone()]).collect::<FxHashSet<_>>();
    let alone = all.iter().filter(|(_, lines)| lines.len() == 1).map(|(text, lines)| &text[lines[0].range.clone()]);
    let (firsts, seconds): (FxHashSet<&str>, _) = (nth(0).into_iter().chain(alone).collect(), nth(1));
    let are_mixed = firsts.intersection(&seconds).count() * 3 > seconds.len();
    if !long.is_empty() && (are_mixed || long.iter().filter(|(_, lines)| is_even(lines)).count() * 5 >= long.len() * 4)
    {
        return Lines::Usually(1);
    }
    let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
    all.iter().for_each(|(_, lines)| *counts.entry(lines.len()).or_default() += 1);
    let explains = |&(&lines, &count): &(&usize, &usize)| {
        let multiples: usize =
            counts.iter().filter(|(other, _)| other.is_multiple_of(lines)).map(|(_, count)| count).sum();
        lines > 1 && count * 5 >= all.len() && multiples * 3 >= all.len() * 2
    };
    counts.iter().find(explains).map_or(Lines::Unknown, |(&lines, _)| Lines::Usually(lines))
}

/// The classes of a cell.
pub(super) fn of(text: &str, segments: Vec<Segment>, usual: &Lines, language: &Language) -> Vec<Chunk> {
    let of_segment = |lines: Segment| {
        let stated =
            if let Lines::Stated(stated) = usual { stated.classes(text, joined(&lines).range, language) } else { None };
        let by_count = || {
            let count = match usual {
                Lines::Usually(count) => *count,
                Lines::Stated(stated) => stated.lines,
                Lines::Unknown => lines.len(),
            };
            evenly(&lines, count)
        };
        stated.or_else(|| by_signs(&lines)).or_else(by_count).unwrap_or_else(|| vec![joined(&lines)])
    };
    let chunks: Vec<Chunk> = segments.into_iter().flat_map(of_segment).collect();
    if chunks.is_empty() { vec![Chunk::of(text, 0..super::read_until(text), language)] } else { chunks }
}

/// Runs of so many lines, if each could be a class. A line that was only added to say a room or a time is not counted.
fn evenly(lines: &[Chunk], count: usize) -> Option<Vec<Chunk>> {
    let mut runs: Vec<Vec<Chunk>> = Vec::new();
    for line in lines {
        match runs.last_mut().filter(|run| run.len() < count || (count == 1 && !line.may_name_course())) {
            Some(run) => run.push(line.clone()),
            None => runs.push(vec![line.clone()]),
        }
    }
    let opens_alike = |run: &Vec<Chunk>| run[0].may_name_course() == runs[0][0].may_name_course();
    let is_class = |run: &Vec<Chunk>| run.len() >= count && run.iter().any(Chunk::may_name_course) && opens_alike(run);
    runs.iter().all(is_class).then(|| runs.iter().map(|run| joined(run)).collect())
}

/// The classes that show themselves by a room, a teacher or some weeks coming again.
fn by_signs(lines: &[Chunk]) -> Option<Vec<Chunk>> {
    const ROLES: [Role; 4] = [Role::Time, Role::Room, Role::Instructor, Role::Weeks];
    let count = |role: Role| lines.iter().filter(|line| line.has(role)).count();
    let even = |role: Role| {
        let classes = Some(count(role)).filter(|&classes| classes > 1 && lines.len().is_multiple_of(classes))?;
        evenly(lines, lines.len() / classes)
            .filter(|chunks| chunks.len() == classes && chunks.iter().all(|it| it.has(role)))
    };
    ROLES.into_iter().find_map(even).or_else(|| {
        let mut starts = vec![0];
        for place in 1..lines.len() {
            let (open, rest) = (&lines[starts[starts.len() - 1]..place], &lines[place..]);
            let comes_again =
                |role: Role| open.iter().any(|line| line.has(role)) && rest.iter().any(|line| line.has(role));
            let follows_detail = lines[place - 1].parts.iter().any(Part::is_detail);
            let opens = rest[0].parts.first().map(|part| part.sign) == lines[0].parts.first().map(|part| part.sign);
            let are_both_named = rest.iter().any(Chunk::may_name_course) && open.iter().any(Chunk::may_name_course);
            if follows_detail && opens && are_both_named && ROLES.into_iter().any(comes_again) {
                starts.push(place);
            }
        }
        starts.push(lines.len());
        (starts.len() > 2).then(|| starts.windows(2).map(|ends| joined(&lines[ends[0]..ends[1]])).collect())
    })
}
