//! What a process counts, for Prometheus.

use std::sync::Mutex;

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Metric, Registry};

use crate::lock;

type Labels<const N: usize> = [(&'static str, &'static str); N];

/// The metrics of one process. The bus keeps its own, and the services add theirs.
pub struct Metrics {
    registry: Mutex<Registry>,
    pub(crate) jobs: Family<Labels<2>, Counter>,
    pub(crate) jobs_held: Family<Labels<1>, Gauge>,
    pub(crate) job_seconds: Family<Labels<1>, Histogram, fn() -> Histogram>,
    pub(crate) write_conflicts: Counter,
    pub(crate) artifact_bytes_read: Counter,
    pub(crate) artifact_bytes_written: Counter,
}

impl Default for Metrics {
    fn default() -> Self {
        let registry = Mutex::new(Registry::with_prefix("timeweave"));
        let seconds: fn() -> Histogram = || Histogram::new(exponential_buckets(0.004, 4.0, 11));
        let job_seconds = Family::new_with_constructor(seconds);
        Self {
            jobs: add(&registry, "jobs", "Jobs taken, by stage and by how they ended", Family::default()),
            jobs_held: add(&registry, "jobs_held", "Jobs being worked on, by stage", Family::default()),
            job_seconds: add(&registry, "job_seconds", "How long jobs took, by stage", job_seconds),
            write_conflicts: add(&registry, "write_conflicts", "Compare-and-set writes repeated", Counter::default()),
            artifact_bytes_read: add(&registry, "artifact_read_bytes", "Bytes fetched", Counter::default()),
            artifact_bytes_written: add(&registry, "artifact_written_bytes", "Bytes stored", Counter::default()),
            registry,
        }
    }
}

impl Metrics {
    /// Adds a metric, whose name gets the prefix `timeweave_`.
    pub fn add<M: Metric + Clone + Default>(&self, name: &str, help: &str) -> M {
        add(&self.registry, name, help, M::default())
    }

    /// All of them, in the OpenMetrics text format.
    pub fn text(&self) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = prometheus_client::encoding::text::encode(&mut text, &lock(&self.registry));
        text
    }
}

fn add<M: Metric + Clone>(registry: &Mutex<Registry>, name: &str, help: &str, metric: M) -> M {
    lock(registry).register(name, help, metric.clone());
    metric
}
