//! A sheet that is a grid of the week, and how one is told from a list.

use std::collections::BTreeMap;
use std::ops::Range;

use jiff::civil::Date;
use rustc_hash::FxHashSet;
use timeweave_model::periods;

use super::cells::{self, Found, Role};
use super::heads::Span;
use super::layout::{self, Halves, Layout, Spot, Stated};
use super::{heads, words};
use crate::grid::xlsx::cell_name;
use crate::grid::{Area, Grid, Line};
use crate::spelling::language::Language;
use crate::spelling::squash;
use crate::tables::field::{Field, Kind};
use crate::{Fault, Settings};

/// What the setting `table` calls one.
pub(in crate::tables) const GRID: &str = "grid";
/// The header of a list is looked for in this many rows.
const HEADER_ROWS: usize = 12;

#[derive(Clone, Debug)]
pub(in crate::tables) struct Picture {
    pub grid: Grid,
    pub(super) layout: Layout,
    /// Whether the settings say that it is one.
    pub(super) is_stated: bool,
    /// The room, group or teacher of each block, from its title or the name of the sheet.
    pub(super) names: Vec<String>,
    /// What those are, and what the headings along the side are.
    pub(super) titled: Option<Role>,
    pub(super) side: Option<Role>,
    /// The seats that the headings give for rooms.
    pub(super) seats: BTreeMap<String, u32>,
    /// The first and last dates of the term, where the grids have a place for each week.
    pub(super) dates: Option<(Date, Date)>,
    /// What was found in each entry.
    pub(super) found: Vec<Vec<(Range<usize>, Found)>>,
    pub(super) pattern: String,
    pub(super) is_pattern_stated: bool,
    pub(super) is_by_line: bool,
}

impl Picture {
    /// The sheet as a grid of the week, or back again if it is none.
    pub fn of(grid: Grid, settings: &Settings) -> Result<Self, Box<Grid>> {
        let own = settings.of_file(&grid.file, grid.sheet.as_deref());
        let is_stated = own.table.as_deref() == Some(GRID);
        let is_named = |kind: &Kind| {
            *kind != Kind::Sections
                && kind.name() == squash(grid.name())
                && !matches!(kind, Kind::Rooms | Kind::Groups | Kind::Instructors)
        };
        let is_other = own.table.is_some() || !own.columns.is_empty() || Kind::ALL.iter().any(is_named);
        let language = grid.speech.language();
        if !is_stated && (is_other || grid.lines.iter().take(HEADER_ROWS).any(|line| heads_list(&grid, line, language)))
        {
            return Err(grid.into());
        }
        let halves = settings.later_of_file(&grid.file, grid.sheet.as_deref(), "halves").and_then(Halves::named);
        let layout = layout::of(&grid, Stated { twelve_hour: settings.reading.twelve_hour, halves });
        let Some(mut layout) = layout.filter(|layout| is_stated || holds_classes(layout, language)) else {
            return Err(grid.into());
        };
        layout.spots.iter_mut().for_each(|spot| spot.span = spot.span.and_then(|span| on_clock(span, &grid)));
        let (names, seats, found, pattern) = Default::default();
        let (titled, side, dates) = (None, None, None);
        Ok(Self {
            grid,
            layout,
            is_stated,
            names,
            titled,
            side,
            seats,
            dates,
            found,
            pattern,
            is_pattern_stated: false,
            is_by_line: false,
        })
    }

    pub(super) fn language(&self) -> &Language {
        self.grid.speech.language()
    }

    pub(super) fn setting<'a>(&self, settings: &'a Settings, key: &str) -> Option<&'a str> {
        settings.later_of_file(&self.grid.file, self.grid.sheet.as_deref(), key)
    }

    /// The texts of its entries, but for breaks and the like.
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        let texts = self.layout.entries.iter().map(|entry| entry.text.as_str());
        texts.filter(|text| cells::no_class(text, self.language()).is_none())
    }

    /// The room, group or teacher that the headings of a spot name.
    pub(super) fn named<'a>(&'a self, spot: &'a Spot, role: Role) -> Option<&'a str> {
        let headings = [(self.side, &spot.side), (self.titled, &self.names[spot.block])];
        headings.into_iter().find(|(own, name)| *own == Some(role) && !name.is_empty()).map(|(_, name)| name.as_str())
    }

    /// Such as `Year 1!B2`.
    pub(super) fn cell(&self, area: Area) -> String {
        let cell = cell_name((area.top, area.left as usize));
        self.grid
            .sheet
            .as_ref()
            .filter(|_| self.grid.label != self.grid.file)
            .map_or(cell.clone(), |sheet| format!("{}!{cell}", sheet.trim()))
    }

    pub(super) fn fault(&self, area: Area, text: &str, problem: impl Into<String>, mend: impl Into<String>) -> Fault {
        Fault::new(&self.grid.label, problem, mend).at_row(area.top).at_value(area.column_name(), on_one_line(text))
    }

    /// Where its settings go, for a message.
    pub(super) fn key(&self) -> String {
        format!("[files.\"{}\"]", self.grid.file)
    }
}

/// Periods by the `periods` table, if there is one. It may lack them.
pub(super) fn on_clock(span: Span, grid: &Grid) -> Option<Span> {
    match (&grid.speech.bells, periods::of(span.0).zip(periods::of(span.1))) {
        (Some(bells), Some((first, last))) => Some((bells.get(&first)?.0, bells.get(&last)?.1)),
        _ => Some(span),
    }
}

pub(super) fn on_one_line(text: &str) -> String {
    let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" / ")
}

/// The number of lines that most texts have.
pub(super) fn usual_lines<'a>(texts: impl Iterator<Item = &'a str>) -> usize {
    let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
    texts.for_each(|text| *counts.entry(text.lines().count()).or_default() += 1);
    let all: usize = counts.values().sum();
    counts.into_iter().find(|(_, count)| count * 3 > all * 2).map_or(0, |(lines, _)| lines)
}

/// Whether a row is the header of a list: it has one column for the course, and another for when that meets.
fn heads_list(grid: &Grid, line: &Line, language: &Language) -> bool {
    let cells = || (0..line.cells.len()).map(|place| grid.text(line, place)).filter(|text| !text.is_empty());
    if cells().nth(2).is_none() {
        return false;
    }
    let fields: Vec<Option<Field>> = cells().take(60).map(|text| words::column(text, language)).collect();
    let names_class = |field: &Option<Field>| {
        matches!(field, Some(Field::Course | Field::Subject | Field::Title | Field::Section | Field::SectionId))
    };
    let Some(course) = fields.iter().position(names_class) else { return false };
    let is_calendar = |text: &&str| {
        heads::of(text, language).days.is_some()
            || matches!(heads::of(text, language).hours, Some(heads::Hours::Span(..)))
    };
    // A grid may have a legend to its right, its groups under `Section`, or `Subject` under each day or group.
    let is_legend = cells().take(course).filter(is_calendar).count() >= 3;
    let is_corner = fields[course] == Some(Field::Section)
        && !fields[course + 1..].iter().any(names_class)
        && cells().filter(is_calendar).count() >= 3;
    let repeats = cells().filter(|text| Some(*text) == cells().nth(course)).count() > 1;
    let is_span = |text: &&str| matches!(heads::of(text, language).hours, Some(heads::Hours::Span(..)));
    cells().filter(is_span).count() < 2
        && !is_legend
        && !is_corner
        && !repeats
        && fields.iter().flatten().any(|field| field.is_about_time() || *field == Field::Period)
}

/// Whether the cells name classes, as against marks or words for who is free.
fn holds_classes(layout: &Layout, language: &Language) -> bool {
    let texts =
        layout.entries.iter().map(|entry| entry.text.as_str()).filter(|text| cells::no_class(text, language).is_none());
    let texts: Vec<&str> = texts.collect();
    let is_class = |text: &&&str| cells::is_wordy(text, language) && !cells::is_detail(text, language);
    let is_yes_or_no = texts.len() >= 8
        && texts.iter().collect::<FxHashSet<_>>().len() <= 2
        && !texts.iter().any(|text| text.contains(char::is_numeric) || cells::is_rich(text, language));
    texts.iter().filter(is_class).count() * 2 >= texts.len() && !is_yes_or_no
}
