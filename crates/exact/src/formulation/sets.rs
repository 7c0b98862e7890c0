//! Rules that judge a set of meetings together. Two kinds are linear. The others get a row each time that an answer
//! breaks them.

use rustc_hash::FxHashSet;
use timeweave_model::criteria::{Kind, SetKind};
use timeweave_model::{Cost, Instance, MeetingId, Placement, RuleId, Time};

use super::{Builder, Choice, VariableMap};
use crate::Budget;
use crate::moments::telling_weeks;
use crate::program::Cut;

/// What a rule sees of a choice: its time, and its set of rooms if the rule minds rooms.
type Seen = (Time, Option<usize>);

#[derive(Debug, Default)]
pub(crate) struct SetRules {
    /// Each rule with those of its meetings that are in the program, and the price of a unit of excess if it has one.
    rules: Vec<(RuleId, Vec<MeetingId>, Option<Cost>)>,
    charged: FxHashSet<(RuleId, Vec<Seen>)>,
}

impl SetRules {
    /// A number that divides the price of every cut, or 0 if none is priced.
    pub fn unit(&self, term: &Instance) -> Cost {
        let mut weights =
            self.rules.iter().filter(|(.., price)| price.is_some()).map(|rule| term.rule(rule.0).weight(term));
        weights.next().map_or(0, |first| if weights.all(|weight| weight == first) { first.into() } else { 1 })
    }

    /// The rows that an answer breaks or has not paid for.
    pub fn cuts(&mut self, term: &Instance, variables: &VariableMap, answer: &[bool], budget: &Budget) -> Vec<Cut> {
        let mut cuts = Vec::new();
        for (id, meetings, price) in &self.rules {
            let rule = term.rule(*id);
            let minds_rooms = rule.kind.minds_rooms(term);
            let seen = |choice: &Choice| (choice.time, minds_rooms.then_some(choice.set));
            let chosen = meetings.iter().filter_map(|&id| Some((id, seen(&variables.chosen(id, answer)?))));
            let mut times: Vec<(MeetingId, Seen)> = chosen.collect();
            // A set of several rooms counts as none, which can only lower the excess.
            let room = |set: Option<usize>| if let [only] = variables.sets[set?][..] { Some(only) } else { None };
            let excess = |times: &[(MeetingId, Seen)]| {
                budget.spend(usize::from(term.weeks) * 400);
                let placements: Vec<_> =
                    times.iter().map(|&(_, (time, set))| Placement { time, room: room(set) }).collect();
                rule.kind.excess_of(term, &placements, rule.meetings.len())
            };
            let needs_all = !rule.kind.partial().stands();
            let over = excess(&times);
            if over == 0 || (needs_all && times.len() < rule.meetings.len()) {
                continue;
            }
            let price = price.map(|price| {
                let weight = Cost::from(rule.weight(term));
                (over as Cost).saturating_mul(price / weight) / rule.kind.divisor(term) as Cost * weight
            });
            let key = || (*id, times.iter().map(|&(_, time)| time).collect());
            if price.is_some_and(|price| price == 0 || !self.charged.insert(key())) {
                continue;
            }
            for at in (0..times.len()).rev().filter(|_| price.is_none() && !needs_all) {
                if excess(&[&times[..at], &times[at + 1..]].concat()) > 0 {
                    times.remove(at);
                }
            }
            let vars = times.iter().flat_map(|(meeting, chosen)| {
                variables.choices[meeting].iter().filter(move |choice| seen(choice) == *chosen).map(|choice| choice.var)
            });
            cuts.push(Cut { vars: vars.collect(), most: times.len() - 1, price });
        }
        cuts
    }
}

impl Builder<'_> {
    pub(super) fn add_set_rule(&mut self, rule: RuleId, meetings: Vec<MeetingId>, price: Option<Cost>) {
        match (self.question.space.term.rule(rule).kind, price) {
            (Kind::Set(SetKind::MaxDays(most)), _) => self.add_max_days(&meetings, most.days, price),
            (Kind::Set(SetKind::MaxDayLoad(most)), None) => self.add_max_day_load(&meetings, most.minutes),
            // Cuts go by the kind's own definition, so they are right for any.
            _ => self.set_rules.rules.push((rule, meetings, price)),
        }
    }

    fn add_max_days(&mut self, meetings: &[MeetingId], most: u8, price: Option<Cost>) {
        let mut terms = Vec::new();
        for day in 0..7 {
            let used = self.program.consequence(0);
            for meeting in meetings {
                let that_day = self.variables.choices[meeting].iter().filter(|choice| choice.time.days.contains(day));
                self.program.limit(that_day.map(|choice| choice.var), 0, Some(used));
            }
            terms.push((used, 1));
            terms.extend(price.filter(|_| day >= most).map(|price| (self.program.consequence(price), -1)));
        }
        self.program.at_most(terms, most.into());
    }

    fn add_max_day_load(&mut self, meetings: &[MeetingId], most: u16) {
        let choices: Vec<_> = meetings.iter().flat_map(|meeting| &self.variables.choices[meeting]).copied().collect();
        let times: Vec<Time> = choices.iter().map(|choice| choice.time).collect();
        let weeks = telling_weeks(&times).into_iter().filter(|&week| week < self.question.space.term.weeks);
        for (week, day) in weeks.flat_map(|week| (0..7).map(move |day| (week, day))) {
            let held =
                choices.iter().filter(|choice| choice.time.weeks.contains(week) && choice.time.days.contains(day));
            self.program.at_most(held.map(|choice| (choice.var, choice.time.length().into())), most.into());
        }
    }
}
