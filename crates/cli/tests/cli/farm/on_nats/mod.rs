//! A farm on a real `nats-server`, each role in a process of its own.

mod builds;
mod candidates;
mod failures;
mod logins;
mod runs;
mod teams;
