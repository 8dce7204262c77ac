//! An ordered set that is read as a slice, and that is cheap to change however long it is.

use std::sync::OnceLock;

/// How many items a change may move. One that would move more waits until the set is next read.
const NEAR: usize = 128;

#[derive(Clone, Debug)]
pub(super) struct Sorted<T> {
    items: Vec<T>,
    /// The items before this are gone.
    start: usize,
    /// Changes that wait, in the order in which they were made.
    pending: Vec<(T, Change)>,
    /// The items with those changes.
    settled: OnceLock<Vec<T>>,
    len: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    Insert,
    Remove,
}

impl<T: Copy + Ord> Sorted<T> {
    /// `items` ascend.
    pub(super) fn new(items: Vec<T>) -> Self {
        Self { len: items.len(), items, start: 0, pending: Vec::new(), settled: OnceLock::new() }
    }

    /// Unlike [`as_slice`](Self::as_slice), this leaves changes waiting.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn as_slice(&self) -> &[T] {
        match self.pending.is_empty() {
            true => &self.items[self.start..],
            false => self.settled.get_or_init(|| self.settle()),
        }
    }

    /// Inserts an item that it lacks, or removes one that it has.
    pub(super) fn change(&mut self, item: T, change: Change) {
        let overdue = self.pending.len() > self.len;
        if let Some(items) = self.settled.take().or_else(|| overdue.then(|| self.settle())) {
            *self = Self::new(items);
        }
        self.len = if change == Change::Insert { self.len + 1 } else { self.len - 1 };
        if !self.pending.is_empty() {
            return self.pending.push((item, change));
        }
        let at = self.start + self.items[self.start..].partition_point(|&it| it < item);
        match (change, self.items.len() - at <= NEAR) {
            (Change::Insert, true) => self.items.insert(at, item),
            (Change::Remove, true) => _ = self.items.remove(at),
            (Change::Remove, false) if at - self.start <= NEAR => {
                self.items.copy_within(self.start..at, self.start + 1);
                self.start += 1;
            }
            _ => self.pending.push((item, change)),
        }
    }

    fn settle(&self) -> Vec<T> {
        let mut pending = self.pending.clone();
        pending.sort_by_key(|&(item, _)| item);
        let (mut settled, mut rest) = (Vec::with_capacity(self.len), &self.items[self.start..]);
        for changes in pending.chunk_by(|a, b| a.0 == b.0) {
            let (item, last) = changes[changes.len() - 1];
            let (before, after) = rest.split_at(rest.partition_point(|&it| it < item));
            settled.extend_from_slice(before);
            settled.extend((last == Change::Insert).then_some(item));
            rest = after.strip_prefix(&[item]).unwrap_or(after);
        }
        settled.extend_from_slice(rest);
        settled
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn it_holds_what_a_tree_would(
            steps in prop::collection::vec((0..900u32, 0..1000u32), 0..1500),
            reads in prop::sample::select(&[0, 10, 500][..]),
        ) {
            let mut tree: BTreeSet<u32> = (0..900).step_by(2).collect();
            let mut sorted = Sorted::new(tree.iter().copied().collect());
            for (item, chance) in steps {
                let is_new = !tree.remove(&item) && tree.insert(item);
                sorted.change(item, if is_new { Change::Insert } else { Change::Remove });
                prop_assert_eq!(sorted.len(), tree.len());
                prop_assert!(chance >= reads || sorted.as_slice().iter().eq(&tree));
            }
            prop_assert!(sorted.as_slice().iter().eq(&tree));
        }
    }
}
