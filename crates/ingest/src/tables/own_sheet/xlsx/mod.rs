//! An `.xlsx` file with some cells changed in place. Every part that need not change is copied as it is.

mod redrawn;
mod sheet;
mod styles;

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use styles::Styles;
use zip::write::SimpleFileOptions;

use super::Edits;
use crate::grid::xlsx::xml::{Element, spliced};
use crate::grid::xlsx::{Package, has_formulas, is_relation_to};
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
pub(super) fn patched(bytes: &[u8], edited: &[&(&Table, Edits)], redrawn: &[&Redrawn]) -> Result<Vec<u8>, String> {
    let damaged = || "a part of it is damaged".to_owned();
    let mut package = Package::open(bytes).ok_or_else(damaged)?;
    let (styles_part, styles_xml) = styles_of(&mut package).ok_or_else(damaged)?;
    let mut styles = Styles::of(&styles_xml).ok_or_else(damaged)?;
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
