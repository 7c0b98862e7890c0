//! `timeweave events load`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use timeweave_model::counted;
use timeweave_wire::v1::load_enrolments_request::Part;
use timeweave_wire::v1::{self, EnrolmentFileKind, FileChunk};

use super::wording;
use crate::failure::Failure;
use crate::session::{Session, status};
use crate::{input, terminal};

#[derive(clap::Args)]
pub struct Load {
    term: String,
    /// The export's archive, or its enrollments.csv with the manifest and the files of classes and terms
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// It lists every enrolment, so drop those that it leaves out
    #[arg(long, conflicts_with = "delta")]
    snapshot: bool,
    /// It lists only what has changed
    #[arg(long)]
    delta: bool,
    /// When it was made, such as 2026-09-01T02:00:00Z [default: when its file was last written]
    #[arg(long, value_name = "TIME", value_parser = moment)]
    as_of: Option<SystemTime>,
    /// A role or role_id of your own that is a student's
    #[arg(long, value_name = "NAME")]
    student_role: Vec<String>,
    /// Take a snapshot even if it drops most of the term's enrolments
    #[arg(long)]
    force: bool,
}

fn moment(text: &str) -> Result<SystemTime, &'static str> {
    let since = text.parse::<jiff::Timestamp>().ok().and_then(|time| Duration::try_from(time.as_duration()).ok());
    since.map(|since| SystemTime::UNIX_EPOCH + since).ok_or("write it with its offset, like 2026-09-01T02:00:00Z")
}

pub fn run(session: &Session, load: Load) -> Result<ExitCode, Failure> {
    if let Some(folder) = load.files.iter().find(|path| path.is_dir()) {
        return Err(Failure::Call(format!("{} is a folder; name its files, or a .zip of them", folder.display())));
    }
    let files = load.files.iter().map(|path| input::load(path)).collect::<Result<Vec<_>, _>>()?;
    let written = || load.files.iter().filter_map(|path| path.metadata().ok()?.modified().ok()).max();
    let kind = match (load.snapshot, load.delta) {
        (true, _) => EnrolmentFileKind::Snapshot,
        (_, true) => EnrolmentFileKind::Delta,
        _ => EnrolmentFileKind::Unspecified,
    };
    let header = v1::LoadEnrolmentsHeader {
        term: load.term,
        kind: kind.into(),
        as_of: load.as_of.or_else(written).map(Into::into),
        student_roles: load.student_role,
        force: load.force,
    };
    let chunks = files.into_iter().flat_map(|file| FileChunk::split(file.name, file.bytes)).map(Part::File);
    let parts =
        [Part::Header(header)].into_iter().chain(chunks).map(|part| v1::LoadEnrolmentsRequest { part: Some(part) });
    let answer: v1::LoadExportResponse = session.send("Enrolments/LoadExport", parts.collect())?;
    let (loaded, notes, warnings) = (answer.loaded.unwrap_or_default(), answer.notes, answer.warnings);
    let receipt = loaded.receipt.clone().unwrap_or_default();
    let is_well = receipt.counts.unwrap_or_default().set_aside == 0 && warnings.is_empty();
    if session.json {
        let mut json = timeweave_wire::json::to_value(&loaded).map_err(Failure::Run)?;
        (json["notes"], json["warnings"]) = (notes.into(), warnings.into());
        terminal::json(&json)?;
    } else {
        terminal::say(&[summary(&loaded), notes, warnings, wording::receipt(&receipt)].concat())?;
    }
    Ok(status(is_well))
}

fn summary(loaded: &v1::LoadEnrolmentsResponse) -> Vec<String> {
    let kind = match loaded.kind() {
        EnrolmentFileKind::Snapshot => format!(
            "Read as a snapshot. The term has {} of it already, and {} that it leaves out.",
            counted(loaded.unchanged, "enrolment"),
            loaded.left_out
        ),
        _ => "Read as a delta.".to_owned(),
    };
    let others = format!("Passed over {} of teachers and others.", counted(loaded.others, "row"));
    [kind].into_iter().chain((loaded.others > 0).then_some(others)).collect()
}
