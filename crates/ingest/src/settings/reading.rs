//! `[reading]` and `[files]`: the user's word on everything that would otherwise be guessed.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::spelling::dates::DateOrder;
use crate::spelling::days::Thursday;

/// How to read the tables. What is not set is worked out from them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ReadingSettings {
    /// The term to read from a file that has several.
    pub term: Option<String>,
    /// Whether a doubtful cell is an error rather than a warning.
    pub strict: Option<bool>,
    /// How Thursday is written.
    pub thursday: Option<Thursday>,
    /// Whether the month or the day comes first in a date.
    pub dates: Option<DateOrder>,
    /// Whether `1:30` with no AM or PM is in the afternoon.
    pub twelve_hour: Option<bool>,
    /// Whether a comma stands between instructors rather than within a name.
    pub commas_part_instructors: Option<bool>,
    /// More names that stand for no instructor. A name may end in `*`.
    #[serde(deserialize_with = "super::list")]
    pub no_instructor: Vec<String>,
    /// More names that stand for no room. A name may end in `*`.
    #[serde(deserialize_with = "super::list")]
    pub no_room: Vec<String>,
    /// Names that are rooms, whatever they look like. A name may end in `*`.
    #[serde(deserialize_with = "super::list")]
    pub real_rooms: Vec<String>,
    /// Whether a meeting with a time and no room is to be given one.
    pub fill_rooms: Option<bool>,
    /// Whether sections that meet together with no word of it are taken as cross-listed.
    pub infer_cross_lists: Option<bool>,
    /// Whether sections keep to the rooms that their subject uses, and labs to their own.
    pub keep_to_usual_rooms: Option<bool>,
    /// The weeks of each part-of-term code, such as `1-7`.
    pub sessions: BTreeMap<String, String>,
}

/// How to read one file or sheet.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FileSettings {
    /// The plain name of the table that it is, or `ignore`.
    pub table: Option<String>,
    /// The row that names the columns.
    pub header_row: Option<u32>,
    /// The encoding of a text file, such as `windows-1252`.
    pub encoding: Option<String>,
    /// What stands between the cells of a text file.
    pub separator: Option<char>,
    /// The meaning of a column, or `ignore`, by its header or as `#3` by its place.
    pub columns: BTreeMap<String, String>,
}
