//! The `timeweave` command, run as its users run it. One test binary keeps linking short.

mod alternatives;
mod calendars;
mod cs340;
mod edits;
mod enrolment_files;
mod exports;
mod fairness;
#[cfg(unix)]
mod farm;
mod fuzz;
mod generate;
mod itc_check;
mod limits;
mod outputs;
mod papers;
mod reading;
mod reasons;
mod repair;
mod robustness;
mod rooms;
mod rules;
mod scope;
mod search_settings;
mod solve;
#[cfg(unix)]
mod store;
mod support;
mod what_if;
