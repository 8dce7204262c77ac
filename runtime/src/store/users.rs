//! The reverse index: who refers to each instance.

use super::{Cell, InstanceIndex, Population, Tag};

/// One instance's reference to another, at any depth of one of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
        Self { starts, uses }
    }

    #[inline]
    pub(super) fn of(&self, used: InstanceIndex) -> &[Use] {
        &self.uses[self.starts[used.get()] as usize..self.starts[used.get() + 1] as usize]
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
                collect_references(population, cell, &mut nested);
                nested.sort_unstable();
                nested.dedup();
                nested.drain(..).for_each(|used| visit(used as usize, Use { user, position }));
            }
        }
    }
}

impl Population {
    /// How many times the value at a use refers to `used`.
    pub(crate) fn count_references(&self, one: Use, used: InstanceIndex) -> usize {
        let cell = self.cells(one.user)[one.position as usize];
        if cell.is(Tag::Instance) {
            return 1;
        }
        let mut found = Vec::new();
        collect_references(self, cell, &mut found);
        found.into_iter().filter(|&it| it as usize == used.get()).count()
    }
}

/// `run` is a list or a typed value, which is a run of two.
fn collect_references(population: &Population, run: Cell, found: &mut Vec<u32>) {
    for &cell in population.list(population.arena.list_at(run)) {
        if cell.is(Tag::Instance) {
            found.push(cell.low());
        } else if cell.is(Tag::List) || cell.is(Tag::Typed) {
            collect_references(population, cell, found);
        }
    }
}
