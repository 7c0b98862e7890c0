//! A class that seems to run all term only because the file gives no dates for it.

use timeweave_model::{MeetingId, Sign};

use super::evidence::{About, Evidence, Pair, Reading};
use crate::spelling::mentions;

/// Few classes meet for this many minutes in every week of a term.
const HEAVY_WEEK: u32 = 10 * 60;
/// Nor for this long at a time.
const WHOLE_DAY: u16 = 7 * 60;

pub(super) fn reading(evidence: &Evidence, pair: Pair) -> Option<Reading> {
    let signs = pair.into_iter().filter_map(|id| Some((id, sign(evidence, id)?)));
    let Some((id, (why, mend))) = signs.max_by_key(|(id, _)| evidence.rivals[id].len()) else {
        return of_two_parts(evidence, pair);
    };
    let (name, source) = (evidence.term.meeting_name(id), &evidence.term.meetings[id].source);
    let text = format!("{name} ({source}) is probably a short course: {why}. {mend}");
    Some(Reading { sign: Sign::ShortCourse, about: About::Meeting(id), text })
}

/// Two parts of the term that have no dates may well follow each other.
fn of_two_parts(evidence: &Evidence, pair: Pair) -> Option<Reading> {
    let part = |id| {
        let (draft, is_open) = (evidence.draft(id), evidence.time(id).weeks == evidence.term.all_weeks());
        // Numbered codes are as often those of a school or a fee.
        let is_lesser = draft.entry.part.contains(char::is_alphabetic) && draft.entry.part != evidence.usual_session;
        (is_open && is_lesser && draft.dates().is_none() && draft.first().weeks.is_none()).then_some(draft.entry.part)
    };
    let (a, b) = part(pair[0]).zip(part(pair[1])).filter(|(a, b)| a != b)?;
    let text = format!(
        "They are in the parts of the term `{}` and `{}`, which have no dates and may not overlap. Give the weeks of \
         each under [reading.sessions].",
        a.min(b),
        a.max(b)
    );
    Some(Reading { sign: Sign::ShortCourse, about: evidence.courses(pair), text })
}

/// Why a meeting looks short, and how to say so.
fn sign(evidence: &Evidence, id: MeetingId) -> Option<(String, &'static str)> {
    const DATES: &str = "Give its first and last dates, and it is checked for those weeks only.";
    const SESSIONS: &str = "Give its first and last dates, or that part's weeks under [reading.sessions].";
    const SHORT: &str =
        "week weeks wk wks half mini short intersession interim intensive block module january winterim";
    let (draft, time, rivals) = (evidence.draft(id), evidence.time(id), evidence.rivals[&id].len());
    if draft.plain() || draft.first().weeks.is_some() {
        return None;
    }
    let (days, session) = (time.days.count(), draft.entry.part);
    let (is_undated, runs_all_term) = (draft.dates().is_none(), time.weeks == evidence.term.all_weeks());
    let minutes = days * u32::from(time.length());
    let shape = || format!("it meets {time}");
    let is_crowded = || rivals > 2 && evidence.clashing_sessions.contains(session);
    match () {
        // Some systems give every row the dates of the term.
        () if !is_undated => (days >= 5 && minutes >= HEAVY_WEEK && rivals > 1 && time.weeks.0.count_ones() > 8)
            .then(|| (format!("{} for the whole term, and clashes with {rivals} others", shape()), DATES)),
        () if !runs_all_term => None,
        () if session != evidence.usual_session
            && !session.is_empty()
            && (mentions(session, SHORT) || is_crowded()) =>
        {
            Some((format!("it is in the part of the term `{session}`, which has no dates"), SESSIONS))
        }
        () if (days >= 4 && rivals > 1) || (days >= 3 && minutes >= HEAVY_WEEK) || time.length() >= WHOLE_DAY => {
            Some((format!("{}, and has no dates", shape()), DATES))
        }
        () => None,
    }
}
