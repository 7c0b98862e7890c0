//! From the rows of the `rules` table to the rules of a term, again after each edit.

use timeweave_model::criteria::{Consecutive, EachPair, Kind, MaxPause, SetKind};
use timeweave_model::{
    Additions, CLASSES_OF, CourseId, DayShape, MeetingId, Rule, RuleKind, SectionId, SetRule, Source, Strength, Term,
    pairs,
};

use super::instructors::Teaching;
use super::scope::Scope;
use super::sequences::{change_of_class, lecture_first, matched, preceding};
use super::subjects::{Campus, Subject, Subjects, unnamed_courses};

/// One row.
#[derive(Clone, Debug)]
pub(super) struct StatedRule {
    pub kind: Kind,
    /// Whether it judges only the meetings of different things that it lists, so that a course's own may overlap.
    pub is_across: bool,
    pub strength: Strength,
    /// The sections and courses that it lists.
    pub scope: Scope,
    /// The rest of what it is about. Without it the row is one rule on all of `scope`, as the first release read it.
    pub subjects: Option<Subjects>,
    pub source: Source,
}

/// What rows come to.
#[derive(Default)]
struct Rules {
    own: Vec<Rule>,
    added: Vec<SetRule>,
}

/// Adds the rules of all rows to the term, or beside it.
pub(super) fn add(rows: &[StatedRule], term: &mut Term, additions: &mut Additions, teaching: &Teaching) {
    let (campus, mut rules) = (Campus { term, teaching, additions }, Rules::default());
    rows.iter().for_each(|row| row.add(rows, campus, &mut rules));
    term.rules.extend(rules.own);
    additions.set_rules_mut().extend(rules.added);
}

/// Moves into the term the added rules that it can hold, for callers who look at nothing else.
pub(crate) fn move_into_term(term: &mut Term, additions: &mut Additions) {
    additions.set_rules_mut().retain(|rule| {
        let kind = match rule.kind {
            SetKind::MaxPause(MaxPause { minutes }) => Some(RuleKind::MaxBreaks { breaks: 0, gap: minutes }),
            kind => Kind::Set(kind).released(),
        };
        let Some(kind) = kind.filter(|_| rule.student.is_none() && rule.weight.is_none()) else { return true };
        let (meetings, source) = (rule.meetings.clone(), rule.source.clone());
        term.rules.push(Rule { kind, meetings, strength: rule.strength, reason: String::new(), source });
        false
    });
}

impl StatedRule {
    /// Whether it covers too few meetings to have any effect.
    pub fn is_idle(&self, campus: Campus) -> bool {
        let mut rules = Rules::default();
        self.add(&[], campus, &mut rules);
        rules.own.is_empty() && rules.added.is_empty()
    }

    fn add(&self, all: &[Self], campus: Campus, rules: &mut Rules) {
        let (term, scope) = (campus.term, &self.scope);
        let Some(subjects) = &self.subjects else {
            let whole = Subject { meetings: scope.meetings(term, campus.teaching), ..Subject::default() };
            return self.add_set(self.kind, whole, term, rules);
        };
        let named = [subjects.instructors.everyone, subjects.groups.everyone, subjects.students.everyone];
        let may_yield = named.contains(&true) || subjects.departments.everyone || subjects.each_course;
        let rivals = all
            .iter()
            .take_while(|_| may_yield)
            .filter(|row| (row.kind.name(), row.is_across) == (self.kind.name(), self.is_across));
        let rivals: Vec<_> = rivals.filter_map(|row| Some((&row.scope, row.subjects.as_ref()?))).collect();
        if subjects.names_people() {
            let people = subjects.of_people(scope, &rivals, campus);
            return people.into_iter().for_each(|person| self.add_week(person, subjects, term, rules));
        }
        let is_listed = !(subjects.each_course || subjects.all_sections || subjects.lists_nothing);
        let has_labs = || scope.courses.iter().any(|&id| !lecture_first(term, id).is_empty());
        let is_precedence = self.kind == Kind::Pair(RuleKind::Precedence);
        let pairs = match self.kind {
            _ if self.is_across && is_listed => self.across(subjects, term),
            Kind::Set(SetKind::Consecutive(_)) if is_listed => self.neighbours(subjects, term),
            _ if is_precedence && is_listed && has_labs() => self.stages(subjects, term),
            Kind::Set(SetKind::Consecutive(_)) | Kind::Pair(RuleKind::Precedence) if !is_listed => {
                unnamed_courses(term, &rivals).flat_map(|id| self.within(id, subjects, term)).collect()
            }
            kind => {
                let sets = subjects.of_classes(scope, &rivals, campus);
                return sets.into_iter().for_each(|set| self.add_set(kind, set, term, rules));
            }
        };
        for pair in pairs {
            let kind = match self.kind {
                Kind::Set(SetKind::Consecutive(Consecutive { pause: None })) => {
                    Kind::Set(SetKind::Consecutive(Consecutive { pause: Some(change_of_class(term, pair)) }))
                }
                kind => kind,
            };
            self.add_set(kind, Subject { meetings: pair.to_vec(), ..Subject::default() }, term, rules);
        }
    }

    /// A course's lecture, and then each of its labs.
    fn within(&self, course: CourseId, subjects: &Subjects, term: &Term) -> Vec<[MeetingId; 2]> {
        // Under `component` a row names the labs that it is about, and need not name the lecture.
        let sections = lecture_first(term, course).into_iter().filter(|&(_, later)| subjects.counts(term, later));
        let meetings = if self.kind.is_pairwise() { preceding } else { matched };
        sections.flat_map(|pair| meetings(term, pair)).collect()
    }

    /// Each meeting of one thing that is listed, with each meeting of a later one.
    fn across(&self, subjects: &Subjects, term: &Term) -> Vec<[MeetingId; 2]> {
        let of_courses = self.scope.courses.iter().map(|&id| term.courses[id].sections().collect());
        let things: Vec<_> = self.scope.sections.iter().map(|&id| vec![id]).chain(of_courses).collect();
        between(&things, subjects, term)
    }

    /// `precedence` on a list with a course that has labs: each thing listed before the later ones.
    fn stages(&self, subjects: &Subjects, term: &Term) -> Vec<[MeetingId; 2]> {
        let (mut stages, mut inner): (Vec<Vec<SectionId>>, Vec<_>) = (Vec::new(), Vec::new());
        stages.extend(self.scope.sections.iter().map(|&id| vec![id]));
        for &course in &self.scope.courses {
            let sections = term.courses[course].sections();
            if lecture_first(term, course).is_empty() {
                stages.extend(sections.map(|id| vec![id]));
            } else {
                stages.push(sections.collect());
                inner.extend(self.within(course, subjects, term));
            }
        }
        inner.extend(between(&stages, subjects, term));
        inner
    }

    /// `consecutive` on a list: each section with the next. One section alone has its own meetings in a row.
    fn neighbours(&self, subjects: &Subjects, term: &Term) -> Vec<[MeetingId; 2]> {
        let (with_labs, plain): (Vec<CourseId>, Vec<_>) =
            self.scope.courses.iter().partition(|&&id| !lecture_first(term, id).is_empty());
        let listed =
            self.scope.sections.iter().copied().chain(plain.iter().flat_map(|&id| term.courses[id].sections()));
        let listed: Vec<SectionId> = listed.filter(|&id| subjects.counts(term, id)).collect();
        let mut pairs: Vec<_> = listed.windows(2).flat_map(|pair| matched(term, (pair[0], pair[1]))).collect();
        if let [only] = listed[..] {
            pairs.extend(term.sections[only].meetings.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        pairs.extend(with_labs.into_iter().flat_map(|id| self.within(id, subjects, term)));
        pairs
    }

    /// Three kinds mean something of their own for a person.
    fn add_week(&self, person: Subject, subjects: &Subjects, term: &Term, rules: &mut Rules) {
        let max_pause = |minutes| Kind::Set(SetKind::MaxPause(MaxPause { minutes }));
        let kind = match (self.kind, person.student) {
            (Kind::Pair(RuleKind::MaxGap(minutes)), _) => max_pause(minutes),
            (Kind::Set(SetKind::Consecutive(rule)), _) => max_pause(rule.pause.unwrap_or(DayShape::PAUSE)),
            (Kind::Pair(RuleKind::Precedence), Some((who, _))) => {
                let is_meant = |id: &&CourseId| self.scope.courses.is_empty() || self.scope.courses.contains(id);
                let courses = term.students[who].requests.iter().filter(is_meant);
                let listed = pairs(&self.scope.sections).flat_map(|pair| preceding(term, pair));
                for pair in courses.flat_map(|&id| self.within(id, subjects, term)).chain(listed) {
                    let meetings: Vec<_> = pair.into_iter().filter(|id| person.meetings.contains(id)).collect();
                    let (student, among) = (Some((who, meetings.len() < 2)), Some(pair.to_vec()));
                    self.add_set(
                        self.kind,
                        Subject { name: person.name.clone(), meetings, student, among },
                        term,
                        rules,
                    );
                }
                return;
            }
            (kind, _) => kind,
        };
        self.add_set(kind, person, term, rules);
    }

    /// A rule goes in the term if it can, but for one on a named set, whose messages should say whose it is.
    fn add_set(&self, kind: Kind, subject: Subject, term: &Term, rules: &mut Rules) {
        let Subject { name, mut meetings, student, among } = subject;
        let (strength, source) = (self.strength, self.source.clone());
        let student = student.and_then(|(who, has_choice)| has_choice.then_some(who));
        meetings.retain(|&meeting| !kind.is_about_rooms() || term.meetings[meeting].needs_room());
        if student.is_none() && meetings.len() < kind.fewest_meetings() {
            return;
        }
        if let Some(released) = kind.released().filter(|_| student.is_none() && (kind.is_pairwise() || name.is_empty()))
        {
            // Fairness takes a penalty with a reason for one that nobody chose.
            let has_reason = strength == Strength::Required && !name.is_empty();
            let reason = if has_reason { format!("{CLASSES_OF}{name}") } else { String::new() };
            // The parts of a group that has no choice all have the same week.
            if !has_reason || rules.own.last().is_none_or(|last| last.source != source || last.meetings != meetings) {
                rules.own.push(Rule { kind: released, meetings, strength, reason, source });
            }
            return;
        }
        let kind = match kind {
            Kind::Pair(relation) => SetKind::EachPair(EachPair(relation)),
            Kind::Set(kind) => kind,
        };
        let rule = SetRule { person: name, source, ..SetRule::on(meetings, kind, strength) };
        rules.added.push(if student.is_some() { SetRule { kind, student, among, ..rule } } else { rule });
    }
}

/// Each meeting of one list of sections, with each meeting of a later list.
fn between(lists: &[Vec<SectionId>], subjects: &Subjects, term: &Term) -> Vec<[MeetingId; 2]> {
    let meetings = |list: &Vec<SectionId>| -> Vec<MeetingId> {
        let counted = list.iter().filter(|&&id| subjects.counts(term, id));
        counted.flat_map(|&id| term.sections[id].meetings.iter().copied()).collect()
    };
    let (lists, mut all): (Vec<Vec<MeetingId>>, _) = (lists.iter().map(meetings).collect(), Vec::new());
    for (first, later) in pairs(&lists.iter().collect::<Vec<_>>()) {
        all.extend(first.iter().filter(|a| !later.contains(a)).flat_map(|&a| later.iter().map(move |&b| [a, b])));
    }
    all
}
