//! The `periods` table, which says when each numbered period starts and ends.

use timeweave_model::periods::Hours;
use timeweave_model::{Minutes, counted};

use super::headings;
use crate::Fault;
use crate::grid::speech::Bells;
use crate::grid::{Grid, Line};
use crate::spelling::{clock, hours, is_among, periods, squash};
use crate::tables::field::Field;
use crate::tables::log::Log;

pub(super) const WANTED: &str = "a table `periods` with the columns `period`, `start` and `end`";

/// The places of its columns. One column may have both the start and the end.
struct Columns {
    period: usize,
    start: usize,
    end: Option<usize>,
    /// With days it lists patterns too.
    has_days: bool,
}

fn columns(grid: &Grid, line: &Line) -> Option<Columns> {
    let language = grid.speech.language();
    let english = |header: &str| headings::one(header, language).map_or(header.to_owned(), |it| it.0);
    let names: Vec<String> =
        (line.cells.len() <= 8).then(|| line.cells.iter().map(str::trim).map(english).collect())?;
    let is_named = squash(grid.name()) == "periods" || language.table(grid.name()) == Some("periods");
    let is_period =
        |name: &String| is_among(&squash(name), "period periods periodnumber periodno slot slotnumber block lesson");
    let period = names.iter().position(is_period).or(is_named.then_some(0))?;
    let field = |index: usize| headings::field(&names[index], None).filter(|_| index != period);
    let find = |wanted| (0..names.len()).find(|&index| field(index) == Some(wanted));
    let is_other = |field: Field| !field.is_about_time() && !matches!(field, Field::Minutes | Field::Title);
    let (start, end) = find(Field::Start).zip(find(Field::End).map(Some)).or(find(Field::Time).map(|at| (at, None)))?;
    let is_other = (0..names.len()).filter_map(field).any(is_other) && !is_named;
    (!is_other).then(|| Columns { period, start, end, has_days: find(Field::Days).is_some() })
}

/// Adds a grid's periods to `bells` if it is such a table. Says whether there is no more in it.
pub(super) fn read(grid: &Grid, bells: &mut Option<Bells>, log: &mut Log) -> bool {
    let found = grid.lines.iter().take(5).enumerate().find_map(|(place, line)| Some((place, columns(grid, line)?)));
    let Some((place, columns)) = found else { return false };
    let (header, rows, language) = (&grid.lines[place], &grid.lines[place + 1..], grid.speech.language());
    let number = |line: &Line| periods::parse(grid.text(line, columns.period), language, false)?.runs().next();
    // The side of a week's grid has periods and their times too, with classes beside them.
    let is_wide = |line: &Line| line.cells.iter().filter(|cell| !cell.trim().is_empty()).count() > 4;
    let names_days = header.cells.iter().filter(|cell| language.day(cell.trim()).is_some()).count() > 1;
    if rows.iter().filter_map(number).count() * 2 <= rows.len() || names_days || rows.iter().any(is_wide) {
        return false;
    }
    let written = |line: &Line| match columns.end {
        Some(end) => {
            hours::one(grid.text(line, columns.start), language).zip(hours::one(grid.text(line, end), language))
        }
        None => hours::span(grid.text(line, columns.start), language),
    };
    let twelve_hour = !rows.iter().filter_map(written).any(|(_, end)| end.full && end.minutes >= 13 * 60);
    let (mut own, mut faults) = (bells.clone().unwrap_or_default(), Vec::new());
    // A row with no number is a break.
    for (line, run) in rows.iter().filter_map(|line| Some((line, number(line)?))) {
        let span = written(line).map(|(start, end)| clock::settle(start, end, twelve_hour));
        if let Err((problem, mend)) = add(&mut own, run, span) {
            let (name, text) = (grid.text(header, columns.period), grid.text(line, columns.period));
            faults.push(Fault::new(&grid.label, problem, mend).at_row(line.number).at_value(name, text));
        }
    }
    if columns.has_days && !faults.is_empty() {
        return false;
    }
    faults.into_iter().for_each(|fault| log.reject_table(fault));
    log.note(format!("{}: it gives the clock times of {}.", grid.label, counted(own.len(), "period")));
    *bells = Some(own);
    !columns.has_days
}

/// A row for several periods, as `1-2`, shares its time among them.
fn add(
    bells: &mut Bells,
    (first, last): (u8, u8),
    span: Option<(Minutes, Minutes)>,
) -> Result<(), (String, &'static str)> {
    let unfit = || ("this period has no start with a later end".to_owned(), "write them like `08:00` and `08:45`");
    let count = Minutes::from(last - first + 1);
    let (start, end) = span.filter(|(start, end)| start + count <= *end).ok_or_else(unfit)?;
    for (period, place) in (first..=last).zip(0..) {
        let own = (start + (end - start) * place / count, start + (end - start) * (place + 1) / count);
        let disagrees = |&(&other, &span): &(&u8, &(Minutes, Minutes))| match other.cmp(&period) {
            std::cmp::Ordering::Less => span.1 > own.0,
            std::cmp::Ordering::Equal => span != own,
            std::cmp::Ordering::Greater => span.0 < own.1,
        };
        if let Some((other, span)) = bells.iter().find(disagrees) {
            let problem = format!("this is {}, and period {other} is {}", Hours(own.0, own.1), Hours(span.0, span.1));
            return Err((problem, "give each period once, in the order of the day, with no overlap"));
        }
        bells.insert(period, own);
    }
    Ok(())
}
