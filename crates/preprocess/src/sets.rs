//! The rules that judge a set of meetings together, with their prices.

use serde::{Deserialize, Serialize};
use timeweave_model::criteria::{Kind, SetKind};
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
        Some(Self { kind, meetings: meetings.clone(), allowed, penalty, divisor, weight, chooser: None })
    }
}

/// The rules that a `Problem` can hold, and the others.
pub(crate) fn price(term: &Instance, scale: Scale) -> (Vec<GroupRule>, Vec<PricedSet>) {
    let (mut own, mut added) = (Vec::new(), Vec::new());
    for (id, set) in term.all_rules().filter_map(|rule| Some((rule.id, priced(term, rule, scale)?))) {
        match term.rules.get(id) {
            Some(rule) => {
                let PricedSet { meetings, allowed, penalty, divisor, weight, .. } = set;
                own.push(GroupRule { kind: rule.kind, meetings, allowed, penalty, divisor, weight });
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
    let chooser = rule.student.map(|student| {
        let clash =
            i64::from(scale.price(term.weights.students.max(1).into())) * i64::from(term.students[student].headcount);
        let is_bound = rule.binds_its_meetings();
        Chooser { student, is_bound, breach_price: if is_bound { clash } else { UNMET_RULE_CLASHES * clash } }
    });
    let (meetings, divisor, weight) = (rule.meetings.to_vec(), rule.kind.divisor(term), rule.weight(term).into());
    (allowed.is_some() || penalty * weight > 0).then_some(PricedSet {
        kind,
        meetings,
        allowed,
        penalty,
        divisor,
        weight,
        chooser,
    })
}
