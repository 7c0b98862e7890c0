//! The user's own files with the term's edits in them, so that they read as the edited term.

mod facts;
mod naming;
mod new_rows;
mod other_tables;
mod people;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use timeweave_model::{Meeting, MeetingId, SectionId, Term, Timetable, counted};

use super::{Edits, OwnSheets, Pen, Sheet, drawn, edits, files, is_cleared};
use crate::spelling::some;
use crate::{Edit, Faults, InputFile};

/// The user's own files again.
#[derive(Debug, Default)]
pub struct WrittenBack {
    /// Each is named `NAME-updated`.
    pub files: Vec<InputFile>,
    /// For each section whose rows have changed, how, in the file's own headers and words.
    pub cells: BTreeMap<String, String>,
    /// What the files could not be made to say.
    pub notes: Vec<String>,
}

/// An edited term and a timetable, with the ids of the files.
pub(crate) struct Revised<'a> {
    /// With the sections that are cancelled.
    term: &'a Term,
    timetable: &'a Timetable,
    edits: &'a [Edit],
    ids: FxHashMap<&'a str, SectionId>,
    cancelled: BTreeSet<SectionId>,
    /// Each meeting that still runs, with its pins.
    running: FxHashMap<MeetingId, &'a Meeting>,
}

impl<'a> Revised<'a> {
    /// `now` is `term` without what is cancelled.
    pub fn new(term: &'a Term, now: &'a Term, timetable: &'a Timetable, edits: &'a [Edit]) -> Self {
        let ids: FxHashMap<&str, SectionId> = term.sections.iter_enumerated().map(|(id, it)| (&*it.name, id)).collect();
        let (mut cancelled, mut running) = (term.sections.indices().collect::<BTreeSet<_>>(), FxHashMap::default());
        for (section, id) in now.sections.iter().filter_map(|section| Some((section, *ids.get(&*section.name)?))) {
            cancelled.remove(&id);
            let meetings = section.meetings.iter().map(|&id| &now.meetings[id]);
            running.extend(term.sections[id].meetings.iter().copied().zip(meetings));
        }
        Self { term, timetable, edits, ids, cancelled, running }
    }

    /// Each edit of a section, with that section.
    fn of_sections(&self) -> impl Iterator<Item = (&'a Edit, SectionId)> {
        self.edits.iter().filter_map(|edit| Some((edit, *self.ids.get(edit.section()?)?)))
    }
}

impl OwnSheets {
    pub(crate) fn revised(&self, revised: &Revised) -> Result<WrittenBack, Faults> {
        let Revised { term, timetable, .. } = *revised;
        let lists: Vec<&Sheet> = self.lists().collect();
        let (mut back, mut edited, mut shown) = (WrittenBack::default(), Vec::new(), BTreeSet::new());
        let listed: BTreeSet<SectionId> = self.sheets.iter().flat_map(|it| &it.listed).map(|it| it.section).collect();
        let additions = new_rows::plan(&lists, &listed, revised);
        for (&given, additions) in lists.iter().zip(additions) {
            let (sheet, added) = new_rows::append(given, &additions, revised);
            let mut pen = Pen::new(&sheet.table, edits::of(&sheet, term, timetable));
            back.notes.extend(naming::write(&mut pen, given, &added, revised));
            shown.extend(facts::write(&mut pen, &sheet, &added, revised));
            new_rows::fill(&mut pen, added.iter().map(|it| it.row));
            describe(&pen, &sheet, added.first().map(|it| it.row), term, &mut back.cells);
            edited.push((&given.table, pen.edits));
        }
        let is_lost = |id: &SectionId| !shown.contains(id) && (listed.contains(id) || !revised.cancelled.contains(id));
        let said = revised.of_sections().filter(|(edit, _)| !matches!(edit, Edit::ReinstateSection { .. }));
        let lost: BTreeSet<&str> = said.map(|it| it.1).filter(is_lost).map(|id| &*term.sections[id].name).collect();
        if !lost.is_empty() && !self.sheets.is_empty() {
            back.notes.push(format!(
                "Warning: your own sheet lacks the edits of {} ({}), as a grid or a teaching load has no row for one \
                 section alone. timetable.csv has the term as it is now.",
                counted(lost.len(), "section"),
                some(lost)
            ));
        }
        let others = if other_tables::are_touched(revised) { self.source.tables().tables } else { Vec::new() };
        let of_others = others.iter().map(|table| (table, other_tables::edits(table, revised)));
        edited.extend(of_others.filter(|(_, edits): &(_, Edits)| !edits.is_empty()));
        let redrawn = drawn::sheets(&self.drawing, &self.sheets, term, timetable)?;
        back.files = self.files(edited, &redrawn, true)?.into_iter().map(files::updated).collect();
        Ok(back)
    }
}

/// Adds what has changed in each section's rows. Those from `first_new` on are new.
fn describe(pen: &Pen, sheet: &Sheet, first_new: Option<u32>, term: &Term, cells: &mut BTreeMap<String, String>) {
    let header = sheet.table.grid.lines[sheet.table.header].number;
    for listed in &sheet.listed {
        let (row, is_new) = (pen.row(listed.row), first_new.is_some_and(|first| listed.row >= first));
        let change = |(&(_, index), new): (&(u32, usize), &String)| {
            let heading = pen.edits.get(&(header, index)).or(sheet.table.headers.get(index));
            let old = if is_new { String::new() } else { format!("`{}` to ", Pen::written(row, index).trim()) };
            format!("{} {old}`{}`", heading.map_or("", String::as_str), new.trim())
        };
        let changes: Vec<String> = pen.edits.range((listed.row, 0)..=(listed.row, usize::MAX)).map(change).collect();
        let text = match () {
            () if changes.is_empty() => continue,
            () if is_new => format!("new row: {}", changes.join(", ")),
            () if is_cleared(row.line, &pen.edits) => format!("row {} is taken out", listed.row),
            () => format!("row {}: {}", listed.row, changes.join(", ")),
        };
        let all = cells.entry(term.sections[listed.section].name.clone()).or_default();
        *all += &format!("{}{}", if all.is_empty() { "" } else { "; " }, text.replace('\n', " / "));
    }
}
