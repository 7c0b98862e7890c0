//! The exact methods against brute force, on small seeded terms.

mod brute_force;
mod fewest;
mod optimum;
mod reasons;
mod rooms_only;
