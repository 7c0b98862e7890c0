//! Branch and bound, depth first under a cutoff that rises.
//!
//! Each pass that finds nothing proves a higher bound, so a run that is cut short still has a gap to report. A low
//! cutoff also lets reduced costs fix most variables.

use timeweave_model::Cost;

use super::selection::History;
use super::simplex::{Simplex, Status, Vertex};
use super::{Program, Var};
use crate::Budget;

/// Bases are kept for going back to while they hold fewer numbers than this in all.
const MOST_KEPT: usize = 8_000_000;

/// A row that is added only once an answer breaks it.
#[derive(Debug)]
pub(crate) struct Cut {
    pub vars: Vec<Var>,
    /// How many of them may be 1.
    pub most: usize,
    /// What one more costs, if it is allowed.
    pub price: Option<Cost>,
}

impl Cut {
    fn add_to(&self, program: &mut Program) {
        let excess = self.price.map(|price| program.consequence(price));
        program.limit(self.vars.iter().copied(), self.most, excess);
    }
}

/// Names the rows that an answer breaks.
type Cuts<'a> = &'a mut dyn FnMut(&[bool]) -> Vec<Cut>;

/// What is known of a program's optimum.
#[derive(Debug)]
pub(crate) struct Answer {
    /// The cheapest answer found below the ceiling.
    pub chosen: Option<Vec<bool>>,
    /// No answer costs less. It is the ceiling if there is none below that.
    pub bound: Cost,
}

pub(crate) struct Search<'a> {
    program: Program,
    cuts: Cuts<'a>,
    budget: &'a Budget<'a>,
    simplex: Simplex,
    history: History,
    /// The cuts added since the program was last pared.
    added: Vec<Cut>,
    /// The variables that are fixed, in the order of their fixing.
    trail: Vec<Var>,
    chosen: Option<Vec<bool>>,
    /// Only answers that cost less are wanted. Like `bound`, it leaves out the program's constant.
    ceiling: Cost,
    bound: Cost,
    /// Every cost is a multiple of this.
    unit: Cost,
}

/// The side of a branching that is still to be explored.
struct Fork {
    var: Var,
    side: bool,
    value: f64,
    objective: f64,
    trail: usize,
    vertex: Option<Vertex>,
}

enum Node {
    Closed,
    Open(Var),
    Unknown,
}

impl<'a> Search<'a> {
    /// Prepares to look for answers that cost less than `ceiling`. `unit` divides every price that `cuts` may name, or
    /// is 0.
    pub fn new(program: Program, ceiling: Cost, (cuts, unit): (Cuts<'a>, Cost), budget: &'a Budget<'a>) -> Self {
        let unit = program.items.iter().fold(unit, |unit, item| gcd(unit, item.cost)).max(1);
        let ceiling = if ceiling == Cost::MAX { ceiling } else { ceiling.saturating_sub(program.constant) };
        let (simplex, history, added, trail) = Default::default();
        Self { program, cuts, budget, simplex, history, added, trail, chosen: None, ceiling, bound: 0, unit }
    }

    /// Solves the linear relaxation as far as the budget goes, and says whether that was to the end.
    pub fn relax(&mut self) -> bool {
        self.simplex.settle(&self.program, self.budget);
        let status = self.simplex.solve(&self.program, self.cutoff(self.ceiling), usize::MAX, self.budget);
        let bound = self.simplex.bound(&self.program, self.budget).0;
        let whole = ((bound / self.unit as f64).ceil() as Cost).saturating_mul(self.unit);
        self.bound = if status == Status::Hopeless { self.ceiling } else { self.bound.max(whole) };
        status != Status::Stopped
    }

    /// Looks for any answer below the ceiling.
    pub fn find_any(&mut self) {
        if self.bound < self.ceiling && self.explore(self.ceiling, true) {
            self.bound = self.ceiling;
        }
    }

    /// Looks for the cheapest answer, and for the proof.
    pub fn minimise(&mut self) {
        if self.ceiling == Cost::MAX {
            self.find_any();
        }
        let mut step = (self.ceiling.saturating_sub(self.bound) / self.unit / 256).max(1) * self.unit;
        let mut last_work = u64::MAX / 4;
        while self.bound < self.ceiling && self.ceiling < Cost::MAX {
            let (target, before) = (self.bound.saturating_add(step), self.budget.spent());
            if !self.explore(target, false) {
                return;
            }
            self.bound = target.min(self.ceiling);
            let work = self.budget.spent() - before;
            if work < 2 * last_work && last_work < u64::MAX / 4 {
                step = step.saturating_mul(2);
            }
            last_work = work;
        }
    }

    pub fn answer(self) -> Answer {
        Answer { chosen: self.chosen, bound: self.bound.min(self.ceiling).saturating_add(self.program.constant) }
    }

    /// The highest relaxed cost that leaves hope of an answer below `target`.
    fn cutoff(&self, target: Cost) -> f64 {
        match target.min(self.ceiling) {
            Cost::MAX => f64::INFINITY,
            target => ((target - 1).div_euclid(self.unit) * self.unit) as f64 + 1e-3,
        }
    }

    /// Explores every branch that may hold an answer below `target`, and says whether it got to the end.
    fn explore(&mut self, target: Cost, first_only: bool) -> bool {
        let root = self.simplex.vertex.clone();
        let mut whole = None;
        let mut forks: Vec<Fork> = Vec::new();
        let mut taken: Option<(Var, f64, bool, f64)> = None;
        let finished = loop {
            let (node, reached) = self.visit(target);
            if matches!(node, Node::Open(_)) && whole.is_none() && !self.trail.is_empty() && taken.is_none() {
                whole = Some(self.pare());
            }
            if let Some((var, value, side, objective)) = taken.filter(|_| reached.is_finite()) {
                self.history.record(var, value, side, reached - objective);
            }
            if self.chosen.is_some() && (first_only || self.ceiling <= self.bound) {
                break self.ceiling <= self.bound;
            }
            let (var, value, side, objective) = match node {
                Node::Unknown => break false,
                Node::Open(var) => {
                    let now = &self.simplex.vertex;
                    let (value, objective) = (now.values[var], now.objective);
                    let size = now.basis.tight.len().pow(2) + 4 * now.values.len();
                    let vertex = (!first_only && size * (forks.len() + 1) < MOST_KEPT).then(|| now.clone());
                    self.budget.spend(if vertex.is_some() { size } else { 0 });
                    forks.push(Fork { var, side: false, value, objective, trail: self.trail.len(), vertex });
                    (var, value, true, objective)
                }
                Node::Closed => {
                    let Some(fork) = forks.pop() else { break true };
                    self.release(fork.trail);
                    fork.vertex.into_iter().for_each(|vertex| self.simplex.vertex = vertex);
                    (fork.var, fork.value, fork.side, fork.objective)
                }
            };
            self.fix(var, side);
            if side {
                self.exclude_rivals(var);
            }
            taken = Some((var, value, side, objective));
        };
        self.release(0);
        self.simplex.vertex = root;
        if let Some(whole) = whole {
            self.program = whole;
            std::mem::take(&mut self.added).iter().for_each(|cut| cut.add_to(&mut self.program));
        }
        finished
    }

    /// Drops from the program what the root of this pass has fixed at 0, and returns the program as it was.
    fn pare(&mut self) -> Program {
        let (whole, simplex) = (self.program.clone(), &self.simplex);
        let is_listed = |item: Var| simplex.vertex.basis.slot(item).is_some();
        self.program.pare(|var| simplex.high[var] == 0.0 && !is_listed(var), is_listed);
        self.budget.spend(30 * whole.size());
        self.added.clear();
        whole
    }

    /// Solves one node. Also returns how high its relaxation got.
    fn visit(&mut self, target: Cost) -> (Node, f64) {
        loop {
            let cutoff = self.cutoff(target);
            self.simplex.settle(&self.program, self.budget);
            let status = self.simplex.solve(&self.program, cutoff, usize::MAX, self.budget);
            let reached = self.simplex.vertex.objective;
            match status {
                Status::Hopeless => return (Node::Closed, reached.max(cutoff)),
                Status::Optimal if !self.budget.is_spent() => {}
                _ => return (Node::Unknown, reached),
            }
            let (bound, reduced) = self.simplex.bound(&self.program, self.budget);
            if bound > cutoff {
                return (Node::Closed, reached);
            }
            for (var, &cost) in reduced.iter().enumerate().filter(|(_, cost)| bound + cost.abs() > cutoff) {
                if self.is_loose(var) && self.simplex.vertex.values[var] == f64::from(cost < 0.0) {
                    self.fix(var, cost < 0.0);
                }
            }
            if let Some(var) = self.history.choose(&self.program, &mut self.simplex, cutoff, self.budget) {
                return (Node::Open(var), reached);
            }
            let chosen: Vec<bool> = self.simplex.vertex.values.iter().map(|&value| value > 0.5).collect();
            let cuts = (self.cuts)(&chosen);
            if cuts.is_empty() {
                return (self.accept(chosen, bound, target), reached);
            }
            cuts.iter().for_each(|cut| cut.add_to(&mut self.program));
            self.added.extend(cuts);
        }
    }

    fn accept(&mut self, chosen: Vec<bool>, bound: f64, target: Cost) -> Node {
        if let Some(cost) = self.program.price(&chosen).filter(|&cost| cost < self.ceiling) {
            (self.ceiling, self.chosen) = (cost, Some(chosen));
        }
        // Where rounding leaves the bound short of this answer, only more branching can close the node.
        let loose = self.program.variables().find(|&var| self.is_loose(var));
        loose.filter(|_| bound <= self.cutoff(target)).map_or(Node::Closed, Node::Open)
    }

    fn is_loose(&self, var: Var) -> bool {
        !self.program.is_row[var] && self.simplex.low[var] < self.simplex.high[var]
    }

    fn fix(&mut self, var: Var, side: bool) {
        (self.simplex.low[var], self.simplex.high[var]) = (f64::from(side), f64::from(side));
        self.trail.push(var);
    }

    /// Fixes at 0 whatever shares a row of "at most one" with a variable that is 1.
    fn exclude_rivals(&mut self, var: Var) {
        let program = &self.program;
        let is_choice =
            |row: Var| program.items[row].high == 1.0 && program.terms(row).all(|(_, factor)| factor == 1.0);
        let rows = program.terms(var).filter(|&(row, _)| is_choice(row));
        for rival in rows.flat_map(|(row, _)| program.terms(row)).map(|(rival, _)| rival).collect::<Vec<_>>() {
            if self.is_loose(rival) {
                self.fix(rival, false);
            }
        }
    }

    fn release(&mut self, keep: usize) {
        for var in self.trail.drain(keep..) {
            (self.simplex.low[var], self.simplex.high[var]) = (0.0, 1.0);
        }
    }
}

fn gcd(a: Cost, b: Cost) -> Cost {
    if b == 0 { a } else { gcd(b, a % b) }
}
