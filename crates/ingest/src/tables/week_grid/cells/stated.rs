//! A pattern that the settings give, such as `course (group) / instructor / room`.

use std::ops::Range;

use regex_lite::Regex;

use super::Role;
use super::part::{Chunk, LINE, Part, SPACE};
use super::parts;
use crate::spelling::language::Language;

pub(super) struct Stated {
    pub text: String,
    /// Each part with the sign before it.
    pub roles: Vec<(char, Role)>,
    pub lines: usize,
    regex: Regex,
}

/// Whether a setting can be read as a pattern.
pub(crate) fn is_pattern(text: &str) -> bool {
    Stated::of(text).is_some()
}

impl Stated {
    pub fn of(text: &str) -> Option<Self> {
        const GAP: &str = r"[^\S\n]*";
        let (mut roles, mut source, mut rest) = (Vec::new(), r"\A\s*".to_owned(), text.trim());
        (rest.len() <= 200).then_some(())?;
        while !rest.is_empty() {
            let (between, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
            let (word, after) =
                after.split_at(after.find(|letter: char| !letter.is_alphabetic()).unwrap_or(after.len()));
            let signs = || between.chars().filter(|sign| *sign != SPACE);
            for sign in signs() {
                source += &match sign {
                    '/' | LINE => format!(r"(?:\s*\n\s*|{GAP}/{GAP}|[^\S\n]{{3,}})"),
                    '-' => format!(r"\s+[-–—]{GAP}"),
                    _ => format!(r"\s*{}{GAP}", regex_lite::escape(&sign.to_string())),
                };
            }
            if signs().next().is_none() && !between.is_empty() {
                source += r"\s+";
            }
            if !word.is_empty() {
                let role = Role::named(&word.to_lowercase())?;
                // Where only a space follows the course, it takes all words but the last.
                let is_greedy = role == Role::Course
                    && after.trim_start().starts_with(char::is_alphabetic)
                    && after.starts_with(' ');
                source += if is_greedy { r"([^\n]+)" } else { r"([^\n]+?)" };
                roles.push((signs().next_back().map_or(SPACE, |sign| if sign == '/' { LINE } else { sign }), role));
            }
            rest = after;
        }
        let regex = Regex::new(&format!(r"{source}{GAP}(?:\n|\z)")).ok()?;
        let lines = 1 + roles.iter().filter(|(sign, _)| *sign == LINE).count();
        roles.iter().any(|(_, role)| *role == Role::Course).then(|| Self {
            text: text.trim().to_owned(),
            roles,
            lines,
            regex,
        })
    }

    /// The classes of a stretch, if all of it follows the pattern. A line that has a label or only a time is added to its class.
    pub fn classes(&self, text: &str, range: Range<usize>, language: &Language) -> Option<Vec<Chunk>> {
        let (mut chunks, mut start) = (Vec::<Chunk>::new(), range.start);
        while start < range.end {
            let line = start..text[start..range.end].find('\n').map_or(range.end, |end| start + end + 1);
            let added = parts::of(text, line.clone(), language);
            let opens_with = |part: &Part| part.sign == Some(self.roles[0].1);
            let is_added = |part: &Part| {
                (part.is_labelled && part.is_detail() || part.sign == Some(Role::Time)) && !opens_with(part)
            };
            if let Some(last) = chunks.last_mut().filter(|_| added.iter().all(is_added)) {
                last.parts.extend(added);
                (last.range.end, start) = (parts::trimmed(text, last.range.start..line.end).end, line.end);
                continue;
            }
            let found = self.regex.captures(&text[start..range.end])?;
            let part = |(place, &(before, role)): (usize, &(char, Role))| {
                let own = found.get(place + 1)?.range();
                let range = parts::trimmed(text, start + own.start..start + own.end);
                let inner = parts::of(text, range.clone(), language);
                let unlabelled = inner
                    .iter()
                    .find(|part| part.is_labelled && part.sign == Some(role))
                    .map(|part| part.range.clone());
                Some(Part { range: unlabelled.unwrap_or(range), before, sign: Some(role), is_labelled: false })
            };
            let end = start + found.get(0)?.end();
            let parts = self.roles.iter().enumerate().map(part).collect::<Option<_>>()?;
            chunks.push(Chunk { range: parts::trimmed(text, start..end), parts, is_stated: true });
            start = end;
        }
        Some(chunks)
    }
}
