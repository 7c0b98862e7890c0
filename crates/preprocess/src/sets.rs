//! The rules that judge a set of meetings together, with their prices.

use serde::{Deserialize, Serialize};
use timeweave_model::criteria::{Kind, Partial, SetKind};
use timeweave_model::{Instance, MeetingId, RuleRef, Strength, StudentId};

use crate::prices::Scale;
use crate::problem::GroupRule;

/// A student's choice that leaves a required rule unmet cannot be cured by giving up the course, so it is priced like
/// this many of their clashes.
const UNMET_RULE_CLASHES: i64 = 16;

/// A rule on a set, as the search prices it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PricedSet {
    /// What it asks.
    pub kind: SetKind,
    /// The meetings that it always judges.
    pub meetings: Vec<MeetingId>,
    /// If it is required, the excess that those have in the present timetable, which is excused.
    pub allowed: Option<u64>,
    /// If it is priced, the penalty for each unit of excess.
    pub penalty: u64,
    /// What penalty times excess is divided by.
    pub divisor: u64,
    /// What that is then multiplied by, to give a cost.
    pub weight: u64,
    /// The student whose sections it judges too.
    pub chooser: Option<Chooser>,
    /// If only some of that student's meetings count, all that can, in order.
    pub among: Option<Vec<MeetingId>>,
    /// Whether a change of room alone can change its price.
    pub minds_rooms: bool,
    /// If it is required but judged only when all its meetings are placed, the price of each unit of excess until then.
    /// That keeps the others ready for the last one.
    pub waiting_price: i64,
}

/// A student whose choice of sections a rule judges.
///
/// What that choice adds to a required rule's excess is priced and not forbidden, as the student's clashes are, so
/// that no enrolment can keep a meeting from being placed. The last sectioning gives up what is left of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Chooser {
    /// Who.
    pub student: StudentId,
    /// Whether a breach by the rule's own meetings stands whatever they choose.
    pub is_bound: bool,
    /// The price of each unit that their choice adds, in an average week.
    pub breach_price: i64,
}

impl PricedSet {
    /// One of a [`Problem`](crate::Problem)'s own. A relation between pairs is none.
    pub fn of(rule: &GroupRule) -> Option<Self> {
        let &GroupRule { kind, ref meetings, allowed, penalty, divisor, weight } = rule;
        let Kind::Set(kind) = kind.into() else { return None };
        let (meetings, chooser, among) = (meetings.clone(), None, None);
        Some(Self {
            kind,
            meetings,
            allowed,
            penalty,
            divisor,
            weight,
            chooser,
            among,
            minds_rooms: false,
            waiting_price: 0,
        })
    }
}

/// The rules that a `Problem` can hold, and the others.
pub(crate) fn price(term: &Instance, scale: Scale) -> (Vec<GroupRule>, Vec<PricedSet>) {
    let (mut own, mut added) = (Vec::new(), Vec::new());
    for (rule, set) in term.all_rules().filter_map(|rule| Some((rule, priced(term, rule, scale)?))) {
        match rule.kind.released().filter(|_| !rule.is_added) {
            Some(kind) => {
                let PricedSet { meetings, allowed, penalty, divisor, weight, .. } = set;
                own.push(GroupRule { kind, meetings, allowed, penalty, divisor, weight });
            }
            None => added.push(set),
        }
    }
    (own, added)
}

fn priced(term: &Instance, rule: RuleRef, scale: Scale) -> Option<PricedSet> {
    let Kind::Set(kind) = rule.kind else { return None };
    let (allowed, penalty) = match rule.strength {
        Strength::Required => (Some(rule.excess_among(term, rule.meetings, |id| term.meetings[id].present())), 0),
        Strength::Priced(penalty) => (None, penalty.into()),
    };
    let clash = i64::from(scale.price(term.weights.students.max(1).into()));
    let chooser = rule.student.map(|student| {
        let clash = clash * i64::from(term.students[student].headcount);
        let is_bound = rule.binds_its_meetings();
        Chooser { student, is_bound, breach_price: if is_bound { clash } else { UNMET_RULE_CLASHES * clash } }
    });
    // What stands in for a meeting that waits has no days, and a rule with such a member is never judged.
    let waits = |&id: &MeetingId| term.meetings[id].present_time.is_some_and(|time| time.days.0 == 0);
    let is_put_off = allowed.is_some() && chooser.is_none() && rule.kind.partial() == Partial::NotMetYet;
    let waiting_price = if is_put_off && !rule.meetings.iter().any(waits) { clash } else { 0 };
    let (meetings, divisor, weight) = (rule.meetings.to_vec(), rule.kind.divisor(term), rule.weight(term).into());
    (allowed.is_some() || penalty * weight > 0).then_some(PricedSet {
        kind,
        meetings,
        allowed,
        penalty,
        divisor,
        weight,
        chooser,
        among: rule.among.map(<[_]>::to_vec),
        minds_rooms: rule.kind.minds_rooms(term),
        waiting_price,
    })
}
