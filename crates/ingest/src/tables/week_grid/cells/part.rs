//! The pieces that the text of a cell is cut into.

use std::ops::Range;

use super::Role;

/// What stands before a part. A closing bracket or a wide gap is no more than a space.
pub(super) const LINE: char = '\n';
pub(super) const SPACE: char = ' ';

#[derive(Clone, Debug)]
pub(super) struct Part {
    /// Without its label, if it has one.
    pub range: Range<usize>,
    pub before: char,
    /// What it shows itself to be.
    pub sign: Option<Role>,
    pub is_labelled: bool,
}

impl Part {
    /// Whether it is known not to name the class.
    pub fn is_detail(&self) -> bool {
        self.sign.is_some_and(|role| role != Role::Course)
    }
}

/// A stretch of a cell: a line, or all that is said of one class.
#[derive(Clone)]
pub(super) struct Chunk {
    pub range: Range<usize>,
    pub parts: Vec<Part>,
    /// Whether a stated pattern gave the parts.
    pub is_stated: bool,
}
