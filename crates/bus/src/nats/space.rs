//! Whether JetStream has room. Its streams say how full they are, but only a write shows a full server or account.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use async_nats::jetstream::message::PublishMessage;
use async_nats::jetstream::{self, ErrorCode};
use futures_util::StreamExt;

use super::{Nats, api, layout};
use crate::error::FULL;
use crate::{BusError, Inbox, Shelf, Space, Transport, random_hex};

const PROBE_BYTES: usize = 1 << 10;
/// A process that is refused tells the others the size of what it wrote, for a small probe might still fit.
const REFUSALS: &str = "refused";
/// From here on, runs that have ended make way.
const TIGHT: f64 = 0.5;
const BRIM: f64 = 15.0 / 16.0;
const MEND: &str = "raise nats_storage_mb, and JetStream's own storage if need be";

/// What a refused write means, if it was for want of room. A job cannot help a full server, so that is no failure of it.
pub(super) fn refusal(error: &jetstream::Error, subject: &str) -> Option<BusError> {
    let place = subject.split('.').take(2).collect::<Vec<_>>().join(".");
    match error.error_code() {
        ErrorCode::INSUFFICIENT_RESOURCES
        | ErrorCode::ACCOUNT_RESOURCES_EXCEEDED
        | ErrorCode::STORAGE_RESOURCES_EXCEEDED => {
            Some(BusError::Unavailable(format!("{FULL}; give the server, or this account, more storage")))
        }
        ErrorCode::STREAM_STORE_FAILED | ErrorCode::STREAM_MESSAGE_EXCEEDS_MAXIMUM => {
            Some(BusError::Refused(format!("{FULL} at `{place}`: {error}; {MEND}")))
        }
        _ => None,
    }
}

impl Nats {
    pub(super) async fn note_refusal(&self, bytes: usize) {
        self.announce(REFUSALS, bytes.to_string().into()).await;
    }

    /// Keeps in `refused` the largest write that any process has been refused.
    pub(super) async fn hear_refusals(&self) -> Result<(), BusError> {
        let (mut sizes, refused) = (self.listen(REFUSALS).await?, Arc::downgrade(&self.refused));
        tokio::spawn(async move {
            while let (Some(size), Some(refused)) = (sizes.next().await, refused.upgrade()) {
                let size = str::from_utf8(&size).ok().and_then(|size| size.parse().ok());
                refused.fetch_max(size.unwrap_or(0), Ordering::Relaxed);
            }
        });
        Ok(())
    }

    pub(super) async fn measure(&self) -> Result<Space, BusError> {
        self.health()?;
        let look = async |name: &'static str| {
            let info = api::stream_info(&self.link.jetstream, name).await?;
            let info = info.ok_or_else(|| self.doubt(format!("the stream {name} is gone")))?;
            Ok::<_, BusError>((
                name,
                api::fill(&info["state"], &info["config"]),
                api::limit(&info["config"], "max_bytes"),
            ))
        };
        let (artifacts, records, events) = tokio::try_join!(
            look(layout::shelf(Shelf::Artifacts).0),
            look(layout::shelf(Shelf::Records).0),
            look(layout::inbox(Inbox::Events).0),
        )?;
        let brimming = |(name, fill, _): (&str, f64, _)| (fill >= BRIM).then(|| format!("{FULL} in {name}; {MEND}"));
        let most_bytes = artifacts.2;
        let (full_shelf, full_inbox) = (brimming(artifacts).or(brimming(records)), brimming(events));
        let refused = if full_shelf.is_none() { self.probe(most_bytes).await? } else { None };
        let no_runs = full_shelf.or(refused.clone());
        let is_tight = no_runs.is_some() || artifacts.1.max(records.1) >= TIGHT;
        Ok(Space { is_tight, no_runs, no_events: full_inbox.or(refused), most_bytes })
    }

    /// Gives the reason if a write is refused. It is never so large that the stream's own limit would be that reason.
    async fn probe(&self, stream_bytes: Option<u64>) -> Result<Option<String>, BusError> {
        let most = stream_bytes.map_or(usize::MAX, |bytes| (bytes as f64 * (1.0 - BRIM) / 2.0) as usize);
        let size = self.refused.load(Ordering::Relaxed).clamp(PROBE_BYTES, crate::artifacts::CHUNK_BYTES).min(most);
        // An account counts nothing for a message that replaces another, so each probe is new, and is deleted.
        let (stream, prefix) = layout::shelf(Shelf::Artifacts);
        let subject = format!("{prefix}probe.{}", random_hex(8));
        match self.store(subject, PublishMessage::build().payload(vec![0; size].into())).await {
            Err(BusError::Unavailable(why) | BusError::Refused(why)) if why.starts_with(FULL) => Ok(Some(why)),
            Err(error) => Err(error),
            Ok(sequence) => {
                api::delete(&self.link.jetstream, stream, sequence.unwrap_or_default()).await;
                self.refused.store(0, Ordering::Relaxed);
                Ok(None)
            }
        }
    }
}
