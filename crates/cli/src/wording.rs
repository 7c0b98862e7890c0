//! A gateway's answers in the words and tables of a terminal.

use timeweave_model::{Days, Minutes, counted};
use timeweave_wire::v1;

use crate::terminal;

/// Rows under headings, with each column as wide as it needs. With no rows it is the one line `empty`.
pub fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>, empty: &str) -> Vec<String> {
    let rows: Vec<[String; N]> = [headings.map(str::to_owned)].into_iter().chain(rows).collect();
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells: Vec<String> = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width - cell.chars().count()))
            .collect();
        cells.join("  ").trim_end().to_owned()
    };
    if rows.len() > 1 { rows.iter().map(line).collect() } else { vec![empty.to_owned()] }
}

pub fn who(stamp: &Option<v1::Stamp>) -> String {
    stamp.as_ref().map(|stamp| stamp.who.clone()).unwrap_or_default()
}

pub fn when(stamp: &Option<v1::Stamp>) -> String {
    let time = stamp.as_ref().and_then(|stamp| jiff::Timestamp::from_second(stamp.time?.seconds).ok());
    time.map(|time| time.strftime("%F %R UTC").to_string()).unwrap_or_default()
}

/// `MWF 09:00-09:50`.
pub fn time(time: &v1::Time) -> String {
    let days = time.weekdays.iter().filter_map(|&day| Days::LETTERS.get((day as usize).wrapping_sub(1)));
    let [start, end] = [time.start_minute, time.end_minute].map(|minute| minute as Minutes);
    format!("{} {}", days.collect::<String>(), timeweave_model::periods::Hours(start, end))
}

/// `MWF 09:00-09:50 in Hall`.
pub fn place(when: Option<&v1::Time>, room: &str) -> String {
    match (when.map(time), room) {
        (None, _) => "nowhere".into(),
        (Some(when), "") => when,
        (Some(when), room) => format!("{when} in {room}"),
    }
}

/// `cost 120, 2 unplaced, 1 broken rule`.
pub fn score(score: Option<v1::Score>) -> String {
    let Some(v1::Score { unplaced, violations, cost, .. }) = score else { return String::new() };
    let troubles = [(unplaced, format!("{unplaced} unplaced")), (violations, counted(violations, "broken rule"))];
    let troubles = troubles.into_iter().filter(|(count, _)| *count > 0).map(|(_, text)| text);
    [format!("cost {cost}")].into_iter().chain(troubles).collect::<Vec<_>>().join(", ")
}

/// The figures of some timetables side by side, each under its name.
pub fn figures<const N: usize>(summaries: [(&str, &Option<v1::Summary>); N]) -> Vec<String> {
    let columns = summaries.map(|(name, summary)| {
        let summary = summary.clone().unwrap_or_default();
        [
            name.to_owned(),
            if summary.feasible { "yes" } else { "no" }.to_owned(),
            format!("{} of {}", summary.placed, summary.sections),
            format!("{} of {}", summary.requests_met, summary.requests),
            summary.rooms_used.to_string(),
            summary.cost.to_string(),
        ]
    });
    let line = |(at, what): (usize, &str)| {
        columns.iter().fold(format!("  {what:14}"), |line, column| format!("{line}{:>20}", column[at]))
    };
    ["", "Feasible", "Placed", "Requests met", "Rooms used", "Cost"].into_iter().enumerate().map(line).collect()
}

/// What keeps a timetable from being feasible.
pub fn troubles(whole: &v1::TimetablePart) -> Vec<String> {
    let mut lines = Vec::new();
    terminal::list(&mut lines, "Impossible", whole.impossible.iter().map(|set| &set.message));
    terminal::list(&mut lines, "Broken rules", whole.violations.iter().map(|violation| &violation.message));
    lines
}

/// Two timetables' figures, and what moves between them.
pub fn comparison(before: &str, after: &str, comparison: &v1::TimetableComparison) -> Vec<String> {
    let side = |meeting: &Option<v1::Meeting>| {
        meeting.as_ref().map_or("not in the term".into(), |meeting| place(meeting.time.as_ref(), &meeting.room))
    };
    let rows = comparison.meetings.iter().map(|one| [one.section.clone(), side(&one.before), side(&one.after)]);
    let mut lines = figures([(before, &comparison.before), (after, &comparison.after)]);
    lines.push(String::new());
    lines.extend(table(["section", before, after], rows, "No section differs."));
    if comparison.students > 0 {
        lines.push(format!("\nThe sections of {} differ.", counted(comparison.students, "student")));
    }
    lines
}

/// Two lines for each: where from and where to, and why.
pub fn moves(moves: &[v1::ExplainedMove]) -> Vec<String> {
    let line = |step: &v1::ExplainedMove| {
        let [from, to] = [&step.from, &step.to].map(|place| if place.is_empty() { "nowhere" } else { place.as_str() });
        format!("{}: from {from} to {to}\n    {}", step.sections.join(" / "), step.why)
    };
    moves.iter().map(line).collect()
}

/// What publishing a draft would cost people.
pub fn weight(weight: &v1::DraftWeight) -> Vec<String> {
    let mut lines: Vec<String> = weight.headline.iter().map(|sentence| format!("  {sentence}")).collect();
    let percent = |share: Option<f64>| share.map_or("-".into(), |share| format!("{:.0}%", 100.0 * share));
    let shares = weight.departments.iter().filter(|it| it.published.or(it.drafted).or(it.proposed).is_some());
    let rows: Vec<_> = shares
        .map(|it| [it.department.clone(), percent(it.published), percent(it.drafted), percent(it.proposed)])
        .collect();
    if !rows.is_empty() {
        lines.push(String::new());
        lines.extend(table(["good hours", "published", "own draft", &weight.timetable], rows.into_iter(), ""));
    }
    let lost: Vec<_> =
        weight.lost.iter().map(|it| format!("{}: {}", it.course, counted(it.students, "student"))).collect();
    terminal::list(&mut lines, "Courses lost", lost.iter());
    terminal::list(&mut lines, "Moves", moves(&weight.moves).iter());
    terminal::list(&mut lines, "In the way of publishing", weight.obstacles.iter().map(|obstacle| &obstacle.message));
    lines
}
