//! An `.xlsx` file with some cells changed in place. Every part that need not change is copied as it is.

mod redrawn;
mod sheet;
mod styles;

use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Write};

use styles::Styles;
use zip::write::SimpleFileOptions;

use super::{Edits, is_cleared};
use crate::grid::xlsx::xml::{Element, spliced};
use crate::grid::xlsx::{Package, cells, has_formulas, is_relation_to, rows};
use crate::tables::table::Table;
use crate::tables::week_grid::Redrawn;

const CONTENT_TYPES: &str = "[Content_Types].xml";

/// The new text of parts by their names, or none for one that goes.
type Parts = BTreeMap<String, Option<String>>;

/// Whether a file is of a kind that can be changed in place.
pub(super) fn can_patch(bytes: &[u8]) -> bool {
    Package::open(bytes).is_some_and(|mut package| styles_of(&mut package).is_some())
}

fn styles_of(package: &mut Package) -> Option<(String, String)> {
    let part = package.part("styles")?;
    let xml = package.text(&part).filter(|xml| Styles::of(xml).is_some())?;
    Some((part, xml))
}

/// The file with these edits to its sheets, or why that cannot be done.
pub(super) fn patched(
    bytes: &[u8],
    edited: &[&(&Table, Edits)],
    redrawn: &[&Redrawn],
    is_marking: bool,
) -> Result<Vec<u8>, String> {
    let damaged = || "a part of it is damaged".to_owned();
    let mut package = Package::open(bytes).ok_or_else(damaged)?;
    let (styles_part, styles_xml) = styles_of(&mut package).ok_or_else(damaged)?;
    let mut styles = Styles::of(&styles_xml).ok_or_else(damaged)?;
    styles.is_marking = is_marking;
    let (sheets, mut parts, mut lost_formulas) = (package.sheets(), Parts::new(), false);
    for (table, edits) in edited.iter().filter(|(_, edits)| !edits.is_empty()) {
        let part = table.grid.sheet.as_ref().and_then(|name| sheets.get(name)).ok_or_else(damaged)?;
        let xml = package.text(part).ok_or_else(damaged)?;
        let patch = sheet::patched(&xml, table, edits, &mut styles)?;
        lost_formulas |= patch.lost_formulas;
        parts.insert(part.clone(), Some(patch.xml));
    }
    for own in redrawn.iter().filter(|own| !own.cells.is_empty() || own.merged != own.grid.merged) {
        let part = own.grid.sheet.as_ref().and_then(|name| sheets.get(name)).ok_or_else(damaged)?;
        let patch = redrawn::patched(&package.text(part).ok_or_else(damaged)?, own, &mut styles)?;
        lost_formulas |= patch.lost_formulas;
        parts.insert(part.clone(), Some(patch.xml));
    }
    if parts.is_empty() {
        return Ok(bytes.to_vec());
    }
    parts.insert(styles_part, Some(styles.written()));
    if edited.iter().any(|(table, edits)| table.grid.lines.iter().any(|line| is_cleared(line, edits))) {
        forget_unused_texts(&mut package, &mut parts);
    }
    if sheets.values().any(|part| package.text(part).is_some_and(|xml| has_formulas(&xml))) {
        parts.extend(recalculating(&package.book.1).map(|xml| (package.book.0.clone(), Some(xml))));
    }
    if lost_formulas {
        drop_calculation_chain(&mut package, &mut parts).ok_or_else(damaged)?;
    }
    repacked(package, &parts).map_err(|error| error.to_string())
}

/// The workbook's own part, asking that formulas be worked out again on opening, since they may use a changed cell.
fn recalculating(xml: &str) -> Option<String> {
    const BEFORE: [&str; 4] = ["sheets", "functionGroups", "externalReferences", "definedNames"];
    let book = Element::root(xml)?;
    let change = match book.child("calcPr") {
        Some(asked) if asked.attribute("fullCalcOnLoad").as_deref() == Some("1") => return None,
        Some(options) => (options.whole, options.rewritten(&[("fullCalcOnLoad", "1")], options.inner)),
        None => {
            let before = book.children().into_iter().rfind(|child| BEFORE.contains(&child.name()))?;
            (before.after(), format!("<{}calcPr fullCalcOnLoad=\"1\"/>", book.prefix()))
        }
    };
    Some(spliced(xml, vec![change]))
}

/// A workbook keeps its texts in one list, where those of rows that were taken out, such as students' names, would stay.
fn forget_unused_texts(package: &mut Package, parts: &mut Parts) -> Option<()> {
    let (list, mut used) = (package.part("sharedStrings")?, BTreeSet::new());
    for part in package.sheets().into_values() {
        let xml = parts.get(&part).cloned().flatten().or_else(|| package.text(&part))?;
        let data = Element::root(&xml)?.child("sheetData");
        let all = data.iter().flat_map(rows).flat_map(|(_, row)| cells(&row));
        let shared = all.filter(|(_, cell)| cell.attribute("t").as_deref() == Some("s"));
        used.extend(shared.filter_map(|(_, cell)| cell.child("v")?.inner.trim().parse::<usize>().ok()));
    }
    let xml = package.text(&list)?;
    let texts = Element::root(&xml)?.children().into_iter().filter(|text| text.name() == "si").enumerate();
    let emptied = |text: Element| format!("<{x}si><{x}t></{x}t></{x}si>", x = text.prefix());
    let changes = texts.filter(|(place, _)| !used.contains(place)).map(|(_, text)| (text.whole, emptied(text)));
    parts.insert(list, Some(spliced(&xml, changes.collect())));
    Some(())
}

/// Excel calls a file damaged whose chain lists a cell with no formula, and makes a new chain where there is none.
fn drop_calculation_chain(package: &mut Package, parts: &mut Parts) -> Option<()> {
    let Some(chain) = package.part("calcChain") else { return Some(()) };
    let without = |xml: &str, goes: &dyn Fn(&Element) -> bool| {
        let gone = Element::root(xml)?.children().into_iter().filter(goes);
        Some(spliced(xml, gone.map(|element| (element.whole, String::new())).collect()))
    };
    let is_chain = |it: &Element| it.attribute("PartName").is_some_and(|name| name.trim_start_matches('/') == chain);
    parts.insert(CONTENT_TYPES.to_owned(), Some(without(&package.text(CONTENT_TYPES)?, &is_chain)?));
    let (name, xml) = &package.relations;
    parts.insert(name.clone(), Some(without(xml, &|it| is_relation_to(it, "calcChain"))?));
    parts.insert(chain, None);
    Some(())
}

fn repacked(mut package: Package, parts: &Parts) -> zip::result::ZipResult<Vec<u8>> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for place in 0..package.archive.len() {
        let part = package.archive.by_index_raw(place)?;
        let name = part.name()?.into_owned();
        match parts.get(&name) {
            None => writer.raw_copy_file(part)?,
            Some(None) => {}
            Some(Some(text)) => {
                let time = part.last_modified().filter(zip::DateTime::is_valid).unwrap_or_default();
                writer.start_file(name, SimpleFileOptions::default().last_modified_time(time))?;
                writer.write_all(text.as_bytes())?;
            }
        }
    }
    Ok(writer.finish()?.into_inner())
}
