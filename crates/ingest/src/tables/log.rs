//! Everything that reading has to say: faults, warnings, notes and rows left out.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use timeweave_model::{Omissions, counted};

use super::alike::condensed;
use super::table::{Cell, Evidence, Row, Table};
use crate::fault::nearest;
use crate::spelling::{is_among, is_blank, numbers, some, squash};
use crate::understanding::{ColumnReading, LeftOut, SkippedFile, TableReading, Understanding};
use crate::{Fault, Faults, Generation};

/// More faults than this help nobody.
const MOST_FAULTS: usize = 1000;
/// Looking for a likely name takes time, so only this many faults get one.
const MOST_SUGGESTIONS: usize = 200;

const UNREADABLE: &str = "this is not";

#[derive(Default)]
pub(crate) struct Log {
    generation: Generation,
    /// Whether a row whose time is lost is left out with a warning, rather than refused.
    pub is_forgiving: bool,
    /// Whether the caller looks at the bare term, whose weeks start on Monday.
    pub is_released: bool,
    /// Whether faults of one kind are each given at their own cell, rather than once for all.
    pub says_each: bool,
    /// Whether no row has a time that was read, so that going on without the others leads nowhere.
    pub has_no_times: bool,
    /// The tables that were refused as a whole.
    pub refused: FxHashSet<String>,
    pub omissions: Omissions,
    /// The terms to choose from, each with its number of rows.
    pub terms: Vec<(String, usize)>,
    faults: Vec<Fault>,
    /// Why whole tables were not read. They come first, for the other faults may only follow from them.
    causes: Vec<Fault>,
    warnings: Vec<Fault>,
    /// The warnings that cost a row its time, or its being fixed.
    losses: Vec<Fault>,
    /// The rows that give days and no time, or a time and no days, by their table.
    half_timed: BTreeMap<String, Vec<u32>>,
    notes: Vec<String>,
    skipped: Vec<SkippedFile>,
    left_out: BTreeMap<String, BTreeMap<String, Vec<u32>>>,
    tallies: BTreeMap<(String, &'static str), Vec<u32>>,
    suggestions: usize,
}

impl Log {
    pub fn new(generation: Generation) -> Self {
        Self { generation, ..Self::default() }
    }

    /// The readers and defaults that this reading goes by.
    pub fn generation(&self) -> Generation {
        self.generation
    }

    /// Records a fault that stops the reading.
    pub fn reject(&mut self, fault: Fault) {
        self.faults.push(fault);
    }

    /// The same, where a whole table is lost by it.
    pub fn reject_table(&mut self, fault: Fault) {
        self.refused.insert(fault.file.clone());
        self.causes.push(fault.clone());
        self.reject(fault);
    }

    /// Records what is a fault only if there are others, which it may have caused.
    pub fn suspect(&mut self, fault: Fault) {
        self.causes.push(fault);
    }

    /// Records a fault that does not stop the reading.
    pub fn warn(&mut self, fault: Fault) {
        self.warnings.push(fault);
    }

    /// Rejects a cell of a plain table, and warns of one in an export.
    pub fn doubt(&mut self, cell: Cell, problem: impl Into<String>, mend: impl Into<String>) {
        let list = if cell.row.table.plain { &mut self.faults } else { &mut self.warnings };
        list.push(cell.fault(problem, mend));
    }

    /// Doubts a cell without which its row would pass for something else. From the second generation on, that stops
    /// the reading of an export too.
    pub fn lose(&mut self, cell: Cell, problem: impl Into<String>, mend: impl Into<String>) {
        let warned = self.warnings.len();
        self.doubt(cell, problem, mend);
        self.lose_since(warned);
    }

    /// The same for the warnings after the first `warned`.
    pub fn lose_since(&mut self, warned: usize) {
        if self.generation >= Generation::Second {
            self.losses.extend_from_slice(&self.warnings[warned..]);
        }
    }

    /// Rejects a term in which nothing has a time, unless the caller is of the release.
    pub fn insist(&mut self, fault: Fault) {
        if self.is_released { self.warn(fault) } else { self.reject_table(fault) }
    }

    pub fn losses(&self) -> &[Fault] {
        &self.losses
    }

    /// Tallies a row that gives only its days or only its time.
    pub fn half_timed(&mut self, row: Row, what: &'static str) {
        self.tally(row, what);
        self.half_timed.entry(row.table.grid.label.clone()).or_default().push(row.line.number);
    }

    pub fn half_timed_rows(&self, table: &Table) -> impl Iterator<Item = u32> {
        self.half_timed.get(&table.grid.label).into_iter().flatten().copied()
    }

    pub fn faults_so_far(&self) -> usize {
        self.faults.len()
    }

    pub fn warnings_so_far(&self) -> usize {
        self.warnings.len()
    }

    pub fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// How many faults and warnings there have been.
    pub fn count(&self) -> usize {
        self.faults.len() + self.warnings.len()
    }

    /// Notes once, with their numbers, something that is true of many rows.
    pub fn tally(&mut self, row: Row, what: &'static str) {
        let rows = self.tallies.entry((row.table.grid.label.clone(), what)).or_default();
        if rows.last() != Some(&row.line.number) {
            rows.push(row.line.number);
        }
    }

    pub fn skip(&mut self, file: &str, reason: &str) {
        self.skipped.push(SkippedFile { file: file.to_owned(), reason: reason.to_owned() });
    }

    /// Takes that back.
    pub fn unskip(&mut self, file: &str) {
        self.skipped.retain(|skipped| skipped.file != file);
    }

    pub fn leave_out(&mut self, row: Row, reason: &str) {
        let reasons = self.left_out.entry(row.table.grid.label.clone()).or_default();
        reasons.entry(reason.to_owned()).or_default().push(row.line.number);
    }

    /// Why rows of a table have been left out.
    pub fn reasons_to_leave_out(&self, table: &Table) -> String {
        some(self.left_out.get(&table.grid.label).into_iter().flat_map(|reasons| reasons.keys()))
    }

    /// The rows of a table that hold data. Headers that come again, and headings between the rows, are left out.
    pub fn rows<'a>(&mut self, table: &'a Table) -> Vec<Row<'a>> {
        let mut rows = Vec::new();
        for row in table.all_rows() {
            let filled = || row.line.cells.iter().filter(|cell| !cell.trim().is_empty());
            let repeats = table.columns.iter().all(|column| row.at(column).text == table.headers[column.index]);
            let unread = table.columns.iter().all(|column| row.at(column).is_empty());
            let heading = (!table.plain || filled().all(|cell| cell.starts_with('#'))) && table.columns.len() > 1;
            let heading = heading && table.headers.len() > 2 && filled().count() == 1;
            let first = filled().next().unwrap_or_default().trim();
            let sums = || filled().skip(1).all(|cell| cell.trim().parse::<f64>().is_ok());
            let total = (5..13).contains(&first.len())
                && first.starts_with(['T', 't', 'G', 'g'])
                && is_among(&squash(first), "total totals grandtotal")
                && sums();
            if repeats {
                self.leave_out(row, "the header again");
            } else if total {
                self.leave_out(row, "totals");
            } else if unread || heading || first.starts_with("```") {
                self.leave_out(row, "headings or remarks");
            } else if let Some(extra) = row.line.cells.iter().skip(table.headers.len()).find(|c| !c.trim().is_empty()) {
                let cell = Cell { row, header: "after the last", text: extra };
                self.doubt(
                    cell,
                    "this row has more cells than the header",
                    "put quotes around a cell that holds the separator",
                );
                rows.push(row);
            } else {
                rows.push(row);
            }
        }
        rows
    }

    /// Reads a cell that may be empty, and doubts one that `parse` cannot read.
    pub fn parsed<T>(
        &mut self,
        cell: Cell,
        parse: impl FnOnce(&str) -> Option<T>,
        what: &str,
        like: &str,
    ) -> Option<T> {
        let value = if cell.is_empty() { None } else { parse(cell.text) };
        if value.is_none() && !is_blank(cell.text) {
            self.doubt(cell, format!("{UNREADABLE} {what}"), format!("write it like {like}"));
        }
        value
    }

    pub fn number(&mut self, cell: Cell) -> Option<u32> {
        if self.generation >= Generation::Second && is_blank(cell.text) && cell.text.contains(char::is_alphabetic) {
            self.warn(cell.fault("this is no number, so it is taken as unknown", "give the number, or empty it"));
        }
        self.parsed(cell, numbers::whole, "a whole number of 0 or more", "`30`")
    }

    /// Rejects a cell that is empty and must not be.
    pub fn require(&mut self, cell: Cell) -> bool {
        if cell.is_empty() {
            self.reject(cell.fault("this is empty", "fill it in, or remove the row"));
        }
        !cell.is_empty()
    }

    /// "did you mean…", or else `otherwise`.
    pub fn suggest<'a>(&mut self, name: &str, known: impl IntoIterator<Item = &'a str>, otherwise: &str) -> String {
        self.suggestions += 1;
        let near = if self.suggestions <= MOST_SUGGESTIONS && name.len() < 200 { nearest(name, known) } else { None };
        near.map_or_else(|| otherwise.to_owned(), |near| format!("did you mean `{near}`?"))
    }

    /// Rejects a name that is not in its table.
    pub fn unknown<'a>(&mut self, cell: Cell, what: &str, known: impl IntoIterator<Item = &'a str>) {
        let mend = self.suggest(cell.text, known, &format!("name a {what} of this term, or remove the row"));
        self.reject(cell.fault(format!("no {what} `{}`", cell.text), mend));
    }

    /// Dirt is the exception. A column of an export that is unreadable in most rows was taken for something else.
    pub fn reject_misread_columns(&mut self, tables: &[Table]) {
        for (table, column) in tables.iter().flat_map(|table| table.columns.iter().map(move |column| (table, column))) {
            let (file, header) = (&table.grid.label, &table.headers[column.index]);
            let about = |warning: &&Fault| {
                warning.problem.starts_with(UNREADABLE)
                    && warning.file == *file
                    && warning.column.as_ref() == Some(header)
            };
            let unreadable: Vec<&Fault> = self.warnings.iter().filter(about).collect();
            if unreadable.len() > 1
                && unreadable.len() * 2 > table.all_rows().filter(|row| !row.at(column).is_empty()).count()
            {
                let mut values: Vec<&str> = Vec::new();
                for value in unreadable.iter().filter_map(|warning| warning.value.as_deref()) {
                    if values.len() < 4 && !values.contains(&value) {
                        values.push(value);
                    }
                }
                let problem =
                    format!("{}, nor are most in this column (`{}`)", unreadable[0].problem, values.join("`, `"));
                let mend = format!(
                    "{}, or give the column its meaning, or `ignore`, under {}",
                    unreadable[0].mend,
                    table.columns_key()
                );
                self.refused.insert(file.clone());
                self.faults.push(Fault { problem, mend, ..unreadable[0].clone() });
                self.losses.retain(|loss| !about(&loss));
            }
        }
    }

    /// The files that were not read, and why.
    pub fn skipped(&self) -> &[SkippedFile] {
        &self.skipped
    }

    /// The faults, if there are any, in the order of files and rows.
    pub fn verdict(&mut self) -> Result<(), Faults> {
        let mut faults = std::mem::take(&mut self.faults);
        let goes_on = self.is_forgiving && (self.is_released || !self.has_no_times);
        let is_explained =
            |loss: &Fault| self.causes.iter().any(|it| (&it.file, &it.column) == (&loss.file, &loss.column));
        for loss in self.losses.iter().filter(|loss| !goes_on && !is_explained(loss)) {
            let way_round = if self.has_no_times { "" } else { " (or set reading.strict = false to go on without it)" };
            let mend = format!("{}{way_round}", loss.mend);
            faults.push(Fault { mend, ..loss.clone() });
        }
        faults.sort_by(|a, b| (&a.file, a.row).cmp(&(&b.file, b.row)));
        faults.dedup();
        if !faults.is_empty() {
            let causes: FxHashSet<String> = self.causes.iter().map(Fault::to_string).collect();
            faults.retain(|fault| !causes.contains(&fault.to_string()));
            self.causes.dedup();
            faults.splice(..0, self.causes.drain(..));
        }
        let mut faults = if self.says_each { faults } else { condensed(faults) };
        if faults.len() > MOST_FAULTS {
            let rest = faults.split_off(MOST_FAULTS);
            faults.push(Fault::new(&rest[0].file, format!("{} more faults follow", rest.len()), "mend these first"));
        }
        if faults.is_empty() { Ok(()) } else { Err(Faults(faults)) }
    }

    /// What was understood, in sentences and in full.
    pub fn finish(mut self, tables: &[Table]) -> (Vec<String>, Understanding) {
        let readings: Vec<TableReading> = tables.iter().map(|table| self.reading_of(table)).collect();
        let listed = readings.iter().zip(tables).filter(|(_, table)| !table.grid.is_drawn());
        let mut notes: Vec<String> = listed.flat_map(|(r, table)| r.notes(&table.grid.label)).collect();
        for alike in self.skipped.chunk_by(|a, b| a.reason == b.reason) {
            let book =
                alike[0].file.split_once(", sheet ").map_or(String::new(), |(book, _)| format!("{book}, sheet "));
            let others = alike[1..].iter().map(|skipped| skipped.file.strip_prefix(&book).unwrap_or(&skipped.file));
            let files: Vec<&str> = [alike[0].file.as_str()].into_iter().chain(others).collect();
            let each = if files.len() > 1 { "each " } else { "" };
            notes.push(format!("{}: {each}skipped, as {}.", files.join(", "), alike[0].reason));
        }
        for ((file, what), rows) in &self.tallies {
            notes.push(format!("{file}: {what} ({}: {}).", counted(rows.len(), "row"), some(rows)));
        }
        notes.append(&mut self.notes);
        self.warnings.sort_by(|a, b| (&a.file, &a.column, a.row).cmp(&(&b.file, &b.column, b.row)));
        self.warnings.dedup();
        notes.extend(condensed(self.warnings.clone()).iter().map(|warning| format!("Warning: {warning}")));
        (notes, Understanding { tables: readings, skipped: self.skipped, warnings: self.warnings })
    }

    pub fn reading_of(&mut self, table: &Table) -> TableReading {
        let column = |(index, header): (usize, &String)| {
            if let Some(&(_, day)) = table.grid.speech.weekdays.iter().find(|(own, _)| *own == index) {
                let meaning = Some(super::field::Field::WEEKDAYS[usize::from(day)].name().to_owned());
                return ColumnReading { header: header.clone(), meaning, guessed: false };
            }
            let column = table.columns.iter().find(|column| column.index == index && !column.echo);
            let meaning = column.map(|column| match column.slot {
                0 => table.meaning(column).name().to_owned(),
                slot => format!("{} {}", table.meaning(column).name(), slot + 1),
            });
            ColumnReading {
                header: header.clone(),
                meaning,
                guessed: column.is_some_and(|c| c.evidence == Evidence::Values),
            }
        };
        let mut left_out = self.left_out.remove(&table.grid.label).unwrap_or_default();
        let rows_read = table.all_rows().count().saturating_sub(left_out.values().map(Vec::len).sum());
        table.passed_over.iter().for_each(|(&row, &reason)| left_out.entry(reason.to_owned()).or_default().push(row));
        let left_out: Vec<LeftOut> = left_out.into_iter().map(|(reason, rows)| LeftOut { reason, rows }).collect();
        TableReading {
            file: table.grid.file.clone(),
            sheet: table.grid.sheet.clone(),
            table: table.kind.name().to_owned(),
            encoding: table.grid.dialect.map(|dialect| dialect.encoding.name().to_owned()),
            header_row: table.grid.lines[table.header].number,
            strict: table.plain,
            columns: table.headers.iter().enumerate().map(column).collect(),
            rows_read,
            left_out,
        }
    }
}
