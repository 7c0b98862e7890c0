//! A term's settings and a server's.

use std::path::Path;

use serde_json::{Value, json};
use timeweave_gateway::AfterEvents;
use timeweave_ingest::{InputFile, Settings};
use timeweave_model::Timetable;

use super::{RELEASES, assert_keeps, read_json, write_json};
use crate::support::files_under;

/// The settings as they are read, and what they make of the term.
fn meaning(release: &Path) -> Value {
    let files = files_under(&release.join("term")).into_iter();
    let files: Vec<_> = files.map(|(path, bytes)| InputFile::new(path.to_str().unwrap(), bytes)).collect();
    let settings = Settings::load(&files, &[]).unwrap();
    let term = timeweave_ingest::read(&files, &settings).unwrap().term;
    let place = |it: &timeweave_model::Placement| {
        let (weeks, room) = (it.time.weeks.iter().map(|week| week + 1), it.room.map(|room| &term.rooms[room].name));
        format!("{} in {room:?}, weeks {:?}", it.time, weeks.collect::<Vec<_>>())
    };
    json!({
        "settings": settings,
        "calendar": term.calendar,
        "weights": term.weights,
        "points": term.points,
        "sections": term.sections.iter().map(|section| format!("{} of {}", section.name, section.size)).collect::<Vec<_>>(),
        "instructors": term.instructors.iter().map(|instructor| &instructor.name).collect::<Vec<_>>(),
        "places": Timetable::present(&term).placements.iter().flatten().map(place).collect::<Vec<_>>(),
    })
}

pub fn save(release: &Path) {
    write_json(release.join("term.json"), &meaning(release));
}

#[test]
fn a_terms_settings_mean_what_they_meant() {
    for release in RELEASES.iter() {
        assert_keeps(&read_json(release.join("term.json")), &meaning(release), &release.display().to_string());
    }
}

#[test]
fn a_servers_settings_mean_what_they_meant() {
    for release in RELEASES.iter() {
        // An unknown key is an error, so each key is still known.
        let it = timeweave_gateway::Settings::load(Some(&release.join("serve.toml")), &[]).unwrap();
        let lengths = [it.lease, it.keep_runs, it.keep_artifacts, it.event_settle, it.event_repair_time];
        assert_eq!(lengths.map(|length| length.as_secs()), [9, 7 * 24 * 3600, 7200, 20, 60]);
        assert_eq!((it.max_upload_mb, it.max_runs.get(), it.max_events_per_minute.get()), (64, 20, 5000));
        assert_eq!((it.after_events, it.event_max_changes, it.nats_replicas), (AfterEvents::Publish, Some(4), 3));
        assert_eq!((it.listen.unwrap(), it.hosts), ("127.0.0.1:7500".into(), vec!["timetable.example".to_owned()]));
    }
}
