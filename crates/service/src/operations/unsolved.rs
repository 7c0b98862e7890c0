//! The limit on terms that have been submitted, and that no run has been started on.

use std::collections::{HashMap, HashSet};
use std::sync::Mutex;

use timeweave_bus::lock;
use timeweave_farm::Upload;

use super::{Operations, Result};
use crate::{OperationError, Policy};

pub(super) struct Unsolved {
    most: usize,
    most_megabytes: usize,
    /// The bytes of each, by its id.
    terms: Mutex<HashMap<String, usize>>,
}

impl Unsolved {
    pub fn new(policy: &Policy) -> Self {
        Self {
            most: policy.max_unsolved_terms.get(),
            most_megabytes: policy.max_unsolved_mb.get(),
            terms: Mutex::default(),
        }
    }

    pub fn add(&self, id: &str, bytes: usize) {
        lock(&self.terms).insert(id.to_owned(), bytes);
    }

    pub fn remove(&self, id: &str) {
        lock(&self.terms).remove(id);
    }

    /// The term that passes the limit on bytes is still taken, so that none is too large ever to be.
    fn check(&self) -> Result<()> {
        let (terms, Self { most, most_megabytes, .. }) = (lock(&self.terms), self);
        let (reached, setting) = if terms.len() >= *most {
            (format!("as many terms as may be ({most})"), "max_unsolved_terms")
        } else if terms.values().sum::<usize>() >> 20 >= *most_megabytes {
            (format!("terms of {most_megabytes} MB"), "max_unsolved_mb")
        } else {
            return Ok(());
        };
        let message = format!(
            "{reached} are submitted and not yet solved; start a run on one, wait for keep_artifacts to pass, or raise {setting}"
        );
        Err(OperationError::TooMany { message, wait: None })
    }
}

pub(super) fn bytes(upload: &Upload) -> usize {
    let files = upload.files.iter().chain(&upload.previous).map(|file| file.name.len() + file.bytes.len());
    let settings = upload.overrides.iter().map(|(key, value)| key.len() + value.len());
    files.chain(settings).chain(upload.edits.iter().map(|edit| edit.to_string().len())).sum()
}

impl Operations {
    /// Refuses one more term if too many wait for a run. Calls at the same moment may all take the last place.
    #[doc(hidden)]
    pub async fn check_unsolved(&self) -> Result<()> {
        if self.unsolved.check().is_ok() {
            return Ok(());
        }
        // Some may have expired, or been started through another gateway.
        let records = self.runs.get_all(self.runs.ids().await?).await?;
        let started: HashSet<&str> = records.iter().map(|record| &*record.run().term_id).collect();
        let ids: Vec<String> = lock(&self.unsolved.terms).keys().cloned().collect();
        for id in ids {
            if started.contains(&*id) || !self.bus.has(&id).await? {
                self.unsolved.remove(&id);
            }
        }
        self.unsolved.check()
    }
}
