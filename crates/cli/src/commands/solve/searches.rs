//! The flags that say how many searches run, and how.

use std::time::Duration;

use timeweave_engine::Request;
use timeweave_wire::time;
use timeweave_wire::v1::RunOptions;
use timeweave_wire::v1::run_options::Budget;

#[derive(clap::Args)]
#[group(id = "searches")]
pub struct Flags {
    /// How many searches to run side by side [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1024))]
    threads: Option<u32>,
    /// Let each search keep to its own timetable, and not cooperate
    #[arg(long)]
    independent: bool,
    /// Where the random numbers start
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Give each search this many moves in place of the clock, so that the run repeats exactly
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
}

impl Flags {
    /// A plain run in this process.
    pub fn request(&self, time: Duration) -> Request {
        let &Self { threads, independent, seed, iterations } = self;
        let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get() as u32);
        Request { searches: threads.unwrap_or_else(cores), independent, seed, iterations, time, ..Request::default() }
    }

    /// A plain run on a gateway.
    pub fn to_wire(&self, time: Duration) -> RunOptions {
        let &Self { threads, independent, seed, iterations } = self;
        RunOptions {
            budget: Some(iterations.map_or(Budget::TimeLimit(time::to_wire(time)), Budget::Iterations)),
            seed: Some(seed),
            searches: threads.unwrap_or_default(),
            independent,
            ..RunOptions::default()
        }
    }
}
