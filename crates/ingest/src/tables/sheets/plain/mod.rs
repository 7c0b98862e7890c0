//! Any term as plain tables, with its edits. They are read again, and whatever then differs is said.

mod compare;
mod gather;
pub(super) mod records;
mod table;

pub(super) use compare::state_the_same;
use gather::Gatherer;
pub(super) use records::Record;
use table::PlainTable;
use timeweave_model::{Instance, Strength, WeekStart, counted};

use super::Sheets;
use crate::{Fault, Faults, Generation, InputFile, Reading, Settings};

const WORKBOOK: &str = "term.xlsx";
/// So many faults show what is wrong with tables that do not read.
const MOST_FAULTS: usize = 5;

/// A term as plain tables.
pub struct PlainTerm {
    /// One workbook, or a CSV file for each table.
    pub files: Vec<InputFile>,
    /// The settings that they need, as `--set` takes them.
    pub settings: Vec<(String, String)>,
    /// What they do not hold of the term, a sentence each.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Workbook,
    /// CSV files, beside those in which a gateway keeps rows.
    Files,
}

/// Some tables, and how they differ from the term.
struct Attempt {
    tables: Vec<PlainTable>,
    differences: Result<Vec<String>, Faults>,
    is_anew: bool,
}

impl Sheets<'_> {
    /// One workbook, whose last sheet has the notes, if there are any.
    pub fn workbook(self) -> Result<PlainTerm, Faults> {
        self.folded().plain(Form::Workbook)
    }

    /// Files to take the place of the term's files and edits.
    pub fn plain_files(self) -> Result<PlainTerm, Faults> {
        self.folded().plain(Form::Files)
    }

    fn plain(&self, form: Form) -> Result<PlainTerm, Faults> {
        let unread = || Fault::new("the term", "its files have faults", "mend those first");
        let reading = self.reading.as_deref().ok_or_else(unread)?;
        let term = reading.edited(self.settings, &self.edits).instance();
        let settings = needed_settings(self.settings, &term);
        let loaded = Settings::load(&[], &settings)?;
        let mut gatherer = Gatherer::new(self, reading, &term, form == Form::Files);
        let mut best = self.attempt(&gatherer, &term, &loaded, form)?;
        let flaws = |attempt: &Attempt| attempt.differences.as_ref().map_or(usize::MAX, Vec::len);
        if flaws(&best) > 0 && !gatherer.is_anew {
            gatherer.is_anew = true;
            let other = self.attempt(&gatherer, &term, &loaded, form)?;
            best = if flaws(&other) < flaws(&best) { other } else { best };
        }
        let mut notes = match best.differences {
            Ok(differences) => differences,
            Err(faults) if form == Form::Files => return Err(faults),
            Err(Faults(faults)) => {
                faults.iter().take(MOST_FAULTS).map(|it| format!("To be mended before it can be read: {it}.")).collect()
            }
        };
        if best.is_anew {
            notes.extend(left_behind(reading, &term));
        }
        if form == Form::Workbook && !settings.is_empty() {
            let flags = settings.iter().map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>().join(", ");
            notes.push(format!("A workbook holds no settings. Give these with --set, or in timeweave.toml: {flags}."));
        }
        let mut about = PlainTable::new("about");
        notes.iter().for_each(|note| about.push([("What these tables do not hold", note.clone())]));
        best.tables.extend((form == Form::Workbook).then_some(about));
        Ok(PlainTerm { files: self.render(&best.tables, form)?, settings, notes })
    }

    fn attempt(&self, from: &Gatherer, term: &Instance, settings: &Settings, form: Form) -> Result<Attempt, Faults> {
        let read = |tables: &[PlainTable]| -> Result<_, Faults> {
            Ok(crate::read_as(&self.render(tables, form)?, settings, Generation::LATEST).map(|it| it.instance()))
        };
        let mut tables = from.tables();
        let mut copy = read(&tables)?;
        // The rules of other formats, and those that an export implies and plain rows do not, are written out.
        let is_stated = |id: &_| self.tables.is_empty() || term.rule(*id).strength == Strength::Required;
        let lacking = copy.iter().flat_map(|copy| compare::lacking_rules(term, copy)).filter(is_stated);
        let lacking: Vec<Record> = lacking.filter_map(|id| records::rule(term, id)).collect();
        if let Some(rules) = tables.iter_mut().find(|table| table.name == "rules").filter(|_| !lacking.is_empty()) {
            lacking.into_iter().for_each(|record| rules.push(record));
            copy = read(&tables)?;
        }
        Ok(Attempt { tables, differences: copy.map(|copy| compare::differences(term, &copy)), is_anew: from.is_anew })
    }

    fn render(&self, tables: &[PlainTable], form: Form) -> Result<Vec<InputFile>, Faults> {
        let failed = |error: String| {
            Fault::new(WORKBOOK, format!("this cannot be written ({error})"), "keep the term's own files")
        };
        let filled = tables.iter().filter(|table| !table.is_empty());
        if form == Form::Workbook {
            return Ok(vec![InputFile::new(WORKBOOK, table::workbook(filled).map_err(|it| failed(it.to_string()))?)]);
        }
        let mut files: Vec<InputFile> = filled.map(PlainTable::csv).collect::<Result<_, _>>().map_err(failed)?;
        files.extend(self.files.iter().filter(|file| file.name.starts_with(timeweave_model::KEPT_PREFIX)).cloned());
        Ok(files)
    }
}

/// Those that are not about how the old files are spelled.
fn needed_settings(settings: &Settings, term: &Instance) -> Vec<(String, String)> {
    let all = serde_json::to_value(settings).unwrap_or_default();
    let mut needed: Vec<(String, String)> = Vec::new();
    for part in ["weights", "points", "search"] {
        let set = all[part].as_object().into_iter().flatten().filter(|(_, value)| value.is_number() || **value == true);
        needed.extend(set.map(|(key, value)| (format!("{part}.{key}"), value.to_string())));
    }
    let (swaps, week_start) = (term.additions().day_swaps(), term.additions().week_start());
    let swap = |(date, day): (&jiff::civil::Date, &u8)| format!("{date}={}", timeweave_model::Days(1 << day));
    let others = [
        ("term.day_swaps", (!swaps.is_empty()).then(|| swaps.iter().map(swap).collect::<Vec<_>>().join(";"))),
        ("term.weeks", (term.calendar.is_none() && term.weeks != 15).then(|| term.weeks.to_string())),
        ("reading.week_start", (week_start != WeekStart::Monday).then(|| week_start.name().to_lowercase())),
        ("reading.keep_to_usual_rooms", settings.reading.keep_to_usual_rooms.map(|it| it.to_string())),
    ];
    needed.extend(others.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))));
    needed
}

/// What the files said or left open, and rows that are written from the term do not.
fn left_behind(reading: &Reading, term: &Instance) -> Vec<String> {
    let (omissions, tables) = (term.additions().omissions(), &reading.understanding.tables);
    let estimated =
        term.rooms.iter().filter(|room| room.capacity.is_some() && omissions.is_estimated(&room.name)).count();
    let of_sections = || tables.iter().filter(|table| table.table == "sections");
    let unread =
        of_sections().flat_map(|table| &table.columns).filter(|it| it.meaning.is_none() && !it.header.is_empty());
    let unread = crate::spelling::some(unread.map(|column| format!("`{}`", column.header)));
    let left_out: usize = of_sections().flat_map(|table| &table.left_out).map(|it| it.rows.len()).sum();
    let doubts = records::doubts(term).len();
    let notes = [
        (doubts > 0).then(|| {
            format!(
                "Plain tables leave no doubts, so `findings` marks {} as fine. Empty a verdict to make that a fault.",
                counted(doubts, "doubtful finding")
            )
        }),
        (estimated > 0).then(|| {
            format!(
                "The seats of {} were estimated from their classes, and now pass for known.",
                counted(estimated, "room")
            )
        }),
        (!unread.is_empty()).then(|| format!("The columns that were not read are not copied: {unread}.")),
        (left_out > 0).then(|| format!("What the reader left out is not copied: {}.", counted(left_out, "row"))),
    ];
    let remarks = omissions.remarks().iter().map(|remark| format!("Said of the old files: {remark}"));
    notes.into_iter().flatten().chain(remarks).collect()
}
