//! People's weeks as they are read.

use timeweave_model::counted;

use super::{KINDS, PeoplesWeeks, PersonWeek, WeekFigures};

/// How many of the worst off of each kind a sentence names.
const NAMED: usize = 2;

/// A heading, and the figure under it.
pub(crate) type Column = (&'static str, fn(&WeekFigures) -> String);

/// A terminal shows the first four.
pub(crate) const COLUMNS: [Column; 6] = [
    ("idle a week", |it| hours(it.idle_hours_mean)),
    ("at worst", |it| hours(it.idle_hours_worst)),
    ("days without lunch", |it| format!("{} of {}", it.days_without_lunch, it.days)),
    ("longest run", |it| length(it.longest_run_minutes.into())),
    ("days of one class", |it| it.single_class_days.to_string()),
    ("days starting before 9", |it| it.early_days.to_string()),
];

/// `2.5 h`.
fn hours(hours: f64) -> String {
    format!("{hours:.1} h")
}

/// `3 h 50 min`.
pub(crate) fn length(minutes: u32) -> String {
    match (minutes / 60, minutes % 60) {
        (hours, 0) => format!("{hours} h"),
        (0, minutes) => format!("{minutes} min"),
        (hours, minutes) => format!("{hours} h {minutes} min"),
    }
}

impl PersonWeek {
    /// What is wrong with it: `2 days without lunch, 3.5 h idle`.
    pub fn troubles(&self) -> String {
        let troubles = [
            (self.days_without_lunch > 0).then(|| format!("{} without lunch", counted(self.days_without_lunch, "day"))),
            self.has_long_run().then(|| format!("a run of {}", length(self.longest_run_minutes.into()))),
            (self.idle_minutes > 0).then(|| format!("{} idle", length(self.idle_minutes))),
        ];
        troubles.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

impl PeoplesWeeks {
    /// Each kind that there is, with its figures and those from before.
    pub fn kinds(&self) -> impl Iterator<Item = (&'static str, &WeekFigures, Option<&WeekFigures>)> {
        KINDS.into_iter().filter_map(|kind| Some((kind, self.weeks.get(kind)?, self.weeks_before.get(kind))))
    }

    /// The headings and a row for each kind, with one for before under it. It is empty if nobody has a week.
    pub fn table(&self) -> Vec<Vec<String>> {
        let row = |name: String, cell: &dyn Fn(&Column) -> String| {
            [name].into_iter().chain(COLUMNS.iter().map(cell)).collect()
        };
        let mut rows =
            Vec::from_iter((!self.weeks.is_empty()).then(|| row(String::new(), &|column| column.0.to_owned())));
        for (kind, now, before) in self.kinds() {
            rows.push(row(format!("{kind} ({})", now.people), &|column| column.1(now)));
            rows.extend(before.map(|before| row("  before".to_owned(), &|column| column.1(before))));
        }
        rows
    }

    /// A sentence for each kind in which someone has a bad week, and any advice.
    pub fn worst_off(&self) -> Vec<String> {
        let of = |kind: &str| {
            let worst = self.worst_weeks.get(kind).filter(|worst| !worst.is_empty())?.iter().take(NAMED);
            let worst: Vec<String> = worst.map(|week| format!("{} ({})", week.name, week.troubles())).collect();
            Some(format!("Worst-off {kind}: {}.", worst.join("; ")))
        };
        KINDS.into_iter().filter_map(of).chain(self.weeks_advice.clone()).collect()
    }

    /// Both, for a terminal.
    pub fn lines(&self) -> Vec<String> {
        let line = |row: Vec<String>| {
            let name =
                if row[0].is_empty() { "\nPeople's weeks:       ".to_owned() } else { format!("  {:20}", row[0]) };
            row[1..].iter().zip([12, 10, 20, 13]).fold(name, |line, (cell, width)| format!("{line}{cell:>width$}"))
        };
        self.table().into_iter().map(line).chain(self.worst_off().iter().map(|worst| format!("  {worst}"))).collect()
    }
}
