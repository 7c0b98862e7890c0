//! The fingerprint of a type's layout, worked out from the type itself.
//!
//! Stored values do not describe themselves, so a build with other fields would misread them. A type's `Deserialize`
//! says what it expects, but only one step at a time and only on the way to a value. So it is asked once for each place
//! in the layout, by a [`Probe`] that leads it there and gives up.

mod probe;

use std::any::type_name;
use std::collections::BTreeMap;
use std::sync::Mutex;

use probe::{Probe, Stop};
use serde::de::DeserializeOwned;

use crate::{BusError, digest, lock};

const DIGITS: usize = 16;

/// Changes with the name, the order or the type of any field or variant, however deep in `T`.
pub(crate) fn fingerprint<T: DeserializeOwned>() -> Result<String, BusError> {
    static KNOWN: Mutex<BTreeMap<&str, String>> = Mutex::new(BTreeMap::new());
    if let Some(known) = lock(&KNOWN).get(type_name::<T>()) {
        return Ok(known.clone());
    }
    let mut layout = String::new();
    describe::<T>(&mut Vec::new(), &mut Vec::new(), &mut layout).map_err(|reason| {
        BusError::Settings(format!("the layout of {} cannot be traced: {reason}; this is a bug", type_name::<T>()))
    })?;
    let fingerprint = digest(layout.as_bytes())[..DIGITS].to_owned();
    lock(&KNOWN).insert(type_name::<T>(), fingerprint.clone());
    Ok(fingerprint)
}

/// Describes what is at the end of `path`. `around` has the Rust types on the way there, whose names are not part of
/// the layout, for they may differ between compilers.
fn describe<T: DeserializeOwned>(
    path: &mut Vec<usize>,
    around: &mut Vec<Option<&'static str>>,
    layout: &mut String,
) -> Result<(), String> {
    let place = match T::deserialize(Probe::along(path)) {
        Err(Stop::At(place)) => place,
        Err(Stop::Refused(reason)) => return Err(format!("{reason}, after `{}`", tail(layout))),
        Ok(_) => return Ok(()),
    };
    if let Some(depth) = around.iter().position(|outer| outer.is_some() && *outer == place.rust_type) {
        layout.push_str(&format!("again {depth},"));
        return Ok(());
    }
    layout.push_str(&format!("{}(", place.shape));
    around.push(place.rust_type);
    for part in 0..place.parts {
        path.push(part);
        describe::<T>(path, around, layout)?;
        path.pop();
    }
    around.pop();
    layout.push_str("),");
    Ok(())
}

fn tail(layout: &str) -> &str {
    layout.char_indices().rev().nth(200).map_or(layout, |(start, _)| &layout[start..])
}

#[cfg(test)]
mod tests;
