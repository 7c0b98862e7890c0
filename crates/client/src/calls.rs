//! Any call of `timeweave.v1`, by its name. Each is made once, for most of them are not safe to repeat.

use std::sync::atomic::Ordering;
use std::time::Duration;

use futures_util::stream;
use timeweave_report::OutputFile;
use timeweave_wire::v1::FileChunk;
use timeweave_wire::{Message, PUSHBACK};
use tonic::{Code, Status, Streaming};
use tonic_prost::ProstCodec;

use super::{Client, ClientError, gather_files, inside};

impl Client {
    /// Sends messages to a call such as `Terms/SaveTerm`, and gives the stream of its answers. Unary calls are the same
    /// on the wire.
    pub async fn open<Q: Message + 'static, A: Message + Default + 'static>(
        &self,
        call: &str,
        requests: Vec<Q>,
    ) -> Result<Streaming<A>, Status> {
        let path =
            format!("/timeweave.v1.{call}").parse().map_err(|_| Status::unimplemented("there is no such call"))?;
        let mut grpc = tonic::client::Grpc::new(self.channel.clone());
        grpc.ready().await.map_err(|error| Status::from_error(error.into()))?;
        let answers = grpc.streaming(self.request(stream::iter(requests)), path, ProstCodec::default()).await?;
        self.has_answered.store(true, Ordering::Relaxed);
        Ok(answers.into_inner())
    }

    /// The same, with the answers merged into one.
    pub async fn call<Q: Message + 'static, A: Message + Default + 'static>(
        &self,
        call: &str,
        requests: Vec<Q>,
    ) -> Result<A, Status> {
        let (mut pieces, mut whole) = (self.open::<Q, A>(call, requests).await?, A::default());
        while let Some(piece) = pieces.message().await? {
            whole.merge(&*piece.encode_to_vec()).map_err(|error| Status::internal(error.to_string()))?;
        }
        Ok(whole)
    }

    /// The same for one request, which is sent again for as long as the gateway says when it would take it. Each wait
    /// is shown to `waiting`.
    pub async fn call_in_turn<Q: Message + Clone + 'static, A: Message + Default + 'static>(
        &self,
        call: &str,
        request: Q,
        waiting: impl Fn(Duration),
    ) -> Result<A, Status> {
        loop {
            let answer = self.call(call, vec![request.clone()]).await;
            let Some(wait) = answer.as_ref().err().and_then(pushback) else { return answer };
            waiting(wait);
            tokio::time::sleep(wait).await;
        }
    }

    /// The files that a call gives. Every path stays inside the folder that it is joined to.
    pub async fn download<Q: Message + 'static>(&self, call: &str, request: Q) -> Result<Vec<OutputFile>, ClientError> {
        let files = async { gather_files(self.open::<Q, FileChunk>(call, vec![request]).await?).await };
        inside(files.await.map_err(|status| self.blame(&status))?)
    }

    /// Why one of these calls failed. What the user named and is not there, or not ready, is theirs to mend.
    pub fn blame(&self, status: &Status) -> ClientError {
        match status.code() {
            Code::NotFound | Code::AlreadyExists | Code::FailedPrecondition | Code::Aborted => {
                ClientError::Call(status.message().to_owned())
            }
            _ => self.explain(status),
        }
    }
}

fn pushback(status: &Status) -> Option<Duration> {
    status.metadata().get(PUSHBACK)?.to_str().ok()?.parse().ok().map(Duration::from_millis)
}
