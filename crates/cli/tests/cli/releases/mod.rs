//! What each release left in `tests/releases`, which later code must still open and honour.

mod database;
mod descriptors;
mod generations;
mod settings;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use serde_json::Value;

/// The folder of each release. With `TIMEWEAVE_SAVE_FIXTURES` set, this one's files are first made again.
static RELEASES: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    let all = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases");
    let this = all.join(env!("CARGO_PKG_VERSION"));
    assert!(this.is_dir(), "{} is missing; docs/architecture.md says how to make it", this.display());
    if std::env::var_os("TIMEWEAVE_SAVE_FIXTURES").is_some() {
        [database::save, descriptors::save, settings::save].iter().for_each(|save| save(&this));
    }
    all.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
});

fn write_json(path: PathBuf, value: &Value) {
    std::fs::write(path, serde_json::to_string_pretty(value).unwrap() + "\n").unwrap();
}

fn read_json(path: PathBuf) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// Asserts that `now` says all that `then` did. Its objects may have gained keys.
fn assert_keeps(then: &Value, now: &Value, place: &str) {
    match (then, now) {
        (Value::Object(then), _) => {
            then.iter().for_each(|(key, value)| assert_keeps(value, &now[key], &format!("{place}/{key}")));
        }
        (Value::Array(then), Value::Array(now)) if then.len() == now.len() => {
            then.iter().zip(now).for_each(|(then, now)| assert_keeps(then, now, place));
        }
        _ => assert_eq!(then, now, "{place}"),
    }
}
