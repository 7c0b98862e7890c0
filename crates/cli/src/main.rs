//! The `timeweave` command. Files, signals and the terminal are handled here and nowhere else.

mod commands;
mod failure;
mod input;
mod terminal;

use std::process::ExitCode;
use std::time::Instant;

use clap::{Parser, Subcommand};

/// University timetabling: a time and a room for every section, and sections for every student.
#[derive(Parser)]
#[command(name = "timeweave", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Score a timetable and list what it breaks
    Check(commands::check::Arguments),
    /// Write a small filled-in term to start from
    Init(commands::init::Arguments),
    /// Write a made-up campus of any size
    Generate(commands::generate::Arguments),
}

fn main() -> ExitCode {
    let started = Instant::now();
    let result = match Arguments::parse().command {
        Command::Check(arguments) => commands::check::run(&arguments, started),
        Command::Init(arguments) => commands::init::run(&arguments),
        Command::Generate(arguments) => commands::generate::run(&arguments),
    };
    result.unwrap_or_else(|failure| failure.report())
}
