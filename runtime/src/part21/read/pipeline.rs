//! Threads take blocks in turn, parse them side by side, and hand them over in the same turn.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::assemble::{Assembler, Numbering};
use super::{ReadError, Reader};
use crate::part21::input::Blocks;
use crate::part21::limits::MAX_RECORD_BYTES;
use crate::part21::parse::{Chunk, Settings};

struct Pipeline<'a> {
    settings: Settings,
    /// None after the last block, or an error.
    source: Mutex<Option<Source<'a>>>,
    sink: Mutex<Sink<'a>>,
    turn_passed: Condvar,
}

struct Source<'a> {
    blocks: Blocks<'a>,
    next_turn: usize,
}

struct Sink<'a> {
    assembler: Assembler<'a>,
    turn: usize,
    /// Text that starts with a statement whose end has not been seen.
    unfinished: Vec<u8>,
    /// The length at which that is worth parsing again. Doubling keeps the total linear.
    retry_at: usize,
    error: Option<ReadError>,
    is_stopped: bool,
}

/// What one thread keeps from block to block.
struct Worker {
    block: Vec<u8>,
    chunk: Chunk,
    numbering: Numbering,
}

pub(super) fn run<'a>(
    blocks: Blocks<'a>,
    settings: Settings,
    assembler: Assembler<'a>,
    reader: &Reader,
) -> Result<Assembler<'a>, ReadError> {
    let (unfinished, error) = (Vec::new(), None);
    let sink = Sink { assembler, turn: 0, unfinished, retry_at: 0, error, is_stopped: false };
    let pipeline = Pipeline {
        settings,
        source: Mutex::new(Some(Source { blocks, next_turn: 0 })),
        sink: Mutex::new(sink),
        turn_passed: Condvar::new(),
    };
    let mut worker = Worker::new(settings);
    // A file of one block needs no other thread.
    if pipeline.step(&mut worker) {
        thread::scope(|scope| {
            for _ in 1..reader.threads() {
                // If the system has no thread to give, the others do the work.
                let work = || pipeline.work(&mut Worker::new(pipeline.settings));
                _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            pipeline.work(&mut worker);
        });
    }
    let sink = pipeline.sink.into_inner().unwrap_or_else(PoisonError::into_inner);
    sink.error.map_or(Ok(sink.assembler), Err)
}

/// A panic comes out when the threads are joined, so poison can be ignored.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Worker {
    fn new(settings: Settings) -> Self {
        Self { block: Vec::new(), chunk: Chunk::new(settings), numbering: Numbering::default() }
    }
}

impl Pipeline<'_> {
    fn work(&self, worker: &mut Worker) {
        /// Spares the other threads an endless wait for the turn of one that panics.
        struct Alarm<'p, 'a>(&'p Pipeline<'a>);
        impl Drop for Alarm<'_, '_> {
            fn drop(&mut self) {
                if thread::panicking() {
                    lock(&self.0.sink).is_stopped = true;
                    self.0.turn_passed.notify_all();
                }
            }
        }
        let _alarm = Alarm(self);
        while self.step(worker) {}
    }

    /// Deals with one block, and says whether there may be more.
    fn step(&self, worker: &mut Worker) -> bool {
        let Some((turn, is_last)) = self.take(&mut worker.block) else { return false };
        if let Ok(is_last) = is_last {
            worker.chunk.parse(&worker.block, is_last);
        }
        let waiting = |sink: &mut Sink<'_>| sink.turn != turn && !sink.is_stopped;
        let sink = self.turn_passed.wait_while(lock(&self.sink), waiting);
        let mut sink = sink.unwrap_or_else(PoisonError::into_inner);
        if !sink.is_stopped {
            sink.is_stopped = !matches!(is_last, Ok(false));
            sink.error = is_last.and_then(|is_last| sink.accept(worker, is_last)).err();
            sink.is_stopped |= sink.error.is_some();
            sink.turn += 1;
        }
        let goes_on = !sink.is_stopped;
        drop(sink);
        self.turn_passed.notify_all();
        goes_on
    }

    /// Reads the next block, and returns its turn and whether it is the last.
    fn take(&self, block: &mut Vec<u8>) -> Option<(usize, Result<bool, ReadError>)> {
        let mut guard = lock(&self.source);
        let source = guard.as_mut()?;
        let (turn, is_last) = (source.next_turn, source.blocks.next(block));
        source.next_turn += 1;
        if !matches!(is_last, Ok(false)) {
            *guard = None;
        }
        Some((turn, is_last))
    }
}

impl Sink<'_> {
    fn accept(&mut self, worker: &mut Worker, is_last: bool) -> Result<(), ReadError> {
        let Worker { block, chunk, numbering } = worker;
        if self.unfinished.is_empty() {
            self.unfinished.extend_from_slice(&block[chunk.parsed..]);
        } else {
            // The block started inside a string or comment, so what was made of it is void.
            self.unfinished.try_reserve(block.len())?;
            self.unfinished.extend_from_slice(block);
            if self.unfinished.len() < self.retry_at && !is_last {
                return Ok(());
            }
            chunk.parse(&self.unfinished, is_last);
            self.unfinished.drain(..chunk.parsed);
        }
        self.retry_at = (2 * self.unfinished.len()).min(MAX_RECORD_BYTES);
        self.assembler.append(chunk, numbering)?;
        if self.unfinished.len() >= MAX_RECORD_BYTES {
            return Err(ReadError::record_too_long().on_line(self.assembler.line()));
        }
        Ok(())
    }
}
