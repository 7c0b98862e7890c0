//! `timeweave.v1.Terms`, `Rollover`, `Upgrades`, `Findings`, `Timetables` and `Admin`.

use std::io::{self, Read};

use futures_util::StreamExt;
use futures_util::stream;
use timeweave_wire::v1::save_term_request::Part;
use timeweave_wire::v1::{
    self, FileChunk, admin_server, findings_server, terms_server, timetables_server, upgrades_server,
};
use tokio::task::block_in_place;
use tonic::{Request, Response, Status, Streaming};

use super::upload::Piece;
use super::{Reply, Service, Stream, chunks, open, pieces};

/// Writes the calls that only hand their request to the blocking operation of the same name. Those under `pieces` send
/// its answer as a stream.
macro_rules! service {
    (
        $service:path,
        plain { $($name:ident($request:ident) -> $answer:ident,)* }
        pieces { $($long:ident($long_request:ident) -> $stream:ident<$long_answer:ident>,)* }
        $($other:tt)*
    ) => {
        #[tonic::async_trait]
        impl $service for Service {
            $(async fn $name(&self, request: Request<v1::$request>) -> Reply<v1::$answer> {
                let (caller, request) = open(request)?;
                Ok(Response::new(block_in_place(|| self.0.$name(&caller, request))?))
            })*

            $(type $stream = Stream<v1::$long_answer>;

            async fn $long(&self, request: Request<v1::$long_request>) -> Reply<Stream<v1::$long_answer>> {
                let (caller, request) = open(request)?;
                block_in_place(|| pieces(self.0.$long(&caller, request)?))
            })*

            $($other)*
        }
    };
}

pub(super) use service;

service! {
    terms_server::Terms,
    plain {
        list_terms(ListTermsRequest) -> ListTermsResponse,
        get_term(GetTermRequest) -> StoredTerm,
        delete_term(DeleteTermRequest) -> StoredTerm,
        edit_term(EditTermRequest) -> Version,
        list_versions(ListHistoryRequest) -> ListVersionsResponse,
        restore_version(VersionRequest) -> Version,
        list_actions(ListHistoryRequest) -> ListActionsResponse,
    }
    pieces {
        get_reading(VersionRequest) -> GetReadingStream<Reading>,
        get_catalog(VersionRequest) -> GetCatalogStream<Catalog>,
        compare_versions(CompareVersionsRequest) -> CompareVersionsStream<VersionComparison>,
    }

    type GetTermFilesStream = Stream<FileChunk>;

    async fn save_term(&self, request: Request<Streaming<v1::SaveTermRequest>>) -> Reply<v1::SaveTermResponse> {
        let piece = |message: v1::SaveTermRequest| {
            message.part.map(|part| match part {
                Part::Header(header) => Piece::Header(header),
                Part::File(chunk) => Piece::File(chunk),
                Part::Setting(setting) => Piece::Setting(setting),
            })
        };
        let (caller, header, upload) = self.receive(request, piece).await?;
        Ok(Response::new(block_in_place(|| self.0.save_term(&caller, header, upload))?))
    }

    async fn get_term_files(&self, request: Request<v1::VersionRequest>) -> Reply<Stream<FileChunk>> {
        let (caller, request) = open(request)?;
        let files = block_in_place(|| self.0.get_term_files(&caller, request))?;
        Ok(chunks(files.into_iter().map(|file| (file.name, file.bytes))))
    }

    async fn solve_term(&self, request: Request<v1::SolveTermRequest>) -> Reply<v1::Run> {
        let (caller, request) = open(request)?;
        Ok(Response::new(self.0.solve_term(&caller, request).await?))
    }

    async fn list_term_runs(&self, request: Request<v1::ListHistoryRequest>) -> Reply<v1::ListRunsResponse> {
        let (caller, request) = open(request)?;
        Ok(Response::new(self.0.list_term_runs(&caller, request).await?))
    }
}

service! {
    v1::rollover_server::Rollover,
    plain {}
    pieces {
        roll_term(RollTermRequest) -> RollTermStream<RolledTerm>,
    }
}

service! {
    v1::days_server::Days,
    plain {
        change_one_day(ChangeOneDayRequest) -> DayEntries,
        book_room(BookRoomRequest) -> DayEntries,
        take_back_one_day(TakeBackOneDayRequest) -> DayEntries,
    }
    pieces {
        read_day(ReadDayRequest) -> ReadDayStream<DayPlan>,
        find_free_rooms(FindFreeRoomsRequest) -> FindFreeRoomsStream<FreeRooms>,
        list_one_day_changes(ListOneDayChangesRequest) -> ListOneDayChangesStream<DayEntries>,
    }
}

service! {
    upgrades_server::Upgrades,
    plain {}
    pieces {
        upgrade_term(UpgradeTermRequest) -> UpgradeTermStream<TermUpgrade>,
    }
}

service! {
    findings_server::Findings,
    plain {
        give_verdicts(GiveVerdictsRequest) -> Version,
    }
    pieces {
        list_findings(TimetableRequest) -> ListFindingsStream<Worklist>,
    }
}

service! {
    timetables_server::Timetables,
    plain {
        create_draft(LabelRequest) -> TimetableInfo,
        rename_draft(LabelRequest) -> TimetableInfo,
        discard_draft(TimetableRequest) -> TimetableInfo,
        list_alternatives(ListAlternativesRequest) -> MeetingAlternatives,
        preview_move(PreviewMoveRequest) -> MovePreview,
        apply_moves(ApplyMovesRequest) -> TimetableInfo,
        pin(PinRequest) -> TimetableInfo,
        undo(StepRequest) -> TimetableInfo,
        redo(StepRequest) -> TimetableInfo,
        publish(PublishRequest) -> PublishResponse,
        create_calendar_link(CreateCalendarLinkRequest) -> CalendarLink,
    }
    pieces {
        list_timetables(ListTimetablesRequest) -> ListTimetablesStream<ListTimetablesResponse>,
        read_timetable(TimetableRequest) -> ReadTimetableStream<TimetablePart>,
        compare_timetables(CompareTimetablesRequest) -> CompareTimetablesStream<TimetableComparison>,
    }

    type ReadFilesStream = Stream<FileChunk>;

    async fn read_files(&self, request: Request<v1::ReadFilesRequest>) -> Reply<Stream<FileChunk>> {
        let (caller, request) = open(request)?;
        let files = block_in_place(|| self.0.read_files(&caller, request))?;
        Ok(chunks(files.into_iter().map(|file| (file.path, file.bytes))))
    }
}

service! {
    admin_server::Admin,
    plain {
        get_caller(GetCallerRequest) -> CallerInfo,
        create_token(CreateTokenRequest) -> CreateTokenResponse,
        revoke_token(RevokeTokenRequest) -> Token,
    }
    pieces {
        list_tokens(ListTokensRequest) -> ListTokensStream<ListTokensResponse>,
    }

    type BackupStream = Stream<FileChunk>;

    async fn backup(&self, request: Request<v1::BackupRequest>) -> Reply<Stream<FileChunk>> {
        let (caller, request) = open(request)?;
        let (file, mut name) = (block_in_place(|| self.0.backup(&caller, request))?, timeweave_store::Store::FILE);
        let mut next = move || -> io::Result<Option<FileChunk>> {
            let mut data = Vec::new();
            (&file).take(timeweave_wire::CHUNK_BYTES as u64).read_to_end(&mut data)?;
            Ok((!data.is_empty()).then(|| FileChunk { name: std::mem::take(&mut name).to_owned(), data }))
        };
        let chunks = std::iter::from_fn(move || block_in_place(&mut next).transpose());
        let failed = |error| Status::internal(format!("cannot read the copy: {error}"));
        Ok(Response::new(stream::iter(chunks.map(move |chunk| chunk.map_err(failed))).boxed()))
    }
}
