//! File names made from users' names: safe on every system, and never the same for two owners.

use std::collections::HashMap;

use uuid::Uuid;

const MOST_BYTES: usize = 80;

/// A file name without its ending for each name. Where two would be alike, each gets a mark that depends on its name
/// alone, so that it stays the same from one run to the next.
pub(super) fn file_stems<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let stems: Vec<(&str, String)> = names.map(|name| (name, stem(name))).collect();
    let (mut alike, mut taken) = (HashMap::new(), HashMap::new());
    for (_, stem) in &stems {
        *alike.entry(folded(stem)).or_insert(0) += 1;
    }
    let distinct = |(name, mut stem): (&str, String)| {
        // A stem holds no `_`, so a marked one cannot equal a plain one. Outside ASCII, file systems differ on which
        // names are equal.
        if alike[&folded(&stem)] > 1 || is_reserved(&stem) || !stem.is_ascii() {
            stem += &format!("_{:08x}", Uuid::new_v5(&Uuid::NAMESPACE_OID, name.as_bytes()).as_fields().0);
        }
        match *taken.entry(folded(&stem)).and_modify(|count| *count += 1).or_insert(1) {
            1 => stem,
            count => format!("{stem}_{count}"),
        }
    };
    stems.into_iter().map(distinct).collect()
}

fn stem(name: &str) -> String {
    let words: Vec<&str> =
        name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let whole = if words.is_empty() { "unnamed".to_owned() } else { words.join("-") };
    whole.char_indices().take_while(|(at, _)| *at < MOST_BYTES).map(|(_, letter)| letter).collect()
}

fn folded(stem: &str) -> String {
    stem.to_lowercase()
}

/// Windows keeps these for devices.
fn is_reserved(stem: &str) -> bool {
    let stem = folded(stem);
    let numbered = stem.strip_suffix(|letter: char| letter.is_ascii_digit());
    matches!(stem.as_str(), "con" | "prn" | "aux" | "nul") || matches!(numbered, Some("com" | "lpt"))
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn file_names_are_plain_short_and_all_different() {
        let long = "é".repeat(300);
        let names = ["SCI 110", "../../x", "A/B", "A B", "a-b", "a-b", "NUL", "com1", "", "..", &long, "李"];
        let stems = file_stems(names.into_iter());
        assert_eq!(stems[..2], ["SCI-110", "x"]);
        assert_eq!(stems.iter().map(|stem| folded(stem)).collect::<HashSet<_>>().len(), names.len());
        for stem in &stems {
            assert!(stem.len() < 100 && !is_reserved(stem) && !stem.contains(['/', '.', '\\']), "{stem}");
        }
    }

    #[test]
    fn a_mark_does_not_depend_on_the_order() {
        assert_eq!(file_stems(["A/B", "A B"].into_iter())[0], file_stems(["A B", "A/B"].into_iter())[1]);
    }
}
