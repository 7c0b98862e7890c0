//! A student system in plain terms: who is in what, and what it tells of each change.

use fastrand::Rng;
use jiff::Timestamp;
use serde_json::{Value, json};

use crate::enrolment_files::ONE_ROSTER;

/// No two of them meet at one time, and each seats everyone.
pub const TERM: [(&str, &str); 3] = [
    (
        "sections.csv",
        "section,course,component,parent,size,days,start,end,room
A-1,A,lecture,,40,M,09:00,09:50,Hall\nA-2,A,lecture,,40,M,10:00,10:50,Hall\nA-3,A,lecture,,40,M,11:00,11:50,Hall
B-1,B,lecture,,40,T,09:00,09:50,Hall
C-1,C,lecture,,40,W,09:00,09:50,Hall\nC-L1,C,lab,C-1,40,R,09:00,09:50,Hall\nC-L2,C,lab,C-1,40,R,10:00,10:50,Hall\n",
    ),
    ("rooms.csv", "room,capacity\nHall,40\n"),
    ("requests.csv", "student,course,section\nU1,A,A-2\nG1,B,B-1\n"),
];
/// The ways to take each course. The term has `D-1` only once an event has opened it.
const COURSES: [&[&[&str]]; 4] =
    [&[&["A-1"], &["A-2"], &["A-3"]], &[&["B-1"]], &[&["C-1", "C-L1"], &["C-1", "C-L2"]], &[&["D-1"]]];
/// The graduates' changes are also exported as deltas.
const STUDENTS: [&str; 7] = ["U1", "U2", "U3", "U4", "U5", "G1", "G2"];

#[derive(Clone, Copy)]
pub struct Record {
    student: &'static str,
    section: &'static str,
    is_active: bool,
    modified: Timestamp,
}

impl Record {
    pub fn is_in_deltas(&self) -> bool {
        self.student.starts_with('G')
    }
}

pub struct Registry {
    /// A record's id is its place here.
    records: Vec<Record>,
    last_delta: Timestamp,
    /// How many events each of the two sources has made.
    made: [u32; 2],
}

impl Registry {
    pub fn new() -> Self {
        let record = |(student, section)| Record { student, section, is_active: true, modified: Timestamp::now() };
        let records = [("U1", "A-2"), ("G1", "B-1")].map(record).into();
        Self { records, last_delta: Timestamp::MIN, made: [0, 0] }
    }

    /// Each student with each of their sections, in order.
    pub fn rosters(&self) -> Vec<String> {
        let active = self.records.iter().filter(|record| record.is_active);
        let mut rosters: Vec<_> = active.map(|record| format!("{} {}", record.student, record.section)).collect();
        rosters.sort();
        rosters
    }

    /// A student takes a course up, takes it another way, or leaves it. Gives each enrolment that begins or ends.
    pub fn change(&mut self, dice: &mut Rng) -> Vec<Record> {
        let (student, ways) = (dice.choice(STUDENTS).unwrap(), dice.choice(COURSES).unwrap());
        let mut wanted = if dice.u8(..3) == 0 { Vec::new() } else { dice.choice(ways).unwrap().to_vec() };
        let (modified, mut changes, mut ended) = (Timestamp::now(), Vec::new(), None);
        for (id, record) in self.records.iter_mut().enumerate() {
            if record.is_active && record.student == student && ways.iter().any(|way| way.contains(&record.section)) {
                if !wanted.contains(&record.section) {
                    *record = Record { is_active: false, modified, ..*record };
                    changes.push(*record);
                    ended = Some(id);
                }
                wanted.retain(|&section| section != record.section);
            }
        }
        for section in wanted {
            changes.push(Record { student, section, is_active: true, modified });
            // Some systems move the record, and some make another.
            match ended.take().filter(|_| dice.bool()) {
                Some(id) => self.records[id] = changes[changes.len() - 1],
                None => self.records.push(changes[changes.len() - 1]),
            }
        }
        changes
    }

    /// Each source counts for itself: one in high numbers, and one in hexadecimal.
    pub fn event(&mut self, source: usize, change: Record, is_dated: bool) -> Value {
        self.made[source] += 1;
        let (number, kind) = (self.made[source], if change.is_active { "added" } else { "dropped" });
        let (source, sequence) =
            [("sis", json!(9990 + number)), ("portal", json!(format!("{number:04x}")))][source].clone();
        json!({
            "specversion": "1.0", "source": source, "id": number, "sequence": sequence,
            "time": is_dated.then_some(change.modified), "type": format!("timeweave.v1.enrolment.{kind}"),
            "data": {"student": change.student, "section": change.section},
        })
    }

    /// OneRoster's `enrollments.csv` in bulk, and its `classes.csv`.
    pub fn snapshot(&self) -> Vec<(&'static str, String)> {
        let active = self.records.iter().enumerate().filter(|(_, record)| record.is_active);
        let rows: String = active.map(|(id, record)| row(id, ",", record)).collect();
        let sections = COURSES.into_iter().flatten().copied().flatten();
        let classes: String = sections.map(|section| format!("class {section},{section}\n")).collect();
        let manifest = "propertyName,value\nfile.enrollments,bulk\n".to_owned();
        let classes = format!("sourcedId,classCode\n{classes}");
        vec![("enrollments.csv", format!("{ONE_ROSTER}{rows}")), ("classes.csv", classes), ("manifest.csv", manifest)]
    }

    /// The graduates' records that have changed since the last delta, with no `classes.csv`.
    pub fn delta(&mut self) -> Vec<(&'static str, String)> {
        let since = std::mem::replace(&mut self.last_delta, Timestamp::now());
        let changed = self.records.iter().enumerate().filter(|(_, one)| one.is_in_deltas() && one.modified > since);
        let state = |one: &Record| format!("{},{}", if one.is_active { "active" } else { "tobedeleted" }, one.modified);
        let rows: String = changed.map(|(id, record)| row(id, &state(record), record)).collect();
        vec![("enrollments.csv", format!("{ONE_ROSTER}{rows}"))]
    }
}

fn row(id: usize, state: &str, Record { student, section, .. }: &Record) -> String {
    format!("e{id},{state},class {section},school,{student},student,,,\n")
}
