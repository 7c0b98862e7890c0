//! The XML of the International Timetabling Competition 2019.

mod distribution;
mod problem;
mod solution;
mod times;
mod xml;

pub(crate) use problem::read_problem;
pub(crate) use solution::read_solution;
