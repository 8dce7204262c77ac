//! Spreads work over threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// The items of a batch share what is read for them. It is of one size for any number of threads,
/// so that the results are too.
const BATCH: usize = 128;

/// The results of each batch of `items`, in their order. 0 jobs are one for each core.
pub(super) fn flat_map<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&[T]) -> Vec<R> + Sync,
) -> Vec<R> {
    let batches: Vec<_> = items.chunks(BATCH).collect();
    let (next, done) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let drain = || {
        loop {
            let place = next.fetch_add(1, Ordering::Relaxed);
            let Some(batch) = batches.get(place) else { return };
            let results = work(batch);
            done.lock().unwrap_or_else(|it| it.into_inner()).push((place, results));
        }
    };
    on_threads(if jobs == 0 { cores() } else { jobs }.min(batches.len()), &drain);
    let mut done = done.into_inner().unwrap_or_else(|it| it.into_inner());
    done.sort_by_key(|it| it.0);
    done.into_iter().flat_map(|it| it.1).collect()
}

fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

fn on_threads(count: usize, work: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        for _ in 1..count {
            // If the system refuses a thread, the others do its share.
            _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
}
