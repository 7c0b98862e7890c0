//! Searches that cooperate in one process.

use crate::farm::terms::{campuses, endless};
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

#[test]
fn a_team_shares_out_a_term_that_falls_into_parts_and_beats_independent_searches() {
    let folder = Folder::with(&[("term.xml", &campuses(2, 800, 1))]);
    let (team, _) = solve(&folder, "--iterations 1100000 --threads 2");
    let (independent, _) = solve(&folder, "--iterations 1100000 --threads 2 --independent");
    assert!(team < independent, "{team} in a team, {independent} without");
}
