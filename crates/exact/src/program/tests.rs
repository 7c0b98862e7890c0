//! The simplex method against relaxations that are worked out on paper, and branch and bound against enumeration.

use timeweave_model::Cost;

use super::simplex::{Simplex, Status};
use super::{Cut, Program, Search, Var};
use crate::Budget;

/// A variable that forgoes `worth` when it is 0.
fn wanted(program: &mut Program, worth: Cost) -> Var {
    program.one_of(&[0, worth], 0).start
}

/// Items of 12, 10 and 6 that weigh 4, 5 and 6, in a sack that takes 7.
fn knapsack() -> (Program, [Var; 3]) {
    let mut program = Program::default();
    let items = [12, 10, 6].map(|worth| wanted(&mut program, worth));
    program.at_most(items.into_iter().zip([4, 5, 6]), 7);
    (program, items)
}

/// Items in a ring, of which no two neighbours may both be taken.
fn ring(count: usize, worth: Cost) -> Program {
    let mut program = Program::default();
    let items: Vec<Var> = (0..count).map(|_| wanted(&mut program, worth)).collect();
    (0..count).for_each(|at| program.limit([items[at], items[(at + 1) % count]], 1, None));
    program
}

/// Meetings that each need one of some rooms.
fn pigeons(meetings: usize, rooms: usize) -> Program {
    let mut program = Program::default();
    let firsts: Vec<Var> = (0..meetings).map(|_| program.one_of(&vec![0; rooms], 0).start).collect();
    (0..rooms).for_each(|room| program.limit(firsts.iter().map(|first| first + room), 1, None));
    program
}

/// Solves the relaxation from where the simplex stands, and gives its bound.
fn relax(simplex: &mut Simplex, program: &Program, cutoff: f64) -> (Status, f64) {
    let budget = Budget::unlimited();
    simplex.settle(program, &budget);
    (simplex.solve(program, cutoff, usize::MAX, &budget), simplex.bound(program, &budget).0)
}

#[track_caller]
fn assert_optimum((status, bound): (Status, f64), optimum: f64) {
    assert_eq!(status, Status::Optimal);
    assert!(bound <= optimum && bound > optimum - 0.01, "{bound} is not just under {optimum}");
}

fn minimise(program: &Program, ceiling: Cost, budget: &Budget) -> (Option<Vec<bool>>, Cost) {
    let mut no_cuts = |_: &[bool]| Vec::new();
    let mut search = Search::new(program.clone(), ceiling, (&mut no_cuts, 0), budget);
    search.relax();
    search.minimise();
    let answer = search.answer();
    (answer.chosen, answer.bound)
}

#[test]
fn the_relaxed_knapsack_is_filled_by_worth_for_weight() {
    let ((program, items), mut simplex) = (knapsack(), Simplex::default());
    // All of the first and three fifths of the second forgo 4 and 6.
    assert_optimum(relax(&mut simplex, &program, f64::INFINITY), 10.0);
    assert_eq!(items.map(|item| (1000.0 * simplex.vertex.values[item]).round()), [1000.0, 600.0, 0.0]);
}

#[test]
fn the_simplex_goes_on_from_its_basis_after_a_new_bound_or_row() {
    let ((mut program, items), mut simplex) = (knapsack(), Simplex::default());
    relax(&mut simplex, &program, f64::INFINITY);
    // The second leaves room for half of the first.
    simplex.low[items[1]] = 1.0;
    assert_optimum(relax(&mut simplex, &program, f64::INFINITY), 12.0);
    // One of the first two, so the first and half of the third.
    simplex.low[items[1]] = 0.0;
    program.limit([items[0], items[1]], 1, None);
    assert_optimum(relax(&mut simplex, &program, f64::INFINITY), 13.0);
}

#[test]
fn a_relaxation_is_hopeless_above_the_cutoff_or_with_no_answer() {
    let status = |program: &Program, cutoff: f64| relax(&mut Simplex::default(), program, cutoff).0;
    assert_eq!([9.9, 10.1].map(|cutoff| status(&knapsack().0, cutoff)), [Status::Hopeless, Status::Optimal]);
    assert_eq!([6, 7].map(|rooms| status(&pigeons(7, rooms), f64::INFINITY)), [Status::Hopeless, Status::Optimal]);
}

#[test]
fn the_bound_is_true_after_any_number_of_pivots() {
    let (program, budget, mut simplex) = (ring(9, 10), Budget::unlimited(), Simplex::default());
    simplex.settle(&program, &budget);
    let mut pivots = 0;
    while simplex.solve(&program, f64::INFINITY, 1, &budget) == Status::Stopped {
        assert!(simplex.bound(&program, &budget).0 <= 45.0);
        pivots += 1;
        assert!(pivots < 100, "it goes round in circles");
    }
    assert!(pivots > 1);
    assert_optimum(relax(&mut simplex, &program, f64::INFINITY), 45.0);
}

#[test]
fn branching_closes_the_gap_of_an_odd_ring() {
    // Half of each of five forgoes 25, but only two can be taken whole.
    let (program, budget) = (ring(5, 10), Budget::unlimited());
    assert_optimum(relax(&mut Simplex::default(), &program, f64::INFINITY), 25.0);
    let (chosen, bound) = minimise(&program, Cost::MAX, &budget);
    assert_eq!((program.price(&chosen.unwrap()), bound), (Some(30), 30));
    assert_eq!(minimise(&program, 30, &budget), (None, 30));
    assert_eq!(minimise(&pigeons(4, 3), Cost::MAX, &budget), (None, Cost::MAX));
}

/// Choices of one in three, and rows over them. Its answers are judged without the program.
struct Puzzle {
    costs: Vec<[Cost; 3]>,
    /// A factor for each of some options, and the most that they may add up to.
    rows: Vec<(Vec<(usize, i64)>, i64)>,
    /// Two options, and the price of taking both if that is allowed.
    pairs: Vec<([usize; 2], Option<Cost>)>,
}

impl Puzzle {
    const CHOICES: usize = 6;

    fn new(seed: u64) -> Self {
        let (mut random, options) = (fastrand::Rng::with_seed(seed), 3 * Self::CHOICES);
        let unit = [1, 7, 1_000_000][seed as usize % 3];
        let costs = (0..Self::CHOICES).map(|_| [(); 3].map(|()| unit * random.i64(0..20))).collect();
        let row = |_| ((0..7).map(|_| (random.usize(..options), random.i64(-2..6))).collect(), random.i64(0..7));
        let rows = (0..5).map(row).collect();
        let pair = |first: usize| {
            let price = random.bool().then(|| unit * random.i64(1..10));
            ([first, (first + random.usize(3..options - 3)) % options], price)
        };
        Self { costs, rows, pairs: (0..options).step_by(2).map(pair).collect() }
    }

    fn cost(&self, taken: impl Fn(usize) -> bool) -> Option<Cost> {
        let sum = |terms: &[(usize, i64)]| terms.iter().filter(|term| taken(term.0)).map(|term| term.1).sum::<i64>();
        let own = self.costs.iter().flatten().enumerate().filter(|&(option, _)| taken(option));
        let pairs = self.pairs.iter().filter(|([a, b], _)| taken(*a) && taken(*b)).map(|&(_, price)| price);
        let total = own.map(|(_, &cost)| Some(cost)).chain(pairs).sum::<Option<Cost>>();
        total.filter(|_| self.rows.iter().all(|(terms, most)| sum(terms) <= *most))
    }

    fn optimum(&self) -> Option<Cost> {
        let takes = |number: usize, option: usize| number / 3usize.pow(option as u32 / 3) % 3 == option % 3;
        (0..3usize.pow(Self::CHOICES as u32)).filter_map(|number| self.cost(|option| takes(number, option))).min()
    }

    /// The cost of the answer found, and the bound. The pairs come as cuts, once an answer takes both.
    fn solve(&self, budget: &Budget) -> (Option<Cost>, Cost) {
        let mut program = Program::default();
        let vars: Vec<Var> = self.costs.iter().flat_map(|costs| program.one_of(costs, 0)).collect();
        for (terms, most) in &self.rows {
            program.at_most(terms.iter().map(|&(option, factor)| (vars[option], factor)), *most);
        }
        let mut waiting = self.pairs.clone();
        let mut cuts = |chosen: &[bool]| {
            let broken = waiting.extract_if(.., |(pair, _)| pair.iter().all(|&option| chosen[vars[option]]));
            broken.map(|([a, b], price)| Cut { vars: vec![vars[a], vars[b]], most: 1, price }).collect()
        };
        let mut search = Search::new(program, Cost::MAX, (&mut cuts, 1), budget);
        search.relax();
        search.minimise();
        let answer = search.answer();
        let cost = |chosen: Vec<bool>| {
            assert!(vars.chunks(3).all(|choice| choice.iter().filter(|&&var| chosen[var]).count() == 1));
            self.cost(|option| chosen[vars[option]]).expect("the answer breaks a row")
        };
        (answer.chosen.map(cost), answer.bound)
    }
}

#[test]
fn branch_and_bound_with_cuts_proves_the_optimum_that_enumeration_finds() {
    let mut infeasible = 0;
    for seed in 0..400 {
        let puzzle = Puzzle::new(seed);
        let optimum = puzzle.optimum();
        assert_eq!(puzzle.solve(&Budget::unlimited()), (optimum, optimum.unwrap_or(Cost::MAX)), "seed {seed}");
        infeasible += usize::from(optimum.is_none());
    }
    assert!((5..200).contains(&infeasible), "{infeasible} had no answer");
}

#[test]
fn a_search_that_is_cut_short_claims_no_more_than_is_true() {
    let mut open = 0;
    for seed in 0..100 {
        let (puzzle, whole) = (Puzzle::new(seed), Budget::unlimited());
        let Some(optimum) = puzzle.optimum() else { continue };
        puzzle.solve(&whole);
        for tenths in 0..10 {
            let (cost, bound) = puzzle.solve(&Budget::new(whole.spent() * tenths / 10, None, None));
            assert!(bound <= optimum && cost.is_none_or(|cost| cost >= optimum), "seed {seed}, {tenths} tenths");
            open += usize::from(cost.is_some() && bound < optimum);
        }
    }
    assert!(open > 50, "only {open} runs ended with an answer and a gap");
}
