//! Edits of a term that has been read.

mod as_tables;
mod forms;
mod timetables;

use serde_json::Value;
use timeweave_ingest::{Edit, Edited, InputFile, Reading, Settings};

const SECTIONS: &str = "section,course,component,parent,department,instructor,size,meetings,minutes,features,room_type,days,start,end,room,fixed,cross_list
BIO 101-1,BIO 101,lecture,,BIO,Ash,40,3,50,,,MWF,09:00,09:50,Elm 1,,
BIO 101-L1,BIO 101,lab,BIO 101-1,BIO,Birch,20,1,110,sink,lab,T,14:00,15:50,Lab 1,,
BIO 101-L2,BIO 101,lab,BIO 101-1,BIO,Birch,20,1,110,sink,lab,R,14:00,15:50,Lab 1,,
MAT 110-1,MAT 110,lecture,,MAT,Cedar,25,3,50,,,MWF,10:00,10:50,Elm 2,,
MAT 120-1,MAT 120,lecture,,MAT,Cedar,25,3,50,,,MWF,11:00,11:50,Elm 2,,
MAT 250-1,MAT 250,lecture,,MAT,Ash,10,3,50,,,MWF,11:00,11:50,Elm 1,,stats
BIO 250-1,BIO 250,lecture,,BIO,Ash,10,3,50,,,MWF,11:00,11:50,Elm 1,,stats
";

/// A term with everything that the reader derives rules and prices from.
pub const TABLES: [(&str, &str); 8] = [
    ("sections.csv", SECTIONS),
    ("rooms.csv", "room,capacity,type,features,department\nElm 1,60,,,\nElm 2,30,,,MAT\nLab 1,24,lab,sink,BIO\n"),
    (
        "patterns.csv",
        "days,start,end\nMWF,09:00,09:50\nMWF,10:00,10:50\nMWF,11:00,11:50\nT,14:00,15:50\nW,14:00,15:50\nR,14:00,15:50\n",
    ),
    ("instructors.csv", "instructor,wants\nCedar,back to back\nAsh,same days\n"),
    (
        "rules.csv",
        "rule,sections,instructor,course,strength,value\nmax days,,Birch,,5,2\nnot overlap,,,MAT 110;MAT 120,required,\n",
    ),
    (
        "preferences.csv",
        "course,instructor,days,start,end,penalty\nMAT 110,,MWF,09:00,10:00,400\n,Ash,MWF,10:00,11:00,3\n",
    ),
    ("unavailable.csv", "instructor,room,days,start,end\nCedar,,T,08:00,12:00\n"),
    (
        "requests.csv",
        "student,course,section\nS1,BIO 101,BIO 101-1\nS1,BIO 101,BIO 101-L1\nS1,MAT 110,\nS2,MAT 120,\nS2,MAT 250,\n",
    ),
];

pub fn read(files: &[(&str, impl AsRef<str>)]) -> Reading {
    let files: Vec<_> = files.iter().map(|(name, text)| InputFile::new(*name, text.as_ref())).collect();
    timeweave_ingest::read(&files, &Settings::default()).unwrap()
}

fn parse(edits: Value) -> Vec<Edit> {
    serde_json::from_value(edits).unwrap()
}

fn edited(edits: Value) -> Edited {
    read(&TABLES).edited(&Settings::default(), &parse(edits))
}
