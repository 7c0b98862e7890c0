//! Searches that cooperate across workers.

use timeweave_wire::v1::{Role, RunOptions, RunState};

use crate::farm::rig::{Farm, counted, timed};
use crate::farm::terms::endless;
use crate::teams::solve;

fn with_two_workers() -> Farm {
    let mut farm = Farm::of(&Role::STAGES, "log = 'debug'");
    farm.add(Role::Search);
    farm.api.until_workers("the second worker", |farm| farm.workers.len() == Role::STAGES.len() + 2);
    farm.folder.write("term.xml", endless());
    farm
}

#[test]
fn a_team_on_the_farm_finds_what_it_finds_in_one_process() {
    let farm = with_two_workers();
    for (independent, flag) in [(false, ""), (true, " --independent")] {
        let id = farm.api.start(&endless(), RunOptions { independent, ..counted(200_000, 3) });
        farm.api.ends(&id, RunState::Done);
        let (_, local) = solve(&farm.folder, &format!("--iterations 200000 --threads 3{flag}"));
        assert!(farm.api.file(&id, "timetable.csv") == local, "independent: {independent}");
    }
}

#[test]
fn a_team_that_counts_iterations_ends_the_same_after_losing_a_worker() {
    let mut farm = with_two_workers();
    let id = farm.api.start(&endless(), counted(1_000_000, 2));
    farm.process(Role::Search).after("exchange=3");
    farm.process(Role::Search).kill();
    farm.api.ends(&id, RunState::Done);
    assert!(farm.api.file(&id, "timetable.csv") == solve(&farm.folder, "--iterations 1000000 --threads 2").1);
}

#[test]
fn timed_searches_hear_each_other_and_go_on_when_one_is_gone() {
    let mut farm = with_two_workers();
    let id = farm.api.start(&endless(), timed(12, 2));
    farm.process(Role::Search).after("others=1");
    farm.process(Role::Search).kill();
    let run = farm.api.ends(&id, RunState::Done);
    assert_eq!(farm.api.checked_cost(&id, &endless()), run.best.unwrap().cost);
}
