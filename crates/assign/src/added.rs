//! Telling a violation that a search has added from one that the present timetable has already.

use std::collections::HashSet;

use timeweave_model::{Breach, Instance, Timetable, Verdict, Violation};

pub(crate) fn added_violation<'a>(term: &Instance, verdict: &'a Verdict) -> Option<&'a Violation> {
    let mut suspects = verdict.violations.iter().filter(|violation| !is_shortfall(term, violation)).peekable();
    suspects.peek()?;
    let present = Timetable { enrolments: Timetable::empty(term).enrolments, ..Timetable::present(term) };
    let before = term.check(&present).violations;
    let before: HashSet<_> =
        before.iter().filter(|old| !is_shortfall(term, old)).map(|old| (old.breach, &old.meetings)).collect();
    suspects.find(|violation| !before.contains(&(violation.breach, &violation.meetings)))
}

/// Whether it is something that is lacking, like an unplaced section, and not a wrong answer: a request that must be
/// met and has no seat, or a rule on a student that only more or other sections could meet. So is what is
/// broken on one date, which a search sees only in part: it is reported, and loses to a timetable without it.
fn is_shortfall(term: &Instance, violation: &Violation) -> bool {
    match violation.breach {
        _ if violation.date().is_some() => true,
        Breach::Enrolment(_) => violation.sections.is_empty(),
        Breach::Rule(rule) => !term.rule(rule).binds_its_meetings(),
        _ => false,
    }
}
