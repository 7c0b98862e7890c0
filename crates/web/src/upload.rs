//! Files that the page sends: to be looked over, and then to be saved.

use axum::extract::{FromRequest, Request};
use axum::http::header;
use serde::Serialize;
use timeweave_farm::Upload;
use timeweave_generate::Campus;
use timeweave_ingest::{
    Fault, Faults, Generation, InputFile, Reading, RowPreview, Settings, TablePreview, preview_with_titles, table_names,
};
use timeweave_service::{Caller, OperationError, Operations, Permission};
use timeweave_wire::v1::{ChangeFilesHeader, ChangedFiles, FileChunk, SaveTermHeader, SaveTermResponse, Setting};

use super::Result;
use super::dropped::Dropped;
use super::json::{Message, parse};
use super::views::{Calendar, Counts};

/// The campus of examples/campus.
const EXAMPLE: (u32, u64) = (60, 1);
/// The most bytes in a part that is not a file.
const MOST_TEXT: u64 = 1 << 20;
/// So many meetings show whether the columns were understood.
const SAMPLE: usize = 5;
/// An export can have a doubtful cell in every row.
const MOST_WARNINGS: usize = 5_000;

/// A form of `setting` parts and a `header`, as JSON, and for each file its `name` and then the `file`. Each
/// `remove` part names a stored file.
pub(super) struct Form {
    remove: Vec<String>,
    header: SaveTermHeader,
    upload: Upload,
}

impl FromRequest<Operations> for Form {
    type Rejection = OperationError;

    async fn from_request(request: Request, operations: &Operations) -> Result<Self> {
        // Nobody else gets to fill the gateway's memory.
        request.extensions().get::<Caller>().map_or(Ok(()), |caller| caller.need(Permission::Manage))?;
        let wrong = |error| match error {
            multer::Error::FieldSizeExceeded { .. } => {
                OperationError::TooLarge(format!("a setting or a name is over {} MB; shorten it", MOST_TEXT >> 20))
            }
            error => OperationError::Invalid(format!("the form cannot be read: {error}")),
        };
        let kind = request.headers().get(header::CONTENT_TYPE).and_then(|kind| kind.to_str().ok());
        let boundary = multer::parse_boundary(kind.unwrap_or_default()).map_err(wrong)?;
        let limits = multer::SizeLimit::new().per_field(MOST_TEXT).for_field("file", u64::MAX);
        let constraints = multer::Constraints::new().size_limit(limits);
        let mut form =
            multer::Multipart::with_constraints(request.into_body().into_data_stream(), boundary, constraints);
        let (mut header, mut intake) = (SaveTermHeader::default(), operations.intake());
        let mut remove = Vec::new();
        while let Some(mut part) = form.next_field().await.map_err(wrong)? {
            match part.name().unwrap_or_default() {
                "header" => header = parse(&part.bytes().await.map_err(wrong)?)?,
                "setting" => {
                    let Setting { key, value } = parse(&part.bytes().await.map_err(wrong)?)?;
                    intake.setting(key, value)?;
                }
                "remove" => remove.push(part.text().await.map_err(wrong)?),
                "name" => intake.file(FileChunk { name: part.text().await.map_err(wrong)?, data: Vec::new() })?,
                "file" => {
                    while let Some(data) = part.chunk().await.map_err(wrong)? {
                        intake.file(FileChunk { name: String::new(), data: data.into() })?;
                    }
                }
                other => return Err(OperationError::Invalid(format!("the form may have no part `{other}`"))),
            }
        }
        Ok(Self { remove, header, upload: intake.finish() })
    }
}

pub(super) fn save(operations: &Operations, caller: &Caller, form: Form) -> Result<Message<SaveTermResponse>> {
    operations.save_term(caller, form.header, form.upload).map(Message)
}

pub(super) fn change(operations: &Operations, caller: &Caller, form: Form) -> Result<Message<ChangedFiles>> {
    let header = ChangeFilesHeader { term: form.header.term, note: form.header.note, remove: form.remove };
    operations.change_files(caller, &header, form.upload).map(Message)
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Preview {
    tables: Vec<TablePreview>,
    /// The rows above the header of each.
    above: Vec<Vec<RowPreview>>,
    /// The settings of the file and the corrections together: the parts of each key, and its value as TOML.
    stated: Vec<(Vec<String>, String)>,
    table_names: Vec<&'static str>,
    faults: Vec<Fault>,
    warnings: Vec<Fault>,
    notes: Vec<String>,
    dropped: Dropped,
    term: Option<Outline>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Outline {
    name: String,
    calendar: Option<Calendar>,
    counts: Counts,
    /// The section, time, room and instructors of a few meetings.
    sample: Vec<[String; 4]>,
}

/// How the files would be read. Nothing is stored.
pub(super) fn look_over(_: &Operations, _: &Caller, Form { upload, .. }: Form) -> Result<Preview> {
    let files: Vec<InputFile> = upload.files.into_iter().map(InputFile::from).collect();
    let settings = Settings::load(&files, &upload.overrides);
    let reading =
        settings.clone().and_then(|settings| timeweave_ingest::read_as(&files, &settings, Generation::LATEST));
    let (faults, warnings, notes): (&[Fault], &[Fault], &[String]) = match &reading {
        Ok(reading) => (&[], &reading.understanding.warnings, &reading.notes),
        Err(Faults(faults)) => (faults, &[], &[]),
    };
    let warnings = &warnings[..warnings.len().min(MOST_WARNINGS)];
    let findings: Vec<&Fault> = faults.iter().chain(warnings).collect();
    let (tables, above) = preview_with_titles(&files, &settings.unwrap_or_default(), &findings).into_iter().unzip();
    Ok(Preview {
        tables,
        above,
        stated: Settings::stated(&files, &upload.overrides),
        table_names: table_names().collect(),
        faults: faults.to_vec(),
        warnings: warnings.to_vec(),
        notes: notes.to_vec(),
        dropped: reading.as_ref().map(Dropped::of).unwrap_or_default(),
        term: reading.as_ref().ok().map(outline),
    })
}

fn outline(Reading { term, .. }: &Reading) -> Outline {
    let describe = |(id, meeting): (_, &timeweave_model::Meeting)| {
        let people: Vec<&str> = meeting.instructors.iter().map(|&who| &*term.instructors[who].name).collect();
        let wanted =
            || Some(meeting.times.first()?.time).map(|it| format!("{} × {} minutes", it.days.count(), it.length()));
        let time = meeting.present_time.map(|time| term.describe_time(time)).or_else(wanted);
        let room = meeting.present_room.map(|room| term.rooms[room].name.clone());
        [term.meeting_name(id), time.unwrap_or_default(), room.unwrap_or_default(), people.join("; ")]
    };
    let sample = term.meetings.iter_enumerated().take(SAMPLE).map(describe).collect();
    Outline { name: term.name.clone(), calendar: Calendar::of(term), counts: Counts::of(term), sample }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct ExampleFile {
    name: String,
    text: String,
}

pub(super) fn example(_: &Operations, caller: &Caller, _: Request) -> Result<Vec<ExampleFile>> {
    caller.need(Permission::Manage)?;
    let files =
        Campus::new(EXAMPLE.0, EXAMPLE.1).files().map_err(|error| OperationError::Internal(error.to_string()))?;
    let files = files.into_iter();
    Ok(files.map(|file| ExampleFile { name: file.path, text: String::from_utf8_lossy(&file.bytes).into() }).collect())
}
