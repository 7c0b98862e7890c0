//! `solve` and `bench` on ITC 2019 files.

use crate::itc_check::PROBLEM;
use crate::support::{Folder, shared};

const SOLVE: [&str; 7] = ["solve", "p.xml", "--out", "out", "--iterations", "20000", "--json"];

#[test]
fn the_written_solution_is_the_cheapest_and_has_the_reported_cost() {
    let folder = Folder::with(&[("p.xml", PROBLEM)]);
    let solved = folder.run(&SOLVE).summary(0);
    // Wednesday costs one point of time, and avoids both the rule and the student's walk.
    assert_eq!(solved["cost"], 13);
    assert_eq!(folder.run(&["check", "p.xml", "--timetable", "out/solution.xml", "--json"]).summary(0)["cost"], 13);
    assert_eq!(serde_json::from_str::<serde_json::Value>(&folder.read("out/summary.json")).unwrap(), solved);
}

#[test]
fn with_no_feasible_timetable_one_class_is_left_out_and_the_status_is_1() {
    let problem = PROBLEM.replace(r#""DifferentDays" penalty="6""#, r#""Overlap" required="true""#);
    for strategy in ["tuned", "classic", "greedy"] {
        let summary =
            Folder::with(&[("p.xml", &problem)]).run(&[&SOLVE[..], &["--strategy", strategy]].concat()).summary(1);
        assert_eq!((&summary["placed"], &summary["violations"]), (&1.into(), &serde_json::json!([])), "{strategy}");
    }
}

#[test]
fn a_student_with_no_seat_makes_the_timetable_infeasible() {
    let problem = PROBLEM.replace(r#"id="b" limit="1""#, r#"id="b" limit="0""#);
    let summary = Folder::with(&[("p.xml", &problem)]).run(&SOLVE).summary(1);
    assert_eq!((&summary["placed"], &summary["violations"][0]["rule"]), (&2.into(), &"enrolment".into()));
}

#[test]
fn a_term_with_nothing_left_to_find_does_not_use_its_hour() {
    Folder::with(&[("p.xml", PROBLEM)]).run(&["solve", "p.xml", "--out", "out", "--time", "1h", "--json"]).summary(0);
}

#[test]
fn the_input_folder_is_refused_as_the_output() {
    Folder::with(&[("term/p.xml", PROBLEM)])
        .run(&["solve", "term", "--out", "term/."])
        .refuses(&["is the input folder"]);
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = Folder::with(&[("solution.xml", PROBLEM)]);
    folder.run(&["solve", "solution.xml", "--out", ".", "--iterations", "10"]).refuses(&["would replace an input"]);
    assert_eq!(folder.read("solution.xml"), PROBLEM);
}

#[cfg(unix)]
#[test]
fn an_interrupt_writes_the_best_so_far() {
    let folder = Folder::with(&[("p.xml", PROBLEM)]);
    // The classic strategy never stops by itself above the bound, and the rule keeps the cost above it.
    let two_ways = PROBLEM.replace(r#"weeks="10" penalty="1""#, r#"weeks="10" penalty="9""#);
    folder.write("p.xml", two_ways);
    let arguments = ["solve", "p.xml", "--out", "out", "--time", "1h", "--strategy", "classic"];
    let mut child = folder.command(&arguments).stdout(std::process::Stdio::null()).spawn().unwrap();
    while !folder.path("out").exists() && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    folder.run(&["check", "p.xml", "--timetable", "out/solution.xml", "--json"]).summary(0);
}

#[test]
fn the_benchmark_scores_a_peer_beside_us() {
    let folder = Folder::with(&[("set/p.xml", PROBLEM), ("set/results.csv", "instance,best_known\np,10\n")]);
    folder.write("theirs.xml", crate::itc_check::SOLUTION);
    let run =
        folder.run(&["bench", "set", "--seeds", "2", "--peer", r#"cp theirs.xml "$SOLUTION""#, "--", "--threads", "1"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert!(run.stdout.contains("| p | timeweave | 2 of 2 | 13 | 30.0% |"), "{}", run.stdout);
    assert!(run.stdout.contains("| p | peer | 2 of 2 | 48 | 380.0% |"), "{}", run.stdout);
}

#[test]
fn a_real_term_repeats_exactly_with_and_without_vector_instructions() {
    let Some(problem) = shared("data/itc2019/muni-fi-spr16.xml") else { return };
    let folder = Folder::with(&[]);
    let common = ["solve", &problem, "--seed", "7", "--threads", "2", "--iterations", "100000", "--json", "--out"];
    folder.run(&[&common[..], &["with"]].concat()).summary(0);
    folder.run(&[&common[..], &["without", "--no-vectors"]].concat()).summary(0);
    for file in ["timetable.csv", "enrollments.csv"] {
        assert!(folder.read(&format!("with/{file}")) == folder.read(&format!("without/{file}")), "{file} differs");
    }
}
