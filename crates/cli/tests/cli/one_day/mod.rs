//! Single dates: exceptions, bookings, closures that end, and free rooms.

mod calendars;
mod checks;
mod closures;
mod free_rooms;
mod reading;
mod stored;

use serde_json::Value;

use crate::support::{Folder, Run};

/// Sam takes ALG and CHEM. HALF ends on Friday the 25th.
const SECTIONS: &str = "\
section,course,instructor,size,days,start,end,room,weeks
ALG,ALG,Noether,30,MW,09:00,10:00,Elm,
BIO,BIO,Darwin,50,MW,10:00,11:00,Hall,
CHEM,CHEM,Curie,20,MW,11:00,12:00,Oak,
DRAW,DRAW,Kahlo,20,T,09:00,10:00,Elm,
HALF,HALF,Euler,10,W,14:00,15:00,Oak,1-2
";

/// Four weeks from Monday the 14th. Monday the 28th is a holiday, and Tuesday the 29th follows a Monday.
const TERM: [(&str, &str); 5] = [
    ("term/sections.csv", SECTIONS),
    ("term/rooms.csv", "room,capacity\nElm,30\nOak,40\nHall,60\nDen,10\n"),
    ("term/requests.csv", "student,course\nSam,ALG\nSam,CHEM\n"),
    (
        "term/patterns.csv",
        "days,start,end\nMW,09:00,10:00\nMW,10:00,11:00\nMW,11:00,12:00\nT,09:00,10:00\nW,14:00,15:00\n",
    ),
    (
        "term/timeweave.toml",
        "[term]\nfirst_date = '2026-09-14'\nlast_date = '2026-10-09'\ntime_zone = 'America/New_York'\n\
         holidays = ['2026-09-28']\nday_swaps = { '2026-09-29' = 'M' }\n",
    ),
];

const EXCEPTIONS: &str = "section,date,cancelled,new_date,start,end,room,instructor\n";
const BOOKINGS: &str = "booking,room,date,start,end\n";

/// The term with these rows, each of which may be none.
fn term(exceptions: &str, bookings: &str) -> Folder {
    let folder = Folder::with(&TERM);
    folder.write("term/exceptions.csv", format!("{EXCEPTIONS}{exceptions}"));
    folder.write("term/bookings.csv", format!("{BOOKINGS}{bookings}"));
    folder
}

fn run(folder: &Folder, command: &str) -> Run {
    folder.run(&command.split(' ').collect::<Vec<_>>())
}

#[track_caller]
fn solve(folder: &Folder, flags: &str, status: i32) -> Value {
    run(folder, format!("solve term --out out --iterations 3000 --threads 1 --json {flags}").trim_end()).summary(status)
}

fn violations(summary: &Value) -> Vec<String> {
    crate::store::rig::each(&summary["violations"], "message")
}
