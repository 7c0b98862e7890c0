//! Like messages, said once with a count.

use rustc_hash::FxHashMap;
use timeweave_model::counted;

use crate::Fault;

/// Fewer than this are as quickly read one by one.
const LEAST_ALIKE: usize = 4;
/// Up to this many, each keeps a mend of its own, such as the name that was probably meant.
const MOST_OWN_MENDS: usize = 6;
const ROWS_NAMED: usize = 20;
const VALUES_NAMED: usize = 4;

/// A message without the names and numbers in it.
fn kind_of(text: &str) -> String {
    text.split('`').step_by(2).flat_map(str::chars).filter(|letter| !letter.is_ascii_digit()).collect()
}

/// Puts the first of each kind of fault in a column for all of them, with the rows of the others.
pub(super) fn condensed(faults: Vec<Fault>) -> Vec<Fault> {
    let (mut places, mut kinds) = (FxHashMap::default(), Vec::<Vec<Fault>>::new());
    for fault in faults {
        let apart = fault.row.is_none().then_some(kinds.len());
        let key = (fault.file.clone(), fault.column.clone(), kind_of(&fault.problem), apart);
        let place = *places.entry(key).or_insert(kinds.len());
        kinds.resize_with(kinds.len().max(place + 1), Vec::new);
        kinds[place].push(fault);
    }
    kinds.into_iter().flat_map(once).collect()
}

fn once(mut alike: Vec<Fault>) -> Vec<Fault> {
    let one_mend = alike.iter().all(|fault| fault.mend == alike[0].mend);
    if alike.len() < LEAST_ALIKE || (!one_mend && alike.len() <= MOST_OWN_MENDS) {
        return alike;
    }
    let others = alike.split_off(1);
    let mut rows: Vec<u32> =
        others.iter().filter_map(|fault| fault.row).filter(|row| Some(*row) != alike[0].row).collect();
    rows.dedup();
    let mut values: Vec<&str> = Vec::new();
    for value in others.iter().filter_map(|fault| fault.value.as_deref()) {
        if values.len() < VALUES_NAMED
            && !value.is_empty()
            && !values.contains(&value)
            && Some(value) != alike[0].value.as_deref()
        {
            values.push(value);
        }
    }
    let named = rows.iter().take(ROWS_NAMED).map(u32::to_string).collect::<Vec<_>>().join(", ");
    let more = if rows.len() > ROWS_NAMED { " and so on" } else { "" };
    let values =
        if values.is_empty() { String::new() } else { format!(", with values such as `{}`", values.join("`, `")) };
    alike[0].problem += &match rows.len() {
        0 => format!(" (and {} like it in this row)", others.len()),
        count => format!(" (likewise in {}: {named}{more}{values})", counted(count, "more row")),
    };
    alike
}
