//! Searches that cooperate in one process.

use crate::farm::terms::endless;
use crate::support::Folder;

/// The cost and the timetable of a feasible run on `term.xml`.
pub fn solve(folder: &Folder, flags: &str) -> (i64, String) {
    let arguments = format!("solve term.xml --out out --json {flags}");
    let cost = folder.run(&arguments.split(' ').collect::<Vec<_>>()).summary(0)["cost"].as_i64().unwrap();
    (cost, folder.read("out/timetable.csv"))
}

#[test]
fn a_team_repeats_exactly_and_independent_searches_keep_to_themselves() {
    let folder = Folder::with(&[("term.xml", &endless())]);
    let team = solve(&folder, "--iterations 200000 --threads 3");
    assert!(team == solve(&folder, "--iterations 200000 --threads 3"));

    // The first independent search is the search that runs alone, so the best of three is never worse.
    let independent = solve(&folder, "--iterations 200000 --threads 3 --independent");
    assert!(independent.0 <= solve(&folder, "--iterations 200000 --threads 1").0);
    assert!(independent != team);
}
