//! `timeweave term findings` and `timeweave term mark`.

use std::path::PathBuf;
use std::process::ExitCode;

use timeweave_ingest::{Faults, Settings};
use timeweave_model::counted;
use timeweave_report::{Item, NamedViolation};
use timeweave_wire::v1;

use crate::failure::Failure;
use crate::input;
use crate::session::{Session, status};

#[derive(clap::Args)]
pub struct List {
    /// The term's name on the gateway
    term: String,
    /// The timetable whose findings these are
    #[arg(long, value_name = "TIMETABLE", default_value = "present")]
    timetable: String,
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("which").required(true).args(["item", "section", "file"]))]
pub struct Mark {
    #[command(flatten)]
    list: List,
    /// `real` makes a doubt a fault, `fine` puts either to rest, and `open` takes a verdict back
    #[arg(value_parser = ["real", "fine", "open"], required_unless_present = "file", conflicts_with = "file")]
    verdict: Option<String>,
    /// A whole group, by its number in `term findings`; the numbers change with each verdict
    #[arg(long, value_name = "N", value_delimiter = ',')]
    item: Vec<usize>,
    /// The findings that have all of these sections; repeat it for each
    #[arg(long, value_name = "SECTION")]
    section: Vec<String>,
    /// Take the verdicts that are filled in here, in a findings.csv or a workbook
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,
    /// Why, for whoever comes next
    #[arg(long, value_name = "TEXT", conflicts_with = "file")]
    note: Option<String>,
}

impl List {
    fn fetch(&self, session: &Session) -> Result<v1::Worklist, Failure> {
        let request = v1::TimetableRequest { term: self.term.clone(), timetable: self.timetable.clone() };
        session.call("Findings/ListFindings", request)
    }
}

pub fn list(session: &Session, list: &List) -> Result<ExitCode, Failure> {
    let found = list.fetch(session)?;
    let items: Vec<Item> = found.items.iter().cloned().map(item_from_wire).collect();
    session.tell(&found, |_| {
        let mut lines = numbered(&items);
        if items.is_empty() {
            lines.push("There are no faults and no doubts.".to_owned());
        } else {
            lines.push(format!("\nGive a verdict with `timeweave term mark {} fine --item N`, or `real`.", list.term));
        }
        lines
    })?;
    Ok(status(!items.iter().any(Item::is_fault)))
}

/// All of them, each with the number by which a verdict can name it.
fn numbered(items: &[Item]) -> Vec<String> {
    let line = |(number, item): (usize, &Item)| {
        let words = [&*item.grade, &*item.verdict].into_iter().filter(|word| !word.is_empty());
        let note = if item.note.is_empty() { String::new() } else { format!(" Note: {}", item.note) };
        format!("{number:4}  {:11}  {}{note}", words.collect::<Vec<_>>().join(", "), item.message())
    };
    (1..).zip(items).map(line).collect()
}

pub fn mark(session: &Session, mark: &Mark) -> Result<ExitCode, Failure> {
    let verdicts = match &mark.file {
        Some(path) => in_file(path)?,
        None => chosen(mark, &mark.list.fetch(session)?.items)?,
    };
    let said = |it: &v1::GivenVerdict| {
        let sections =
            if it.sections.len() > 4 { counted(it.sections.len(), "section") } else { it.sections.join(", ") };
        format!("Marked {}: {} of {sections}.", it.verdict, it.rules.join(", "))
    };
    let lines: Vec<String> = verdicts.iter().map(said).collect();
    let request = v1::GiveVerdictsRequest { term: mark.list.term.clone(), verdicts };
    session.ask("Findings/GiveVerdicts", request, |made: &v1::Version| [lines, super::versions::made(made)].concat())
}

fn in_file(path: &std::path::Path) -> Result<Vec<v1::GivenVerdict>, Failure> {
    let (marks, faults) = timeweave_ingest::read_verdicts(&[input::load(path)?], &Settings::default());
    if !faults.is_empty() {
        return Err(Faults(faults).into());
    }
    if marks.all().is_empty() {
        let mend = "write `real` or `fine` under `verdict`, beside `rule` and `sections`";
        return Err(Failure::Call(format!("{} has no verdicts; {mend}", path.display())));
    }
    let given = |mark: &timeweave_model::Mark| v1::GivenVerdict {
        rules: mark.rules.iter().cloned().collect(),
        sections: mark.sections.iter().cloned().collect(),
        verdict: mark.opinion.name().to_owned(),
        grade: if mark.is_of_doubts { "doubt" } else { "fault" }.to_owned(),
        note: mark.note.replace(char::is_control, " "),
    };
    Ok(marks.all().iter().map(given).collect())
}

fn chosen(mark: &Mark, items: &[v1::WorkItem]) -> Result<Vec<v1::GivenVerdict>, Failure> {
    let given = |item: &v1::WorkItem, rules: &[String], sections: &[String]| v1::GivenVerdict {
        rules: rules.to_vec(),
        sections: sections.to_vec(),
        verdict: mark.verdict.clone().unwrap_or_default(),
        grade: item.grade.clone(),
        note: mark.note.clone().unwrap_or_default(),
    };
    let unknown = |what: String| Failure::Call(format!("{what}; `timeweave term findings` lists them"));
    let mut verdicts = Vec::new();
    for &number in &mark.item {
        let item = number.checked_sub(1).and_then(|place| items.get(place));
        let item =
            item.ok_or_else(|| unknown(format!("there is no item {number} among the {} findings", items.len())))?;
        verdicts.push(given(item, &item.rules, &item.sections));
    }
    let has_all = |sections: &[String]| !mark.section.is_empty() && mark.section.iter().all(|it| sections.contains(it));
    for item in items.iter().filter(|item| has_all(&item.sections)) {
        let own = item.findings.iter().filter(|finding| has_all(&finding.sections));
        verdicts.extend(own.map(|finding| given(item, std::slice::from_ref(&finding.rule), &finding.sections)));
        verdicts.extend(item.findings.is_empty().then(|| given(item, &item.rules, &item.sections)));
    }
    verdicts.dedup();
    if verdicts.is_empty() {
        return Err(unknown(format!("no finding has {}", mark.section.join(" and "))));
    }
    Ok(verdicts)
}

fn item_from_wire(item: v1::WorkItem) -> Item {
    let v1::WorkItem { rules, sections, what, reading, sign, rows, grade, verdict, note, findings } = item;
    let findings =
        findings.into_iter().map(|it| NamedViolation { rule: it.rule, sections: it.sections, message: it.message });
    Item { rules, sections, what, reading, sign, rows, grade, verdict, note, findings: findings.collect() }
}
