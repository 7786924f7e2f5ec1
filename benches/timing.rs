//! Wall-clock timing.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// Repeats stop after this long, so that slow work runs once.
const BUDGET: Duration = Duration::from_secs(1);
const MOST_REPEATS: usize = 101;

/// The result of `work`, and the seconds that it took.
pub fn once<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(work());
    (result, start.elapsed().as_secs_f64())
}

/// The median seconds of `work`, repeated for about a second.
pub fn median<T>(mut work: impl FnMut() -> T) -> f64 {
    let start = Instant::now();
    let mut seconds = Vec::new();
    while seconds.is_empty() || (seconds.len() < MOST_REPEATS && start.elapsed() < BUDGET) {
        seconds.push(once(&mut work).1);
    }
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() / 2]
}
