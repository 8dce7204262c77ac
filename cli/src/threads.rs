//! How many threads a run can afford.

use std::num::NonZeroUsize;
use std::{fs, thread};

/// The address space to allow for each thread. Its stack and its malloc arena take about a third
/// of this, used or not, and the rest is left for the data.
const SPACE_PER_THREAD: usize = 512 << 20;

/// As many as are wanted, or else one for each core; but fewer under `ulimit -v`.
pub(crate) fn affordable(wanted: Option<NonZeroUsize>) -> usize {
    let wanted = wanted.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
    address_space().map_or(wanted, |bytes| wanted.min(bytes / SPACE_PER_THREAD).max(1))
}

/// `None` if there is no limit, or the system does not tell.
fn address_space() -> Option<usize> {
    let limits = fs::read_to_string("/proc/self/limits").ok()?;
    limits.split_once("Max address space")?.1.split_whitespace().next()?.parse().ok()
}
