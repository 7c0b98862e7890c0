//! What is known of a term that the released [`Term`] has no field for.

use serde::{Deserialize, Serialize};

use crate::{RuleId, RuleRef, SetRule, Term};

/// The part of an [`Instance`](crate::Instance) that is not its term. Its ids are those of that term.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Additions {
    rules: Vec<SetRule>,
}

impl Additions {
    /// The rules that the term cannot hold.
    pub fn set_rules(&self) -> &[SetRule] {
        &self.rules
    }

    /// The same, to be changed.
    pub fn set_rules_mut(&mut self) -> &mut Vec<SetRule> {
        &mut self.rules
    }

    /// Those rules, numbered on from the term's own.
    pub fn added_rules<'a>(&'a self, term: &Term) -> impl Iterator<Item = RuleRef<'a>> + use<'a> {
        (term.rules.len()..).zip(&self.rules).map(|(number, rule)| RuleRef::of_set(RuleId::new(number), rule))
    }

    /// The term's own rules, and then those.
    pub fn all_rules<'a>(&'a self, term: &'a Term) -> impl Iterator<Item = RuleRef<'a>> {
        term.rules.iter_enumerated().map(|(id, rule)| RuleRef::of(id, rule)).chain(self.added_rules(term))
    }
}
