//! A few cells as they were read, for a person to check.

use timeweave_model::periods::Hours;

use super::Drawing;
use super::meetings::Meeting;
use super::picture::on_one_line;
use crate::grid::Grid;
use crate::spelling::day_names;

/// What is shown of each.
pub(in crate::tables) const HEADERS: [&str; 9] =
    ["cell", "text", "days", "time", "course", "instructor", "room", "group", "weeks"];

impl Drawing {
    /// So many meetings from all over some sheets, each with its row and its texts under [`HEADERS`].
    pub fn sample(&self, is_wanted: impl Fn(&Grid) -> bool, count: usize) -> Vec<(u32, Vec<String>)> {
        let first =
            |meeting: &Meeting| meeting.showings.iter().position(|it| is_wanted(&self.pictures[it.picture].grid));
        let own: Vec<(&Meeting, usize)> = self.meetings.iter().filter_map(|it| Some((it, first(it)?))).collect();
        let texts = |&(meeting, place): &(&Meeting, usize)| {
            let (showing, class) = (meeting.showings[place], &meeting.class);
            let picture = &self.pictures[showing.picture];
            let entry = &picture.layout.entries[showing.entry];
            let texts = [
                picture.cell(entry.cells[0]),
                on_one_line(&entry.text[picture.found[showing.entry][showing.class].0.clone()]),
                day_names::plain(meeting.days),
                Hours(meeting.span.0, meeting.span.1).to_string(),
                class.course.clone(),
                class.instructors.join("; "),
                meeting.rooms.join("; "),
                class.groups.iter().cloned().collect::<Vec<_>>().join("; "),
                super::lists::weeks(meeting.weeks),
            ];
            (entry.cells[0].top, texts.to_vec())
        };
        own.iter().step_by(own.len().div_ceil(count).max(1)).map(texts).collect()
    }

    /// The pattern of a sheet, whether the settings state it, and how many meetings it shows.
    pub fn outline(&self, label: &str) -> (&str, bool, usize) {
        let place = self.pictures.iter().position(|it| it.grid.label == label);
        let shown = self.meetings.iter().filter(|meeting| meeting.showings.iter().any(|it| Some(it.picture) == place));
        let own = place.map(|place| &self.pictures[place]);
        (own.map_or("", |it| it.pattern.trim()), own.is_some_and(|it| it.is_pattern_stated), shown.count())
    }
}
