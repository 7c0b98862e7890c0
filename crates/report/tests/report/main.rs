//! What the files say about timetables that are placed by hand.

mod advice;
mod changes;
mod grids;
mod random;
mod support;
