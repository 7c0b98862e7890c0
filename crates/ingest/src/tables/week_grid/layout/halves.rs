//! Slots that some classes fill and others share, one in each half.

use rustc_hash::FxHashSet;

use super::super::cells;
use super::blocks::Block;
use super::canvas::Canvas;

/// What the halves of a slot stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in super::super) enum Halves {
    /// Odd weeks, and then even weeks.
    Weeks,
    Hours,
    Together,
}

impl Halves {
    pub fn named(name: &str) -> Option<Self> {
        [("weeks", Self::Weeks), ("hours", Self::Hours), ("together", Self::Together)]
            .into_iter()
            .find_map(|(known, halves)| (known == name).then_some(halves))
    }
}

/// The first row of the second half of some rows, if they can be halved.
pub(super) fn middle(top: u32, bottom: u32) -> Option<u32> {
    (bottom - top + 1).is_multiple_of(2).then(|| top + (bottom - top).div_ceil(2))
}

/// The first class in a second half, if other classes show by filling their slots that this is meant, or the sheet does.
pub(super) fn first(canvas: &Canvas, blocks: &[Block]) -> Option<usize> {
    let (text, language) = (|id: usize| canvas.tiles[id].text, canvas.language);
    let (mut whole, mut lower, mut others) = (0, Vec::new(), FxHashSet::default());
    for block in blocks.iter().filter(|block| block.inner.is_none()) {
        for (slot, lane) in block.slots.iter().flat_map(|slot| block.lanes.iter().map(move |lane| (slot, lane))) {
            let Some(middle) = middle(slot.top, slot.bottom) else { continue };
            let [upper, under] = [slot.top, middle].map(|row| canvas.at(row, lane.left));
            others.extend(upper.map(text));
            let is_class =
                |&id: &usize| !cells::is_detail(text(id), language) && cells::no_class(text(id), language).is_none();
            match under.filter(is_class) {
                Some(id) if upper == under => whole += usize::from(canvas.tiles[id].area.bottom >= slot.bottom),
                Some(id) => lower.push((id, upper.is_none())),
                None => {}
            }
        }
    }
    let stands_alone =
        |&(id, is_alone): &(usize, bool)| is_alone || others.contains(text(id)) || cells::is_rich(text(id), language);
    let classes: Vec<usize> = lower.iter().filter(|it| stands_alone(it)).map(|it| it.0).collect();
    let is_custom = || {
        blocks.iter().all(|it| it.slots.iter().all(|slot| slot.is_closed))
            && likely(canvas, blocks) == Some(Halves::Weeks)
    };
    classes.first().copied().filter(|_| (whole > 0 || is_custom()) && classes.len() * 2 > lower.len())
}

/// What the sheet suggests that they stand for.
pub(super) fn likely(canvas: &Canvas, blocks: &[Block]) -> Option<Halves> {
    let tells_of_weeks = canvas.tiles.iter().any(|tile| tile.heading.weeks.is_some() && !tile.heading.numbers_week);
    // The numerator and the denominator are a custom wherever timetables are kept in Cyrillic.
    let is_cyrillic =
        |text: &str| text.contains(|letter| ('а'..='я').contains(&letter) || ('А'..='Я').contains(&letter));
    if blocks.iter().any(|block| block.header.weeks.is_some()) {
        Some(Halves::Hours)
    } else if tells_of_weeks || canvas.tiles.iter().any(|tile| tile.heading.days.is_some() && is_cyrillic(tile.text)) {
        Some(Halves::Weeks)
    } else {
        None
    }
}
