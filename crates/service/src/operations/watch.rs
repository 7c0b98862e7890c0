//! Following a run.

use std::collections::HashMap;
use std::time::Duration;

use futures_util::stream::{self, BoxStream};
use futures_util::{FutureExt, StreamExt};
use timeweave_farm::News;
use timeweave_wire::v1::{Run, Search};
use tokio::time::{Instant, timeout_at};

use super::{Operations, Result};
use crate::{Caller, OperationError};

/// The searches' progress is gathered for this long. A change to the record goes out at once.
const GATHERING: Duration = Duration::from_millis(200);
/// News can be lost, so the record is read this often in any case.
const LOOK_INTERVAL: Duration = Duration::from_secs(1);

struct Watch {
    operations: Operations,
    news: BoxStream<'static, News>,
    caller: Caller,
    state: Run,
    next_look: Instant,
    progress: HashMap<u32, Search>,
    told: Option<Run>,
}

impl Operations {
    /// Where a run stands, now and after each change, until it has ended. The watch outlasts a loss of NATS.
    pub async fn watch(&self, caller: &Caller, id: &str) -> Result<BoxStream<'static, Result<Run>>> {
        self.find_run(caller, id)?;
        // Listening comes first, so that no change falls between the two.
        let (news, state) = (self.runs.news(id).await?, self.run(caller, id).await?);
        let (operations, caller, next_look) = (self.clone(), caller.clone(), Instant::now() + LOOK_INTERVAL);
        let watch = Watch { operations, caller, news, state, next_look, progress: HashMap::new(), told: None };
        let step = |mut watch: Watch| async move { Ok(watch.next().await?.map(|run| (run, watch))) };
        Ok(stream::try_unfold(watch, step).boxed())
    }
}

impl Watch {
    async fn next(&mut self) -> Result<Option<Run>> {
        loop {
            if let Some(told) = &self.told {
                if told.state().has_ended() {
                    return Ok(None);
                }
                self.wait().await?;
            }
            let mut run = self.state.clone();
            for search in run.searches.iter_mut().filter(|search| !search.finished) {
                if let Some(progress) = self.progress.get(&search.index) {
                    *search = Search { finished: false, ..progress.clone() };
                }
            }
            if self.told.as_ref() != Some(&run) {
                return Ok(Some(self.told.insert(run).clone()));
            }
        }
    }

    async fn wait(&mut self) -> Result<()> {
        let until = Instant::now() + GATHERING;
        while let Ok(news) = timeout_at(until.min(self.next_look), self.news.next()).await {
            self.note(news.ok_or_else(|| OperationError::Unavailable("the gateway is closing".into()))?);
            if Instant::now() >= until.min(self.next_look) {
                break;
            }
        }
        while let Some(Some(news)) = self.news.next().now_or_never() {
            self.note(news);
        }
        if Instant::now() >= self.next_look {
            match self.operations.bus.transport().health() {
                Err(error) => self.state.waiting_for = error.to_string(),
                Ok(()) => match self.operations.run(&self.caller, &self.state.id).await {
                    Err(OperationError::Unavailable(_)) => {}
                    state => self.state = state?,
                },
            }
            self.next_look = Instant::now() + LOOK_INTERVAL;
        }
        Ok(())
    }

    fn note(&mut self, news: News) {
        match news {
            News::Changed => self.next_look = Instant::now(),
            News::Progress(search) => _ = self.progress.insert(search.index, search),
        }
    }
}
