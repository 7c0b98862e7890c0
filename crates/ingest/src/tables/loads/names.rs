//! Names for the sections of a load.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::spelling::is_blank;
use crate::tables::entries::Entry;
use crate::tables::field::Field;
use crate::tables::table::Row;

/// Tells the sections of a course apart by their component and their group, where the rows give them no names.
pub(super) fn name(entries: &mut [Entry]) {
    let is_unnamed = |row: Row| row.cell(Field::Section).is_empty() && row.cell(Field::SectionId).is_empty();
    let has_groups = |entry: &Entry| entry.row.table.has(Field::Year) || entry.load.is_some();
    let traits = |entry: &Entry| {
        let stated = Some(entry.row.text(Field::Component)).filter(|text| !is_blank(text));
        let own = entry.load.as_ref().map(|load| load.component).filter(|component| !component.is_empty());
        let group = [Field::Programme, Field::Year, Field::Group].map(|field| entry.row.text(field).to_owned());
        let base = if is_unnamed(entry.row) { &entry.course } else { &entry.name };
        (base.clone(), own.or(stated).unwrap_or_default().to_owned(), group)
    };
    let all: Vec<_> = entries.iter().map(|entry| has_groups(entry).then(|| traits(entry))).collect();
    let mut kin: FxHashMap<&str, Vec<(&String, &[String; 3])>> = FxHashMap::default();
    all.iter().flatten().for_each(|(base, component, group)| kin.entry(base).or_default().push((component, group)));
    let mut taken: FxHashSet<String> = FxHashSet::default();
    for (entry, (base, component, group)) in
        entries.iter_mut().zip(&all).filter_map(|(it, of)| Some((it, of.as_ref()?)))
    {
        let (kin, mut name) = (&kin[base.as_str()], base.clone());
        let is_own = entry.load.as_ref().is_some_and(|load| !load.component.is_empty());
        if (is_own || is_unnamed(entry.row)) && !component.is_empty() && kin.iter().any(|it| it.0 != component) {
            name = format!("{name} {component}");
        }
        if is_unnamed(entry.row) {
            let differs = |&place: &usize| !group[place].is_empty() && kin.iter().any(|it| it.1[place] != group[place]);
            let words: Vec<&str> = (0..3).filter(differs).map(|place| group[place].as_str()).collect();
            if !words.is_empty() {
                name = format!("{name} ({})", words.join(" ").replace([';', '\n'], ","));
            }
            let numbered = (2..).map(|number| format!("{name} ({number})"));
            name =
                std::iter::once(name.clone()).chain(numbered).find(|it| taken.insert(it.clone())).unwrap_or_default();
        }
        entry.name = name;
    }
}
