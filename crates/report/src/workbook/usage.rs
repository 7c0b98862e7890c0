//! The sheets of the use of rooms. Figures are numbers, so that they can be sorted and added.

use rust_xlsxwriter::{Color, ConditionalFormat2ColorScale, Format, Workbook, XlsxError};
use timeweave_model::Clock;

use super::{add_sheet, clipped, finish};
use crate::savings::Savings;
use crate::usage::Usage;
use crate::words::DAY_NAMES;

const HEADINGS: [&str; 10] = [
    "by",
    "name",
    "building",
    "rooms",
    "in use",
    "seats",
    "hours a week",
    "in the fullest week",
    "seat fill",
    "filled hours",
];

pub(super) fn add(book: &mut Workbook, usage: &Usage) -> Result<(), XlsxError> {
    if usage.campus.rooms_in_use == 0 {
        return Ok(());
    }
    let [hours, percent] = ["0.0", "0%"].map(|pattern| Format::new().set_num_format(pattern));
    let (sheet, mut row) = (add_sheet(book, "room use", &HEADINGS)?, 0);
    let mut widths = HEADINGS.map(|heading| heading.len().max(8) + 2);
    for (by, building, it) in usage.rows() {
        row += 1;
        sheet.write_row(row, 0, [by, &it.name, building].map(clipped))?;
        sheet.write_row(row, 3, [Some(it.rooms), Some(it.rooms_in_use), it.seats])?;
        sheet.write_row_with_format(row, 6, [it.hours, it.peak_hours], &hours)?;
        sheet.write_with_format(row, 8, it.seat_fill, &percent)?.write_with_format(row, 9, it.filled_hours, &hours)?;
        (widths[1], widths[2]) = (widths[1].max(it.name.len()), widths[2].max(building.len()));
    }
    finish(sheet, &widths, row)?;

    let clocks: Vec<String> = usage.hours.iter().map(|hour| Clock(hour * 60).to_string()).collect();
    let headings: Vec<&str> = ["rooms in use"].into_iter().chain(clocks.iter().map(String::as_str)).collect();
    let sheet = add_sheet(book, "room peaks", &headings)?.set_column_width(0, 14)?;
    for (row, &day) in (1..).zip(&usage.days) {
        let shares = usage.hours.iter().map(|&hour| usage.campus.share(day, hour));
        sheet.write(row, 0, DAY_NAMES[usize::from(day)])?.write_row_with_format(row, 1, shares, &percent)?;
    }
    let shades =
        ConditionalFormat2ColorScale::new().set_minimum_color(Color::White).set_maximum_color(Color::RGB(0x5B_93_CC));
    let last = usage.days.len() as u32;
    sheet.add_conditional_format(1, 1, last, clocks.len().max(1) as u16, &shades)?;
    sheet.write_column(last + 2, 0, &usage.notes).map(drop)
}

/// The rooms that a plan gives up.
pub(super) fn add_savings(book: &mut Workbook, savings: &Savings) -> Result<(), XlsxError> {
    let headings = ["room", "building", "whole building", "seats", "hours today", "sections that leave"];
    let sheet = add_sheet(book, "rooms to give up", &headings)?;
    for (row, room) in (1..).zip(&savings.rooms_freed) {
        let is_whole = if savings.buildings_to_give_up.contains(&room.building) { "yes" } else { "" };
        sheet.write_row(row, 0, [&room.room, &room.building, is_whole].map(clipped))?;
        sheet.write_row(row, 3, [room.seats.map(f64::from), Some(room.hours), Some(room.sections.into())])?;
    }
    finish(sheet, &[20; 6], savings.rooms_freed.len() as u32).map(drop)
}
