//! Which findings have one cause.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use timeweave_model::{Breach, Finding, MeetingId, SectionId};

/// A group has no more findings than this, so that the names of its sections fit a spreadsheet's cell.
const LARGEST: usize = 1200;

/// Findings that have any of these in common are of one group.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Link<'a> {
    Mark(usize),
    Cause(usize),
    /// A room that is at fault itself, or a rule.
    Whole(Breach),
    /// A meeting in clashes of one room or one instructor.
    Clashing(Breach, MeetingId),
    /// The same two in several clashes.
    Pair(&'a [MeetingId]),
    /// The same trouble for several students.
    Alike(&'static str, &'a [SectionId]),
    /// The same trouble on several single dates.
    Dated(&'a str),
}

pub(super) fn by_cause(findings: &[Finding]) -> Vec<Vec<&Finding>> {
    let (mut joined, mut firsts) = (UnionFind::new(findings.len()), BTreeMap::new());
    for (place, finding) in findings.iter().enumerate() {
        for link in links(finding).into_iter().flatten() {
            joined.union(place, *firsts.entry((finding.grade, link)).or_insert(place));
        }
    }
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    (0..findings.len()).for_each(|place| groups.entry(joined.find_mut(place)).or_default().push(place));
    let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
    groups.sort_unstable();
    let parts = groups.iter().flat_map(|group| group.chunks(LARGEST));
    parts.map(|part| part.iter().map(|&place| &findings[place]).collect()).collect()
}

fn links<'a>(finding: &'a Finding) -> [Option<Link<'a>>; 3] {
    let (breach, meetings) = (finding.violation.breach, &finding.violation.meetings[..]);
    let only = |link| [Some(link), None, None];
    if let Some((_, rest)) = finding.violation.date_and_rest().filter(|_| finding.mark.or(finding.cause).is_none()) {
        return only(Link::Dated(rest));
    }
    match (finding.mark, finding.cause, breach, meetings) {
        (Some(mark), ..) => only(Link::Mark(mark)),
        (_, Some(cause), ..) => only(Link::Cause(cause)),
        (.., Breach::RoomClash(_) | Breach::InstructorClash(_), &[a, b]) => {
            [Link::Clashing(breach, a), Link::Clashing(breach, b), Link::Pair(meetings)].map(Some)
        }
        (.., Breach::RoomTooSmall(_) | Breach::RoomClosed(_) | Breach::RoomUnsuitable(_) | Breach::Rule(_), _) => {
            only(Link::Whole(breach))
        }
        _ => only(Link::Alike(finding.rule, &finding.violation.sections)),
    }
}
