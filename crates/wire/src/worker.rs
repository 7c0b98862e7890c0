//! Roles and their jobs.

use std::fmt;
use std::str::FromStr;

use crate::farm::Job;
use crate::v1::{Role, Task};

impl Role {
    /// The roles that have a queue, in the order in which a run meets them.
    pub const STAGES: [Self; 5] = [Self::Ingest, Self::Conflicts, Self::Preprocess, Self::Search, Self::Assign];

    /// The gateway and the stages.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Gateway].into_iter().chain(Self::STAGES)
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unspecified => "unknown",
            Self::Gateway => "gateway",
            Self::Ingest => "ingest",
            Self::Conflicts => "conflicts",
            Self::Preprocess => "preprocess",
            Self::Search => "search",
            Self::Assign => "assign",
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Role {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = || format!("the roles are {}", Self::all().map(Self::name).collect::<Vec<_>>().join(", "));
        Self::all().find(|role| role.name() == name).ok_or_else(known)
    }
}

impl Job {
    /// The job of one stage of a run.
    pub fn new(run_id: &str, role: Role) -> Self {
        Self { run_id: run_id.to_owned(), role: role.into(), ..Self::default() }
    }

    /// The same for two copies of one job, and for no two others.
    pub fn key(&self) -> String {
        let key = format!("{}.{}.{}", self.run_id, self.role(), self.search);
        match &self.candidate {
            Some(candidate) => format!("{key}.{}.{}", candidate.artifact, candidate.last),
            None => key,
        }
    }

    /// How a worker that holds it lists it.
    pub fn task(&self) -> Task {
        Task { run_id: self.run_id.clone(), role: self.role, search: self.search }
    }
}
