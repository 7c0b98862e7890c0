//! Labs that an export ties to their lecture by their labels alone: `01L1` and `01L2` go with `01`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use timeweave_model::counted;

use super::Builder;
use crate::Generation;
use crate::spelling::some;
use crate::tables::entries::Entry;
use crate::tables::field::Field;

/// The name of each such lab's lecture, by the lab's own.
pub(super) fn lectures<'e>(entries: &'e [Entry]) -> BTreeMap<&'e str, &'e str> {
    let is_untold = |entry: &&Entry| {
        let table = entry.row.table;
        table.generation >= Generation::Second
            && !table.plain
            && !table.has(Field::Component)
            && !table.has(Field::Parent)
    };
    let labelled = || entries.iter().filter(is_untold).map(|entry| (entry, entry.row.text(Field::Section)));
    let named: FxHashMap<(&str, &str), &str> =
        labelled().map(|(it, label)| ((&*it.course, label), &*it.name)).collect();
    let lecture = |(entry, label): (&'e Entry, &str)| {
        let front = label.trim_end_matches(|digit: char| digit.is_ascii_digit());
        let front = ["LAB", "Lab", "L"].iter().find_map(|mark| front.strip_suffix(mark))?.trim_end_matches(['-', ' ']);
        Some((&*entry.name, *named.get(&(&*entry.course, front)).filter(|_| front.ends_with(char::is_numeric))?))
    };
    labelled().filter_map(lecture).collect()
}

impl Builder<'_> {
    pub(super) fn tie_labs(&mut self, lectures: &BTreeMap<&str, &str>) {
        for (lab, lecture) in lectures {
            if let Some(lab) = self.sections.get(lab) {
                self.term.sections[lab].parent = self.sections.get(lecture);
            }
        }
        if !lectures.is_empty() {
            self.log.note(format!(
                "Taken by their labels for labs, each of one lecture: {} ({}). A `component` column overrides this.",
                counted(lectures.len(), "section"),
                some(lectures.keys())
            ));
        }
    }
}
