//! Hours a week as meetings, each of which may take any day.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use timeweave_model::{
    Clock, Days, IndexVec, MeetingId, Minutes, Rule, RuleKind, Strength, Term, Time, TimeChoice, counted, periods,
};

use super::drafts::Draft;
use super::slots::Slots;
use super::{Builder, Traits};
use crate::spelling::weekly_hours::{self, WEEKDAYS, teaching_day};
use crate::spelling::{names, numbers, some};
use crate::tables::entries::Entry;
use crate::tables::field::{Field, Kind};
use crate::tables::pieces::{Piece, Span};

const TEACHING_DAY: Span = (WEEKDAYS, 8 * 60, 18 * 60);
const LONGEST_MEETING: Minutes = 120;
/// A lab takes long to set up, so it stays whole up to this.
const LONGEST_LAB: Minutes = 240;

pub(super) fn is_of_hours(entry: &Entry) -> bool {
    entry.load.as_ref().is_some_and(|load| !load.minutes.is_empty())
}

/// Meetings of `longest`, and one for the rest. Half an hour is no meeting, so it takes an hour from the one before.
fn blocks(total: Minutes, longest: Minutes) -> Vec<Minutes> {
    let mut blocks = vec![longest; usize::from(total / longest)];
    let rest = total % longest;
    match blocks.pop() {
        Some(last) if (1..45).contains(&rest) && last >= 120 => blocks.extend([last + rest - 60, 60]),
        Some(last) if (1..45).contains(&rest) => blocks.push(last + rest),
        last => blocks.extend(last.into_iter().chain(Some(rest).filter(|&rest| rest > 0))),
    }
    blocks
}

fn equal(total: Minutes, count: Minutes) -> Option<Vec<Minutes>> {
    (count > 0 && total.is_multiple_of(count * 5)).then(|| vec![total / count; count.into()])
}

/// The usual split if the week has days and times for it, or else the nearest that it has.
fn split(total: Minutes, longest: Minutes, slots: &Slots) -> Vec<Minutes> {
    let usual = blocks(total, longest);
    let mut counts: Vec<Minutes> = (1..=7).collect();
    counts.sort_by_key(|&count| (usize::from(count).abs_diff(usual.len()), std::cmp::Reverse(count)));
    let longer = (longest + 60..=total).step_by(60).map(|longest| blocks(total, longest));
    let (whole, halves): (Vec<_>, Vec<_>) =
        counts.into_iter().filter_map(|count| equal(total, count)).partition(|it| it[0] % 30 == 0);
    let fits = |parts: &Vec<Minutes>| {
        parts.len() <= usize::from(slots.days()) && parts.iter().all(|&minutes| !slots.offer(minutes, 30).is_empty())
    };
    [usual.clone()].into_iter().chain(whole).chain(longer).chain(halves).find(fits).unwrap_or(usual)
}

impl Builder<'_> {
    fn slots(&mut self) -> Slots {
        let usual = (self.additions.week_start().shift(TEACHING_DAY.0), TEACHING_DAY.1, TEACHING_DAY.2);
        let day = self.settings.later("teaching_day").and_then(teaching_day).unwrap_or(usual);
        let mut speeches = self.tables.iter().map(|table| &table.grid.speech);
        let numbered = |period| (periods::start(period), periods::end(period));
        let bells: Vec<(Minutes, Minutes)> = match speeches.clone().find_map(|speech| speech.bells.as_ref()) {
            Some(bells) => bells.values().copied().collect(),
            None if speeches.any(|speech| speech.is_in_periods) => self.periods_of_a_day(0).map(numbered).collect(),
            None => Vec::new(),
        };
        match self.given_patterns() {
            Some(patterns) => Slots::of_patterns(patterns.spans()),
            None if bells.is_empty() => Slots::Day(day),
            None => Slots::of_patterns(bells.into_iter().map(|(start, end)| (day.0, start, end))),
        }
    }

    /// Gives each section of a load a piece for each of its meetings, and says how.
    pub(super) fn split_hours(&mut self, entries: &mut [Entry]) {
        if !entries.iter().any(is_of_hours) {
            return;
        }
        let set = self.settings.later("longest_meeting").and_then(weekly_hours::parse).map(|parts| parts[0] as Minutes);
        let slots = self.slots();
        let (mut known, mut used) = (FxHashMap::default(), BTreeMap::<_, usize>::new());
        let mut parts: FxHashMap<_, usize> = FxHashMap::default();
        for entry in entries.iter_mut().filter(|entry| is_of_hours(entry) && !entry.pieces.is_empty()) {
            let (row, Some(load)) = (entry.row, &entry.load) else { continue };
            let is_lab = load.component == "lab" || names::is_special_kind(row.text(Field::Component));
            let longest = set.unwrap_or(if is_lab { LONGEST_LAB } else { LONGEST_MEETING });
            let count = self.log.parsed(row.cell(Field::Meetings), numbers::whole, "a number of meetings", "`2`");
            let length = self.log.parsed(row.cell(Field::Minutes), numbers::length, "a length in minutes", "`50`");
            let minutes = match (&load.minutes[..], count.filter(|it| (1..=7).contains(it)), length) {
                (&[total], Some(count), _) => {
                    let count = count as Minutes;
                    equal(total, count).unwrap_or_else(|| vec![total.div_ceil(count * 5) * 5; count.into()])
                }
                (&[total], _, Some(length @ 10..)) => {
                    vec![length; usize::from(total.div_ceil(length.next_multiple_of(30)).min(7))]
                }
                (&[total], ..) => {
                    let split = known.entry((total, longest)).or_insert_with(|| split(total, longest, &slots));
                    *used.entry((total, split.clone())).or_default() += 1;
                    split.clone()
                }
                (stated, ..) => stated.to_vec(),
            };
            let next = parts.entry((std::ptr::from_ref(row.table), row.line.number)).or_default();
            let piece = |(place, minutes): (usize, Minutes)| {
                let like = &entry.pieces[place.min(entry.pieces.len() - 1)];
                *next += 1;
                Piece { part: *next - 1, slot: 0, shape: (1, minutes), ..like.clone() }
            };
            entry.pieces = minutes.into_iter().enumerate().map(piece).collect();
        }
        let splits = used.iter().map(|((total, parts), &count)| {
            let how = if parts.len() == 1 {
                "in one meeting".to_owned()
            } else {
                format!("as {}", weekly_hours::write(parts))
            };
            format!("{} {how} ({})", weekly_hours::write(&[*total]), counted(count, "section"))
        });
        if !used.is_empty() {
            self.log.note(format!(
                "Hours a week are split into meetings on different days: {}. For another split write it in the cell, \
                 like `1+1+1`, or set reading.longest_meeting to a number of hours.",
                splits.collect::<Vec<_>>().join(", ")
            ));
        }
        self.log.note(match slots {
            Slots::Day((days, start, end)) => format!(
                "The teaching day is taken to be {}-{} on {days}, and an hour to be 60 minutes. Set \
                 reading.teaching_day, like \"MTWRFS 09:00-17:00\", or list the periods in a `patterns` table.",
                Clock(start),
                Clock(end)
            ),
            Slots::Patterns(spans) if !self.has(Kind::Patterns) => format!(
                "The teaching day is taken to be {}, on {}. A period of 45 to 60 minutes counts as an hour. Set \
                 reading.teaching_day for other days, or list the times in a `periods` or `patterns` table.",
                counted(spans.iter().map(|span| span.1).collect::<BTreeSet<_>>().len(), "period"),
                Days(spans.iter().fold(0, |days, span| days | span.0.0))
            ),
            Slots::Patterns(_) => "A meeting of so many hours takes one day of a pattern, or of several in a row. A \
                pattern of 45 to 60 minutes counts as an hour."
                .to_owned(),
        });
    }

    /// Replaces the patterns that such meetings were offered.
    pub(super) fn offer_slots(&mut self, drafts: &[Draft]) {
        let of_hours = || drafts.iter().enumerate().filter(|(_, it)| is_of_hours(it.entry) && it.now().is_none());
        if of_hours().next().is_none() {
            return;
        }
        let step = if of_hours().all(|(_, draft)| draft.first().shape.1 % 60 == 0 || draft.first().shape.1 % 60 >= 45) {
            60
        } else {
            30
        };
        let (slots, mut known, mut lost) = (self.slots(), FxHashMap::default(), Vec::new());
        for (place, draft) in of_hours() {
            let minutes = draft.first().shape.1;
            let spans: &Vec<Span> = known.entry(minutes).or_insert_with(|| slots.offer(minutes, step));
            let time = |&(days, start, end): &Span| Time { days, start, end, weeks: draft.weeks };
            self.term.meetings[place].times =
                spans.iter().map(|it| TimeChoice { time: time(it), penalty: 0 }).collect();
            lost.extend(spans.is_empty().then_some((draft.entry, minutes)));
        }
        for (entry, minutes) in lost {
            let columns = [Field::Hours, Field::LectureHours, Field::TutorialHours, Field::LabHours];
            let cell = columns.map(|it| entry.row.cell(it)).into_iter().find(|cell| !cell.is_empty());
            let lengths = some(known.iter().filter(|it| !it.1.is_empty()).map(|it| *it.0).collect::<BTreeSet<_>>());
            let problem = format!("no time of the week lasts {minutes} minutes, so `{}` cannot be placed", entry.name);
            let others = if lengths.is_empty() { lengths } else { format!(" (other meetings last {lengths} minutes)") };
            let mend = format!("split the hours in another way{others}, or add such a pattern");
            self.log.warn(cell.unwrap_or(entry.row.cell(Field::Course)).fault(problem, mend));
        }
    }
}

/// Hours are split so that they are taught on different days.
pub(super) fn spread(term: &mut Term, traits: &IndexVec<MeetingId, Traits>) {
    // What is required here needs no price beside it.
    let is_priced_twice = |rule: &Rule| {
        let sources = || rule.meetings.iter().map(|&id| &term.meetings[id].source);
        rule.kind == RuleKind::DifferentDays
            && !rule.reason.is_empty()
            && rule.meetings.iter().all(|&id| traits[id].is_of_hours)
            && sources().all(|source| *source == rule.source)
    };
    term.rules.raw.retain(|rule| !is_priced_twice(rule));
    for section in &term.sections {
        let mut meetings: Vec<MeetingId> = section.meetings.clone();
        meetings.retain(|&id| traits[id].is_of_hours);
        // Rows of one section may be for different weeks, or for its lecture and its lab.
        for meetings in meetings.chunk_by(|&a, &b| term.meetings[a].source == term.meetings[b].source) {
            let (source, reason) =
                (&term.meetings[meetings[0]].source, format!("they are the hours of {}", section.name));
            let is_new = term.meetings[meetings[0]].sections.iter().all(|&it| term.sections[it].name >= section.name);
            let chooses_weeks =
                term.meetings[meetings[0]].times.windows(2).any(|it| it[0].time.weeks != it[1].time.weeks);
            let kinds = [RuleKind::DifferentDays].into_iter().chain(chooses_weeks.then_some(RuleKind::SameWeeks));
            for kind in kinds.filter(|_| meetings.len() > 1 && is_new) {
                let (meetings, reason, source) = (meetings.to_vec(), reason.clone(), source.clone());
                term.rules.push(Rule { kind, meetings, strength: Strength::Required, reason, source });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hours_are_split_to_suit_the_week() {
        let split = |total, slots: &Slots| weekly_hours::write(&split(total, LONGEST_MEETING, slots));
        let day = Slots::Day(TEACHING_DAY);
        let splits = [60, 90, 150, 180, 240, 300, 720].map(|total| split(total, &day));
        assert_eq!(splits, ["1", "1.5", "1.5+1", "2+1", "2+2", "2+2+1", "3+3+3+3"]);
        let pairs = Slots::of_patterns([(Days(0b11111), 480, 570), (Days(0b11111), 600, 690)].into_iter());
        assert_eq!([120, 180, 240].map(|total| split(total, &pairs)), ["2", "1.5+1.5", "2+2"]);
    }
}
