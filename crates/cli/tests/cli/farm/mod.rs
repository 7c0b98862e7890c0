//! `timeweave serve` and `solve --server`, with real processes on free loopback ports.
//!
//! `tests/run` installs what these need, and runs `on_nats` a second time on a current NATS release.

mod access;
pub mod broker;
mod containers;
mod crowds;
mod events;
mod limits;
mod on_nats;
mod one_process;
mod other_clients;
mod proxies;
pub mod rig;
pub mod terms;
