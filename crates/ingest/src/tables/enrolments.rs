//! Lists of who takes which course, as student systems export them.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::field::Field;
use super::hints::{self, says};
use super::log::Log;
use super::table::{Column, Row};
use super::term_names;
use crate::grid::{Grid, Line};
use crate::spelling::{mentions, some};

/// The column that names the students, in a list of courses that has no known header for it. `as_requests` and
/// `as_sections` are its columns as each of those tables.
pub(super) fn student_column(
    grid: &Grid,
    body: &[Line],
    headers: &[String],
    as_requests: &[Column],
    as_sections: &[Column],
) -> Option<usize> {
    const OTHERS: &str = "course module class section subject crn staff teacher instructor lecturer tutor room programme \
        program group term year prerequisite prereq isbn account cost date";
    let is_of_classes =
        |it: &Column| it.field.is_about_time() || matches!(it.field, Field::Minutes | Field::Meetings | Field::Size);
    let taken: Vec<usize> = as_requests
        .iter()
        .filter(|it| matches!(it.field, Field::Course | Field::Subject | Field::Number | Field::Section))
        .map(|it| it.index)
        .collect();
    if taken.is_empty()
        || as_requests.iter().any(|it| it.field == Field::Student)
        || as_sections.iter().any(is_of_classes)
    {
        return None;
    }
    // Totals and remarks name no course, or nothing else.
    let is_row = |line: &&Line| {
        !grid.text(line, taken[0]).is_empty() && line.cells.iter().filter(|it| !it.is_empty()).count() > 1
    };
    let body: Vec<&Line> =
        body.iter().filter(is_row).filter(|line| !grid.text(line, 0).eq_ignore_ascii_case("total")).collect();
    let course = |line| taken.iter().map(|&index| grid.text(line, index)).collect::<Vec<_>>();
    let courses: FxHashSet<_> = body.iter().copied().map(course).collect();
    let words = "enrolment enrolments enrollment enrollments enrolled registration registrations roster rosters student students";
    let is_named = mentions(grid.name(), words) || mentions(crate::file::stem(&grid.file), words);
    let is_it = |&index: &usize| {
        let (header, values) = (&headers[index], || body.iter().map(|line| grid.text(line, index)));
        let is_key = |text: &str| {
            (text.contains('@') || text.bytes().filter(u8::is_ascii_digit).count() >= 4)
                && !text.contains([' ', '/', ':'])
        };
        let is_headed = says(header, "student learner candidate pupil");
        let is_likely = is_headed || (values().all(is_key) && (is_named || says(header, "id number no email user")));
        let is_open = as_requests.iter().all(|it| it.index != index) && (is_headed || !says(header, OTHERS));
        // Students take several courses, and courses have several students, but no pair comes twice.
        let is_crossed = || {
            let pairs: FxHashSet<_> = body.iter().map(|&line| (grid.text(line, index), course(line))).collect();
            courses.len() < pairs.len() && 10 * pairs.len() >= 7 * body.len()
        };
        is_open
            && !says(header, "count total size")
            && (is_likely || (is_named && says(header, "id name")))
            && !values().any(|text| text.is_empty() || hints::has_time(text))
            && is_crossed()
    };
    (0..headers.len()).find(is_it)
}

/// The rows of enrolments that still stand, and are of the term of this name.
pub(super) fn standing<'a, T>(mut rows: Vec<(Row<'a>, T)>, term: &str, log: &mut Log) -> Vec<(Row<'a>, T)> {
    let names: BTreeSet<&str> =
        rows.iter().map(|(row, _)| row.text(Field::Term)).filter(|name| !name.is_empty()).collect();
    let is_ours = |name: &&str| {
        term_names::are_same(name, term)
            || term_names::contains(name, term, false)
            || term_names::contains(term, name, false)
    };
    let (ours, others): (BTreeSet<&str>, BTreeSet<&str>) = names.into_iter().partition(is_ours);
    if ours.is_empty() && others.len() > 1 {
        let all = some(others.iter().map(|name| format!("`{name}`")));
        log.omissions.remark(format!("The enrolments of {all} were all read, as none of them is `{term}`."));
    }
    rows.retain(|&(row, _)| {
        let status = row.text(Field::Status);
        let has_ended = ["D", "W", "DD", "DW"].contains(&status)
            || mentions(status, "dropped drop withdrawn withdrew withdrawal cancelled canceled deleted inactive");
        let reason = match () {
            () if !ours.is_empty() && others.contains(row.text(Field::Term)) => "another term",
            () if has_ended => "dropped or withdrawn",
            () => return true,
        };
        log.leave_out(row, reason);
        false
    });
    rows
}
