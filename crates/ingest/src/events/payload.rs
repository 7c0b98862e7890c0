//! The types of event, and the edits that their data state.

use serde_json::{Map, Value, json};

use crate::Edit;
use crate::fault::nearest;

pub(super) const PREFIX: &str = "timeweave.v1.";

/// Each type with the kind of edit whose fields its data has.
const TYPES: [(&str, &str); 15] = [
    ("enrolment.added", "add_enrolment"),
    ("enrolment.dropped", "drop_enrolment"),
    ("request.added", "add_request"),
    ("request.dropped", "drop_request"),
    ("section.opened", "add_section"),
    ("section.cancelled", "cancel_section"),
    ("section.resized", "resize_section"),
    ("section.instructors.changed", "set_instructors"),
    ("section.features.changed", "set_features"),
    ("section.room_type.changed", "set_room_type"),
    ("room.changed", "set_room"),
    ("room.closed", "close_room"),
    ("room.reopened", "reopen_room"),
    ("room.availability.changed", "set_room_availability"),
    ("instructor.availability.changed", "set_instructor_availability"),
];

/// What the opening of a section may state besides, each with the kind of edit that states it.
const WITH_OPENING: [(&str, &[&str]); 4] = [
    ("resize_section", &["size", "limit"]),
    ("set_instructors", &["instructors"]),
    ("set_features", &["features"]),
    ("set_room_type", &["room_type"]),
];

pub(super) fn edits(stated: &str, mut data: Map<String, Value>) -> Result<Vec<Edit>, String> {
    let spelt = stated.replace("enrollment", "enrolment").replace("canceled", "cancelled");
    let Some(&(_, kind)) = TYPES.iter().find(|(name, _)| spelt.strip_prefix(PREFIX) == Some(name)) else {
        let near = nearest(spelt.trim_start_matches(PREFIX), TYPES.map(|(name, _)| name));
        let mend =
            near.map_or(format!("the types begin with `{PREFIX}`"), |near| format!("did you mean `{PREFIX}{near}`?"));
        return Err(format!("no type `{stated}`; {mend}"));
    };
    data.retain(|_, value| !value.is_null());
    // A system that numbers its students writes their names as numbers.
    for name in ["student", "section", "course", "room", "instructor", "like", "parent", "closure"] {
        if let Some(value) = data.get_mut(name).filter(|value| value.is_u64()) {
            *value = value.to_string().into();
        }
    }
    // Others write every value as text, or every number with a point.
    for (_, value) in data.iter_mut().filter(|(name, _)| matches!(name.as_str(), "size" | "limit" | "capacity")) {
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        if let Ok(number) = text.trim_end_matches(".0").parse::<u32>() {
            *value = number.into();
        }
    }
    if kind != "add_section" {
        return Ok(vec![edit(kind, data)?]);
    }
    let section = Map::from_iter(data.get("section").map(|name| ("section".to_owned(), name.clone())));
    let mut edits = vec![edit("reinstate_section", section.clone())?];
    // Of a section that has no size yet, the limit is the size, as in the tables.
    if let Some(limit) = data.get("limit").cloned() {
        data.entry("size").or_insert(limit);
    }
    for (kind, fields) in WITH_OPENING {
        let mut part = section.clone();
        part.extend(fields.iter().filter_map(|&field| data.remove_entry(field)));
        edits.extend((part.len() > 1).then(|| edit(kind, part)).transpose()?);
    }
    // With only its name, it is a section that has been described elsewhere.
    if data.len() > 1 {
        edits.insert(0, edit(kind, data)?);
    }
    Ok(edits)
}

fn edit(kind: &str, fields: Map<String, Value>) -> Result<Edit, String> {
    serde_json::from_value(json!({ kind: fields })).map_err(|error| format!("`data` does not suit the type: {error}"))
}
