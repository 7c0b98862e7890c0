//! `assign` believes nothing that a search says. Here the test plays the search.

use timeweave_bus::Shelf;
use timeweave_engine::{Control, Request};
use timeweave_ingest::{InputFile, Settings};
use timeweave_wire::farm::{Candidate, Job};
use timeweave_wire::v1::{Role, RunState, Score, Search};

use crate::farm::rig::{Farm, timed};
use crate::farm::terms::crowded;

#[test]
fn a_wrong_or_corrupt_candidate_never_wins() {
    let (farm, xml) = (Farm::without(Role::Search), crowded(16, 1));
    let (api, bus) = (&farm.api, farm.bus());
    let term = timeweave_ingest::read(&[InputFile::new("term.xml", xml.clone())], &Settings::default()).unwrap().term;
    let request = Request { iterations: Some(1000), ..Request::default() };
    let honest = timeweave_engine::solve(term, &request, &Control::new(), &|_| {}).unwrap().1;

    let id = api.start(&xml, timed(3600, 1));
    api.until(&id, "the search", |run| run.state() == RunState::Searching);
    let store = |change: fn(&mut timeweave_model::Timetable)| {
        let mut timetable = honest.timetable.clone();
        change(&mut timetable);
        api.runtime.block_on(bus.put(timetable)).unwrap()
    };
    let hand_in = |artifact, last| {
        let search = Some(Search { best: Some(Score::default()), ..Search::default() });
        let candidate = Some(Candidate { artifact, last, search, record: "no such record".into() });
        api.runtime.block_on(bus.send(&Job { candidate, ..Job::new(&id, Role::Assign) })).unwrap();
    };
    let rotten = store(|timetable| timetable.enrolments[0].clear());
    api.runtime.block_on(bus.transport().write(Shelf::Artifacts, &format!("{rotten}.1"), "rot".into(), None)).unwrap();
    let wrong = [
        store(|timetable| timetable.placements[1] = timetable.placements[0]),
        store(|timetable| timetable.placements[0].as_mut().unwrap().room = Some(999.into())),
        store(|timetable| timetable.placements[0].as_mut().unwrap().time.start = 0),
        store(|timetable| _ = timetable.placements.pop()),
        api.runtime.block_on(bus.put("not a timetable")).unwrap(),
        rotten,
        "0".repeat(64),
    ];
    api.runtime.block_on(bus.transport().send(Role::Assign, None, "not a job".into())).unwrap();
    wrong.iter().for_each(|artifact| hand_in(artifact.clone(), false));
    assert_eq!(api.until(&id, "the verdicts", |run| run.rejected_candidates as usize == wrong.len()).best, None);

    // Without its students a timetable has no clashes, so it costs less. It must still lose.
    hand_in(store(|timetable| timetable.enrolments.iter_mut().for_each(Vec::clear)), false);
    hand_in(store(|_| {}), true);
    assert_eq!(api.ends(&id, RunState::Done).best.unwrap().cost, honest.verdict.cost());
    assert_eq!(api.checked_cost(&id, &xml), honest.verdict.cost());
}
