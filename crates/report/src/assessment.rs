//! All of `summary.json`: the released [`Summary`], and what has been added to it since.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::Value;
use timeweave_model::{Cost, Instance, Outcome};

use crate::costs::{ShownCosts, WithCosts};
use crate::headline::Caveats;
use crate::summary::{Both, as_file};
use crate::weeks::{Everyone, PeoplesWeeks};
use crate::worklist::{Item, worklist};
use crate::{NamedViolation, OutputFile, ReportError, Summary};

/// The figures and findings of a run, in the user's names. A key that an older server does not send reads as empty.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
pub struct Assessment {
    /// The keys of the first release.
    #[serde(flatten, skip_serializing)]
    pub summary: Summary,
    /// What may be no fault, an entry for each cause.
    #[serde(default)]
    pub doubts: Vec<NamedViolation>,
    /// Faults, doubts and verdicts, grouped by cause and worst first.
    #[serde(default)]
    pub worklist: Vec<Item>,
    /// What the input gave no means to check, of `rooms`, `instructors`, `seats` and `students`.
    #[serde(default)]
    pub unchecked: Vec<String>,
    /// What must be said wherever the verdict is, a sentence each.
    #[serde(default)]
    pub caveats: Vec<String>,
    /// People's weeks.
    #[serde(flatten)]
    pub people: PeoplesWeeks,
    /// The requests that are met by one of their alternatives. They are among `requests_met`.
    #[serde(default)]
    pub requests_met_by_alternative: u64,
    /// The required requests that are not met.
    #[serde(default)]
    pub required_requests_unmet: u64,
    /// The part of `costs.rules` that is written as `costs.days`.
    #[serde(skip)]
    days: Cost,
}

impl Assessment {
    /// Sums up a run that has taken `seconds` so far.
    pub fn new(term: &Instance, outcome: &Outcome, seconds: f64) -> Self {
        Self::with_weeks(term, outcome, seconds, Everyone::new(term, &outcome.timetable).figures)
    }

    pub(crate) fn with_weeks(term: &Instance, outcome: &Outcome, seconds: f64, people: PeoplesWeeks) -> Self {
        let worklist = worklist(term, outcome);
        let doubts: Vec<NamedViolation> = worklist.iter().filter(|item| item.is_doubt()).map(Item::named).collect();
        let (mut summary, omissions) = (Summary::of(term, outcome, seconds), term.additions().omissions());
        summary.needing_no_time.retain(|section| !omissions.is_unread(section));
        let (mut requests_met_by_alternative, mut required_requests_unmet) = (0, 0);
        for &student in term.additions().request_terms().0.keys() {
            for (request, rank) in term.answers(student, &outcome.timetable.enrolments[student]) {
                requests_met_by_alternative += u64::from(rank > Some(0));
                required_requests_unmet += u64::from(request.is_required && rank.is_none());
            }
        }
        let Caveats { unchecked, mut sentences } = Caveats::new(term, omissions, outcome, doubts.len());
        let unchecked = unchecked.into_iter().map(|aspect| aspect.name().to_owned()).collect();
        // It follows the sentence on unmet requests, which is the first.
        match required_requests_unmet {
            0 => {}
            1 => sentences.insert(1, "1 required request is not met.".to_owned()),
            count => sentences.insert(1, format!("{count} required requests are not met.")),
        }
        sentences.extend(crate::one_day::caveat(term, &outcome.timetable));
        let (caveats, days) = (sentences, term.days_cost(&outcome.timetable));
        Self {
            summary,
            doubts,
            worklist,
            unchecked,
            caveats,
            people,
            requests_met_by_alternative,
            required_requests_unmet,
            days,
        }
    }

    /// The cost by kind, with `days` apart from `rules`.
    pub fn shown_costs(&self) -> ShownCosts {
        ShownCosts::new(self.summary.costs, self.days)
    }

    /// `summary.json`.
    pub fn file(&self) -> Result<OutputFile, ReportError> {
        as_file(self)
    }

    /// `summary.json`, with the fields of `more` after its own.
    pub fn file_with(&self, more: &impl Serialize) -> Result<OutputFile, ReportError> {
        as_file(&Both { summary: self, more })
    }
}

impl Serialize for Assessment {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Added<'a>(#[serde(serialize_with = "Assessment::serialize")] &'a Assessment);
        let summary = &WithCosts { summary: &self.summary, costs: self.shown_costs() };
        Both { summary, more: &Added(self) }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Assessment {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let keys = Value::deserialize(deserializer)?;
        let costs = ShownCosts::deserialize(&keys["costs"]).map_err(de::Error::custom)?;
        let mut assessment = Self::deserialize(keys).map_err(de::Error::custom)?;
        (assessment.summary.costs, assessment.days) = (costs.joined(), costs.days());
        Ok(assessment)
    }
}

impl Deref for Assessment {
    type Target = Summary;

    fn deref(&self) -> &Summary {
        &self.summary
    }
}

impl DerefMut for Assessment {
    fn deref_mut(&mut self) -> &mut Summary {
        &mut self.summary
    }
}
