//! `timeweave.v1.Rooms`.

use timeweave_wire::v1::{self, FileChunk, rooms_server};
use tokio::task::block_in_place;
use tonic::Request;

use super::stored::service;
use super::{Reply, Service, Stream, chunks, open, pieces};

service! {
    rooms_server::Rooms,
    plain {}
    pieces {
        get_room_use(TimetableRequest) -> GetRoomUseStream<RoomUsage>,
        plan_rooms(PlanRoomsRequest) -> PlanRoomsStream<RoomSavings>,
    }

    type ReadPlanFilesStream = Stream<FileChunk>;

    async fn read_plan_files(&self, request: Request<v1::ReadPlanFilesRequest>) -> Reply<Stream<FileChunk>> {
        let (caller, request) = open(request)?;
        let files = self.0.read_plan_files(&caller, request).await?;
        Ok(chunks(files.into_iter().map(|file| (file.path, file.bytes))))
    }
}
