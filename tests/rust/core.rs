//! Unit and property tests of the engine's core, without a JVM.
#![cfg(not(loom))]

mod dependents;
mod loops;
mod mode;
mod model;
mod nesting;
mod operators;
mod placement;
mod pool;
mod stack;
mod tables;
mod timers;
mod trace;
mod wait;

use proptest::test_runner::{Config, RngSeed};

/// Every run tries the same cases.
fn seeded() -> Config {
    Config {
        cases: 512,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}
