//! `timeweave.v1.Turns` and `WhatIfs`.

use timeweave_wire::v1::{self, turns_server, what_ifs_server};
use tokio::task::block_in_place;
use tonic::{Request, Response};

use super::stored::service;
use super::{Reply, Service, Stream, open, pieces};

service! {
    turns_server::Turns,
    plain {}
    pieces {
        weigh_draft(TimetableRequest) -> WeighDraftStream<DraftWeight>,
    }

    async fn update_draft(&self, request: Request<v1::UpdateDraftRequest>) -> Reply<v1::Run> {
        let (caller, request) = open(request)?;
        Ok(Response::new(self.0.update_draft(&caller, request).await?))
    }

    async fn settle_drafts(&self, request: Request<v1::SettleDraftsRequest>) -> Reply<v1::Run> {
        let (caller, request) = open(request)?;
        Ok(Response::new(self.0.settle_drafts(&caller, request).await?))
    }
}

service! {
    what_ifs_server::WhatIfs,
    plain {}
    pieces {
        list_buildings(VersionRequest) -> ListBuildingsStream<BuildingList>,
        explain_what_if(CompareTimetablesRequest) -> ExplainWhatIfStream<WhatIfAnswer>,
    }
}
