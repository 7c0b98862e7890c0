//! From the rows of the `rules` table to the rules of a term, again after each edit.

use timeweave_model::criteria::{Kind, SetKind};
use timeweave_model::{Additions, GroupId, InstructorId, MeetingId, Rule, RuleKind, SetRule, Source, Strength, Term};

use super::instructors::Teaching;
use super::scope::Scope;

/// One row.
#[derive(Clone, Debug)]
pub(super) struct StatedRule {
    pub kind: Kind,
    pub strength: Strength,
    /// The meetings that it judges together.
    pub scope: Scope,
    /// Those whose weeks it judges, each by themselves.
    pub people: People,
    pub source: Source,
}

#[derive(Clone, Debug, Default)]
pub(super) struct People {
    pub instructors: Named<InstructorId>,
    pub groups: Named<GroupId>,
}

/// Some people by name, and perhaps all the others too.
#[derive(Clone, Debug)]
pub(super) struct Named<Id> {
    pub ids: Vec<Id>,
    pub everyone: bool,
}

impl<Id> Default for Named<Id> {
    fn default() -> Self {
        Self { ids: Vec::new(), everyone: false }
    }
}

impl StatedRule {
    /// Whether it is about someone. A row that names a person overrides, for them, a `*` row of the same kind.
    fn covers<Id: PartialEq>(&self, all: &[Self], who: Id, list: fn(&People) -> &Named<Id>) -> bool {
        let names = |row: &Self| list(&row.people).ids.contains(&who);
        let is_overridden = || all.iter().any(|row| row.kind.name() == self.kind.name() && names(row));
        names(self) || (list(&self.people).everyone && !is_overridden())
    }

    /// What it comes to for a kind that a [`Rule`] cannot hold.
    fn set_rules(&self, kind: SetKind, all: &[Self], term: &Term, teaching: &Teaching) -> Vec<SetRule> {
        let strength = self.strength;
        let mut rules = vec![SetRule::on(self.scope.meetings(term, teaching), kind, strength)];
        for who in term.instructors.indices().filter(|&who| self.covers(all, who, |people| &people.instructors)) {
            let person = term.instructors[who].name.clone();
            rules.push(SetRule { person, ..SetRule::on(teaching[who].clone(), kind, strength) });
        }
        for (who, part) in term.students.iter_enumerated() {
            if part.group.is_some_and(|group| self.covers(all, group, |people| &people.groups)) {
                rules.push(SetRule::on_student(term, who, kind, strength));
            }
        }
        rules.retain(|rule| !rule.meetings.is_empty() || rule.student.is_some());
        rules.iter_mut().for_each(|rule| rule.source.clone_from(&self.source));
        rules
    }

    /// What it comes to for a kind that one can, unless it covers too few meetings to have any effect.
    fn rule(&self, kind: RuleKind, term: &Term, teaching: &Teaching) -> Option<Rule> {
        let mut meetings: Vec<MeetingId> = self.scope.meetings(term, teaching);
        meetings.retain(|&meeting| !kind.is_about_rooms() || term.meetings[meeting].needs_room());
        let (strength, source) = (self.strength, self.source.clone());
        (meetings.len() >= self.kind.fewest_meetings()).then(|| Rule {
            kind,
            meetings,
            strength,
            reason: String::new(),
            source,
        })
    }

    /// Whether it covers too few meetings to have any effect.
    pub fn is_idle(&self, term: &Term, teaching: &Teaching) -> bool {
        match (self.kind.released(), self.kind) {
            (Some(kind), _) => self.rule(kind, term, teaching).is_none(),
            (None, Kind::Set(kind)) => self.set_rules(kind, &[], term, teaching).is_empty(),
            (None, Kind::Pair(_)) => true,
        }
    }

    /// Adds its rules to the term, or beside it.
    pub fn add(&self, all: &[Self], term: &mut Term, additions: &mut Additions, teaching: &Teaching) {
        if let Some(kind) = self.kind.released() {
            let rule = self.rule(kind, term, teaching);
            term.rules.extend(rule);
        } else if let Kind::Set(kind) = self.kind {
            additions.set_rules_mut().extend(self.set_rules(kind, all, term, teaching));
        }
    }
}
