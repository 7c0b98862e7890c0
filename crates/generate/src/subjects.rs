//! Departments, and the subjects that they are named for.

use std::ops::Range;

use crate::Campus;

/// A code, and what the subject's labs need if it has any. Neighbours share a building and students.
const SUBJECTS: [(&str, Option<&str>); 24] = [
    ("BIOL", Some("microscopes")),
    ("MATH", None),
    ("ECON", None),
    ("CS", Some("computers")),
    ("CHEM", Some("fume hood")),
    ("PHYS", Some("benches")),
    ("HIST", None),
    ("ENGL", None),
    ("PSYC", Some("computers")),
    ("SOC", None),
    ("POLS", None),
    ("PHIL", None),
    ("ME", Some("benches")),
    ("EE", Some("benches")),
    ("STAT", Some("computers")),
    ("ACCT", None),
    ("SPAN", None),
    ("FREN", None),
    ("ART", Some("easels")),
    ("MUS", None),
    ("GEOL", Some("microscopes")),
    ("ANTH", None),
    ("NURS", Some("beds")),
    ("EDUC", None),
];

const DEPARTMENTS_IN_A_BUILDING: usize = 2;

pub(crate) struct Department {
    pub code: String,
    pub lab_feature: Option<&'static str>,
    pub building: usize,
    pub instructors: Vec<usize>,
    /// Its courses, from the introduction up.
    pub courses: Range<usize>,
}

impl Campus {
    pub(crate) fn add_department(&mut self) -> usize {
        let position = self.departments.len();
        let (subject, lab_feature) = SUBJECTS[position % SUBJECTS.len()];
        let code = match position / SUBJECTS.len() {
            0 => subject.to_owned(),
            round => format!("{subject}{}", round + 1),
        };
        let building = position / DEPARTMENTS_IN_A_BUILDING;
        if building == self.buildings.len() {
            self.add_building();
        }
        self.departments.push(Department { code, lab_feature, building, instructors: Vec::new(), courses: 0..0 });
        position
    }
}
