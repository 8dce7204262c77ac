//! What the option `jobs` of the reader and the validator means.

/// The most threads to use: `jobs`, or for 0 one for each core.
pub(crate) fn threads(jobs: usize) -> usize {
    match jobs {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        _ => jobs,
    }
}
