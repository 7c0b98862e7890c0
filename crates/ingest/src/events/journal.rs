//! Which of some events count, given those that came before.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use rustc_hash::FxHashSet;

use super::event::{Event, Fate};
use super::sift::sift;
use super::word::Word;
use crate::{Edit, Gate};

/// What earlier events have left behind, as far as it bears on some new ones.
///
/// Of each thing it keeps the last word of every [lane](Word::lane), and the latest of those holds. So the order in
/// which dated events come leaves no trace.
#[derive(Debug, Default)]
pub struct Journal {
    /// By the key of their edits.
    words: BTreeMap<String, Vec<Word>>,
    /// The keys whose words are not as they were recalled.
    changed: BTreeSet<String>,
    /// When the latest snapshot was taken. It has spoken of every enrolment.
    snapshot: Option<Timestamp>,
    edits: Vec<Edit>,
}

impl Journal {
    /// With no words yet, for a term whose latest snapshot is of that time.
    pub fn after(snapshot: Option<Timestamp>) -> Self {
        Self { snapshot, ..Self::default() }
    }

    /// The first and the last key whose words must be recalled before an event with this edit is entered.
    pub fn bears_on(edit: &Edit) -> (String, String) {
        match edit {
            Edit::AddEnrolment { student, .. } => enrolments_of(student),
            _ => (edit.key(), edit.key()),
        }
    }

    /// Takes up a word that was kept, unless it has one of that lane.
    pub fn recall(&mut self, key: String, word: Word) {
        let words = self.words.entry(key).or_default();
        if words.iter().all(|known| known.lane() != word.lane()) {
            words.push(word);
        }
    }

    /// The edits that count, in the order in which to make them.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The words to keep, each with its key, in place of those of the same lanes.
    pub fn news(&self) -> impl Iterator<Item = (&str, &Word)> {
        self.changed.iter().flat_map(|key| self.words[key].iter().map(move |word| (key.as_str(), word)))
    }

    #[cfg(test)]
    pub(super) fn all_words(&self) -> impl Iterator<Item = (&str, &Word)> {
        self.words.iter().flat_map(|(key, words)| words.iter().map(move |word| (key.as_str(), word)))
    }

    /// The latest word on a thing.
    pub(super) fn latest(&self, key: &str) -> Option<&Word> {
        latest(self.words.get(key)?)
    }

    /// Enters events that have not come before, each with when it came, and gives the fate of each. An event applies
    /// whole or not at all.
    pub fn enter(&mut self, gate: &mut Gate, arrivals: &[(&Event, Timestamp)]) -> Vec<Fate> {
        let events: Vec<&Event> = arrivals.iter().map(|&(event, _)| event).collect();
        let words: Vec<Word> = arrivals.iter().map(|&(event, came)| Word::of(event, came)).collect();
        let unreadable = |reason: &String| Fate::SetAside { reason: reason.clone(), missing: None };
        let mut fates: Vec<Fate> =
            events.iter().map(|event| event.edits.as_ref().err().map_or(Fate::Superseded, unreadable)).collect();
        let readable = (0..events.len()).filter(|&at| events[at].edits.is_ok()).collect();
        // What a snapshot has overtaken need not fit the term. It still dates the earlier words of its lane.
        let is_overtaken = |&at: &usize| matches!(events[at].stated(), [edit] if self.is_overtaken(edit, &words[at]));
        let (overtaken, mut left): (Vec<_>, Vec<_>) =
            latest_first(readable, &words).into_iter().partition(is_overtaken);
        let first_edit = self.edits.len();
        self.hear_all(gate, &overtaken, &events, &words, &mut fates);
        // A section can be judged in one description at a time. Its latest goes first, with all the other events.
        let mut is_first = true;
        while !left.is_empty() {
            let mut described = FxHashSet::default();
            let (mut round, later): (Vec<usize>, Vec<usize>) = left.iter().partition(|&&at| {
                let Some(edit @ Edit::AddSection(_)) = events[at].stated().first() else { return true };
                let is_news = || self.latest(&edit.key()).is_none_or(|latest| words[at].follows(latest));
                (!is_first || is_news()) && described.insert(edit.key())
            });
            round.reverse();
            sift(gate, &events, &mut round, &mut fates);
            self.hear_all(gate, &round, &events, &words, &mut fates);
            (left, is_first) = (later, false);
        }
        self.keep_adds_in_order(gate, first_edit);
        fates
    }

    fn hear_all(&mut self, gate: &mut Gate, round: &[usize], events: &[&Event], words: &[Word], fates: &mut [Fate]) {
        for &at in round {
            for edit in events[at].stated() {
                let Some(now) = self.hear(edit, Word { edit: Some(edit.clone()), ..words[at].clone() }) else {
                    continue;
                };
                if (&now.source, &now.id) == (&words[at].source, &words[at].id) {
                    fates[at] = Fate::Applied;
                }
                now.edit.iter().for_each(|edit| gate.admit(edit));
                self.edits.extend(now.edit);
            }
        }
    }

    /// Puts a word in its lane. Gives the word that holds now, if that is another than before.
    fn hear(&mut self, edit: &Edit, mut word: Word) -> Option<Word> {
        let key = edit.key();
        let holding = |journal: &Self| journal.latest(&key).filter(|word| !journal.is_overtaken(edit, word)).cloned();
        let before = holding(self);
        let words = self.words.entry(key.clone()).or_default();
        match words.iter_mut().find(|last| last.lane() == word.lane()) {
            None => words.push(word),
            Some(last) if word.follows(last) => {
                // The sender's clock may have been put back.
                word.moment = word.moment.max(last.time.map_or(word.moment, |_| last.moment));
                *last = word;
            }
            Some(last) => last.moment = word.time.filter(|&time| time > last.moment)?,
        }
        let now = holding(self);
        self.changed.insert(key);
        now.filter(|now| before.is_none_or(|before| (&before.source, &before.id) != (&now.source, &now.id)))
    }

    fn is_overtaken(&self, edit: &Edit, word: &Word) -> bool {
        matches!(edit, Edit::AddEnrolment { .. } | Edit::DropEnrolment { .. })
            && self.snapshot.is_some_and(|snapshot| word.moment < snapshot)
    }

    /// Of two sections that a student cannot both have, they get the one of the later edit. So after an add that came
    /// late, the later adds in its course are made again.
    fn keep_adds_in_order(&mut self, gate: &mut Gate, first_edit: usize) {
        let mut made: BTreeMap<&str, Vec<&Edit>> = BTreeMap::new();
        for edit in &self.edits[first_edit..] {
            if let Edit::AddEnrolment { student, .. } = edit {
                made.entry(student).or_default().push(edit);
            }
        }
        let mut again = Vec::new();
        for (student, made) in made {
            let (first, last) = enrolments_of(student);
            let standing = self.words.range(first..=last).filter_map(|(_, words)| latest(words));
            let standing = standing.filter_map(|word| match &word.edit {
                Some(Edit::AddEnrolment { section, .. }) => Some((gate.course_of(section), word)),
                _ => None,
            });
            let standing: Vec<_> = standing.collect();
            let are_settled = standing.iter().all(|(course, _)| course.is_some());
            let mut courses: BTreeMap<_, Vec<&Word>> = BTreeMap::new();
            for (course, word) in standing {
                let adds = courses.entry(course.filter(|_| are_settled)).or_default();
                adds.insert(adds.iter().position(|add| add.follows(word)).unwrap_or(adds.len()), word);
            }
            for adds in courses.values() {
                let edits = adds.iter().filter_map(|add| add.edit.as_ref());
                let places: Vec<_> = edits.clone().map(|add| made.iter().rposition(|&edit| edit == add)).collect();
                let in_order = places.windows(2).take_while(|pair| pair[0] <= pair[1]).count() + 1;
                again.extend(edits.skip(in_order).cloned());
            }
        }
        self.edits.extend(again);
    }
}

fn latest(words: &[Word]) -> Option<&Word> {
    words.iter().max_by(|a, b| a.by_clock().cmp(&b.by_clock()))
}

/// The keys of a student's enrolments lie between these.
fn enrolments_of(student: &str) -> (String, String) {
    let first = Edit::AddEnrolment { student: student.to_owned(), section: String::new() }.key();
    let last = format!("{first}{}", char::MAX);
    (first, last)
}

/// Each lane keeps its own order, and the lanes are merged by the clock.
fn latest_first(mut places: Vec<usize>, words: &[Word]) -> Vec<usize> {
    places.sort_by(|&a, &b| words[a].by_lane().cmp(&words[b].by_lane()));
    let mut dated = Vec::with_capacity(places.len());
    for lane in places.chunk_by(|&a, &b| words[a].lane() == words[b].lane()) {
        let mut moment = Timestamp::MIN;
        for &at in lane {
            moment = moment.max(words[at].moment);
            dated.push((moment, at));
        }
    }
    dated.sort_by_key(|&(moment, _)| moment);
    dated.into_iter().rev().map(|(_, at)| at).collect()
}
