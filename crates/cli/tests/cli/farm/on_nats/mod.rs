//! A farm on a real `nats-server`, each role in a process of its own.

mod builds;
mod candidates;
mod failures;
mod health;
mod logins;
mod manifests;
mod restore;
mod runs;
mod senders;
mod storage;
mod teams;
