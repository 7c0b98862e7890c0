//! The parts of an `.xlsx` file (ECMA-376), for what calamine does not give: where each cell stands in the XML.

pub(crate) mod xml;

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use xml::Element;
use zip::ZipArchive;

/// A row's number and a column's place, from 0.
pub(crate) type Position = (u32, usize);

pub(crate) struct Package<'a> {
    pub archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The name of the part that lists the sheets, and its text.
    pub book: (String, String),
    /// The name of the part that says where the others are, and its text.
    pub relations: (String, String),
}

fn text_of(archive: &mut ZipArchive<Cursor<&[u8]>>, name: &str) -> Option<String> {
    let mut text = String::new();
    archive.by_name(name).ok()?.read_to_string(&mut text).ok()?;
    Some(text)
}

/// The part that one of the `relations` of a part in `folder` points at.
fn target(relations: &str, folder: &str, wanted: impl Fn(&Element) -> bool) -> Option<String> {
    let target = Element::root(relations)?.children().into_iter().find(wanted)?.attribute("Target")?;
    Some(target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned))
}

pub(crate) fn is_relation_to(relation: &Element, kind: &str) -> bool {
    relation.attribute("Type").is_some_and(|address| address.rsplit('/').next() == Some(kind))
}

fn folder_and_name(part: &str) -> (&str, &str) {
    part.split_at(part.rfind('/').map_or(0, |slash| slash + 1))
}

impl<'a> Package<'a> {
    /// Gives nothing for a file of another format.
    pub fn open(bytes: &'a [u8]) -> Option<Self> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
        let book = target(&text_of(&mut archive, "_rels/.rels")?, "", |it| is_relation_to(it, "officeDocument"))?;
        let (folder, name) = folder_and_name(&book);
        let relations = format!("{folder}_rels/{name}.rels");
        let (listing, related) = (text_of(&mut archive, &book)?, text_of(&mut archive, &relations)?);
        Element::root(&listing)?;
        Some(Self { archive, book: (book, listing), relations: (relations, related) })
    }

    pub fn text(&mut self, part: &str) -> Option<String> {
        text_of(&mut self.archive, part)
    }

    /// The name of the workbook's part of a kind such as `styles`.
    pub fn part(&self, kind: &str) -> Option<String> {
        target(&self.relations.1, folder_and_name(&self.book.0).0, |it| is_relation_to(it, kind))
    }

    /// The name of each sheet's part, by the sheet's own.
    pub fn sheets(&self) -> BTreeMap<String, String> {
        let sheets = Element::root(&self.book.1).and_then(|book| book.child("sheets"));
        let named = |sheet: &Element| {
            let id = sheet.attribute("id");
            let part = target(&self.relations.1, folder_and_name(&self.book.0).0, |it| it.attribute("Id") == id)?;
            Some((sheet.attribute("name")?, part))
        };
        sheets.iter().flat_map(Element::children).filter_map(|sheet| named(&sheet)).collect()
    }

    /// Each sheet's formulas that were never worked out, as in a file that a script wrote.
    pub fn unsaved_formulas(&mut self) -> BTreeMap<String, BTreeMap<Position, String>> {
        let mut formulas = Vec::new();
        for (name, part) in self.sheets() {
            let Some(xml) = self.text(&part).filter(|xml| has_formulas(xml)) else { continue };
            let data = Element::root(&xml).and_then(|sheet| sheet.child("sheetData"));
            for (number, row) in data.iter().flat_map(rows).filter(|(_, row)| has_formulas(row.inner)) {
                for (column, cell) in cells(&row) {
                    let Some(formula) = cell.child("f") else { continue };
                    let value = cell.child("v").or_else(|| cell.child("is")).map(|value| value.inner);
                    // A formula may well give an empty text.
                    let stored =
                        value.filter(|value| !value.is_empty() || cell.attribute("t").as_deref() == Some("str"));
                    let text = quick_xml::escape::unescape(formula.inner).unwrap_or_default();
                    formulas.push((name.clone(), (number, column), format!("={text}"), stored.map(|it| it == "0")));
                }
            }
        }
        // Some libraries store 0 for every formula, and ask the spreadsheet to work them out.
        let asks = Element::root(&self.book.1).and_then(|book| book.child("calcPr")?.attribute("fullCalcOnLoad"));
        let all_stand_ins = asks.is_some() && formulas.iter().all(|(.., is_zero)| *is_zero == Some(true));
        let mut unsaved: BTreeMap<String, BTreeMap<Position, String>> = BTreeMap::new();
        for (sheet, position, text, _) in formulas.into_iter().filter(|(.., zero)| zero.is_none() || all_stand_ins) {
            unsaved.entry(sheet).or_default().insert(position, text);
        }
        unsaved
    }
}

pub(crate) fn has_formulas(xml: &str) -> bool {
    xml.contains("</f>") || xml.contains(":f>") || xml.contains("<f ") || xml.contains(":f ")
}

/// The rows of a `sheetData`, each with its number. One that states none follows the one before.
pub(crate) fn rows<'a>(data: &Element<'a>) -> Vec<(u32, Element<'a>)> {
    let mut last = 0u32;
    let numbered = |row: Element<'a>| {
        last = row.attribute("r").and_then(|number| number.parse().ok()).unwrap_or(last.saturating_add(1));
        (last, row)
    };
    data.children().into_iter().filter(|row| row.name() == "row").map(numbered).collect()
}

/// The cells of a row, each with its column's place.
pub(crate) fn cells<'a>(row: &Element<'a>) -> Vec<(usize, Element<'a>)> {
    let mut next = 0usize;
    let placed = |cell: Element<'a>| {
        let column = cell.attribute("r").and_then(|name| position(&name)).map_or(next, |(_, column)| column);
        next = column.saturating_add(1);
        (column, cell)
    };
    row.children().into_iter().filter(|cell| cell.name() == "c").map(placed).collect()
}

/// Where `AB12` is.
pub(crate) fn position(name: &str) -> Option<Position> {
    let (row, column) = super::extent::position(name)?;
    Some((row.try_into().ok()?, column.checked_sub(1)?.try_into().ok()?))
}

/// The corners of `A1:C3`, or of `A1`.
pub(crate) fn corners(range: &str) -> Option<(Position, Position)> {
    let (first, last) = range.split_once(':').unwrap_or((range, range));
    position(first).zip(position(last))
}

/// What a spreadsheet calls a position.
pub(crate) fn cell_name((row, column): Position) -> String {
    format!("{}{row}", rust_xlsxwriter::utility::column_number_to_name(column as u16))
}
