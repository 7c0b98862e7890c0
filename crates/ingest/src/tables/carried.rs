//! Last term's corrections. They are kept under the name of last term's file, and follow its headers to this term's.

use std::borrow::Cow;

use crate::file::{UPDATED, stem};
use crate::grid::{self, Grid};
use crate::spelling::squash;
use crate::{FileSettings, InputFile, Settings};

/// The header is looked for in this many rows.
const TOP: usize = 30;

/// The settings with those of absent files under the names of their successors, and a note on each.
pub(super) fn forward<'a>(files: &[&InputFile], settings: &'a Settings) -> (Cow<'a, Settings>, Vec<String>) {
    let is_present = |key: &str| {
        let name = key.split('/').next().unwrap_or(key);
        let names = files.iter().flat_map(|file| [&*file.name, stem(&file.name)]);
        names.map(|it| it.replace(UPDATED, "")).any(|it| it.eq_ignore_ascii_case(&name.replace(UPDATED, "")))
    };
    let (mut carried, mut notes) = (Cow::Borrowed(settings), Vec::new());
    for key in settings.file_keys().filter(|key| !is_present(key)) {
        let old = &settings.files[key];
        let headers: Vec<String> = old.columns.keys().filter(|it| !it.starts_with('#')).map(|it| squash(it)).collect();
        if headers.is_empty() {
            continue;
        }
        let grids: Vec<Grid> = files.iter().flat_map(|file| grid::read(file, old).into_iter().flatten()).collect();
        let header_row = |grid: &Grid| {
            let has_all =
                |line: &&grid::Line| headers.iter().all(|header| line.cells.iter().any(|it| squash(it) == *header));
            Some(grid.lines.iter().take(TOP).find(has_all)?.number)
        };
        let heirs: Vec<(&Grid, u32)> = grids.iter().filter_map(|grid| Some((grid, header_row(grid)?))).collect();
        let is_sheet =
            grids.iter().any(|grid| grid.sheet.as_ref().is_some_and(|sheet| sheet.eq_ignore_ascii_case(key)));
        let (&[(heir, row)], false) = (&heirs[..], is_sheet) else { continue };
        let name = settings.key_of_file(&heir.file, heir.sheet.as_deref()).cloned().unwrap_or_else(|| heir.key());
        let all = &mut carried.to_mut().files;
        let (new, mut columns) = (all.remove(&name).unwrap_or_default(), old.columns.clone());
        columns.retain(|header, _| {
            !new.columns.keys().any(|own| own == header || (!own.starts_with('#') && squash(own) == squash(header)))
        });
        columns.extend(new.columns);
        let merged = FileSettings {
            table: new.table.or(old.table.clone()),
            header_row: new.header_row.or(old.header_row.map(|_| row)),
            encoding: new.encoding.or(old.encoding.clone()),
            separator: new.separator.or(old.separator),
            columns,
        };
        all.remove(key);
        all.insert(name, merged);
        // The other sheets of a workbook go with it.
        let book = key.split_once('/').map(|(book, _)| format!("{book}/"));
        for other in settings.file_keys() {
            if let Some(sheet) = book.as_ref().and_then(|book| other.strip_prefix(book))
                && settings.files[other].columns.is_empty()
                && let Some(own) = all.remove(other)
            {
                all.entry(format!("{}/{sheet}", heir.file)).or_insert(own);
            }
        }
        notes.push(format!(
            "The settings under [files.\"{key}\"] are used for {}, which has those headers.",
            heir.label
        ));
    }
    (carried, notes)
}
