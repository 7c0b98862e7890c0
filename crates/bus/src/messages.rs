//! Jobs and news, with their types.

use futures_util::StreamExt;
use futures_util::stream::BoxStream;
use prost::Message;
use timeweave_wire::farm::Job;
use timeweave_wire::v1::Role;

use crate::{Backlog, Bus, BusError, patiently};

impl Bus {
    /// Queues a job, unless the same one was queued a moment ago.
    pub async fn send(&self, job: &Job) -> Result<(), BusError> {
        let key = job.key();
        patiently(|| self.transport.send(job.role(), Some(&key), job.encode_to_vec().into())).await
    }

    /// Queues a job that has been queued before, with its attempts counted afresh.
    pub async fn send_again(&self, job: &Job) -> Result<(), BusError> {
        patiently(|| self.transport.send(job.role(), None, job.encode_to_vec().into())).await
    }

    /// How many jobs a stage has.
    pub async fn backlog(&self, stage: Role) -> Result<Backlog, BusError> {
        patiently(|| self.transport.backlog(stage)).await
    }

    /// Tells whoever is listening just now. It may be lost.
    pub async fn announce(&self, topic: &str, news: &impl Message) {
        self.transport.announce(topic, news.encode_to_vec().into()).await;
    }

    /// What is announced from now on, without anything that is not an `M`.
    pub async fn listen<M: Message + Default + 'static>(&self, topic: &str) -> Result<BoxStream<'static, M>, BusError> {
        Ok(self.transport.listen(topic).await?.filter_map(|bytes| async { M::decode(bytes).ok() }).boxed())
    }
}
