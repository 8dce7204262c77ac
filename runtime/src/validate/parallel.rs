//! Spreads tasks over threads, and gives their results in the order of the tasks.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{io, panic, thread};

/// Tasks that any number of threads take from, each the next that no other has.
pub(super) struct Queue<'a, T, R> {
    tasks: &'a [T],
    next: AtomicUsize,
    results: Mutex<Vec<(usize, R)>>,
    on_progress: &'a (dyn Fn(f64) + Sync),
}

impl<'a, T: Sync, R: Send> Queue<'a, T, R> {
    pub(super) fn new(tasks: &'a [T], on_progress: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { tasks, next: AtomicUsize::new(0), results: Mutex::default(), on_progress }
    }

    /// Does tasks until none is left.
    pub(super) fn drain(&self, mut work: impl FnMut(&T) -> R) {
        loop {
            let position = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(task) = self.tasks.get(position) else { return };
            let result = work(task);
            let mut results = self.results.lock().unwrap_or_else(|it| it.into_inner());
            results.push((position, result));
            (self.on_progress)(results.len() as f64 / self.tasks.len() as f64);
        }
    }

    /// Does all tasks on this thread and on as many others as can be had, up to `jobs` in all.
    pub(super) fn map(self, jobs: usize, work: impl Fn(&T) -> R + Sync) -> Vec<R> {
        thread::scope(|scope| {
            for _ in 1..jobs.min(self.tasks.len()) {
                _ = thread::Builder::new().spawn_scoped(scope, || self.drain(&work));
            }
            self.drain(&work);
        });
        self.into_results()
    }

    /// Runs `worker`, which is to [`drain`](Self::drain), on up to `jobs` new threads with stacks
    /// of that size. Fails only if not even one can be had.
    pub(super) fn on_new_threads(
        self,
        jobs: usize,
        stack_size: usize,
        worker: impl Fn(&Self) + Sync,
    ) -> io::Result<Vec<R>> {
        thread::scope(|scope| {
            let mut threads = Vec::new();
            for _ in 0..jobs.min(self.tasks.len()) {
                let builder = thread::Builder::new().stack_size(stack_size);
                match builder.spawn_scoped(scope, || worker(&self)) {
                    Ok(thread) => threads.push(thread),
                    Err(error) if threads.is_empty() => return Err(error),
                    Err(_) => break,
                }
            }
            for thread in threads {
                thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
            }
            Ok(())
        })?;
        Ok(self.into_results())
    }

    fn into_results(self) -> Vec<R> {
        let mut results = self.results.into_inner().unwrap_or_else(|it| it.into_inner());
        results.sort_unstable_by_key(|(position, _)| *position);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

/// `0..len` in runs of `size`.
pub(super) fn chunks(len: usize, size: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    (0..len).step_by(size).map(move |start| start..len.min(start + size))
}
