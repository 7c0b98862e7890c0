//! Repairs and alternatives on small random terms, against the checker and against trying every timetable.

mod alternatives;
mod fewest;
mod students;
mod support;
