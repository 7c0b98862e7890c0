//! Making the streams, and bounding them to fit the server and the account.
//!
//! NATS does not tell a client how much a server has left, so the first stream is made as large as the whole budget,
//! which is lowered until that is accepted. It then shrinks to its part. Trying each stream at its own size would not
//! do: a cluster may accept more than it has, and then refuses to shrink any. Any number of processes may be at it.

use std::time::Duration;

use async_nats::jetstream::{Context, ErrorCode};
use futures_util::future::try_join_all;
use serde_json::{Value, json};

use super::layout::{self, Plan};
use super::{api, unavailable};
use crate::BusError;

const DEFAULT_MEGABYTES: u64 = 4096;
const LEAST_BYTES: u64 = 1 << 20;
/// How the description of a stream starts if its limits are timeweave's to change.
const OURS: &str = "Sized by timeweave";
/// The description of the first stream while it holds the whole budget.
const TRIAL: &str = "Sized by timeweave, for now with the room of all its streams";
/// A cluster's leader hears late of room that has been freed, so it is asked again after each of these pauses.
const CLUSTER_PAUSES: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(2)];
const NO_SUITABLE_SERVERS: ErrorCode = ErrorCode(10005);
/// NATS drops messages to meet a lowered limit, so a stream must be at most this full under the new one.
const SAFE_FILL: f64 = 0.5;

/// What the settings ask of the streams.
#[derive(Clone, Copy)]
pub(super) struct Wishes {
    pub replicas: usize,
    /// For all of them together.
    pub megabytes: Option<u64>,
}

/// What came of one try.
enum Fit {
    Done,
    /// The farm can work, and this is left for later.
    Postponed(String),
    TooLarge,
    /// The streams have changed, and must be looked at again.
    Again,
}

/// Creates the streams that are missing, and takes over those that have no bounds. Gives what is left for later.
pub(super) async fn set_up(jetstream: &Context, wishes: Wishes) -> Result<Option<String>, BusError> {
    let whole = wishes.megabytes.unwrap_or(DEFAULT_MEGABYTES).saturating_mul(1 << 20).clamp(LEAST_BYTES, 1 << 60);
    let mut attempt = Attempt { jetstream, wishes, budget: whole, is_lowered: false };
    loop {
        match attempt.fit().await? {
            Fit::Done => return Ok(None),
            Fit::Postponed(why) => return Ok(Some(why)),
            Fit::Again => {}
            Fit::TooLarge => (attempt.budget, attempt.is_lowered) = (attempt.budget / 4 * 3, true),
        }
    }
}

struct Attempt<'a> {
    jetstream: &'a Context,
    wishes: Wishes,
    budget: u64,
    is_lowered: bool,
}

impl Attempt<'_> {
    /// Streams that are there come first, for one that shrinks makes room.
    async fn fit(&mut self) -> Result<Fit, BusError> {
        let plans = layout::plans();
        let infos = try_join_all(plans.iter().map(|plan| api::stream_info(self.jetstream, &plan.name))).await?;
        let is_bounded = |info: &Option<Value>| info.as_ref().is_some_and(|info| bound(info).is_some());
        if let Some(largest) = infos[0].as_ref().filter(|_| !infos.iter().all(is_bounded)) {
            self.follow(&plans[0], largest);
        }
        let mut fit = Fit::Done;
        for (plan, info) in plans.iter().zip(&infos) {
            let Some(info) = info else { continue };
            match (self.amend(plan, info).await, &fit) {
                (Fit::Done, _) | (_, Fit::TooLarge) => {}
                (other, _) => fit = other,
            }
        }
        for (plan, _) in plans.iter().zip(&infos).filter(|(_, info)| info.is_none() && !matches!(fit, Fit::TooLarge)) {
            if let stop @ (Fit::TooLarge | Fit::Again) =
                self.create(plan, plan.name == plans[0].name && infos.iter().all(Option::is_none)).await?
            {
                return Ok(stop);
            }
        }
        Ok(fit)
    }

    /// Takes up the budget that another process has found, so that the streams are in proportion whoever makes each.
    fn follow(&mut self, plan: &Plan, info: &Value) {
        let description = &info["config"]["description"];
        if let Some(whole) = bound(info).filter(|_| description == TRIAL) {
            (self.budget, self.is_lowered) = (self.budget.min(whole), true);
        }
        let is_alike = *description == self.limits(plan)["description"];
        if let Some(bytes) = bound(info).filter(|&bytes| is_alike && bytes < plan.bytes(self.budget)) {
            (self.budget, self.is_lowered) = ((bytes / plan.bytes(256) * 256).max(LEAST_BYTES / 2), true);
        }
    }

    async fn create(&self, plan: &Plan, is_trial: bool) -> Result<Fit, BusError> {
        let limits = if is_trial { json!({"max_bytes": self.budget, "description": TRIAL}) } else { self.limits(plan) };
        let config = merged(&merged(&plan.config(self.wishes.replicas), &plan.musts()), &limits);
        let mut pauses = CLUSTER_PAUSES.into_iter().filter(|_| !is_trial);
        let error = loop {
            let Err(error) = api::call(self.jetstream, format!("STREAM.CREATE.{}", plan.name), &config).await? else {
                return Ok(if is_trial { Fit::Again } else { Fit::Done });
            };
            match pauses.next().filter(|_| error.error_code() == NO_SUITABLE_SERVERS) {
                Some(pause) => tokio::time::sleep(pause).await,
                None => break error,
            }
        };
        if api::stream_info(self.jetstream, &plan.name).await?.is_some() {
            return Ok(Fit::Again);
        }
        let mend = match error.error_code() {
            _ if self.may_lower(&error) => return Ok(Fit::TooLarge),
            ErrorCode::STORAGE_RESOURCES_EXCEEDED => "; give JetStream, or this account, more file storage".into(),
            ErrorCode::MAXIMUM_STREAMS_LIMIT => format!("; allow the account {} streams", layout::plans().len()),
            _ => String::new(),
        };
        Err(unavailable(format!("cannot set up the stream {}: {error}{mend}", plan.name)))
    }

    /// Whatever else its owner has set stays as it is, and so do limits of the owner's own.
    async fn amend(&self, plan: &Plan, info: &Value) -> Fit {
        let (name, config, limits) = (&plan.name, &info["config"], self.limits(plan));
        let kept = merged(config, &plan.musts());
        if kept != *config
            && let Fit::Postponed(why) = self.update(name, &kept).await
        {
            return Fit::Postponed(why);
        }
        let is_ours = config["description"].as_str().is_some_and(|text| text.starts_with(OURS));
        let is_due = bound(info).is_none_or(|most| {
            let is_asked = self.wishes.megabytes.is_some() && config["description"] != limits["description"];
            is_ours && (is_asked || (self.is_lowered && most > plan.bytes(self.budget)))
        });
        let grows = bound(info).is_some_and(|most| most <= plan.bytes(self.budget));
        match is_due {
            false => Fit::Done,
            true if grows || api::fill(&info["state"], &limits) <= SAFE_FILL => {
                self.update(name, &merged(&kept, &limits)).await
            }
            true => Fit::Postponed(format!("the stream {name} gets its new limit once it holds less")),
        }
    }

    async fn update(&self, name: &str, config: &Value) -> Fit {
        let why = match api::call(self.jetstream, format!("STREAM.UPDATE.{name}"), config).await {
            Ok(Ok(_)) => return Fit::Done,
            Ok(Err(error)) if self.may_lower(&error) => return Fit::TooLarge,
            Ok(Err(error)) => error.to_string(),
            Err(_) => "NATS does not answer; let this user publish to $JS.API.STREAM.UPDATE.*".into(),
        };
        Fit::Postponed(format!("cannot change the stream {name}, and will try again: {why}"))
    }

    fn may_lower(&self, error: &async_nats::jetstream::Error) -> bool {
        let lacks_room = match error.error_code() {
            ErrorCode::STORAGE_RESOURCES_EXCEEDED
            | ErrorCode::STREAM_MAX_STREAM_BYTES_EXCEEDED
            | ErrorCode::INSUFFICIENT_RESOURCES => true,
            code => code == NO_SUITABLE_SERVERS && error.to_string().contains("insufficient storage"),
        };
        lacks_room && self.budget > LEAST_BYTES
    }

    fn limits(&self, plan: &Plan) -> Value {
        let megabytes = self.wishes.megabytes.unwrap_or(DEFAULT_MEGABYTES);
        merged(&plan.limits(self.budget), &json!({"description": format!("{OURS}, within {megabytes} MB for all")}))
    }
}

fn bound(info: &Value) -> Option<u64> {
    api::limit(&info["config"], "max_bytes")
}

fn merged(config: &Value, changes: &Value) -> Value {
    let settings = [config, changes].into_iter().filter_map(Value::as_object).flatten();
    settings.map(|(name, value)| (name.clone(), value.clone())).collect()
}
