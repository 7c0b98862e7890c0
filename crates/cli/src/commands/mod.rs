//! One module for each command.

pub mod alternatives;
pub mod backup;
pub mod bench;
pub mod check;
pub mod completions;
pub mod convert;
pub mod day;
pub mod events;
pub mod free_rooms;
pub mod generate;
pub mod init;
pub mod roll;
pub mod rooms;
pub mod serve;
pub mod solve;
pub mod term;
pub mod timetable;
pub mod token;
pub mod what_if;
