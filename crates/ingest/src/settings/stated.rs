//! Settings as lines of TOML, for writing a file of them.

use serde_json::Value;

/// Each value at or under `path`, with its own path.
pub(super) fn lines(path: Vec<String>, value: &Value) -> Vec<(Vec<String>, String)> {
    let text = match value {
        Value::Null => return Vec::new(),
        Value::Object(table) => {
            return table
                .iter()
                .flat_map(|(key, value)| lines([&path[..], std::slice::from_ref(key)].concat(), value))
                .collect();
        }
        // A flag gives every value as text.
        Value::String(text)
            if text.parse::<bool>().is_ok()
                || (path.ends_with(&["header_row".to_owned()]) && text.parse::<u32>().is_ok()) =>
        {
            text.clone()
        }
        other => other.to_string(),
    };
    vec![(path, text)]
}
