//! Quick small allocations for the commands that take one schema or one file, and exit.
//!
//! Syntax trees and token streams are millions of small blocks, and the system's allocator took a
//! third of the time of `gen`. After [`recycle`], a small block is cut from a chunk, and when freed
//! goes on a list of its thread, for good. That would not do for a run over many files, so until
//! then every request goes to the system. `docs/performance.md` compares it with the alternatives.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::{self, null_mut};
use std::sync::atomic::{AtomicBool, Ordering};

/// The alignment of small blocks, and the step between their sizes.
const WORD: usize = 8;
const LARGEST: usize = 1024;
const CHUNK: Layout = Layout::new::<[u64; 32 << 10]>();

static IS_RECYCLING: AtomicBool = AtomicBool::new(false);

thread_local! {
    // Neither needs a destructor, so using them never allocates or fails.
    /// For each size in words, the last freed block, whose first word points to the one before.
    static FREE: [Cell<*mut u8>; LARGEST / WORD + 1] =
        const { [const { Cell::new(null_mut()) }; _] };
    /// The start and the length of what is left of the current chunk.
    static REST: Cell<(*mut u8, usize)> = const { Cell::new((null_mut(), 0)) };
}

/// From now on, small blocks are reused and never given back.
pub(crate) fn recycle() {
    IS_RECYCLING.store(true, Ordering::Relaxed);
}

pub(crate) struct Allocator;

/// A whole number of words, if the request is small. That does not depend on [`recycle`], so a
/// block from before it fits the list that it joins.
#[inline]
fn small(layout: Layout) -> Option<Layout> {
    let is_small = layout.size() <= LARGEST && layout.align() <= WORD;
    is_small.then(|| Layout::from_size_align(layout.size().next_multiple_of(WORD), WORD).ok())?
}

#[inline]
fn is_recycling() -> bool {
    IS_RECYCLING.load(Ordering::Relaxed)
}

#[cold]
fn cut(size: usize) -> *mut u8 {
    let (mut start, mut length) = REST.get();
    if length < size {
        // SAFETY: The size of a chunk is not zero.
        (start, length) = (unsafe { System.alloc(CHUNK) }, CHUNK.size());
        if start.is_null() {
            return start;
        }
    }
    REST.set((start.wrapping_add(size), length - size));
    start
}

// SAFETY: A small block is a whole number of aligned words, so it can hold a link, and it is on at
// most one list, that of its size. The system is given back only what came from it: the flag is
// never cleared, and a thread that holds a block from a chunk has synchronised with one that saw
// the flag set.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = match small(layout) {
            Some(small) if is_recycling() => small.size(),
            small => return unsafe { System.alloc(small.unwrap_or(layout)) },
        };
        let block = FREE.with(|lists| lists[size / WORD].get());
        if block.is_null() {
            return cut(size);
        }
        let next = unsafe { block.cast::<*mut u8>().read() };
        FREE.with(|lists| lists[size / WORD].replace(next))
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let size = match small(layout) {
            Some(small) if is_recycling() => small.size(),
            small => return unsafe { System.dealloc(block, small.unwrap_or(layout)) },
        };
        let next = FREE.with(|lists| lists[size / WORD].replace(block));
        unsafe { block.cast::<*mut u8>().write(next) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if small(layout).is_none() {
            return unsafe { System.alloc_zeroed(layout) };
        }
        let block = unsafe { self.alloc(layout) };
        if !block.is_null() {
            unsafe { block.write_bytes(0, layout.size()) };
        }
        block
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        let new = unsafe { Layout::from_size_align_unchecked(size, old.align()) };
        if small(old).is_none() && small(new).is_none() {
            return unsafe { System.realloc(block, old, size) };
        }
        let moved = unsafe { self.alloc(new) };
        if !moved.is_null() {
            unsafe {
                ptr::copy_nonoverlapping(block, moved, old.size().min(size));
                self.dealloc(block, old);
            }
        }
        moved
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn blocks_keep_their_content_across_the_switch_threads_and_sizes() {
        let filled = |size: usize| vec![size as u8; size];
        let mut blocks: Vec<_> = (0..1100).map(filled).collect();
        super::recycle();
        blocks.retain(|block| block.len() % 2 == 0);
        blocks.extend(
            std::thread::spawn(move || Vec::from_iter((0..1100).map(filled))).join().unwrap(),
        );
        for block in &mut blocks {
            let size = block.len();
            block.reserve_exact(size);
            block.shrink_to_fit();
            assert!(vec![0_u8; size].iter().all(|&byte| byte == 0));
        }
        assert!(blocks.iter().all(|block| *block == filled(block.len())));
    }
}
