//! The `timeweave` command, run as its users run it. One test binary keeps linking short.

mod calendars;
mod cs340;
#[cfg(unix)]
mod farm;
mod generate;
mod itc_check;
mod outputs;
mod solve;
mod support;
