//! Every call and route, with every role and with no token.

mod table;

use std::collections::BTreeSet;

use futures_util::TryStreamExt;
use prost::bytes::{Buf, BufMut};
use prost::encoding::{DecodeContext, WireType};
use prost_reflect::{DynamicMessage, MethodDescriptor};
use serde_json::Value;
use table::TABLE;
use timeweave_gateway::page_calls;
use timeweave_wire::json::POOL;
use timeweave_wire::v1::RunState;
use tonic::Code;

use super::rig::{Campus, MATHEMATICIAN, text};
use crate::farm::rig::{Api, get, serve};
use crate::farm::terms;
use crate::support::Folder;

/// The letter of each in the table, and whose token it sends. The registrar goes last, since it deletes the term.
const CALLERS: [(char, &str); 7] = [
    ('-', "nobody"),
    ('-', "wrong"),
    ('-', "revoked"),
    ('F', "feed"),
    ('V', "viewer"),
    ('D', "Physics"),
    ('R', "registrar"),
];

#[derive(Debug, PartialEq)]
enum Answer {
    Done,
    Forbidden,
    Unauthenticated,
    Other(String),
}

/// Any message, as its bytes after the first tag.
#[derive(Debug, Default)]
struct Raw(Vec<u8>);

impl prost::Message for Raw {
    fn encode_raw(&self, buffer: &mut impl BufMut) {
        buffer.put_slice(&self.0);
    }

    fn merge_field(
        &mut self,
        _: u32,
        _: WireType,
        rest: &mut impl Buf,
        _: DecodeContext,
    ) -> Result<(), prost::DecodeError> {
        self.0.put(rest);
        Ok(())
    }

    fn encoded_len(&self) -> usize {
        self.0.len()
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

fn methods() -> Vec<(String, MethodDescriptor)> {
    let services = POOL.services().flat_map(|service| service.methods().collect::<Vec<_>>());
    services.map(|method| (format!("{}/{}", method.parent_service().name(), method.name()), method)).collect()
}

/// A list stands for a stream of messages.
fn call(api: &Api, name: &str, request: &str) -> (Answer, String) {
    let (_, method) = methods().into_iter().find(|(known, _)| known == name).unwrap();
    let message = |value: Value| {
        DynamicMessage::deserialize(method.input(), value).unwrap_or_else(|error| panic!("{name}: {error}"))
    };
    let messages = match serde_json::from_str(request).unwrap() {
        Value::Array(values) => values.into_iter().map(message).collect(),
        value => vec![message(value)],
    };
    let answers = async { api.client.open::<_, Raw>(name, messages).await?.map_ok(|raw| raw.0).try_concat().await };
    match api.runtime.block_on(answers) {
        Ok(bytes) => (Answer::Done, String::from_utf8_lossy(&bytes).into_owned()),
        Err(status) if status.code() == Code::PermissionDenied => (Answer::Forbidden, status.message().into()),
        Err(status) if status.code() == Code::Unauthenticated => (Answer::Unauthenticated, status.message().into()),
        Err(status) => (Answer::Other(status.to_string()), String::new()),
    }
}

/// A GET, or a POST if there is a request: of JSON, or of a form with a part on each line.
fn route(campus: &Campus, token: Option<&str>, path: &str, request: &str) -> (Answer, String) {
    let mut arguments: Vec<&str> = token.into_iter().flat_map(|token| ["--oauth2-bearer", token]).collect();
    if request.starts_with("name=") {
        arguments.extend(request.lines().flat_map(|part| ["--form-string", part.trim()]));
    } else if !request.is_empty() {
        arguments.extend(["-H", "Content-Type: application/json", "--data-binary", request]);
    }
    // Not every body is text.
    let (status, _) =
        get(&campus.folder, &format!("{}{path}", campus.url), &[&arguments[..], &["-o", "body"]].concat());
    let body = String::from_utf8_lossy(&std::fs::read(campus.folder.path("body")).unwrap()).into_owned();
    let answer = match &*status {
        "200" | "202" => Answer::Done,
        "401" => Answer::Unauthenticated,
        "403" => Answer::Forbidden,
        _ => Answer::Other(format!("{status} {body}")),
    };
    (answer, body)
}

#[test]
fn the_table_has_every_call_of_the_api() {
    let listed: BTreeSet<&str> = TABLE.iter().map(|(name, ..)| *name).filter(|name| !name.starts_with('/')).collect();
    let missing: Vec<String> =
        methods().into_iter().map(|(name, _)| name).filter(|name| !listed.contains(&**name)).collect();
    assert!(missing.is_empty(), "add a row to roles/table.rs for each of {missing:?}");
}

/// The route by which the page makes a call of the API, unless the table has a row for that route.
fn page_route(call: &str) -> Option<String> {
    let method = call.split_once('/').map(|(_, method)| method).filter(|method| page_calls().contains(method))?;
    Some(format!("/api/{method}")).filter(|route| TABLE.iter().all(|(name, ..)| name != route))
}

#[test]
fn the_table_has_every_call_of_the_page() {
    let routes = TABLE.iter().map(|(name, ..)| page_route(name).unwrap_or(name.to_string()));
    let listed: BTreeSet<String> = routes.filter_map(|route| Some(route.strip_prefix("/api/")?.into())).collect();
    assert_eq!(listed, page_calls().into_iter().map(String::from).collect());
}

#[test]
fn each_role_may_do_what_the_table_says_and_no_more() {
    try_every_role(|_| None);
}

#[test]
fn the_same_holds_where_the_page_makes_the_calls() {
    try_every_role(page_route);
}

fn try_every_role(reroute: fn(&str) -> Option<String>) {
    let campus = super::students::with_a_clash();
    let spare = |name: &str| campus.ok("owner", &format!("token create {name} --role registrar"));
    let (revoked, doomed) = (spare("revoked"), spare("doomed"));
    campus.ok("owner", &format!("token revoke {}", revoked["token"]["id"]));
    let calendar = text(&campus.ok("owner", "timetable calendar fall")["path"]);
    // These are the department's, so that only its role stands between any caller and them.
    let own = Api::at(&campus.url, Some(&campus.token("Physics")));
    let submitted = own.runtime.block_on(own.client.submit(&terms::upload(&terms::crowded(4, 1)))).unwrap();
    let run = text(&campus.ok("Physics", "term solve fall --iterations 1000 --no-wait")["id"]);
    own.ends(&run, RunState::Done);
    let fewest = r#"{"term": "fall", "options": {"operation": "OPERATION_ROOMS", "time_limit": "5s"}}"#;
    let (_, started) = route(&campus, Some(&campus.token("Physics")), "/api/SolveTerm", fewest);
    let rooms = text(&serde_json::from_str::<Value>(&started).unwrap()["id"]);
    own.ends(&rooms, RunState::Done);

    for (letter, who) in CALLERS {
        let token = match who {
            "nobody" => None,
            "wrong" => Some("tw_0123".into()),
            "revoked" => Some(text(&revoked["secret"])),
            role => Some(campus.token(role)),
        };
        let draft = text(&campus.ok("Physics", "timetable copy fall present")["id"]);
        let values = [
            ("$DRAFT", &draft),
            ("$RUN", &run),
            ("$ROOMS", &rooms),
            ("$SUBMITTED", &submitted),
            ("/$CALENDAR", &calendar),
        ];
        let fill = |text: &str| {
            values.iter().fold(text.replace("$TOKEN", &doomed["token"]["id"].to_string()), |text, (name, value)| {
                text.replace(name, value)
            })
        };
        let api = Api::at(&campus.url, token.as_deref());
        for &(name, allowed, request) in TABLE {
            let name = &reroute(name).unwrap_or(name.into());
            let (answer, words) = match name.starts_with('/') {
                true => route(&campus, token.as_deref(), &fill(name), &fill(request)),
                false => call(&api, name, &fill(request)),
            };
            let expected = match letter {
                _ if allowed.contains(letter) => Answer::Done,
                '-' => Answer::Unauthenticated,
                _ => Answer::Forbidden,
            };
            assert_eq!(answer, expected, "{name} by {who}: {words}");
            assert!(letter == 'R' || !words.contains(MATHEMATICIAN), "{name} shows a student to {who}");
        }
    }
}

#[test]
fn a_gateway_that_needs_no_token_says_so_and_still_judges_one_that_is_sent() {
    let folder = Folder::with(&[]);
    let server = serve(&folder, &[]);
    let run = |token: &str, command: &str| -> crate::support::Run {
        let mut command = folder.command(&command.split(' ').collect::<Vec<_>>());
        command.env("TIMEWEAVE_SERVER", server.url()).env("TIMEWEAVE_TOKEN", token).output().unwrap().into()
    };
    let made = run("", "token create guest --role viewer");
    assert!(made.stderr.contains("whoever sends no token"), "{}", made.stderr);
    run("", "token create guest --role feed").refuses(&["`guest` is in use"]);
    run(made.stdout.trim(), "token list").refuses(&["a viewer token may not"]);
    assert_eq!(run("", "token revoke 1").status, 0);
    run(made.stdout.trim(), "token list").refuses(&["revoked"]);
}
