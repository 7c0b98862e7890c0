//! Every output file of a run.

use timeweave_model::{Format, Instance, Outcome};

use crate::advice::Advice;
use crate::calendar::calendars;
use crate::changes::revisions::Revisions;
use crate::content::Content;
use crate::seats::Seats;
use crate::table::Table;
use crate::unmet::unmet_requests;
use crate::{Options, OutputFile, ReportError, changes, cs340, ctt, html, itc, lists, workbook};

/// Every output file but the summary, which is made last so that its `seconds` includes the others.
pub fn files(term: &Instance, outcome: &Outcome) -> Result<Vec<OutputFile>, ReportError> {
    files_with(term, outcome, &Options::default())
}

/// [`files`], with choices.
pub fn files_with(term: &Instance, outcome: &Outcome, options: &Options) -> Result<Vec<OutputFile>, ReportError> {
    revised_files(term, outcome, options, &Revisions::default())
}

/// The same for a term that has been edited since the timetable before.
pub fn revised_files(
    term: &Instance,
    outcome: &Outcome,
    options: &Options,
    revisions: &Revisions,
) -> Result<Vec<OutputFile>, ReportError> {
    amended_files(term, outcome, options, revisions, |_| {})
}

/// The same, for a run that has more to show than its outcome does.
pub(crate) fn amended_files(
    term: &Instance,
    outcome: &Outcome,
    options: &Options,
    revisions: &Revisions,
    amend: impl FnOnce(&mut Content),
) -> Result<Vec<OutputFile>, ReportError> {
    let unmet = unmet_requests(term, &outcome.timetable);
    let advice = Advice::new(term, &outcome.timetable, &unmet);
    let mut content = Content::new(term, outcome, &unmet, &advice);
    if !revisions.is_empty() {
        let unmoved = || changes::table(term, &Seats::new(term, &outcome.timetable), &[]);
        revisions.add_to(content.changes.get_or_insert_with(unmoved));
    }
    amend(&mut content);
    // The workbook takes about as long as all the rest.
    std::thread::scope(|scope| {
        let workbook = scope.spawn(|| workbook::timetable(&content));
        let mut files = for_scripts(&content)?;
        files.push(OutputFile { path: "report.html".into(), bytes: html::page(&content) });
        files.extend(calendars(term, &outcome.timetable, options)?);
        let bytes = workbook.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        files.push(OutputFile { path: "timetable.xlsx".into(), bytes });
        Ok(files)
    })
}

/// What `check --out` writes besides the summary.
pub fn check_files(term: &Instance, outcome: &Outcome) -> Result<Vec<OutputFile>, ReportError> {
    let unmet = unmet_requests(term, &outcome.timetable);
    let advice = Advice::new(term, &outcome.timetable, &unmet);
    let content = Content::new(term, outcome, &unmet, &advice);
    let report = OutputFile { path: "report.html".into(), bytes: html::page(&content) };
    Ok(vec![content.findings.csv()?, report, content.usage.table().csv()?])
}

fn for_scripts(content: &Content) -> Result<Vec<OutputFile>, ReportError> {
    let (term, timetable) = (content.term, &content.outcome.timetable);
    let enrollments = lists::enrollments_on_terms(term, timetable);
    let groups = (!term.groups.is_empty()).then(|| lists::group_enrollments(term, timetable));
    let reseated = Some(changes::students::table(term, timetable)).filter(|table| !table.rows.is_empty());
    let tables =
        [&content.timetable, &enrollments].into_iter().chain(&groups).chain(&reseated).chain(content.explanations());
    let moves = Some(crate::one_day::new_exceptions(term, timetable)).filter(|table| !table.rows.is_empty());
    let tables = tables.chain(&content.advice_tables).chain(&moves);
    let mut files = tables.map(Table::csv).collect::<Result<Vec<_>, _>>()?;
    files.push(content.usage.table().csv()?);
    let mut add = |path: &str, bytes| files.push(OutputFile { path: path.into(), bytes });
    match &term.format {
        Format::Tables => {}
        &Format::Itc2019 { days, slot_minutes } => {
            add("solution.xml", itc::solution(term, content.outcome, days, slot_minutes))
        }
        Format::Cs340 { slots } if term.format.itc2007_slots().is_some() => {
            add("solution.txt", ctt::solution(term, timetable, slots))
        }
        Format::Cs340 { slots } => add("schedule.txt", cs340::schedule(term, timetable, slots)),
    }
    Ok(files)
}
