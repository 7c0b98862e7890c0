//! What a search works on.

use timeweave_model::Instance;
use timeweave_preprocess::Problem;
use timeweave_preprocess::internal::{Prepared, PricedRequest, PricedSet, Waivers};

/// A problem, with what the released [`Problem`] cannot hold.
#[derive(Clone, Copy)]
pub struct Task<'p> {
    /// The choices and their prices.
    pub problem: &'p Problem,
    /// The rules that it cannot hold.
    pub added_rules: &'p [PricedSet],
    /// What it cannot hold of its requests.
    pub requests: &'p [PricedRequest],
    /// What may stay broken for nothing.
    pub waivers: &'p Waivers,
    /// The term that it was made from, if the checker is to judge every move that is kept. The search then panics at
    /// the first whose price was wrong.
    pub audit: Option<&'p Instance>,
}

impl<'p> From<&'p Prepared> for Task<'p> {
    fn from(prepared: &'p Prepared) -> Self {
        Self {
            problem: &prepared.problem,
            added_rules: &prepared.added_rules,
            requests: &prepared.requests,
            waivers: &prepared.waivers,
            audit: None,
        }
    }
}

impl<'p> From<&'p Problem> for Task<'p> {
    fn from(problem: &'p Problem) -> Self {
        Self { problem, added_rules: &[], requests: &[], waivers: Waivers::NONE, audit: None }
    }
}
