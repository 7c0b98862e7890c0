//! The `timeweave` command, run as its users run it. One test binary keeps linking short.

mod advice;
mod alternatives;
mod calendars;
mod closures;
mod convert;
mod cs340;
mod ctt;
mod doubts;
mod edits;
mod enrolment_files;
mod export_cases;
mod exports;
mod fairness;
#[cfg(unix)]
mod farm;
mod first_generation;
mod fuzz;
mod generate;
mod halls;
mod hand_typed;
mod headline;
mod hidden_clashes;
mod itc_check;
mod languages;
mod limits;
mod loads;
mod longest_term;
#[cfg(unix)]
mod mishaps;
mod misreads;
mod one_day;
mod other_systems;
mod outputs;
mod own_workbook;
mod papers;
mod people;
mod people_rules;
mod periods;
mod read_back;
mod reading;
mod reading_cases;
#[cfg(unix)]
mod readme;
mod reasons;
#[cfg(unix)]
mod releases;
mod repair;
mod requests;
mod robustness;
mod roll;
mod room_plans;
mod room_use;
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
mod understanding;
mod week_grids;
mod weeks;
mod what_if;
mod write_back;
