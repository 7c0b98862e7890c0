//! The rules that the user states.

use timeweave_model::{MeetingId, Minutes, Rule, RuleKind, Source, Strength, Term};

use super::{Builder, instructors};
use crate::spelling::{is_among, numbers, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::table::Row;

/// Every kind, with the values that its second number has when only one is given.
const KINDS: [RuleKind; 20] = {
    use RuleKind::*;
    [
        SameStart,
        SameTime,
        DifferentTime,
        SameDays,
        DifferentDays,
        SameWeeks,
        DifferentWeeks,
        Overlap,
        NotOverlap,
        SameRoom,
        DifferentRoom,
        SameAttendees,
        Precedence,
        WorkDay(0),
        MinGap(0),
        MaxGap(0),
        MaxDays(0),
        MaxDayLoad(0),
        MaxBreaks { breaks: 0, gap: 15 },
        MaxBlock { length: 0, gap: 15 },
    ]
};

impl Builder<'_> {
    pub(super) fn read_rules(&mut self) {
        let teaching = instructors::teaching(&self.term);
        for (row, _) in self.rows(Kind::Rules) {
            let (kind, strength) = (self.kind(row), self.strength(row));
            let said = self.log.count();
            let scope = self.scope(row, Field::Sections);
            let (Some(kind), Some(strength)) = (kind, strength) else { continue };
            let idle = rule(&self.term, scope.meetings(&self.term, &teaching), kind, strength, &row.source()).is_none();
            self.basis.rules.push((scope, kind, strength, row.source()));
            if idle && self.log.count() == said {
                self.log.warn(
                    row.cell(Field::Rule)
                        .fault("this rule covers too few meetings to have any effect", "name more sections"),
                );
            }
        }
    }

    fn kind(&mut self, row: Row) -> Option<RuleKind> {
        let cell = row.cell(Field::Rule);
        // The value may follow the name, as in ITC's `MinGap(30)`, but it is in minutes.
        let (name, inline) = cell.text.split_at(
            cell.text.find(|letter: char| letter == '(' || letter.is_ascii_digit()).unwrap_or(cell.text.len()),
        );
        let name = squash(name).replace("minimum", "min").replace("maximum", "max").replace("nooverlap", "notoverlap");
        let Some(kind) =
            KINDS.into_iter().find(|kind| squash(kind.name()).trim_end_matches('s') == name.trim_end_matches('s'))
        else {
            let mut kinds = KINDS.map(RuleKind::name);
            kinds.sort_by(|a, b| {
                strsim::sorensen_dice(&squash(b), &name).total_cmp(&strsim::sorensen_dice(&squash(a), &name))
            });
            let mend = format!("the nearest are `{}`, `{}` and `{}`", kinds[0], kinds[1], kinds[2]);
            self.log.reject(cell.fault(format!("no rule `{}`", cell.text), mend));
            return None;
        };
        let value = if inline.is_empty() { row.cell(Field::Value) } else { cell.part(inline.trim_matches(['(', ')'])) };
        let numbers: Option<Vec<Minutes>> =
            value.text.split([';', ',']).filter(|part| !part.is_empty()).map(numbers::length).collect();
        let complete = with_values(kind, &numbers.unwrap_or_else(|| vec![0; 3]));
        if complete.is_none() {
            let mend = match kind {
                RuleKind::MaxDays(_) => "give a number of days from 1 to 7",
                RuleKind::MaxBreaks { .. } => {
                    "give the number of breaks, and the longest pause that is none, as in `1;15`"
                }
                RuleKind::MaxBlock { .. } => {
                    "give the minutes of a run, and the longest pause within one, as in `180;15`"
                }
                _ if with_values(kind, &[]).is_some() => "leave it empty, and put a penalty under `strength`",
                _ => "give a number of minutes",
            };
            self.log.reject(value.fault(format!("this is not a value for `{}`", kind.name()), mend));
        }
        complete
    }

    fn strength(&mut self, row: Row) -> Option<Strength> {
        let cell = row.cell(Field::Strength);
        if cell.is_empty() || is_among(&squash(cell.text), "required hard must yes true") {
            return Some(Strength::Required);
        }
        let penalty = numbers::whole(cell.text);
        if penalty.is_none() {
            self.log.reject(cell.fault("this is not a strength", "write `required`, or a penalty such as `5`"));
        }
        penalty.map(Strength::Priced)
    }
}

/// The rule, unless it covers too few meetings to have any effect.
pub(super) fn rule(
    term: &Term,
    mut meetings: Vec<MeetingId>,
    kind: RuleKind,
    strength: Strength,
    source: &Source,
) -> Option<Rule> {
    if matches!(kind, RuleKind::SameRoom | RuleKind::DifferentRoom) {
        meetings.retain(|&meeting| term.meetings[meeting].needs_room());
    }
    (meetings.len() > usize::from(kind.is_pairwise())).then(|| Rule {
        kind,
        meetings,
        strength,
        reason: String::new(),
        source: source.clone(),
    })
}

fn with_values(kind: RuleKind, values: &[Minutes]) -> Option<RuleKind> {
    use RuleKind::*;
    Some(match (kind, values) {
        (WorkDay(_), &[minutes]) => WorkDay(minutes),
        (MinGap(_), &[minutes]) => MinGap(minutes),
        (MaxGap(_), &[minutes]) => MaxGap(minutes),
        (MaxDayLoad(_), &[minutes]) => MaxDayLoad(minutes),
        (MaxDays(_), &[days @ 1..=7]) => MaxDays(days as u8),
        (MaxBreaks { gap, .. }, &[breaks]) | (MaxBreaks { .. }, &[breaks, gap]) => MaxBreaks { breaks, gap },
        (MaxBlock { gap, .. }, &[length]) | (MaxBlock { .. }, &[length, gap]) => MaxBlock { length, gap },
        (WorkDay(_) | MinGap(_) | MaxGap(_), _) => return None,
        (_, []) if kind.is_pairwise() => kind,
        _ => return None,
    })
}
