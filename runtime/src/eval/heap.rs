//! Where the aggregates, strings and instances that evaluation builds are kept.
//!
//! There are two regions, each freed from the top. *Scratch* is cut back after each element of a
//! `QUERY` and each call that yields a simple value, unless something that outlasts those may hold
//! part of it. What is *kept* lasts until the next chunk.

use std::borrow::Cow;

use super::Operand;
use super::construct::Layout;
use super::identity::Index;

/// A buffer or a text in one of the two regions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Handle(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lifetime {
    Scratch,
    Kept,
}

impl Handle {
    #[inline]
    fn new(lifetime: Lifetime, position: usize) -> Self {
        Self((position as u32) << 1 | lifetime as u32)
    }

    #[inline]
    pub(super) fn is_kept(self) -> bool {
        self.region() == Lifetime::Kept as usize
    }

    #[inline]
    fn region(self) -> usize {
        self.0 as usize & 1
    }

    #[inline]
    fn position(self) -> usize {
        self.0 as usize >> 1
    }
}

/// Elements that aggregates share: each aggregate is some first few of them. So the longest can
/// grow in place, and the others do not notice.
#[derive(Default)]
pub(super) struct Buffer {
    pub(super) elements: Vec<Operand>,
    pub(super) index: Option<Box<Index>>,
    /// If the elements are the values of a constructed instance.
    pub(super) layout: Option<&'static Layout>,
}

/// A freed buffer holds on to this much for its next use.
const SPARE_CAPACITY: usize = 32;
/// What a buffer or a text costs beside its contents, in operands.
const OVERHEAD: usize = 8;

#[derive(Default)]
struct Region {
    /// Those from `used` on are empty, and wait to be used again.
    buffers: Vec<Buffer>,
    used: usize,
    texts: Vec<Cow<'static, str>>,
    /// About how much memory it holds, in operands.
    size: usize,
}

/// A state of the scratch region to return to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    buffers: usize,
    texts: usize,
    size: usize,
    pins: usize,
    effects: usize,
}

#[derive(Default)]
pub(super) struct Heap {
    regions: [Region; 2],
    /// How many live invariants have a value. Each keeps what was there when it got it.
    pub(super) pins: usize,
    /// How many calls have assigned to the variables of a function that is still running.
    effects: usize,
}

impl Heap {
    #[inline]
    pub(super) fn add_buffer(&mut self, lifetime: Lifetime) -> Handle {
        let region = &mut self.regions[lifetime as usize];
        if region.used == region.buffers.len() {
            region.buffers.push(Buffer::default());
        }
        region.used += 1;
        region.size += OVERHEAD;
        Handle::new(lifetime, region.used - 1)
    }

    pub(super) fn add_text(&mut self, lifetime: Lifetime, text: Cow<'static, str>) -> Handle {
        let region = &mut self.regions[lifetime as usize];
        region.size += OVERHEAD + text.len() / size_of::<Operand>();
        region.texts.push(text);
        Handle::new(lifetime, region.texts.len() - 1)
    }

    #[inline]
    pub(super) fn buffer(&self, handle: Handle) -> &Buffer {
        &self.regions[handle.region()].buffers[handle.position()]
    }

    #[inline]
    pub(super) fn buffer_mut(&mut self, handle: Handle) -> &mut Buffer {
        &mut self.regions[handle.region()].buffers[handle.position()]
    }

    /// Returns the buffer's new length.
    #[inline]
    pub(super) fn push(&mut self, handle: Handle, element: Operand) -> usize {
        let region = &mut self.regions[handle.region()];
        region.size += 1;
        let elements = &mut region.buffers[handle.position()].elements;
        elements.push(element);
        elements.len()
    }

    pub(super) fn text(&self, handle: Handle) -> &Cow<'static, str> {
        &self.regions[handle.region()].texts[handle.position()]
    }

    /// In operands.
    #[inline]
    pub(super) fn size(&self, lifetime: Lifetime) -> usize {
        self.regions[lifetime as usize].size
    }

    #[inline]
    pub(super) fn mark(&self) -> Mark {
        let Region { used, texts, size, .. } = &self.regions[Lifetime::Scratch as usize];
        Mark {
            buffers: *used,
            texts: texts.len(),
            size: *size,
            pins: self.pins,
            effects: self.effects,
        }
    }

    /// Notes that a variable around the current call may now hold any of the scratch.
    #[inline]
    pub(super) fn note_effect(&mut self) {
        self.effects += 1;
    }

    /// Notes that all variables that were assigned to since the mark are gone.
    #[inline]
    pub(super) fn end_effects(&mut self, mark: Mark) {
        self.effects = mark.effects;
    }

    /// Frees the scratch that was added since the mark, unless an invariant or a variable may hold it.
    #[inline]
    pub(super) fn release(&mut self, mark: Mark) {
        let scratch = &mut self.regions[Lifetime::Scratch as usize];
        if scratch.size != mark.size && self.pins == mark.pins && self.effects == mark.effects {
            scratch.cut_back(mark);
        }
    }

    pub(super) fn clear(&mut self) {
        self.regions.iter_mut().for_each(|region| region.cut_back(Mark::default()));
    }
}

impl Region {
    fn cut_back(&mut self, mark: Mark) {
        for buffer in &mut self.buffers[mark.buffers..self.used] {
            if buffer.elements.capacity() > SPARE_CAPACITY {
                buffer.elements = Vec::new();
            }
            buffer.elements.clear();
            (buffer.index, buffer.layout) = (None, None);
        }
        self.texts.truncate(mark.texts);
        (self.used, self.size) = (mark.buffers, mark.size);
    }
}
