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
mod longest_term;
#[cfg(unix)]
mod mishaps;
mod outputs;
mod papers;
mod people;
mod reading;
#[cfg(unix)]
mod readme;
mod reasons;
#[cfg(unix)]
mod releases;
mod repair;
mod robustness;
mod rooms;
mod rules;
mod saved_forms;
mod scope;
mod search_settings;
mod solve;
#[cfg(unix)]
mod store;
mod support;
mod teams;
mod what_if;
