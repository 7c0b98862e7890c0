//! The worklist of a stored timetable, and the verdicts on it.

use timeweave_model::{Format, Mark, Opinion, counted};
use timeweave_report::Item;
use timeweave_wire::v1;

use super::verdicts::{FILE, as_file};
use super::{Operations, Result, check_note, cut, find_term};
use crate::{Caller, OperationError, Permission};

impl Operations {
    /// What a timetable breaks, grouped by cause and worst first.
    #[doc(hidden)]
    pub fn list_findings(&self, caller: &Caller, request: v1::TimetableRequest) -> Result<v1::Worklist> {
        caller.need(Permission::Schedule)?;
        let view = self.view(caller, &request.term, &request.timetable)?;
        Ok(v1::Worklist { items: view.assessment().worklist.iter().cloned().map(item_to_wire).collect() })
    }

    /// Makes a new version with these verdicts.
    #[doc(hidden)]
    pub fn give_verdicts(&self, caller: &Caller, request: v1::GiveVerdictsRequest) -> Result<v1::Version> {
        caller.need(Permission::Manage)?;
        let given = request.verdicts.iter().map(mark_from_wire).collect::<Result<Vec<_>>>()?;
        let note = describe(&given)?;
        self.revise_files(caller, &request.term, &note, |files| {
            let version = self.store.read(|tx| {
                let term = find_term(tx, &request.term)?;
                self.read_version(tx, term.id, term.version, &[])
            })?;
            if version.term().format != Format::Tables {
                return Err(OperationError::Invalid("only a term that is read from tables takes verdicts".into()));
            }
            let mut marks = version.term().additions().grading().marks().clone();
            given.into_iter().for_each(|mark| marks.revise(mark));
            files.retain(|file| file.name != FILE);
            files.push(as_file(&marks)?);
            Ok(())
        })
    }
}

fn mark_from_wire(given: &v1::GivenVerdict) -> Result<Mark> {
    check_note(&given.note)?;
    let opinion = Opinion::named(&given.verdict).ok_or_else(|| {
        OperationError::Invalid(format!("`{}` is not a verdict; give `real`, `fine` or `open`", cut(&given.verdict)))
    })?;
    let [rules, sections] = [&given.rules, &given.sections].map(|names| names.iter().map(String::as_str));
    let mark = Mark { note: given.note.clone(), ..Mark::new(rules, sections, opinion, given.grade == "doubt") };
    if mark.rules.is_empty() || mark.sections.is_empty() {
        return Err(OperationError::Invalid("a verdict needs a rule and a section; copy them from the finding".into()));
    }
    Ok(mark)
}

/// For the history.
fn describe(marks: &[Mark]) -> Result<String> {
    let joined = |names: &std::collections::BTreeSet<String>| names.iter().cloned().collect::<Vec<_>>().join(", ");
    match marks {
        [] => Err(OperationError::Invalid("there are no verdicts; give at least one".into())),
        [mark] => Ok(cut(&format!("{}: {} of {}", mark.opinion.name(), joined(&mark.rules), joined(&mark.sections)))),
        _ => Ok(counted(marks.len(), "verdict")),
    }
}

fn item_to_wire(item: Item) -> v1::WorkItem {
    let Item { rules, sections, what, reading, sign, rows, grade, verdict, note, findings } = item;
    let findings =
        findings.into_iter().map(|it| v1::Violation { rule: it.rule, sections: it.sections, message: it.message });
    v1::WorkItem { rules, sections, what, reading, sign, rows, grade, verdict, note, findings: findings.collect() }
}
