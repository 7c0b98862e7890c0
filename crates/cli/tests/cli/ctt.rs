//! The curriculum-based problems of ITC 2007.

use timeweave_ingest::{InputFile, Settings};

use crate::support::{Folder, shared};

const PROBLEM: &str = "Name: Small
Courses: 3
Rooms: 2
Days: 3
Periods_per_day: 3
Curricula: 2
Constraints: 2

COURSES:
Algebra Lee 3 3 30
Botany Chan 2 2 45
Cello Lee 2 1 10

ROOMS:
Hall 40
Den 20

CURRICULA:
First 2 Algebra Botany
Music 1 Cello

UNAVAILABILITY_CONSTRAINTS:
Botany 0 0
Botany 0 1

END.
";

const SOLUTION: &str = "Algebra Hall 0 0\nAlgebra Den 0 1\nAlgebra Hall 1 0\nBotany Hall 1 1\nBotany Hall 2 2\nCello Den 0 2\nCello Den 2 0\n";

fn check(problem: &str, solution: &str) -> crate::support::Run {
    Folder::with(&[("a.ctt", problem), ("a.sol", solution)]).run(&["check", "a.ctt", "--timetable", "a.sol", "--json"])
}

#[test]
fn periods_say_nothing_of_lunch_or_idle_hours() {
    let summary = check(PROBLEM, SOLUTION).summary(0);
    assert!(summary["weeks"].as_object().is_none_or(|weeks| weeks.is_empty()), "{summary}");
}

#[test]
fn a_solution_costs_what_the_competition_says() {
    let summary = check(PROBLEM, SOLUTION).summary(0);
    // Ten stand in Den and five twice in Hall. Algebra lacks a day and has two rooms, and three lectures stand alone.
    assert_eq!((&summary["costs"]["room"], &summary["costs"]["rules"]), (&20.into(), &(5 + 1 + 3 * 2).into()));
    assert_eq!(summary["cost"], 32);
}

#[test]
fn each_hard_rule_is_checked() {
    for (line, wrong, words) in [
        ("Botany Hall 1 1", "Botany Den 1 0", "both in the curriculum First"),
        ("Cello Den 2 0", "Cello Den 1 0", "Lee teaches"),
        ("Cello Den 2 0", "Cello Hall 2 2", "both in Hall"),
        ("Botany Hall 2 2", "Botany Den 0 0", "(a.ctt, row 23)"),
    ] {
        let violations = check(PROBLEM, &SOLUTION.replace(line, wrong)).summary(1)["violations"].to_string();
        assert!(violations.contains(words), "{violations}");
    }
    assert_eq!(check(PROBLEM, &SOLUTION.replace("Cello Den 2 0\n", "")).summary(1)["placed"], 2);
}

#[test]
fn solve_finds_the_optimum_and_both_of_its_files_read_back() {
    let folder = Folder::with(&[("problem.txt", &PROBLEM.replace('\n', "\r\n"))]);
    let solve = ["solve", "problem.txt", "--out", "out", "--iterations", "20000", "--check-moves", "--json"];
    // Botany has five too many for any room, twice, and one lecture of Algebra is left with no neighbour.
    assert_eq!(folder.run(&solve).summary(0)["cost"], 12);
    assert_eq!(folder.read("out/solution.txt").lines().count(), 7);
    for file in ["out/solution.txt", "out/timetable.csv"] {
        assert_eq!(folder.run(&["check", "problem.txt", "--timetable", file, "--json"]).summary(0)["cost"], 12);
    }
}

#[test]
fn every_fault_of_a_problem_has_its_line_and_value() {
    let problem =
        PROBLEM.replace("Chan 2 2", "Chan two 2").replace("1 Cello", "1 Celo").replace("Botany 0 1", "Botany 3 1");
    check(&problem, SOLUTION).refuses(&["11", "two", "20", "did you mean `Cello`?", "24", "from 0 to 2"]);
    check(&PROBLEM[..PROBLEM.find("Botany 0 1").unwrap()], SOLUTION).refuses(&["lists 1 constraints", "is whole"]);
    check(&PROBLEM.replace("Days: 3", "Days: 9"), SOLUTION).refuses(&["number of days", "from 1 to 7"]);
    check(&PROBLEM.replace("Constraints: 2", "Min_Max_Daily_Lectures: 2 3"), SOLUTION).refuses(&[".ectt"]);
}

#[test]
fn every_fault_of_a_solution_has_its_line_and_value() {
    let solution = SOLUTION.replace("Den 0 1", "Attic 0 1").replace("2 2", "2 3") + "Cello Den 2 1\n";
    check(PROBLEM, &solution).refuses(&["Attic", "no such room", "from `0 0` to `2 2`", "only 2 lectures"]);
}

#[test]
fn the_released_reader_refuses_what_its_term_cannot_hold() {
    let faults = timeweave_ingest::read(&[InputFile::new("a.ctt", PROBLEM)], &Settings::default()).unwrap_err();
    assert!(faults.to_string().contains("min days"), "{faults}");
}

#[test]
fn published_solutions_cost_what_their_author_reports() {
    let Some(data) = shared("data/cbctt") else { return };
    for (number, cost) in (1..).zip([5, 36, 66, 37, 305, 40, 14]) {
        let [problem, solution] = [format!("{data}/comp0{number}.ctt"), format!("{data}/solutions/comp0{number}.sol")];
        let run = Folder::with(&[]).run(&["check", &problem, "--timetable", &solution, "--json"]);
        assert_eq!(run.summary(0)["cost"], cost, "comp0{number}");
    }
}
