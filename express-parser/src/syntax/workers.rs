//! Runs a job on each part of a file, on threads whose stacks hold the deepest part allowed.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::nesting;
use super::outline::{Outline, Part};

/// Twice what an unoptimised build needs at [`MAX_DEPTH`](super::MAX_DEPTH).
const STACK_SIZE: usize = 16 << 20;
/// Any thread has the stack for parts that nest no deeper.
const SHALLOW: usize = 16;
/// A smaller share is done before another thread has started.
const TOKENS_PER_THREAD: usize = 10_000;
const MOST_THREADS: usize = 8;

/// The results of `job`, in the order of the parts.
pub fn map_parts<T: Send + Sync>(outline: &Outline, job: impl Fn(&Part) -> T + Sync) -> Vec<T> {
    let is_shallow = |part| nesting::first_deeper_than(SHALLOW, outline.tokens_of(part)).is_none();
    if outline.tokens.len() < TOKENS_PER_THREAD && outline.parts.iter().all(is_shallow) {
        return outline.parts.iter().map(job).collect();
    }
    let results: Vec<OnceLock<T>> = outline.parts.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(part) = outline.parts.get(index) else { break };
            results[index].get_or_init(|| job(part));
        }
    };

    let threads = match outline.tokens.len() / TOKENS_PER_THREAD {
        0 | 1 => 1,
        wanted => thread::available_parallelism().map_or(1, usize::from).min(wanted),
    };
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        if (0..threads.min(MOST_THREADS)).flat_map(spawn).count() == 0 {
            work();
        }
    });
    results.into_iter().map(|result| result.into_inner().expect("every part was taken")).collect()
}
