//! A term that the first release stored is read again from its files, and must come out as that release read it.
//!
//! Each digest was made by that release. None may ever be changed: a new reading belongs to a later generation.

use std::path::Path;

use timeweave_ingest::{Generation, InputFile, Settings, read_as};

use crate::support::{files_under, repository, shared};

/// FNV-1a of the term as JSON, or `refused`.
fn digest(folder: &Path) -> String {
    let folder = Some(folder.join("term")).filter(|term| term.is_dir()).unwrap_or_else(|| folder.to_owned());
    let files: Vec<InputFile> =
        files_under(&folder).into_iter().map(|(path, bytes)| InputFile::new(path.to_str().unwrap(), bytes)).collect();
    let Ok(reading) = read_as(&files, &Settings::load(&files, &[]).unwrap(), Generation::First) else {
        return "refused".to_owned();
    };
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", serde_json::to_vec(&reading.term).unwrap().into_iter().fold(0xcbf2_9ce4_8422_2325, mix))
}

/// `digests` has a line for each folder under `root`: its digest, and its path.
fn assert_read_as_released(root: &Path, digests: &str) {
    let now = |line: &str| {
        let (_, name) = line.split_once(' ').unwrap();
        format!("{} {name}", digest(&root.join(name)))
    };
    let changed: Vec<String> = digests.lines().map(now).filter(|now| !digests.contains(now)).collect();
    assert!(changed.is_empty(), "these are no longer read as they were:\n{}", changed.join("\n"));
}

#[test]
fn each_case_is_read_as_the_release_read_it() {
    assert_read_as_released(&repository("crates/cli/tests/cases"), include_str!("../cases/first-generation.txt"));
}

#[test]
fn each_real_export_is_read_as_the_release_read_it() {
    let Some(root) = shared("data/registrar") else { return };
    assert_read_as_released(Path::new(&root), include_str!("../cases/first-generation-exports.txt"));
}
