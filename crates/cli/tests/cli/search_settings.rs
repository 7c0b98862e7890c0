//! The `[search]` settings, the strategies, and the last sectioning.

use serde_json::Value;

use crate::support::Folder;

const TWO_HOURS: &str = "days,start,end\nM,09:00,10:00\nM,10:00,11:00\n";

fn solve(folder: &Folder, flags: &[&str], status: i32) -> Value {
    folder.run(&[&["solve", "term", "--out", "out", "--iterations", "30000", "--json"], flags].concat()).summary(status)
}

/// Four courses in two hours. The cheapest split overlaps A with B, who share 10; the next has two overlaps of 6.
fn four_courses() -> Folder {
    Folder::with(&[
        (
            "term/sections.csv",
            "section,course,size,meetings,minutes\nA,A,50,1,60\nB,B,50,1,60\nC,C,50,1,60\nD,D,50,1,60\n",
        ),
        ("term/rooms.csv", "room,capacity\nR1,50\nR2,50\n"),
        ("term/patterns.csv", TWO_HOURS),
        ("term/demand.csv", "course_a,course_b,students\nA,B,10\nA,C,6\nB,D,6\nA,D,20\n"),
    ])
}

#[test]
fn the_cost_lowers_the_sum_of_conflicts_and_minimax_the_worst() {
    let folder = four_courses();
    assert_eq!(solve(&folder, &[], 0)["worst_student_conflict"], 10);
    assert_eq!(solve(&folder, &["--set", "search.conflict_threshold=9"], 0)["worst_student_conflict"], 6);
    let summary = solve(&folder, &["--set", "search.minimax=true"], 0);
    assert_eq!(summary["worst_student_conflict"], 6);
    assert!(summary["notes"].to_string().contains("more than 6 students"), "{}", summary["notes"]);
}

#[test]
fn a_threshold_that_cannot_be_kept_leaves_a_section_unplaced() {
    assert_eq!(solve(&four_courses(), &["--set", "search.conflict_threshold=5"], 1)["placed"], 3);
}

#[test]
fn the_greedy_keeps_the_most_conflicting_pair_apart() {
    assert!(solve(&four_courses(), &["--strategy", "greedy"], 0)["worst_student_conflict"].as_u64().unwrap() < 20);
}

#[test]
fn the_room_cut_is_widened_where_it_would_unplace_a_section() {
    // With one candidate each, both would have only the room that fits best, and there is one hour.
    let folder = Folder::with(&[
        ("term/sections.csv", "section,course,size,meetings,minutes\nA,A,20,1,60\nB,B,20,1,60\n"),
        ("term/rooms.csv", "room,capacity\nSnug,20\nVast,200\n"),
        ("term/patterns.csv", "days,start,end\nM,09:00,10:00\n"),
    ]);
    assert_eq!(solve(&folder, &["--set", "search.room_candidates=1"], 0)["rooms_used"], 2);
}

#[test]
fn the_sections_of_a_course_are_evened_out() {
    let requests: String = (0..20).map(|student| format!("S{student},A\n")).collect();
    let folder = Folder::with(&[
        ("term/sections.csv", "section,course,size,meetings,minutes\nA1,A,30,1,60\nA2,A,30,1,60\n"),
        ("term/rooms.csv", "room,capacity\nR1,30\n"),
        ("term/patterns.csv", TWO_HOURS),
        ("term/requests.csv", &format!("student,course\n{requests}")),
    ]);
    assert_eq!(solve(&folder, &[], 0)["requests_met"], 20);
    assert_eq!(folder.read("out/enrollments.csv").matches(",A1").count(), 10);
}
