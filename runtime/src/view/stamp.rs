//! Which model an instance is of.
//!
//! A clone starts with the instances of its original, and from then on both put different ones at
//! the same indices. So a stamp belongs to a range of indices, not to a whole model.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::InstanceIndex;

/// Stands for the model in which an instance was read or created.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Stamp(u64);

/// The stamps of one model's instances.
pub(super) struct Stamps {
    /// Those of the models that it descends from, each with the index at which its range ends.
    inherited: Vec<(Stamp, usize)>,
    own: Stamp,
}

impl Stamps {
    pub(super) fn new() -> Self {
        static MODELS: AtomicU64 = AtomicU64::new(0);
        Self { inherited: Vec::new(), own: Stamp(MODELS.fetch_add(1, Ordering::Relaxed)) }
    }

    /// For a clone of a model whose indices end at `end`.
    pub(super) fn branch(&self, end: usize) -> Self {
        let mut inherited = self.inherited.clone();
        if end > inherited.last().map_or(0, |&(_, end)| end) {
            inherited.push((self.own, end));
        }
        Self { inherited, ..Self::new() }
    }

    pub(super) fn of(&self, index: InstanceIndex) -> Stamp {
        let at = self.inherited.partition_point(|&(_, end)| end <= index.get());
        self.inherited.get(at).map_or(self.own, |&(stamp, _)| stamp)
    }
}

/// The models that the instances in some values are of.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Origin {
    /// Each stamp with the greatest index that bears it.
    stamps: Vec<(Stamp, InstanceIndex)>,
    is_spoilt: bool,
}

impl Origin {
    pub(super) fn note(&mut self, stamp: Stamp, index: InstanceIndex) {
        match self.stamps.iter_mut().find(|(own, _)| *own == stamp) {
            Some((_, greatest)) => *greatest = index.max(*greatest),
            None => self.stamps.push((stamp, index)),
        }
    }

    /// For an instance that is in no model.
    pub(super) fn spoil(&mut self) {
        self.is_spoilt = true;
    }

    pub(super) fn merge(&mut self, other: &Origin) {
        self.is_spoilt |= other.is_spoilt;
        other.stamps.iter().for_each(|&(stamp, index)| self.note(stamp, index));
    }

    pub(super) fn is_within(&self, stamps: &Stamps) -> bool {
        !self.is_spoilt && self.stamps.iter().all(|&(stamp, index)| stamps.of(index) == stamp)
    }
}
