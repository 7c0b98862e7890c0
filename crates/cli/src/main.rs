//! The `timeweave` command. Files, signals and the terminal are handled here and nowhere else.

mod commands;
mod duration;
mod failure;
mod input;
mod output;
mod progress;
mod remote;
mod session;
mod terminal;
mod wording;

use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, Parser, Subcommand};

/// University timetabling: a time and a room for every section, and sections for every student.
#[derive(Parser)]
#[command(name = "timeweave", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Give each section a time and a room, and each student their sections
    Solve(commands::solve::Arguments),
    /// Score a timetable and list what it breaks
    Check(commands::check::Arguments),
    /// Suppose a closed room, a new section or a larger class, and compare the repair with the present timetable
    WhatIf(commands::what_if::Arguments),
    /// List the other places of one section, or preview and make a move
    Alternatives(commands::alternatives::Arguments),
    /// Find the fewest rooms that hold the sections: a packing bound, or a plan that can be acted on
    Rooms(commands::rooms::Arguments),
    /// Write the same term for new dates, and list what needs a decision
    Roll(commands::roll::Arguments),
    /// List the rooms that are free for some hours of a date
    FreeRooms(commands::free_rooms::Arguments),
    /// Write a small filled-in term to start from
    Init(commands::init::Arguments),
    /// Write any term as one workbook of plain tables
    Convert(commands::convert::Arguments),
    /// Write a made-up campus of any size
    Generate(commands::generate::Arguments),
    /// Run the services: all in one process, or some as part of a farm
    Serve(commands::serve::Arguments),
    /// Keep terms on a gateway: save, edit, solve, compare and restore them
    Term(Box<commands::term::Arguments>),
    /// Work on a stored term's drafts, and publish them
    Timetable(commands::timetable::Arguments),
    /// Cancel or change one meeting of a stored term, or book a room
    Day(commands::day::Arguments),
    /// Send enrolment events and files to a gateway, and look after those that it sets aside
    Events(commands::events::Arguments),
    /// Make, list and revoke a gateway's tokens
    Token(commands::token::Arguments),
    /// Copy a running gateway's whole store to a file
    Backup(commands::backup::Arguments),
    /// Solve a folder of problems with several seeds, and print cost, speed and memory
    Bench(commands::bench::Arguments),
    /// Print a script that completes commands and flags in a shell
    Completions(commands::completions::Arguments),
}

fn main() -> ExitCode {
    let started = Instant::now();
    let result = match Arguments::parse().command {
        Command::Solve(arguments) => commands::solve::run(&arguments, started),
        Command::Serve(arguments) => commands::serve::run(&arguments),
        Command::Term(arguments) => commands::term::run(*arguments, started),
        Command::Timetable(arguments) => commands::timetable::run(arguments, started),
        Command::Day(arguments) => commands::day::run(arguments),
        Command::FreeRooms(arguments) => commands::free_rooms::run(&arguments),
        Command::Events(arguments) => commands::events::run(arguments),
        Command::Token(arguments) => commands::token::run(arguments),
        Command::Backup(arguments) => commands::backup::run(arguments),
        Command::Bench(arguments) => commands::bench::run(&arguments),
        Command::Check(arguments) => commands::check::run(&arguments, started),
        Command::WhatIf(arguments) => commands::what_if::run(&arguments, started),
        Command::Alternatives(arguments) => commands::alternatives::run(&arguments, started),
        Command::Rooms(arguments) => commands::rooms::run(&arguments, started),
        Command::Roll(arguments) => commands::roll::run(arguments),
        Command::Init(arguments) => commands::init::run(&arguments),
        Command::Convert(arguments) => commands::convert::run(&arguments),
        Command::Generate(arguments) => commands::generate::run(&arguments),
        Command::Completions(arguments) => commands::completions::run(&arguments, Arguments::command()),
    };
    result.unwrap_or_else(terminal::fail)
}
