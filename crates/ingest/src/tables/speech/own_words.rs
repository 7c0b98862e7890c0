//! A user's own table of words, which adds a language or adds to one.

use super::headings;
use crate::Fault;
use crate::grid::Grid;
use crate::spelling::language::Languages;
use crate::spelling::squash;
use crate::tables::log::Log;

/// Takes in a grid if it is such a table, and says whether it was.
pub(super) fn read(grid: &Grid, languages: &mut Languages, log: &mut Log) -> bool {
    let Some((header, rows)) = grid.lines.split_first() else { return false };
    if !header.cells.iter().take(3).map(squash).eq(["part", "english", "words"]) {
        return false;
    }
    let named = rows.iter().find(|line| squash(grid.text(line, 0)) == "language");
    let language = languages.own(named.map_or(grid.name(), |line| grid.text(line, 1)));
    for line in rows {
        let [part, english] = [0, 1].map(|index| grid.text(line, index).to_lowercase().replace('_', " "));
        let words = line.cells.iter().skip(2).flat_map(|cell| cell.split([';', '\n']));
        let learnt = match part.as_str() {
            "header" if !headings::is_known(&english) => Err("the plain names of columns, such as `room`".to_owned()),
            _ => language.learn(&part, &english, words),
        };
        if let Err(allowed) = learnt {
            let fault = Fault::new(&grid.label, format!("no {part} `{english}`"), format!("give one of: {allowed}"));
            log.reject_table(fault.at_row(line.number).at_value(grid.text(header, 1), grid.text(line, 1)));
        }
    }
    log.note(format!("{}: its words are added to the language `{}`.", grid.label, language.name));
    true
}
