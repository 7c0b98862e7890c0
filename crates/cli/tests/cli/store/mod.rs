//! The store behind a real gateway, used through the commands and the API.

mod calendars;
mod changes;
mod deletion;
mod drafts;
mod durability;
mod effects;
mod later_calls;
mod loads;
mod publishing;
pub mod rig;
mod roles;
mod room_plans;
mod rosters;
mod students;
mod tables;
mod turns;
mod versions;
mod year;
