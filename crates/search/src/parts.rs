//! Cutting a large term into parts that share few students, rules and rooms.
//!
//! Courses are merged into ever larger clusters along their heaviest ties, and the clusters are dealt out evenly.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use serde::{Deserialize, Serialize};
use timeweave_model::{CourseId, IndexVec, MeetingId, index_vec};
use timeweave_preprocess::Problem;

use crate::rng::Rng;
use crate::tuning::TUNING;

/// One of so many parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    number: usize,
    count: usize,
}

/// The cuts that have been tried, by their number of parts. Every search works out the same.
#[derive(Default)]
pub struct Parts(BTreeMap<usize, Option<IndexVec<MeetingId, usize>>>);

impl Parts {
    #[cfg(test)]
    pub fn given(count: usize, numbers: IndexVec<MeetingId, usize>) -> Self {
        Self([(count, Some(numbers))].into())
    }

    /// The part for one of so many searches, if there is a good cut.
    pub fn share_out(&mut self, problem: &Problem, rank: usize, searches: usize) -> Option<Part> {
        let count = (2..=searches).rfind(|&count| self.cut(problem, count).is_some())?;
        Some(Part { number: rank % count, count })
    }

    /// Whether each meeting is in a part.
    pub fn meetings(&mut self, problem: &Problem, part: Part) -> IndexVec<MeetingId, bool> {
        let numbers = self.cut(problem, part.count);
        problem.meetings.indices().map(|id| numbers.is_some_and(|numbers| numbers[id] == part.number)).collect()
    }

    fn cut(&mut self, problem: &Problem, count: usize) -> Option<&IndexVec<MeetingId, usize>> {
        let is_large = problem.meetings.len() / count >= TUNING.teams.least_part;
        self.0.entry(count).or_insert_with(|| is_large.then(|| cut(problem, count))?).as_ref()
    }
}

/// Two courses, or the clusters that they name, and the weight between them.
type Tie = (usize, usize, f32);

fn cut(problem: &Problem, count: usize) -> Option<IndexVec<MeetingId, usize>> {
    let mut clusters = Clusters::new(problem.enrolment.courses.len());
    // A course is never cut, nor are two that share a meeting, so that each roster has one owner.
    let mut courses: IndexVec<MeetingId, Option<CourseId>> = index_vec![None; problem.meetings.len()];
    for section in &problem.enrolment.sections {
        for &meeting in &section.meetings {
            let first = *courses[meeting].get_or_insert(section.course);
            clusters.join(first.index(), section.course.index());
        }
    }
    // A course that stands for the open sections of another goes with it.
    for (course, ways) in problem.enrolment.courses.iter_enumerated() {
        if let Some(&section) = ways.iter().flatten().flatten().next() {
            clusters.join(problem.enrolment.sections[section].course.index(), course.index());
        }
    }
    let courses = courses.iter().map(|course| course.map(CourseId::index)).collect::<Option<IndexVec<_, _>>>()?;
    for &course in &courses {
        let root = clusters.root(course);
        clusters.sizes[root] += 1;
    }
    let (ties, mean) = (ties(problem, &courses), problem.meetings.len() as f32 / count as f32);
    clusters.grow(ties.clone(), (1.1 * mean) as usize);

    let mut roots: Vec<usize> = (0..clusters.sizes.len()).filter(|&it| clusters.root(it) == it).collect();
    roots.sort_by_key(|&root| std::cmp::Reverse(clusters.sizes[root]));
    let (mut loads, mut numbers) = (vec![0; count], vec![0; clusters.sizes.len()]);
    for root in roots {
        numbers[root] = (0..count).min_by_key(|&number| loads[number])?;
        loads[numbers[root]] += clusters.sizes[root];
    }
    let mut number = |course: usize| numbers[clusters.root(course)];
    let severed: f32 = ties.iter().filter(|&&(a, b, _)| number(a) != number(b)).map(|tie| tie.2).sum();
    let is_even = loads.iter().all(|&load| load as f32 <= TUNING.teams.most_imbalance * mean);
    (is_even && severed <= TUNING.teams.most_cut).then(|| courses.iter().map(|&course| number(course)).collect())
}

/// A sample of what ties courses together. Each of the three kinds weighs 1 in all.
fn ties(problem: &Problem, courses: &IndexVec<MeetingId, usize>) -> Vec<Tie> {
    let mut rng = Rng::new(0);
    let mut pair_up = |set: &[usize], pairs: &mut Vec<_>| {
        pairs.extend(set.iter().map(|&course| (course, set[rng.below(set.len())])));
    };
    let (mut by_students, mut by_rooms) = (Vec::new(), Vec::new());
    for student in &problem.enrolment.students {
        pair_up(&student.requests.iter().map(|course| course.index()).collect::<Vec<_>>(), &mut by_students);
    }
    let mut users = index_vec![Vec::new(); problem.sites.seats.len()];
    for (choices, &course) in problem.meetings.iter().zip(courses) {
        let rooms = choices
            .rooms
            .iter()
            .take(TUNING.teams.rooms_that_tie)
            .filter(|option| option.room != problem.sites.nowhere());
        rooms.for_each(|option| users[option.room].push(course));
    }
    users.iter().for_each(|users: &Vec<_>| pair_up(users, &mut by_rooms));
    let links = problem.links.iter().map(|link| &link.meetings[..]);
    let rules = links.chain(problem.group_rules.iter().map(|rule| &rule.meetings[..]));
    let by_rules = rules.flat_map(|rule| rule.windows(2)).map(|pair| (courses[pair[0]], courses[pair[1]])).collect();
    let weigh = |pairs: Vec<(usize, usize)>| {
        let weight = 1.0 / pairs.len() as f32;
        pairs.into_iter().map(move |(a, b)| (a, b, weight))
    };
    [by_students, by_rules, by_rooms].into_iter().flat_map(weigh).collect()
}

struct Clusters {
    members: UnionFind<usize>,
    /// The meetings of each cluster, at its root.
    sizes: Vec<usize>,
}

impl Clusters {
    fn new(count: usize) -> Self {
        Self { members: UnionFind::new(count), sizes: vec![0; count] }
    }

    fn root(&mut self, course: usize) -> usize {
        self.members.find_mut(course)
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        if self.members.union(a, b) {
            let root = self.root(a);
            self.sizes[root] = self.sizes[a] + self.sizes[b];
        }
    }

    /// The smallest clusters choose first, so that a department is whole before it is joined to another.
    fn grow(&mut self, mut ties: Vec<Tie>, largest: usize) {
        let mut small = 1;
        while small < 2 * largest {
            let mut between = BTreeMap::new();
            for (a, b, weight) in ties {
                let (a, b) = (self.root(a), self.root(b));
                if a != b {
                    *between.entry((a.min(b), a.max(b))).or_insert(0.0) += weight;
                }
            }
            ties = between.into_iter().map(|((a, b), weight)| (a, b, weight)).collect();
            let density = |&(a, b, weight): &Tie| weight / ((self.sizes[a] * self.sizes[b]) as f32 + 1.0).sqrt();
            ties.sort_by(|a, b| density(b).total_cmp(&density(a)));
            for &(a, b, _) in &ties {
                let sizes = [a, b].map(|course| self.root(course)).map(|root| self.sizes[root]);
                if sizes[0].min(sizes[1]) <= small && sizes[0] + sizes[1] <= largest {
                    self.join(a, b);
                }
            }
            small += small.div_ceil(2);
        }
    }
}
