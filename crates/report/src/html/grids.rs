//! The week grids. A large term has tens of thousands of blocks, so each is written in as few bytes as will do.

use std::collections::BTreeMap;
use std::ops::Range;

use maud::{Markup, html};
use rustc_hash::FxHashMap;
use timeweave_model::periods::{self, Hours};
use timeweave_model::{MeetingId, Minutes};

use super::{Part, hours_of, number};
use crate::content::Content;
use crate::grid::ordered_days;
use crate::words::DAY_NAMES;
use crate::{Block, Owner, WeekGrid};

/// With more lanes than this the blocks are too narrow to read, and the week is shown as a table.
const MOST_LANES: u32 = 2;
/// With more grids of one kind than this, each starts folded, so that the page opens at once.
const MOST_OPEN: usize = 40;
/// The blocks of one kind of grid that the page holds. The workbook has the rest.
const MOST_BLOCKS: usize = 25_000;

/// The positions that blocks take. Few are distinct, so each becomes a class that also shows the time.
#[derive(Default)]
pub(super) struct Shapes(FxHashMap<(Minutes, Minutes, u32, u32), usize>);

impl Shapes {
    fn class(&mut self, block: &Block) -> usize {
        let next = self.0.len();
        *self.0.entry((block.start, block.end, block.lane, block.lanes)).or_insert(next)
    }

    pub fn css(&self) -> String {
        let mut shapes: Vec<_> = self.0.iter().map(|(shape, class)| (class, *shape)).collect();
        shapes.sort_unstable();
        let rule = |(class, (start, end, lane, lanes))| {
            let span = Hours(start, end).to_string();
            format!(".s{class}{{--start:{start};--end:{end};--lane:{lane};--lanes:{lanes};--span:'{span}'}}")
        };
        shapes.into_iter().map(rule).collect()
    }
}

pub(super) fn part(content: &Content, owner: Owner, grids: &[WeekGrid], shapes: &mut Shapes) -> Part {
    let mut blocks = 0;
    let fits = |grid: &&WeekGrid| {
        blocks += grid.blocks.len();
        blocks <= MOST_BLOCKS
    };
    let shown: Vec<&WeekGrid> = grids.iter().take_while(fits).collect();
    let open = grids.len() <= MOST_OPEN && blocks <= MOST_BLOCKS / 10;
    let painter = Painter { content, owner, days: ordered_days(&content.outcome.timetable) };
    let body = html! {
        @if !open { p.quiet.hint { "Choose a name to see its week. The weeks that are open are printed." } }
        div.weeks { @for grid in &shown {
            @let crowded = grid.blocks.iter().any(|block| block.lanes > MOST_LANES);
            details.wide[grid.blocks.iter().any(|block| block.lanes > 1)] open[open] {
                summary { (grid.name) }
                @if crowded { (painter.table(grid)) } @else { (painter.drawing(grid, shapes)) }
            }
        } }
        @if shown.len() < grids.len() { p { (number(grids.len() - shown.len())) " more are in timetable.xlsx." } }
    };
    Part::new(format!("By {}", owner.name()), body)
}

struct Painter<'a> {
    content: &'a Content<'a>,
    owner: Owner,
    days: Vec<u8>,
}

impl Painter<'_> {
    fn drawing(&self, grid: &WeekGrid, shapes: &mut Shapes) -> Markup {
        let parts = self.content.parts(self.owner, grid);
        let is_in_periods = self.content.term.is_in_periods();
        let usual = if is_in_periods { (periods::start(1), periods::end(6)) } else { (540, 960) };
        let Range { start, end } = hours_of(grid.blocks.iter().map(|block| (block.start, block.end)).chain([usual]));
        html! {
            div.week.periods[is_in_periods] style={ "--from:" (start) ";--to:" (end) } {
                // The style sheet numbers these.
                ol { @for _ in start..end { li {} } }
                @for &day in &self.days {
                    div title=(DAY_NAMES[usize::from(day)][..3]) {
                        @for block in grid.blocks.iter().filter(|block| block.day == day) {
                            p.{ "s" (shapes.class(block)) }.part[self.is_part(block.meeting)] { (self.words(block.meeting, &parts)) }
                        }
                    }
                }
            }
        }
    }

    fn table(&self, grid: &WeekGrid) -> Markup {
        let parts = self.content.parts(self.owner, grid);
        html! {
            table.crowded {
                thead { tr { th {} @for &day in &self.days { th { (DAY_NAMES[usize::from(day)][..3]) } } } }
                @for ((start, end), meetings) in grid.spans() {
                    tr {
                        th { (Hours(start, end)) }
                        @for &day in &self.days { td { @for &meeting in &meetings[usize::from(day)] {
                            @if self.is_part(meeting) { p.part { (self.words(meeting, &parts)) } } @else { p { (self.words(meeting, &parts)) } }
                        } } }
                    }
                }
            }
        }
    }

    fn is_part(&self, meeting: MeetingId) -> bool {
        self.content.labels[meeting].weeks.is_some()
    }

    fn words(&self, meeting: MeetingId, parts: &BTreeMap<MeetingId, String>) -> Markup {
        let label = &self.content.labels[meeting];
        html! {
            b { (label.name) }
            @if let Some(parts) = parts.get(&meeting) { " " i { (parts) } }
            @for (position, detail) in label.details(self.owner).enumerate() { @if position > 0 { "," } " " (detail) }
        }
    }
}
