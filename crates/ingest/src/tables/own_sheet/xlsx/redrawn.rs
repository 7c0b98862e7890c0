//! One sheet's XML with the cells of a grid of the week changed, and merged anew.

use std::collections::BTreeMap;

use super::sheet::{Patch, changed_rows, escaped};
use super::styles::Styles;
use crate::grid::Area;
use crate::grid::xlsx::xml::{Element, spliced};
use crate::grid::xlsx::{Position, cell_name, cells, rows};
use crate::tables::week_grid::Redrawn;

/// What a sheet must have before its merged cells, if it has it.
const BEFORE_MERGED: [&str; 9] = [
    "sheetData",
    "sheetCalcPr",
    "sheetProtection",
    "protectedRanges",
    "scenarios",
    "autoFilter",
    "sortState",
    "dataConsolidate",
    "customSheetViews",
];

pub(super) fn patched(xml: &str, sheet: &Redrawn, styles: &mut Styles) -> Result<Patch, String> {
    let parts = Element::root(xml).map(|root| root.children()).unwrap_or_default();
    let data = parts.iter().find(|part| part.name() == "sheetData").ok_or("a sheet is damaged")?;
    let (rows, x): (BTreeMap<u32, Element>, _) = (rows(data).into_iter().collect(), data.prefix());
    let cell = |(row, column): Position| cells(rows.get(&row)?).into_iter().find(|it| it.0 == column).map(|it| it.1);
    let (mut new, mut lost_formulas) = (Vec::new(), false);
    for (&position, (text, look)) in &sheet.cells {
        let formula = cell(position).and_then(|cell| cell.child("f"));
        if formula.as_ref().is_some_and(|formula| formula.attribute("ref").is_some()) {
            return Err(format!("other cells share the formula of cell {}", cell_name(position)));
        }
        lost_formulas |= formula.is_some();
        let style = styles.marked(cell(*look).and_then(|cell| cell.attribute("s")?.parse().ok()).unwrap_or(0));
        let (name, text) = (cell_name(position), escaped(text));
        let value = format!(" t=\"inlineStr\"><{x}is><{x}t xml:space=\"preserve\">{text}</{x}t></{x}is></{x}c>");
        new.push((
            position,
            format!("<{x}c r=\"{name}\" s=\"{style}\"{}", if text.is_empty() { "/>" } else { &value }),
        ));
    }
    let mut changes = changed_rows(&rows, &new, x)?;
    let merged = |area: &Area| {
        let [first, last] =
            [area.corner(), (area.bottom, area.right)].map(|(row, column)| cell_name((row, column as usize)));
        format!("<{x}mergeCell ref=\"{first}:{last}\"/>")
    };
    let (count, all): (_, String) = (sheet.merged.len(), sheet.merged.iter().map(merged).collect());
    let all = if count == 0 { all } else { format!("<{x}mergeCells count=\"{count}\">{all}</{x}mergeCells>") };
    let own = parts.iter().find(|part| part.name() == "mergeCells").map(|part| part.whole);
    let before = parts.iter().rfind(|part| BEFORE_MERGED.contains(&part.name())).unwrap_or(data);
    changes.push((own.unwrap_or(before.after()), all));
    Ok(Patch { xml: spliced(xml, changes), lost_formulas })
}
