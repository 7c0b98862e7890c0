//! Finding the messages of an inbox that the client cannot take.
//!
//! NATS stores whatever bytes a sender gives as a subject or as headers. The client drops its connection at any that it
//! cannot parse, with all that was on its way, and NATS then delivers the same again. JetStream's API gives a message in
//! base 64, which is slower and always works. So after a sign of trouble, messages are looked at that way first.

use std::time::{Duration, SystemTime};

use async_nats::HeaderName;
use async_nats::jetstream::stream::RawMessage;
use async_nats::jetstream::{Context, ErrorCode};
use async_trait::async_trait;
use base64::Engine;
use futures_util::future::try_join_all;
use serde_json::json;

use super::{api, unavailable};
use crate::{BusError, Letter, Receipt};

/// How many messages are asked for without waiting for an answer.
const AT_ONCE: usize = 32;

/// How far one inbox has been looked through.
#[derive(Default)]
pub(super) struct Screen {
    /// When the consumer was made. A new one may be on a new stream.
    made: Option<SystemTime>,
    /// The messages before this one are sound or gone.
    next: u64,
    is_wary: bool,
}

impl Screen {
    pub fn note(&mut self, made: SystemTime, is_troubled: bool) {
        if self.made.replace(made) != Some(made) {
            self.next = 1;
        }
        self.is_wary |= is_troubled;
    }

    /// Those among the next `most` messages that cannot be delivered, if there has been trouble.
    pub async fn sift(
        &mut self,
        jetstream: &Context,
        stream: &'static str,
        most: usize,
    ) -> Result<Vec<Letter>, BusError> {
        let (mut letters, mut next) = (Vec::new(), self.next);
        for _ in 0..if self.is_wary { most.div_ceil(AT_ONCE) } else { 0 } {
            let found = try_join_all((next..).take(AT_ONCE).map(|from| first_from(jetstream, stream, from))).await?;
            let is_at_end = found.iter().any(Option::is_none);
            // Where messages are gone, several questions have the same answer.
            for message in found.into_iter().map_while(|message| message) {
                if message.sequence >= next {
                    next = message.sequence + 1;
                    letters.extend(undeliverable(message, jetstream, stream)?);
                }
                // One that is found stays ahead, for it may not be finished.
                if letters.is_empty() {
                    self.next = next;
                }
            }
            if is_at_end {
                self.is_wary = !letters.is_empty();
                break;
            }
        }
        Ok(letters)
    }
}

/// The first message of a stream that has this number or a later one.
pub(super) async fn first_from(jetstream: &Context, stream: &str, from: u64) -> Result<Option<RawMessage>, BusError> {
    let (subject, request) = (format!("STREAM.MSG.GET.{stream}"), json!({"seq": from, "next_by_subj": ">"}));
    let answer = api::find(jetstream, subject, &request, ErrorCode::NO_MESSAGE_FOUND).await?;
    answer.map(|mut answer| serde_json::from_value(answer["message"].take()).map_err(unavailable)).transpose()
}

fn undeliverable(message: RawMessage, jetstream: &Context, stream: &'static str) -> Result<Option<Letter>, BusError> {
    let decode = |text: &str| base64::engine::general_purpose::STANDARD.decode(text).map_err(unavailable);
    let (mut headers, fault) = read_headers(&decode(message.headers.as_deref().unwrap_or_default())?);
    // The subject's last words are the sender's own and mean nothing, so they spoil no event.
    let has_odd_subject = message.subject.contains(|c: char| c == char::REPLACEMENT_CHARACTER || c.is_whitespace());
    if fault.is_none() && !has_odd_subject {
        return Ok(None);
    }
    headers.extend(fault.map(|fault| (Letter::FAULT.to_owned(), fault)));
    let receipt = Box::new(Removal { jetstream: jetstream.clone(), stream, sequence: message.sequence });
    Ok(Some(Letter { body: decode(&message.payload)?.into(), headers, arrived: message.time.into(), receipt }))
}

/// The headers as far as they can be made out, and what the client would stumble on.
fn read_headers(bytes: &[u8]) -> (Vec<(String, String)>, Option<String>) {
    let text = String::from_utf8_lossy(bytes);
    let wrong =
        |line: &str, what: &str| format!("the NATS header `{}` {what}", line.chars().take(80).collect::<String>());
    let stray = text.lines().find(|line| line.contains(char::REPLACEMENT_CHARACTER) && str::from_utf8(bytes).is_err());
    let mut fault = stray.map(|line| wrong(line, "is not UTF-8; send it in that encoding, or percent-encoded"));
    let (mut lines, mut headers) = (text.lines().peekable(), Vec::new());
    if let Some(first) = lines.next().filter(|first| first.trim_end() != "NATS/1.0") {
        fault.get_or_insert_with(|| wrong(first, "comes first, where only `NATS/1.0` belongs; correct the sender"));
    }
    while let Some(line) = lines.next() {
        match line.split_once(':').filter(|(name, _)| name.parse::<HeaderName>().is_ok()) {
            Some((name, value)) => {
                let more: String =
                    std::iter::from_fn(|| lines.next_if(|it| it.starts_with(char::is_whitespace))).collect();
                headers.push((name.to_owned(), format!("{value}{more}").trim().to_owned()));
            }
            None if line.is_empty() => {}
            None => {
                _ = fault
                    .get_or_insert_with(|| wrong(line, "is not `Name: value`; give it a name of ASCII with no spaces"))
            }
        }
    }
    (headers, fault)
}

/// Such a message was never delivered, so it cannot be acknowledged. It is deleted.
struct Removal {
    jetstream: Context,
    stream: &'static str,
    sequence: u64,
}

#[async_trait]
impl Receipt for Removal {
    async fn renew(&self) {}

    async fn finish(&self) {
        api::delete(&self.jetstream, self.stream, self.sequence).await;
    }

    async fn retry(&self, _: Duration) {}
}
