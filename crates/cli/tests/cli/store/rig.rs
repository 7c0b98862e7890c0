//! A gateway with a small term, and a token for each role.

use std::cell::RefCell;
use std::collections::HashMap;

use serde_json::Value;

use crate::farm::rig::Process;
use crate::support::{Folder, Run};

/// Whose name no answer may hold, but for the registrar: they take only what Mathematics teaches.
pub const MATHEMATICIAN: &str = "Zebedee";
/// They take both lectures.
pub const PHYSICIST: &str = "Quintilla";

pub const SECTIONS: &str = "\
section,course,department,instructor,size,meetings,minutes,days,start,end,room,weeks
MATH 1,MATH 1,Mathematics,Noether,80,1,60,T,13:00,14:00,Hall,
MATH 2,MATH 2,Mathematics,Hilbert,20,1,60,M,14:00,15:00,M1,
PHYS 1,PHYS 1,Physics,Curie,80,1,60,,,,,
PHYS 2,PHYS 2,Physics,Bohr,20,1,60,T,13:00,14:00,P1,
";

/// Only the shared Hall seats the two lectures, and PHYS 1 would like Monday at 13:00.
const TERM: [(&str, &str); 5] = [
    ("term/sections.csv", SECTIONS),
    ("term/rooms.csv", "room,capacity,department\nHall,100,\nM1,30,Mathematics\nP1,30,Physics\n"),
    ("term/patterns.csv", "days,start,end\nM,13:00,14:00\nM,14:00,15:00\nT,13:00,14:00\nW,13:00,14:00\n"),
    ("term/preferences.csv", "section,days,start,end,penalty\nPHYS 1,M,14:00,15:00,9\nPHYS 1,TW,13:00,14:00,5\n"),
    (
        "term/timeweave.toml",
        "[term]\nfirst_date = '2026-08-31'\nlast_date = '2026-12-11'\ntime_zone = 'America/New_York'\n",
    ),
];

pub struct Campus {
    pub server: Process,
    pub url: String,
    pub folder: Folder,
    tokens: RefCell<HashMap<String, String>>,
}

impl Campus {
    /// With the term saved as `fall`, and nothing published.
    pub fn new() -> Self {
        Self::with(&[])
    }

    /// The same, with these files in place of the usual ones.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(&TERM);
        let requests = format!(
            "student,course\n{MATHEMATICIAN},MATH 1\n{MATHEMATICIAN},MATH 2\n{PHYSICIST},MATH 1\n{PHYSICIST},PHYS 1\n"
        );
        folder.write("term/requests.csv", requests);
        files.iter().for_each(|(name, text)| folder.write(name, text));
        let server = start(&folder, "data");
        let campus = Self { url: server.url(), server, folder, tokens: RefCell::default() };
        campus.ok("owner", "term save fall term");
        campus
    }

    /// With the whole term solved and published.
    pub fn published() -> Self {
        let campus = Self::new();
        campus.publish("owner", &campus.solve("owner", ""));
        campus
    }

    /// Kills the gateway outright, and starts another on this data folder.
    pub fn restart(&mut self, data: &str) {
        self.server.kill();
        self.server = start(&self.folder, data);
        self.url = self.server.url();
    }

    /// The token of `owner`, of a role, or of the department of that name. It is made when it is first needed.
    pub fn token(&self, who: &str) -> String {
        if who == "owner" {
            return who.into();
        }
        let mut tokens = self.tokens.borrow_mut();
        let flag = if who.starts_with(char::is_uppercase) { "department" } else { "role" };
        let make =
            || self.ok("owner", &format!("token create the-{who} --{flag} {who}"))["secret"].as_str().unwrap().into();
        tokens.entry(who.into()).or_insert_with(make).clone()
    }

    /// Runs a command, whose words are parted by spaces and have `_` for a space of their own.
    pub fn run(&self, who: &str, command: &str) -> Run {
        let word = |word: &str| if word.contains('.') { word.to_owned() } else { word.replace('_', " ") };
        let mut run = self.folder.command(&[]);
        run.args(command.split_whitespace().map(word)).env("TIMEWEAVE_SERVER", &self.url);
        run.env("TIMEWEAVE_TOKEN", self.token(who)).output().unwrap().into()
    }

    /// The JSON of a command that ends with this status.
    #[track_caller]
    pub fn json(&self, who: &str, command: &str, status: i32) -> Value {
        self.run(who, &format!("{command} --json")).summary(status)
    }

    #[track_caller]
    pub fn ok(&self, who: &str, command: &str) -> Value {
        self.json(who, command, 0)
    }

    /// The draft of a run that places all that it is to place.
    #[track_caller]
    pub fn solve(&self, who: &str, flags: &str) -> String {
        text(&self.ok(who, &format!("term solve fall --iterations 3000 --threads 1 {flags}"))["draft"])
    }

    /// A new draft of the present timetable in which one section has been moved.
    #[track_caller]
    pub fn moved(&self, who: &str, section: &str, flags: &str) -> String {
        let draft = text(&self.ok(who, "timetable copy fall present")["id"]);
        self.ok(who, &format!("timetable move fall {draft} {section} {flags}"));
        draft
    }

    #[track_caller]
    pub fn publish(&self, who: &str, timetable: &str) -> Value {
        self.ok(who, &format!("timetable publish fall {timetable}"))
    }

    /// Each meeting, as in `MATH 1: T 13 Hall`.
    #[track_caller]
    pub fn places(&self, timetable: &str) -> Vec<String> {
        let run = self.run("owner", &format!("timetable show fall {timetable} --json"));
        let place = |meeting: &Value| {
            let (section, time) = (text(&meeting["sections"][0]), &meeting["time"]);
            let Some(day) = time["weekdays"][0].as_u64() else { return format!("{section}: nowhere") };
            let (day, hour) = (&"MTWRFSU"[day as usize - 1..][..1], time["start_minute"].as_u64().unwrap() / 60);
            format!("{section}: {day} {hour} {}", text(&meeting["room"]))
        };
        run.summary(run.status.min(1))["meetings"].as_array().unwrap().iter().map(place).collect()
    }
}

fn start(folder: &Folder, data: &str) -> Process {
    let arguments = ["serve", "--listen", "127.0.0.1:0", "--cores", "1", "--data", data, "--log", "debug"];
    Process::start(folder, folder.command(&arguments).env("TIMEWEAVE_TOKEN", "owner"))
}

#[track_caller]
pub fn text(value: &Value) -> String {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text")).to_owned()
}

/// One field of each item of a list.
#[track_caller]
pub fn each(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| text(&item[field])).collect()
}
