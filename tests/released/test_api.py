"""The check of the API finds each kind of break, and lets items move to another crate."""

import tempfile
import unittest
from pathlib import Path

from api import breaks
from history import TARGET
from rustdoc import Json, describe

RELEASED = """
pub type Cost = i64;
#[derive(Clone)] pub struct Room { pub seats: u32 }
pub struct Limit { pub most: u32 }
pub struct Slot { pub start: u16 }
pub struct Shared(std::sync::Arc<u8>);
pub enum Format { Tables, Itc(u8) }
pub enum Role { Viewer }
pub struct View<'term>(&'term str);
pub trait Team { fn pass(&mut self, rounds: u32); }
impl Room { pub fn fits(&self, size: u32) -> bool { size <= self.seats } }
impl<'term> View<'term> {
    pub fn new(name: &'term str) -> Self { Self(name) }
    pub fn name(&self) -> &'term str { self.0 }
    pub fn cost(&self) -> Cost { 0 }
}
impl From<u32> for Room { fn from(seats: u32) -> Self { Self { seats } } }
pub fn largest<T: Iterator<Item = Room>>(mut rooms: T) -> Option<Room> { rooms.next() }
pub fn count() -> usize { 0 }
pub mod limits { pub const MOST: u32 = 9; }
"""

# None of these matters to a program.
HARMLESS = {
    "pub fn fits(&self, size: u32) -> bool { size": "pub const fn fits(&self, needed: u32) -> bool { needed",
    "-> Self { Self(name) }": "-> View<'term> { Self(name) }",
    "    pub fn cost(&self) -> Cost { 0 }": "} impl View<'_> { pub fn cost(&self) -> i64 { 0 } pub fn more() {}",
    "<T: Iterator<Item = Room>>(mut rooms: T) -> Option<Room>": (
        "<I>(mut rooms: I) -> Option<Room> where I: Iterator<Item = Room>"
    ),
    "pub fn count()": "pub struct New; #[doc(hidden)] pub fn count()",
}

# Each edit, and what the check must then say.
BREAKS = [
    ("pub most: u32", "pub most: u32, pub least: u32", r"constructible_struct_adds_field(?s:.*)Limit\.least"),
    ("pub start: u16", "pub start: u16, #[doc(hidden)] pub end: u16", r"Slot\.end"),
    ("Tables, ", "Tables, Exams, ", r"enum_variant_added(?s:.*)Format:+Exams"),
    ("{ Viewer }", "{ Viewer, #[doc(hidden)] Owner }", r"Role:+Owner"),
    ("pub fn count() -> usize { 0 }", "", r"function_missing(?s:.*)front::count"),
    ("std::sync::Arc", "std::rc::Rc", r"Shared is no longer Send"),
    ("size: u32) -> bool { size <=", "size: u8) -> bool { u32::from(size) <=", r"Room::fits\n.*u32.*\n.*u8"),
    ("-> Option<Room> { rooms.next() }", "-> Room { rooms.next().unwrap() }", r"front::largest\n.*Option"),
    ("Itc(u8)", "Itc(u16)", r"Format::Itc\n.*u8\n.*u16"),
    ("Cost = i64", "Cost = i32", r"View::cost\n.*i64\n.*i32"),
    ("name(&self) -> &'term str", "name(&self) -> &str", r"View::name\n"),
    ("rounds: u32", "rounds: u64", r"Team::pass\n.*u32.*\n.*u64"),
    ("MOST: u32", "MOST: usize", r"limits::MOST\n.*u32\n.*usize"),
    ("impl From<u32> for Room { fn from(", "impl Room { pub fn of(", r"From<u32> for front::Room\n.*\n.*gone"),
]

MOVED = "pub use back::{Cost, Format, Limit, Role, Room, Shared, Slot, Team, View, limits}; pub use back::*;"


def edited(source: str, edits: dict[str, str]) -> str:
    for old, new in edits.items():
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    return source


class ApiCheck(unittest.TestCase):
    def setUp(self) -> None:
        TARGET.mkdir(exist_ok=True)
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(dir=TARGET)))
        self.released = self.workspace(front=RELEASED, back="")

    def workspace(self, **sources: str) -> Json:
        """Describes the crate `front`, which depends on the crate `back`."""
        (self.folder / "Cargo.toml").write_text('[workspace]\nresolver = "3"\nmembers = ["front", "back"]\n')
        for name, source in sources.items():
            (self.folder / name / "src").mkdir(parents=True, exist_ok=True)
            (self.folder / name / "src/lib.rs").write_text("#![allow(dead_code)]\n" + source)
            manifest = f'[package]\nname = "{name}"\nversion = "0.1.0"\nedition = "2024"\n'
            manifest += '[dependencies]\nback.path = "../back"\n' if name == "front" else ""
            (self.folder / name / "Cargo.toml").write_text(manifest)
        return describe(self.folder)

    def test_items_may_move_to_another_crate_and_be_spelled_anew(self) -> None:
        today = self.workspace(front=MOVED, back=edited(RELEASED, HARMLESS))
        self.assertEqual(breaks(self.released, today, self.folder), [])

    def test_each_break_is_found_in_an_item_that_has_moved(self) -> None:
        today = self.workspace(front=MOVED, back=edited(RELEASED, {old: new for old, new, _ in BREAKS}))
        said = "\n".join(breaks(self.released, today, self.folder))
        for old, _, message in BREAKS:
            with self.subTest(old):
                self.assertRegex(said, message)

    def test_a_change_of_type_alone_fails(self) -> None:
        today = self.workspace(front=edited(RELEASED, {"pub most: u32": "pub most: u64"}), back="")
        self.assertEqual(breaks(self.released, today, self.folder), ["field front::Limit::most\n  was u32\n  is  u64"])
