//! Walks over a graph of instances, in place of functions that the compiler has recognised as such.
//!
//! Both go depth first, without recursion, and visit each instance once. They decline, with `None`,
//! if they meet anything but aggregates of stored instances.

use rustc_hash::{FxHashMap, FxHashSet};

use super::aggregate::SET;
use super::heap::Mark;
use super::memory::{Outcome, Question, Subject};
use super::operand::Kind;
use super::{Context, Operand};
use crate::InstanceIndex;
use crate::schema::Function;

type Step<'s> = &'s dyn Fn(Operand) -> Operand;

/// An instance on the current path.
struct Visit {
    next: Operand,
    /// How many of `next` are done.
    done: usize,
    gathered: Outcome,
    /// Its position among the open instances, and the lowest such position that it leads to.
    position: usize,
    lowest: usize,
    mark: Mark,
}

/// The state of Tarjan's search for cycles. All the instances of a cycle gather the same.
#[derive(Default)]
pub(super) struct Search {
    path: Vec<Visit>,
    /// The visited instances whose result is not known yet.
    open: Vec<Operand>,
    positions: FxHashMap<InstanceIndex, usize>,
}

impl Context<'_> {
    /// The instances that `next` leads to from `start`, without passing it or any of `barred`.
    pub fn reach(&self, start: Operand, barred: Operand, next: Step) -> Option<Operand> {
        let mut seen: FxHashSet<_> = self.elements(barred).map(Operand::as_instance).collect();
        if !barred.is_aggregate() || seen.contains(&None) {
            return None;
        }
        seen.insert(Some(start.as_instance()?));
        let (mut found, mut pending) = (Vec::new(), vec![start]);
        while let Some(instance) = pending.pop() {
            if found.is_empty() || seen.insert(Some(instance.as_instance()?)) {
                let mark = self.heap.borrow().mark();
                let following = self.stepped(next, instance)?;
                pending.extend((0..following.len()).rev().map(|it| self.element(following, it)));
                self.heap.borrow_mut().release(mark);
                found.push(instance);
            }
        }
        Some(self.collect(found.into_iter().skip(1)).of_kind(SET))
    }

    /// The union of `take` over `start` and the instances that `next` leads to from it. That union
    /// is remembered for each of them.
    pub fn gather(
        &self,
        function: &Function,
        start: Operand,
        next: Step,
        take: Step,
    ) -> Option<Operand> {
        let subject = Subject::Gathered(function.index() as u32);
        let known = self.memory.borrow().get(&Question::about(subject, start));
        let outcome = known.or_else(|| {
            // It is in use if a step has led here again.
            let mut search = self.search.try_borrow_mut().ok()?;
            let outcome = self.search(&mut search, subject, start, next, take);
            if outcome.is_none() {
                *search = Search::default();
            }
            outcome
        });
        outcome.map(|outcome| self.adopt(outcome))
    }

    fn search(
        &self,
        search: &mut Search,
        subject: Subject,
        start: Operand,
        next: Step,
        take: Step,
    ) -> Option<Outcome> {
        let mut visit = self.enter(search, start, next, take)?;
        loop {
            if visit.done < visit.next.len() {
                let instance = self.element(visit.next, visit.done);
                visit.done += 1;
                let known = self.memory.borrow().get(&Question::about(subject, instance));
                if let Some(outcome) = known {
                    self.absorb(&mut visit, outcome);
                } else if let Some(&position) = search.positions.get(&instance.as_instance()?) {
                    visit.lowest = visit.lowest.min(position);
                } else {
                    search.path.push(visit);
                    visit = self.enter(search, instance, next, take)?;
                }
                continue;
            }
            let Visit { mut gathered, lowest, .. } = visit;
            if lowest == visit.position {
                gathered.0 = self.keep(gathered.0);
                self.heap.borrow_mut().release(visit.mark);
                if !self.can_remember() {
                    return None;
                }
                for instance in search.open.drain(lowest..) {
                    search.positions.remove(&instance.as_instance()?);
                    self.memory.borrow_mut().insert(Question::about(subject, instance), gathered);
                }
            }
            let Some(earlier) = search.path.pop() else { return Some(gathered) };
            visit = Visit { lowest: earlier.lowest.min(lowest), ..earlier };
            self.absorb(&mut visit, gathered);
        }
    }

    #[inline]
    fn enter(
        &self,
        search: &mut Search,
        instance: Operand,
        next: Step,
        take: Step,
    ) -> Option<Visit> {
        let (position, mark) = (search.open.len(), self.heap.borrow().mark());
        search.positions.insert(instance.as_instance()?, position);
        search.open.push(instance);
        let steps = || self.stepped(take, instance).zip(self.stepped(next, instance));
        let (values, doubt) = self.with_own_doubt(steps);
        let (own, next) = values?;
        let gathered = (self.union(Operand::EMPTY.of_kind(SET), own), doubt);
        let is_plain = self.elements(own).all(|element| element.is(Kind::Instance));
        is_plain.then_some(Visit { next, done: 0, gathered, position, lowest: position, mark })
    }

    #[inline]
    fn absorb(&self, visit: &mut Visit, (set, doubt): Outcome) {
        let (own, own_doubt) = visit.gathered;
        let union = if own == set || set.len() == 0 { own } else { self.union(own, set) };
        visit.gathered = (union, own_doubt.or(doubt));
    }

    #[inline]
    fn stepped(&self, step: Step, instance: Operand) -> Option<Operand> {
        let (value, _) = self.trail.apart(|| step(instance));
        (value.is_aggregate() && self.reserve(0) && self.budget.spend(value.len() + 1))
            .then_some(value)
    }
}
