//! What the user reads when a command ends.

use std::io::{self, Write};
use std::process::ExitCode;

use timeweave_model::counted;
use timeweave_report::{Assessment, Item};

use crate::failure::Failure;

/// A terminal shows this many items of a list. The JSON has them all.
const MOST_LISTED: usize = 20;
/// Doubts ask for less than faults do, so fewer are shown.
const MOST_DOUBTS: usize = 8;

/// Prints the summary, and gives the exit status that goes with it.
pub fn conclude(summary: &Assessment, json: bool) -> Result<ExitCode, Failure> {
    if json {
        print(&summary.file()?.bytes)?;
    } else {
        say(&describe(summary))?;
    }
    Ok(if summary.feasible { ExitCode::SUCCESS } else { ExitCode::from(1) })
}

/// Prints why a command failed, and gives the exit status that goes with it.
pub fn fail(failure: Failure) -> ExitCode {
    match &failure {
        Failure::Input(faults) => faults.0.iter().for_each(|fault| warn(&format!("error: {fault}"))),
        _ => warn(&format!("error: {failure}")),
    }
    failure.status()
}

/// Prints a value on standard output as JSON.
pub fn json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(json_text(value)?.as_bytes())
}

pub fn json_text(value: &impl serde::Serialize) -> Result<String, Failure> {
    Ok(serde_json::to_string_pretty(value).map_err(|error| Failure::Run(error.to_string()))? + "\n")
}

/// Prints lines on standard output.
pub fn say(lines: &[String]) -> Result<(), Failure> {
    print(lines_text(lines).as_bytes())
}

pub fn lines_text(lines: &[String]) -> String {
    lines.iter().map(|line| harmless(line) + "\n").collect()
}

/// Prints a line on standard error.
pub fn warn(line: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}", harmless(line));
}

/// Prints bytes on standard output. A reader that has left, as `head` does, has all that it wants.
pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    match deliver(bytes) {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(timeweave_library::Error::writing("standard output", source).into())
        }
        _ => Ok(()),
    }
}

/// Prints bytes on standard output, and fails if nobody is there to read them.
pub fn deliver(bytes: &[u8]) -> io::Result<()> {
    io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
}

/// Names come from users' files, and must not steer the terminal.
fn harmless(line: &str) -> String {
    line.replace(|letter: char| letter.is_control() && letter != '\n', " ")
}

fn describe(summary: &Assessment) -> Vec<String> {
    let mut lines = summary.notes.clone();
    lines.push(String::new());
    let verdict = match (summary.feasible, summary.optimal) {
        (true, true) => "Feasible, and no timetable costs less",
        (true, false) => "Feasible",
        (false, _) => "Not feasible",
    };
    lines.push([&[format!("{verdict} ({:.1} s).", summary.seconds)], &summary.caveats[..]].concat().join(" "));
    let needing = summary.placed + summary.unplaced.len();
    let timeless = match summary.needing_no_time.len() {
        0 => String::new(),
        count => format!(", and {count} that need no time"),
    };
    lines.push(format!(
        "  Placed    {} of {needing} sections in {} rooms{timeless}",
        summary.placed, summary.rooms_used
    ));
    if !summary.waiting.is_empty() {
        lines.push(format!("  Waiting   {} sections outside the scope have no place yet", summary.waiting.len()));
    }
    lines.extend(summary.room_fit.map(|fit| format!("  Room fit  {:.1}% of seats used", 100.0 * fit)));
    if summary.requests > 0 {
        let others = match summary.requests_met_by_alternative {
            0 => String::new(),
            count => format!(", {count} of them by an alternative"),
        };
        lines.push(format!("  Requests  {} of {} met{others}", summary.requests_met, summary.requests));
    }
    if summary.changed > 0 {
        lines.push(format!("  Changed   {} sections", summary.changed));
    }
    let parts = summary.shown_costs().parts().filter(|(_, cost)| *cost > 0);
    let parts: Vec<String> = parts.map(|(part, cost)| format!("{part} {cost}")).collect();
    let parts = if parts.is_empty() { String::new() } else { format!(" ({})", parts.join(", ")) };
    lines.push(format!("  Cost      {}{parts}", summary.cost));
    if summary.feasible && !summary.optimal && summary.lower_bound > 0 {
        let gap = 100.0 * (summary.cost - summary.lower_bound) as f64 / summary.cost as f64;
        lines.push(format!("  Bound     {}, so at most {gap:.1}% can still be saved", summary.lower_bound));
    }
    lines.extend(summary.people.lines());
    list_troubles(&mut lines, summary);
    lines
}

pub fn list_troubles(lines: &mut Vec<String>, summary: &Assessment) {
    list(lines, "Unplaced", summary.unplaced.iter());
    list(lines, "Impossible", summary.impossible.iter().map(|set| &set.message));
    if summary.worklist.is_empty() {
        // An older server sends no worklist.
        list(lines, "Broken rules", summary.violations.iter().map(|violation| &violation.message));
    }
    list_findings(lines, &summary.worklist);
}

/// The faults, the weightiest doubts, and how many more there are of each kind.
fn list_findings(lines: &mut Vec<String>, items: &[Item]) {
    let faults: Vec<String> = items.iter().filter(|item| item.is_fault()).map(Item::message).collect();
    list(lines, "Broken rules", faults.iter());
    let doubts: Vec<&Item> = items.iter().filter(|item| item.is_doubt()).collect();
    if !doubts.is_empty() {
        lines.push(format!("\nDoubts ({}), which move nothing:", doubts.len()));
        lines.extend(doubts.iter().take(MOST_DOUBTS).map(|item| format!("  {}", item.message())));
        let rest = doubts.get(MOST_DOUBTS..).unwrap_or_default().chunk_by(|a, b| a.sign == b.sign);
        lines.extend(rest.map(|alike| format!("  and {} more: {}", alike.len(), alike[0].sign)));
    }
    if let count @ 1.. = items.iter().filter(|item| item.is_at_rest()).count() {
        lines.push(format!("\nAt rest, by a verdict of `fine`: {}.", counted(count, "finding")));
    }
}

pub fn list<'a>(lines: &mut Vec<String>, title: &str, items: impl ExactSizeIterator<Item = &'a String>) {
    let count = items.len();
    if count > 0 {
        lines.push(format!("\n{title} ({count}):"));
        lines.extend(items.take(MOST_LISTED).map(|item| format!("  {item}")));
    }
    if count > MOST_LISTED {
        lines.push(format!("  and {} more; --json lists them all", count - MOST_LISTED));
    }
}
