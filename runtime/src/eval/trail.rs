//! The instances that lead from a failed rule to the one at fault.
//!
//! A rule that fails is evaluated once more. That run notes the element that each `QUERY` found
//! fault with, the first instance among the arguments of each function that returned FALSE, and
//! the attributes that are read.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Operand};
use crate::schema::Attribute;
use crate::{InstanceIndex, Population};

/// How many uses are looked at to link one noted instance with the next.
const SEARCH_LIMIT: usize = 2000;
/// To compute all again could take for ever.
const AFRESH: u32 = 16;

type Read = (InstanceIndex, &'static Attribute);

#[derive(Default)]
pub(super) struct Trail {
    /// In the order in which they were first read, and as a set.
    read: RefCell<(Vec<Read>, FxHashSet<Read>)>,
    is_wanted: Cell<bool>,
    /// How many more remembered results are to be computed again, to see what they read.
    afresh: Cell<u32>,
    /// The latest explanation, the instance at fault first.
    noted: RefCell<Vec<InstanceIndex>>,
}

impl Trail {
    #[inline]
    pub(super) fn is_wanted(&self) -> bool {
        self.is_wanted.get()
    }

    /// Whether a remembered result will not do.
    #[inline]
    pub(super) fn wants_afresh(&self, result: Operand) -> bool {
        self.is_wanted()
            && (result.is_false() || self.afresh.replace(self.afresh.get().saturating_sub(1)) > 0)
    }

    #[cold]
    pub(super) fn note_read(&self, instance: Operand, attribute: &'static Attribute) {
        let (in_order, all) = &mut *self.read.borrow_mut();
        in_order
            .extend(instance.as_instance().map(|it| (it, attribute)).filter(|&it| all.insert(it)));
    }

    /// The instances that an evaluation notes, in the order of a trail, and what it reads.
    pub(super) fn record(&self, evaluate: impl FnOnce()) -> (Vec<InstanceIndex>, Vec<Read>) {
        self.is_wanted.set(true);
        let ((), mut noted) = self.apart(evaluate);
        self.is_wanted.set(false);
        noted.reverse();
        (noted, self.read.take().0)
    }

    /// Computes something, and hands back what it noted without disturbing the trail.
    #[inline]
    pub(super) fn apart<T>(&self, compute: impl FnOnce() -> T) -> (T, Vec<InstanceIndex>) {
        let outer = self.is_wanted().then(|| self.noted.take());
        let result = compute();
        (result, outer.map(|outer| self.noted.replace(outer)).unwrap_or_default())
    }

    #[inline]
    pub(super) fn lead_through(&self, value: Operand, mut inner: Vec<InstanceIndex>) {
        if self.is_wanted() {
            inner.extend(value.as_instance());
            self.noted.replace(inner);
        }
    }

    #[inline]
    pub(super) fn through_call(
        &self,
        arguments: &[Operand],
        body: &dyn Fn() -> Operand,
    ) -> Operand {
        if !self.is_wanted() {
            return body();
        }
        let (result, inner) = self.apart(body);
        if result.is_false() {
            let instance = arguments.iter().copied().find(|it| it.as_instance().is_some());
            self.lead_through(instance.into(), inner);
        }
        result
    }
}

impl Context<'_> {
    /// The attributes of stored instances that something reads, in order.
    pub fn attributes_read(&self, evaluate: impl FnOnce()) -> Vec<Read> {
        self.trail.afresh.set(AFRESH);
        let (_, read) = self.trail.record(evaluate);
        self.trail.afresh.set(0);
        read
    }
}

/// The noted instances, each once, with the references that lead from each to the next.
pub(super) fn complete(
    population: &Population,
    origin: Option<InstanceIndex>,
    noted: &[InstanceIndex],
) -> Vec<InstanceIndex> {
    let mut trail = Vec::from_iter(origin);
    for &next in noted {
        if !trail.contains(&next) {
            let between = trail.last().map(|&last| between(population, last, next));
            let new: Vec<_> =
                between.into_iter().flatten().filter(|it| !trail.contains(it)).collect();
            trail.extend(new.into_iter().chain([next]));
        }
    }
    trail.split_off(usize::from(origin.is_some()))
}

/// The instances on a shortest path of references, or none if there is no path nearby. The search
/// goes backwards, since most instances have few users.
fn between(population: &Population, from: InstanceIndex, to: InstanceIndex) -> Vec<InstanceIndex> {
    let mut refers_to = FxHashMap::from_iter([(to, to)]);
    let mut open = VecDeque::from([to]);
    let mut allowance = SEARCH_LIMIT;
    while let Some(used) = open.pop_front() {
        let uses = population.users(used);
        if uses.binary_search_by_key(&from, |one| one.user).is_ok() {
            let path = std::iter::successors(Some(used), |at| refers_to.get(at).copied());
            return path.take_while(|&at| at != to).collect();
        }
        for one in uses.iter().take(allowance) {
            allowance -= 1;
            if let Entry::Vacant(entry) = refers_to.entry(one.user) {
                entry.insert(used);
                open.push_back(one.user);
            }
        }
    }
    Vec::new()
}
