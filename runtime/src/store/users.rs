//! The reverse index: who refers to each instance.

use rustc_hash::FxHashMap;

use super::sorted::{Change, Sorted};
use super::{InstanceIndex, Population, Tag};

/// One instance's reference to another, at any depth of one of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use {
    pub(crate) user: InstanceIndex,
    /// Among the user's cells.
    pub(crate) position: u32,
}

/// The uses of all instances, end to end.
#[derive(Clone, Debug)]
pub(super) struct Users {
    /// Where each instance's uses start, and last where they all end.
    starts: Vec<u32>,
    uses: Vec<Use>,
    /// In place of those, the uses of each instance that has gained or lost one since.
    changed: FxHashMap<InstanceIndex, Sorted<Use>>,
}

impl Users {
    pub(super) fn new(population: &Population) -> Self {
        // Counts stand two places up. Summing turns them into starts one place up, and filling
        // advances each of those to the start of the next instance, which belongs there.
        let mut starts = vec![0u32; population.index_bound() + 2];
        each_use(population, |used, _| starts[used + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut uses = vec![Use { user: InstanceIndex::new(0), position: 0 }; total as usize];
        each_use(population, |used, one| {
            uses[starts[used + 1] as usize] = one;
            starts[used + 1] += 1;
        });
        starts.pop();
        Self { starts, uses, changed: FxHashMap::default() }
    }

    #[inline]
    pub(super) fn of(&self, used: InstanceIndex) -> &[Use] {
        if self.changed.is_empty() { self.as_built(used) } else { self.after_edits(used) }
    }

    #[inline(never)]
    fn after_edits(&self, used: InstanceIndex) -> &[Use] {
        self.changed.get(&used).map_or_else(|| self.as_built(used), Sorted::as_slice)
    }

    #[inline]
    fn as_built(&self, used: InstanceIndex) -> &[Use] {
        match self.starts.get(used.get()..used.get() + 2) {
            Some(&[start, end]) => &self.uses[start as usize..end as usize],
            _ => &[],
        }
    }

    pub(super) fn change(&mut self, used: InstanceIndex, one: Use, change: Change) {
        if let Some(uses) = self.changed.get_mut(&used) {
            return uses.change(one, change);
        }
        let mut uses = Sorted::new(self.as_built(used).to_vec());
        uses.change(one, change);
        self.changed.insert(used, uses);
    }
}

/// Visits each use once, in the order of user and position.
fn each_use(population: &Population, mut visit: impl FnMut(usize, Use)) {
    let mut nested = Vec::new();
    for user in population.indices() {
        for (position, &cell) in (0..).zip(population.cells(user)) {
            if cell.is(Tag::Instance) {
                visit(cell.low() as usize, Use { user, position });
            } else if cell.is(Tag::List) || cell.is(Tag::Typed) {
                population.arena.collect_from_run(cell, &mut nested);
                nested.sort_unstable();
                nested.dedup();
                nested.drain(..).for_each(|used| visit(used.get(), Use { user, position }));
            }
        }
    }
}

impl Population {
    /// The length of [`users`](Self::users), which for what many share is quicker to know.
    pub(super) fn count_uses(&self, used: InstanceIndex) -> usize {
        let changed = self.users.get().and_then(|users| users.changed.get(&used));
        changed.map_or_else(|| self.users(used).len(), Sorted::len)
    }

    /// How many times the value at a use refers to `used`.
    pub(crate) fn count_references(&self, one: Use, used: InstanceIndex) -> usize {
        let cell = self.cells(one.user)[one.position as usize];
        if cell.is(Tag::Instance) {
            return 1;
        }
        let mut found = Vec::new();
        self.arena.collect_references(cell, &mut found);
        found.into_iter().filter(|&it| it == used).count()
    }
}
