//! The kinds of effect, and the words for each.

use serde::Serialize;

use super::Effect;
use crate::weeks::length;

/// What a figure is about, the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    /// Students in two places at once.
    Clash,
    /// Requests that are not met.
    Unmet,
    /// Sections with no place.
    Unplaced,
    /// Violations.
    Broken,
    /// Students of a timetable in which nobody has sections.
    Unseated,
    /// Students whom estimates of joint enrolment expect in two places at once.
    Expected,
    /// Preferences and priced rules.
    Wish,
    /// Overlaps within a course or a level, which stand in for students of whom nothing is known.
    Related,
    /// Students' days without lunch.
    StudentLunch,
    /// Instructors' days without lunch.
    InstructorLunch,
    /// Students' idle time.
    StudentIdle,
    /// Instructors' idle time.
    InstructorIdle,
    /// Sections at another time or in another room.
    Moved,
    /// Students in other sections.
    Reseated,
}

/// How an effect is to be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Tone {
    /// Somebody cannot have a class, or a hard rule is broken.
    Bad,
    /// Somebody is less well served.
    Warn,
    /// Somebody is better served.
    Good,
    /// Neither.
    Info,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Way {
    Stands,
    Worse,
    Better,
    Differs,
}

/// How large an effect is.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    /// The figure that is told.
    pub count: u64,
    /// The minutes, days or cases of everyone together.
    pub amount: u64,
}

impl Topic {
    pub(super) const ALL: [Self; 14] = [
        Self::Unplaced,
        Self::Broken,
        Self::Clash,
        Self::Unmet,
        Self::Unseated,
        Self::Expected,
        Self::Wish,
        Self::Related,
        Self::StudentLunch,
        Self::InstructorLunch,
        Self::StudentIdle,
        Self::InstructorIdle,
        Self::Moved,
        Self::Reseated,
    ];

    /// Whether its facts can only differ, and be no better or worse.
    pub(super) fn is_neutral(self) -> bool {
        matches!(self, Self::Moved | Self::Reseated)
    }

    pub(super) fn is_idle(self) -> bool {
        matches!(self, Self::StudentIdle | Self::InstructorIdle)
    }

    pub(super) fn is_lunch(self) -> bool {
        matches!(self, Self::StudentLunch | Self::InstructorLunch)
    }

    /// Of its row among the totals.
    pub(super) fn title(self) -> Option<&'static str> {
        Some(match self {
            Self::Clash => "Students in two places at once",
            Self::Unmet => "Students who lack a course",
            Self::Unplaced => "Sections with no place",
            Self::Broken => "Broken rules",
            Self::Unseated => "Students with no sections",
            Self::Expected => "Students expected in two classes at once",
            Self::Wish => "Wishes missed",
            Self::Related => "Related classes that overlap",
            Self::StudentLunch => "Students' days without lunch",
            Self::InstructorLunch => "Instructors' days without lunch",
            Self::StudentIdle => "Students' idle hours a week",
            Self::InstructorIdle => "Instructors' idle hours a week",
            Self::Moved | Self::Reseated => return None,
        })
    }

    /// The sentence and the brief form. `#` is the count, and `one|many` a choice by it.
    fn words(self, way: Way) -> (&'static str, &'static str) {
        use Way::{Stands, Worse};
        match (self, way) {
            (Self::Clash, Stands) => ("# student|students is|are in two places at once", "# clash"),
            (Self::Clash, Worse) => ("# student|students is|are put in two places at once", "# clash"),
            (Self::Clash, _) => ("# student|students is|are freed of a clash", "# freed"),
            (Self::Unmet, Stands) => ("# student|students lacks|lack a course that they asked for", "# lacks|lack one"),
            (Self::Unmet, Worse) => ("# student|students loses|lose a course", "# loses|lose a course"),
            (Self::Unmet, _) => ("# student|students gains|gain a course", "# gains|gain a course"),
            (Self::Unplaced, Stands) => ("# section|sections has|have no place", "# unplaced"),
            (Self::Unplaced, Worse) => ("# section|sections is|are left with no place", "# unplaced"),
            (Self::Unplaced, _) => ("# section|sections gets|get a place", "# placed"),
            (Self::Broken, Stands) => ("# hard rule|rules is|are broken", "# broken"),
            (Self::Broken, Worse) => ("# hard rule|rules is|are newly broken", "# newly broken"),
            (Self::Broken, _) => ("# broken rule|rules is|are mended", "# mended"),
            (Self::Unseated, Stands) => ("# student|students has|have no sections yet", "# unseated"),
            (Self::Unseated, Worse) => ("# student|students is|are left with no sections", "# unseated"),
            (Self::Unseated, _) => ("# student|students is|are given their sections", "# seated"),
            (Self::Expected, Stands) => ("About # student|students is|are expected in two classes at once", "# clash"),
            (Self::Expected, Worse) => {
                ("About # student|students would want two classes that now clash", "# may clash")
            }
            (Self::Expected, _) => ("About # student|students is|are freed of an expected clash", "# freed"),
            (Self::Wish, Stands) => ("# wish|wishes is|are missed", "# missed"),
            (Self::Wish, Worse) => ("# more wish|wishes is|are missed", "# wish|wishes missed"),
            (Self::Wish, _) => ("# wish|wishes is|are better met", "# wish|wishes met"),
            (Self::Related, Stands) => ("# pair|pairs of related classes overlaps|overlap", "# overlap|overlaps"),
            (Self::Related, Worse) => ("# more pair|pairs of related classes overlaps|overlap", "# overlap|overlaps"),
            (Self::Related, _) => {
                ("# pair|pairs of related classes no longer overlaps|overlap", "# fewer overlap|overlaps")
            }
            (Self::StudentLunch, Stands) => ("# student|students has|have a day without lunch", "# without lunch"),
            (Self::StudentLunch, Worse) => ("# student|students loses|lose a lunch break", "# loses|lose lunch"),
            (Self::StudentLunch, _) => ("# student|students gains|gain a lunch break", "# gains|gain lunch"),
            (Self::InstructorLunch, Stands) => ("# instructor|instructors has|have a day without lunch", "# without"),
            (Self::InstructorLunch, Worse) => {
                ("# instructor|instructors loses|lose a lunch break", "# loses|lose lunch")
            }
            (Self::InstructorLunch, _) => ("# instructor|instructors gains|gain a lunch break", "# gains|gain lunch"),
            (Self::StudentIdle, Stands) => ("# student|students has|have idle time", "# idle"),
            (Self::StudentIdle, Worse) => ("# student|students has|have more idle time", "# waits|wait longer"),
            (Self::StudentIdle, _) => ("# student|students has|have less idle time", "# waits|wait less"),
            (Self::InstructorIdle, Stands) => ("# instructor|instructors has|have idle time", "# idle"),
            (Self::InstructorIdle, Worse) => {
                ("# instructor|instructors has|have more idle time", "# waits|wait longer")
            }
            (Self::InstructorIdle, _) => ("# instructor|instructors has|have less idle time", "# waits|wait less"),
            (Self::Moved, _) => ("# section|sections moves|move", "# moved"),
            (Self::Reseated, _) => ("# student|students changes|change section", "# change section"),
        }
    }
}

impl Size {
    /// In words, and without its cases.
    pub fn effect(self, topic: Topic, way: Way) -> Effect {
        let Self { count, amount } = self;
        let (sentence, brief) = topic.words(way);
        let (mut sentence, brief) = (filled(sentence, count), filled(brief, count));
        if topic.is_idle() {
            let mean = length((amount / count.max(1)) as u32);
            let by = if way == Way::Stands { ":" } else { ", by" };
            sentence += &format!("{by} {mean} a week{}", if count == 1 { "" } else { " on average" });
        }
        let tone = match way {
            Way::Differs => Tone::Info,
            Way::Better => Tone::Good,
            Way::Stands if topic.is_idle() || topic == Topic::Related => Tone::Info,
            Way::Stands if topic == Topic::Expected => Tone::Warn,
            _ if topic <= Topic::Expected => Tone::Bad,
            _ => Tone::Warn,
        };
        Effect { topic, tone, count, sentence, brief, cases: Vec::new(), more: 0 }
    }
}

fn filled(words: &str, count: u64) -> String {
    let word = |word: &str| match word.split_once('|') {
        Some((one, many)) => if count == 1 { one } else { many }.to_owned(),
        None if word == "#" => grouped(count),
        None => word.to_owned(),
    };
    words.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// `12,345`.
fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}
