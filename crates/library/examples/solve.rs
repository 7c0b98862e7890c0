//! Reads a term, solves it and writes the result: `cargo run -p timeweave-library --example solve -- INPUT OUT`.

use std::process::ExitCode;
use std::time::Duration;

use timeweave_library::{Error, Input, Options};

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, out] = &arguments[..] else {
        eprintln!("give the input and a folder for the result, such as: examples/campus result");
        return ExitCode::from(2);
    };
    solve(input, out).unwrap_or_else(|error| {
        eprintln!("{error}");
        ExitCode::from(if error.is_in_input() { 2 } else { 3 })
    })
}

fn solve(input: &str, out: &str) -> Result<ExitCode, Error> {
    let solution = Input::read([input])?.solve(&Options::new().time(Duration::from_secs(5)))?;
    solution.write(out)?;
    for meeting in solution.meetings() {
        let time = meeting.time().map_or("unplaced".to_owned(), |time| time.to_string());
        println!("{:16}{time:20}{}", meeting.section(), meeting.room().unwrap_or_default());
    }
    solution.faults().for_each(|fault| println!("{fault}"));
    let verdict = if solution.is_feasible() { "Feasible" } else { "Not feasible" };
    println!("{verdict}. {}", solution.caveats().join(" "));
    Ok(if solution.is_feasible() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
