//! The worklist, without the findings of each item until they are asked for.

use std::collections::{BTreeSet, HashMap};

use serde::{Deserialize, Serialize};
use timeweave_report::Item;
use timeweave_service::{Caller, Permission, View};
use timeweave_wire::v1;

use super::parts::department_name;
use crate::Result;
use crate::json::Message;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Opened {
    /// Only the items that say this, with their findings.
    what: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ListedItem {
    rules: Vec<String>,
    sections: Vec<String>,
    departments: Vec<String>,
    what: String,
    reading: String,
    sign: String,
    rows: String,
    grade: String,
    verdict: String,
    note: String,
    count: usize,
    findings: Vec<Message<v1::Violation>>,
}

pub(crate) fn worklist(view: &View, caller: &Caller, opened: Opened) -> Result<Vec<ListedItem>> {
    caller.need(Permission::Schedule)?;
    let term = &view.term;
    let owners: HashMap<&str, String> =
        term.sections.iter().map(|it| (&*it.name, department_name(term, it.department))).collect();
    let listed = |item: &Item| {
        let departments: BTreeSet<&str> =
            item.sections.iter().filter_map(|name| owners.get(&**name).map(String::as_str)).collect();
        let findings = item.findings.iter().filter(|_| opened.what.is_some()).cloned();
        ListedItem {
            rules: item.rules.clone(),
            sections: item.sections.clone(),
            departments: departments.into_iter().filter(|name| !name.is_empty()).map(str::to_owned).collect(),
            what: item.what.clone(),
            reading: item.reading.clone(),
            sign: item.sign.clone(),
            rows: item.rows.clone(),
            grade: item.grade.clone(),
            verdict: item.verdict.clone(),
            note: item.note.clone(),
            count: item.findings.len().max(1),
            findings: findings
                .map(|it| Message(v1::Violation { rule: it.rule, sections: it.sections, message: it.message }))
                .collect(),
        }
    };
    let is_wanted = |item: &&Item| !item.grade.is_empty() && opened.what.as_ref().is_none_or(|what| *what == item.what);
    Ok(view.assessment().worklist.iter().filter(is_wanted).map(listed).collect())
}
