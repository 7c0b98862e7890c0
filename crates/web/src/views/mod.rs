//! What the views of a timetable draw. It comes from `timeweave-report`, as the output files do.

mod overview;
mod parts;
mod problems;
mod sections;
pub(super) mod sheets;
mod week;
mod worklist;

use std::sync::Arc;

pub(super) use overview::{Calendar, Counts, departments, overview};
pub(super) use problems::problems;
pub(super) use sections::{section, sections};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use timeweave_service::{Caller, Permission, View};
pub(super) use week::week;
pub(super) use worklist::worklist;

use super::Result;
use super::call::{Call, Typed};
use super::json::Body;

type Draw<Q, A> = fn(&View, &Caller, Q) -> Result<A>;

/// The part of a request that names a timetable.
#[derive(Deserialize)]
pub(super) struct Address {
    pub term: String,
    pub timetable: String,
}

/// The rest of a request that has no more to say.
#[derive(Deserialize)]
pub(super) struct Nothing {}

/// The call that draws a view.
pub(super) fn of<Q: DeserializeOwned + 'static, A: Serialize + Typed + 'static>(draw: Draw<Q, A>) -> Call {
    followed_by(draw, |_, _| ())
}

/// The same for a view in which sections are picked up. What prices them is made meanwhile, so the first need not wait.
pub(super) fn with_moves<Q: DeserializeOwned + 'static, A: Serialize + Typed + 'static>(draw: Draw<Q, A>) -> Call {
    followed_by(draw, |view, caller| {
        if caller.may(Permission::Schedule) {
            tokio::task::spawn_blocking(move || view.prepare_moves());
        }
    })
}

fn followed_by<Q: DeserializeOwned + 'static, A: Serialize + Typed + 'static>(
    draw: Draw<Q, A>,
    then: fn(Arc<View>, &Caller),
) -> Call {
    Call::blocking(move |operations, caller, body: Body| {
        let Address { term, timetable } = body.plain()?;
        let view = operations.view(caller, &term, &timetable)?;
        draw(&view, caller, body.plain()?).inspect(|_| then(view, caller))
    })
}
