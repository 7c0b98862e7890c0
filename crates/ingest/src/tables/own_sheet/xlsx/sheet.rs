//! One sheet's XML with some cells changed and marked.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::DateTime;
use quick_xml::escape::{escape, unescape};

use super::styles::Styles;
use crate::grid::xlsx::xml::{Element, spliced};
use crate::grid::xlsx::{Position, cell_name, cells, corners, has_formulas, rows};
use crate::spelling::clock;
use crate::tables::field::{Field, Kind};
use crate::tables::own_sheet::{Edits, is_cleared};
use crate::tables::table::{Column, Table};

pub(super) struct Patch {
    pub xml: String,
    /// Whether a value took the place of a formula.
    pub lost_formulas: bool,
}

/// What each cell is to say, and whether that is a change, to be marked.
type Writes<'a> = BTreeMap<Position, (&'a str, bool)>;

struct Sheet<'a> {
    table: &'a Table,
    prefix: &'a str,
    /// The cells of the columns that are written to, and of the header.
    cells: BTreeMap<Position, Element<'a>>,
    /// The rows that are taken out. They stay as empty ones, so that no reference to another row breaks.
    cleared: BTreeSet<u32>,
}

pub(super) fn patched(xml: &str, table: &Table, edits: &Edits, styles: &mut Styles) -> Result<Patch, String> {
    let parts = Element::root(xml).map(|root| root.children()).unwrap_or_default();
    let part = |name: &str| parts.iter().find(|part| part.name() == name);
    let data = part("sheetData").ok_or("a sheet is damaged")?;
    let rows: BTreeMap<u32, Element> = rows(data).into_iter().collect();
    let mut writes: Writes = edits.iter().map(|(&position, text)| (position, (text.as_str(), true))).collect();
    let mut changes = Vec::from_iter(part("mergeCells").and_then(|merged| unmerge(merged, table, &mut writes)));
    changes.extend(part("dimension").and_then(|extent| widened(extent, &writes)));

    let header = table.grid.lines[table.header].number;
    let columns: BTreeSet<usize> = writes.keys().map(|(_, column)| *column).collect();
    let all = rows.iter().flat_map(|(&number, row)| cells(row).into_iter().map(move |(at, it)| ((number, at), it)));
    let wanted = all
        .filter(|((number, column), cell)| *number == header || columns.contains(column) || has_formulas(cell.inner));
    let cleared = table.grid.lines.iter().filter(|line| is_cleared(line, edits)).map(|line| line.number).collect();
    let sheet = Sheet { table, prefix: data.prefix(), cells: wanted.collect(), cleared };
    let lost: Vec<Position> = writes.keys().copied().filter(|&position| sheet.loses_formula(position)).collect();
    let mut new: BTreeMap<Position, String> = sheet.formulas_freed_from(&lost, &writes)?;
    new.extend(writes.iter().map(|(&position, &write)| (position, sheet.cell(position, write, styles))));

    let new: Vec<(Position, String)> = new.into_iter().collect();
    changes.extend(changed_rows(&rows, &new, sheet.prefix)?);
    Ok(Patch { xml: spliced(xml, changes), lost_formulas: !lost.is_empty() })
}

/// What puts new cells, which are in order, into their rows. Rows that the sheet lacks are made.
pub(super) fn changed_rows<'a>(
    rows: &BTreeMap<u32, Element<'a>>,
    new: &[(Position, String)],
    x: &str,
) -> Result<Vec<(&'a str, String)>, String> {
    let change = |of_row: &[(Position, String)]| {
        let number = of_row[0].0.0;
        if let Some(row) = rows.get(&number) {
            return Ok((row.whole, with_cells(row, of_row)));
        }
        let cells: String = of_row.iter().map(|(_, cell)| cell.as_str()).collect();
        let before = rows.range(..number).next_back().ok_or_else(|| "a sheet is damaged".to_owned())?.1;
        Ok((before.after(), format!("<{x}row r=\"{number}\">{cells}</{x}row>")))
    };
    new.chunk_by(|a, b| a.0.0 == b.0.0).map(change).collect()
}

fn with_cells(row: &Element, new: &[(Position, String)]) -> String {
    let old: BTreeMap<usize, Element> = cells(row).into_iter().collect();
    let place = |column: usize| match old.range(..=column).next_back() {
        Some((&at, cell)) if at == column => cell.whole,
        Some((_, cell)) => cell.after(),
        None => &row.inner[..0],
    };
    let inner = spliced(row.inner, new.iter().map(|((_, column), cell)| (place(*column), cell.clone())).collect());
    // That is only a hint of which columns the row has.
    row.rewritten(&[("spans", "")], &inner)
}

fn widened<'a>(extent: &Element<'a>, writes: &Writes) -> Option<(&'a str, String)> {
    let (first, (bottom, right)) = corners(&extent.attribute("ref")?)?;
    let last = writes.keys().fold((bottom, right), |last, &(row, column)| (last.0.max(row), last.1.max(column)));
    let range = (last != (bottom, right)).then(|| format!("{}:{}", cell_name(first), cell_name(last)))?;
    Some((extent.whole, extent.rewritten(&[("ref", &range)], "")))
}

/// A merged block shows its first cell alone. One whose cells no longer agree is parted, and each says its own.
fn unmerge<'a, 'w>(merged: &Element<'a>, table: &'w Table, writes: &mut Writes<'w>) -> Option<(&'a str, String)> {
    let (blocks, mut parted) = (merged.children(), Vec::new());
    for block in &blocks {
        let Some(((top, left), (bottom, right))) = block.attribute("ref").as_deref().and_then(corners) else {
            continue;
        };
        let inside = |(row, column): Position| (top..=bottom).contains(&row) && (left..=right).contains(&column);
        let within = writes.range((top, 0)..).take_while(|((row, _), _)| *row <= bottom);
        let within: Vec<(Position, &str)> = within.filter(|(at, _)| inside(**at)).map(|(at, it)| (*at, it.0)).collect();
        let Some(&(_, first)) = within.first() else { continue };
        let lines = || table.grid.lines.iter().filter(|line| (top..=bottom).contains(&line.number));
        if within.len() == lines().count() && within.iter().all(|&((_, column), text)| column == left && text == first)
        {
            writes.retain(|&position, _| position == (top, left) || !inside(position));
            continue;
        }
        parted.push((block.whole, String::new()));
        for line in lines().filter(|line| line.number > top) {
            writes.entry((line.number, left)).or_insert((line.cells.get(left).unwrap_or(""), false));
        }
    }
    let left = blocks.len() - parted.len();
    let text = |parted| merged.rewritten(&[("count", &left.to_string())], &spliced(merged.inner, parted));
    (!parted.is_empty()).then(|| (merged.whole, if left == 0 { String::new() } else { text(parted) }))
}

impl Sheet<'_> {
    /// A formula stays where its column only follows from another, as a room's seats do from the room.
    fn keeps_formula(&self, (number, index): Position) -> bool {
        let follows = |column: &Column| column.index == index && (column.echo || column.field == Field::Capacity);
        self.table.kind == Kind::Sections && self.table.columns.iter().any(follows) && !self.cleared.contains(&number)
    }

    fn loses_formula(&self, position: Position) -> bool {
        !self.keeps_formula(position) && self.cells.get(&position).is_some_and(|cell| cell.child("f").is_some())
    }

    /// The cells that only refer to the formula of one that is `lost`, each with that formula as its own.
    fn formulas_freed_from(&self, lost: &[Position], writes: &Writes) -> Result<BTreeMap<Position, String>, String> {
        let formulas = || self.cells.iter().filter_map(|(&position, cell)| Some((position, cell, cell.child("f")?)));
        let mut freed = BTreeMap::new();
        for (origin, _, formula) in formulas() {
            let Some((first, last)) = formula.attribute("ref").as_deref().and_then(corners) else { continue };
            let inside = |at: &Position| (first.0..=last.0).contains(&at.0) && (first.1..=last.1).contains(&at.1);
            let is_shared = formula.attribute("t").as_deref() == Some("shared");
            if let Some(&at) = writes.keys().find(|at| !is_shared && first != last && inside(at)) {
                return Err(format!("cell {} is part of an array formula", cell_name(at)));
            } else if !is_shared || lost.binary_search(&origin).is_err() {
                continue;
            }
            let (text, share) = (unescape(formula.inner).unwrap_or_default(), formula.attribute("si"));
            for (at, cell, other) in formulas().filter(|(.., other)| other.attribute("si") == share) {
                let [from, to] = [origin, at].map(|(row, column)| (row.saturating_sub(1), column as u32));
                let own = calamine::expand_shared_formula(&text, from, to).map_err(|error| error.to_string())?;
                let own = other.rewritten(&[("t", ""), ("si", ""), ("ref", "")], &escape(own));
                freed.insert(at, cell.rewritten(&[], &spliced(cell.inner, vec![(other.whole, own)])));
            }
        }
        Ok(freed)
    }

    /// The cell whose type and format a new value takes: its own if that holds anything, else one of its column.
    fn model(&self, (number, column): Position) -> Option<(Position, &Element<'_>)> {
        let header = self.table.grid.lines[self.table.header].number;
        if number == header {
            return self.cells.range((header, 0)..(header, column)).next_back().map(|(&at, cell)| (at, cell));
        }
        let filled =
            |row: u32| Some(((row, column), self.cells.get(&(row, column)).filter(|it| !it.inner.is_empty())?));
        let others = self.table.all_rows().map(|row| row.line.number).take(200);
        [number].into_iter().chain(others).find_map(filled)
    }

    /// `text` as a number, if it can be one and the cell at `model` is.
    fn number(&self, text: &str, (number, index): Position, model: &Element) -> Option<f64> {
        let lines = &self.table.grid.lines;
        let line = &lines[lines.binary_search_by_key(&number, |line| line.number).ok()?];
        let is_clock = |field| self.table.columns.iter().any(|it| it.index == index && it.field == field);
        if model.attribute("t").is_some_and(|kind| kind != "n") {
            None
        } else if let (Ok(new), Ok(old)) = (text.parse::<DateTime>(), line.cells.get(index)?.parse::<DateTime>())
            && text.contains('-')
        {
            // Workbooks count their days from 1900 or from 1904.
            let days = new.duration_since(old).as_secs_f64() / (60.0 * f64::from(clock::DAY));
            Some(model.child("v")?.inner.parse::<f64>().ok()? + days)
        } else if line.cells.get(index)?.contains(':') {
            clock::parse(text).map(|time| f64::from(time.minutes) / f64::from(clock::DAY))
        } else {
            let is_as_written =
                |number: &f64| number.to_string() == text || is_clock(Field::Start) || is_clock(Field::End);
            text.parse().ok().filter(|number: &f64| number.is_finite()).filter(is_as_written)
        }
    }

    fn cell(&self, position: Position, (text, is_change): (&str, bool), styles: &mut Styles) -> String {
        let (x, own, model) = (self.prefix, self.cells.get(&position), self.model(position));
        let number = model.and_then(|(at, model)| self.number(text, at, model));
        // A time shows as one only in a format for times.
        let styled = if number.is_some() { model.map(|it| it.1) } else { own.or(model.map(|it| it.1)) };
        let style = styled.and_then(|cell| cell.attribute("s")?.parse().ok()).unwrap_or(0);
        let style = if is_change { styles.marked(style) } else { style };
        let formula = own.and_then(|cell| cell.child("f")).filter(|_| self.keeps_formula(position));
        let formula = formula.map_or("", |formula| formula.whole);
        let (kind, value) = match number {
            Some(number) => ("", format!("<{x}v>{number}</{x}v>")),
            None if !formula.is_empty() => (" t=\"str\"", format!("<{x}v>{}</{x}v>", escaped(text))),
            None if text.is_empty() => ("", String::new()),
            None => {
                let text = escaped(text);
                (" t=\"inlineStr\"", format!("<{x}is><{x}t xml:space=\"preserve\">{text}</{x}t></{x}is>"))
            }
        };
        format!("<{x}c r=\"{}\" s=\"{style}\"{kind}>{formula}{value}</{x}c>", cell_name(position))
    }
}

/// XML has no way to write most control characters, so the format has its own.
pub(super) fn escaped(text: &str) -> String {
    let letter = |letter: char| match letter {
        '\0'..='\u{8}' | '\u{b}'..='\u{1f}' => format!("_x{:04X}_", u32::from(letter)),
        _ => letter.to_string(),
    };
    escape(text).chars().map(letter).collect()
}
