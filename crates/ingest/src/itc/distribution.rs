//! Distribution constraints, which become rules.

use std::collections::{HashMap, HashSet};

use timeweave_model::{MeetingId, Rule, RuleKind, SectionId, Strength};

use super::times::Grid;
use super::xml::Tag;
use crate::fault::nearest;

const PLAIN: [(&str, RuleKind); 13] = [
    ("SameStart", RuleKind::SameStart),
    ("SameTime", RuleKind::SameTime),
    ("DifferentTime", RuleKind::DifferentTime),
    ("SameDays", RuleKind::SameDays),
    ("DifferentDays", RuleKind::DifferentDays),
    ("SameWeeks", RuleKind::SameWeeks),
    ("DifferentWeeks", RuleKind::DifferentWeeks),
    ("Overlap", RuleKind::Overlap),
    ("NotOverlap", RuleKind::NotOverlap),
    ("SameRoom", RuleKind::SameRoom),
    ("DifferentRoom", RuleKind::DifferentRoom),
    ("SameAttendees", RuleKind::SameAttendees),
    ("Precedence", RuleKind::Precedence),
];
const WITH_VALUES: [&str; 6] =
    ["WorkDay(S)", "MinGap(G)", "MaxDays(D)", "MaxDayLoad(S)", "MaxBreaks(R,S)", "MaxBlock(M,S)"];

pub(super) fn read_rule(tag: Tag, grid: Grid, classes: &HashMap<String, SectionId>) -> Option<Rule> {
    tag.allow_children(&["class"]);
    let mut seen = HashSet::new();
    let named = tag.children("class").filter_map(|class| class.refer("id", "class", classes));
    // Each class is one section with one meeting, so the two ids agree.
    let meetings = named.filter(|&class| seen.insert(class)).map(|class| MeetingId::new(class.index())).collect();
    let strength = match (tag.flag("required"), tag.optional("penalty")) {
        (Some(true), _) => Strength::Required,
        (None, None) => {
            tag.fault("this distribution is neither required nor priced", "add required=\"true\" or a penalty");
            return None;
        }
        _ => Strength::Priced(tag.penalty()),
    };
    let spelling = tag.text("type")?;
    let Some(kind) = kind(&spelling, grid) else {
        let mut known = PLAIN.iter().map(|(name, _)| *name).chain(WITH_VALUES);
        let mend = match nearest(&spelling, known.clone()) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("use one of {}", known.by_ref().collect::<Vec<_>>().join(", ")),
        };
        tag.fault_in("type", "there is no such distribution type", mend);
        return None;
    };
    Some(Rule { kind, meetings, strength, reason: String::new(), source: tag.source() })
}

fn kind(spelling: &str, grid: Grid) -> Option<RuleKind> {
    let Some((name, values)) = spelling.split_once('(') else {
        return PLAIN.iter().find(|(name, _)| *name == spelling.trim()).map(|&(_, kind)| kind);
    };
    let values = values.trim_end().strip_suffix(')')?.split(',').map(|value| value.trim().parse().ok());
    Some(match (name.trim(), &values.collect::<Option<Vec<u32>>>()?[..]) {
        ("WorkDay", &[slots]) => RuleKind::WorkDay(grid.minutes(slots)),
        ("MinGap", &[slots]) => RuleKind::MinGap(grid.minutes(slots)),
        ("MaxDays", &[days]) => RuleKind::MaxDays(days.min(7) as u8),
        ("MaxDayLoad", &[slots]) => RuleKind::MaxDayLoad(grid.minutes(slots)),
        ("MaxBreaks", &[breaks, gap]) => {
            RuleKind::MaxBreaks { breaks: breaks.try_into().unwrap_or(u16::MAX), gap: grid.minutes(gap) }
        }
        ("MaxBlock", &[length, gap]) => RuleKind::MaxBlock { length: grid.minutes(length), gap: grid.minutes(gap) },
        _ => return None,
    })
}
