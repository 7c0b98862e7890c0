//! Files in and files out. The crates below this one touch no disk.

pub mod input;
mod marked;
pub mod output;
pub mod staging;
