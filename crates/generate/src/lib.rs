//! Made-up terms as tables: a [`Campus`] of any size, and the [`template`] to start from. Nothing here touches the
//! disk.
//!
//! A campus is built around a timetable. Each section is given a free time, room and instructor as it is made, and
//! each student asks only for courses that they could then attend. So all can be placed and every request met.

mod courses;
mod people;
mod rng;
mod rooms;
mod subjects;
mod tables;
pub mod template;
mod week;

use courses::{Course, Section};
use people::{Instructor, Student};
use rng::Rng;
use rooms::Room;
use subjects::Department;

/// The most sections that a campus can have.
pub const MOST_SECTIONS: u32 = 100_000;

/// How the `timeweave.toml` of a made-up campus starts.
pub const MARK: &str = "# Made up by `timeweave generate";

/// A made-up campus. It depends on nothing but its size and seed.
#[derive(Default)]
pub struct Campus {
    seed: u64,
    departments: Vec<Department>,
    buildings: Vec<rooms::Building>,
    rooms: Vec<Room>,
    instructors: Vec<Instructor>,
    courses: Vec<Course>,
    sections: Vec<Section>,
    groups: Vec<Student>,
    students: Vec<Student>,
}

impl Campus {
    /// A campus of exactly this many sections, made in linear time.
    pub fn new(sections: u32, seed: u64) -> Self {
        let (mut campus, mut rng) = (Self { seed, ..Self::default() }, Rng::new(seed));
        let usual = (sections / 24).clamp(15, 90);
        let mut left = sections;
        while left > 0 {
            let size = usual * rng.between(70, 130) / 100;
            // What would be too few for a department of their own join this one.
            let size = if left < size + usual / 2 { left } else { size };
            let department = campus.add_department();
            campus.add_courses(department, size as usize, &mut rng);
            left -= size;
        }
        for department in 0..campus.departments.len() {
            campus.add_groups(department, &mut rng);
        }
        for department in 0..campus.departments.len() {
            campus.add_students(department, &mut rng);
        }
        campus
    }
}
