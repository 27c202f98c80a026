//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// Property tests are quick and repeatable. `MBQ_TEST_SCALE=100` runs a hundred times the cases,
/// and `MBQ_TEST_SEED` explores others.
pub fn seeded(cases: u32) -> Config {
    Config { cases: cases * scale(), rng_seed: RngSeed::Fixed(seed()), failure_persistence: None, ..Config::default() }
}

pub fn scale() -> u32 {
    number("MBQ_TEST_SCALE").unwrap_or(1)
}

pub fn seed() -> u64 {
    number("MBQ_TEST_SEED").unwrap_or(502)
}

fn number<T: std::str::FromStr>(variable: &str) -> Option<T> {
    std::env::var(variable).ok()?.parse().ok()
}
