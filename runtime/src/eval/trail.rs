//! The instances that lead from a failed rule to the one at fault.
//!
//! A rule that fails is evaluated once more. That run notes the element that each `QUERY` found
//! fault with, and the first instance among the arguments of each function that returned FALSE.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Operand;
use crate::{InstanceIndex, Population};

/// How many uses are looked at to link one noted instance with the next.
const SEARCH_LIMIT: usize = 2000;

#[derive(Default)]
pub(super) struct Trail {
    is_wanted: Cell<bool>,
    /// The latest explanation, the instance at fault first.
    noted: RefCell<Vec<InstanceIndex>>,
}

impl Trail {
    #[inline]
    pub(super) fn is_wanted(&self) -> bool {
        self.is_wanted.get()
    }

    /// What an evaluation notes, in the order in which it is to be read.
    pub(super) fn record(&self, evaluate: impl FnOnce()) -> Vec<InstanceIndex> {
        self.is_wanted.set(true);
        let ((), mut noted) = self.apart(evaluate);
        self.is_wanted.set(false);
        noted.reverse();
        noted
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
