//! The scheduler's side of what reaches everyone: the booklet, making a term public, personal links and answers.

use serde::Deserialize;
use timeweave_service::people::{Decided, Link, Listed, Person};
use timeweave_service::{Caller, Operations};

use super::call::Call;
use super::json::Body;
use super::{Result, views};

pub(super) fn calls() -> Vec<(&'static str, Call)> {
    vec![
        ("ShowBooklet", views::of(views::sheets::booklet)),
        ("SetPublic", Call::blocking(set_public)),
        ("ListPeople", Call::blocking(list)),
        ("GetPersonalLinks", Call::blocking(links)),
        ("RevokePersonalLinks", Call::blocking(revoke)),
        ("DecideAnswers", Call::blocking(decide)),
    ]
}

fn set_public(operations: &Operations, caller: &Caller, body: Body) -> Result<bool> {
    #[derive(Deserialize)]
    struct Request {
        term: String,
        is_public: bool,
    }
    let Request { term, is_public } = body.plain()?;
    operations.set_public(caller, &term, is_public).map(|()| is_public)
}

/// With no name it is everyone of that kind.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Whom {
    term: String,
    person: Person,
    name: Option<String>,
}

fn list(operations: &Operations, caller: &Caller, body: Body) -> Result<Vec<Listed>> {
    let Whom { term, person, .. } = body.plain()?;
    operations.list_people(caller, &term, person)
}

fn links(operations: &Operations, caller: &Caller, body: Body) -> Result<Vec<Link>> {
    let Whom { term, person, name } = body.plain()?;
    operations.personal_links(caller, &term, person, name.as_deref())
}

fn revoke(operations: &Operations, caller: &Caller, body: Body) -> Result<usize> {
    let Whom { term, person, name } = body.plain()?;
    operations.revoke_personal_links(caller, &term, person, name.as_deref())
}

fn decide(operations: &Operations, caller: &Caller, body: Body) -> Result<Decided> {
    #[derive(Deserialize)]
    struct Request {
        term: String,
        answers: Vec<(String, u32)>,
        accept: bool,
    }
    let Request { term, answers, accept } = body.plain()?;
    operations.decide_answers(caller, &term, &answers, accept)
}
