//! People who have no token: the public, and whoever holds a personal link.

mod accept;
mod answer;
mod links;
mod personal;
mod public;

use std::sync::Arc;

pub use accept::Decided;
pub use answer::{Answer, Answered, Hours, Standing, Want};
pub use links::{Link, Listed, Person};
pub use personal::{Form, Personal};
pub use public::Choice;
use timeweave_store::{TermRow, Transaction};
use timeweave_wire::v1::AccessRole;

use super::view::find;
use super::{Operations, Result, View};
use crate::Caller;

impl Operations {
    /// The published timetable as a viewer has it, and so with no student's name.
    fn view_for_anyone(&self, tx: &Transaction, term: &TermRow) -> Result<Arc<View>> {
        let viewer = Caller { role: AccessRole::Viewer, ..Caller::system("the public") };
        self.view_of(tx, &viewer, term, &find(tx, &viewer, term, "published")?)
    }
}
