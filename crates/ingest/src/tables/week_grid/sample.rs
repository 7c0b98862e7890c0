//! A few cells as they were read, for a person to check.

use timeweave_model::periods::Hours;

use super::Drawing;
use super::meetings::Meeting;
use super::picture::on_one_line;
use crate::spelling::day_names;

/// What is shown of each.
pub(in crate::tables) const HEADERS: [&str; 9] =
    ["cell", "text", "days", "time", "course", "instructor", "room", "group", "weeks"];

impl Drawing {
    /// So many meetings from all over a file, each with its row and its texts under [`HEADERS`].
    pub fn sample(&self, file: &str, count: usize) -> Vec<(u32, Vec<String>)> {
        let own: Vec<&Meeting> =
            self.meetings.iter().filter(|it| self.pictures[it.showings[0].picture].grid.file == file).collect();
        let texts = |meeting: &&Meeting| {
            let (showing, class) = (meeting.showings[0], &meeting.class);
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

    /// The pattern of its first sheet, whether the settings state it, and how many meetings there are.
    pub fn outline(&self) -> (&str, bool, usize) {
        let first = self.pictures.first();
        (first.map_or("", |it| it.pattern.trim()), first.is_some_and(|it| it.is_pattern_stated), self.meetings.len())
    }
}
