//! Union, intersection, difference and inclusion. A result has the order of its left operand.

use rustc_hash::FxHashMap;

use crate::eval::operand::Kind;
use crate::eval::{Context, Operand};
use crate::schema::AggregateKind;

impl Context<'_> {
    /// `whole + element`
    pub fn append(&self, whole: Operand, element: Operand) -> Operand {
        if !whole.is_aggregate() {
            return self.add(whole, element);
        }
        if !element.exists() {
            return element;
        }
        if whole.is_set() && self.contains(whole, element) {
            whole
        } else {
            self.pushed(whole, element)
        }
    }

    /// `element + whole`
    pub fn prepend(&self, element: Operand, whole: Operand) -> Operand {
        match whole.aggregate_kind() {
            _ if !whole.is_aggregate() => self.add(element, whole),
            _ if !element.exists() => element,
            Some(AggregateKind::Set | AggregateKind::Bag) => self.append(whole, element),
            _ => self.insert(whole, element, Operand::integer(0)),
        }
    }

    /// `whole - element`
    pub fn without(&self, whole: Operand, element: Operand) -> Operand {
        if !whole.is_aggregate() {
            return self.subtract(whole, element);
        }
        if !element.exists() {
            return element;
        }
        self.position_of(whole, element).map_or(whole, |found| self.without_position(whole, found))
    }

    pub(in crate::eval) fn union(&self, left: Operand, right: Operand) -> Operand {
        let left = match (left.aggregate_kind(), right.aggregate_kind()) {
            (None, Some(AggregateKind::Set)) => self.as_set(left),
            (None, kind) => left.of_kind(kind),
            _ => left,
        };
        if left.len() == 0 && (right.is_set() || !left.is_set()) {
            return right.of_kind(left.aggregate_kind());
        }
        if !self.reserve(right.len()) {
            return Operand::INDETERMINATE;
        }
        self.elements(right).fold(left, |union, element| {
            if union.is_set() && self.contains(union, element) {
                union
            } else {
                self.pushed(union, element)
            }
        })
    }

    pub(super) fn intersection(&self, left: Operand, right: Operand) -> Operand {
        let is_set = left.is_set() || right.is_set();
        let kind = Some(if is_set { AggregateKind::Set } else { AggregateKind::Bag });
        if !self.budget.spend(left.len().min(right.len())) {
            return Operand::INDETERMINATE;
        }
        if left.len() == 0 || right.len() == 0 {
            return Operand::EMPTY.of_kind(kind);
        }
        if !is_set {
            return self.matched(left, right, true).of_kind(kind);
        }
        if left.len() <= right.len() {
            // A string that equals a name stands for it, however it is spelt.
            let common = self.elements(left).filter(|it| it.exists()).filter_map(|it| {
                if !it.is_string() {
                    return self.contains(right, it).then_some(it);
                }
                let found = self.element(right, self.position_of(right, it)?);
                Some(if found.is(Kind::Name) { found } else { it })
            });
            return self.as_set(self.collect(common).of_kind(left.aggregate_kind()));
        }
        let found = self
            .elements(right)
            .filter(|it| it.exists())
            .filter_map(|it| self.position_of(left, it));
        let mut positions: Vec<_> = found.collect();
        positions.sort_unstable();
        positions.dedup();
        self.collect(positions.into_iter().map(|position| self.element(left, position)))
            .of_kind(kind)
    }

    pub(super) fn difference(&self, left: Operand, right: Operand) -> Operand {
        match (left.len(), right.len()) {
            (0, _) | (_, 0) => left,
            _ if left.is_set() && self.reserve(left.len()) => {
                let rest = self.elements(left).filter(|&element| !self.contains(right, element));
                self.collect(rest).of_kind(left.aggregate_kind())
            }
            _ => self.matched(left, right, false).of_kind(left.aggregate_kind()),
        }
    }

    /// `part <= whole`: no element stands more often in `part` than in `whole`.
    pub(super) fn is_subset(&self, part: Operand, whole: Operand) -> bool {
        let is_set = |it: Operand| it.is_set() || it.aggregate_kind().is_none();
        if is_set(part) && whole.is_set() || part.is_set() {
            self.budget.spend(part.len()) && self.elements(part).all(|it| self.contains(whole, it))
        } else {
            self.matched(part, whole, false).len() == 0
        }
    }

    /// Pairs each element of `left` with one of `right` that is not paired yet, and yields those
    /// that found one, or those that did not.
    pub(super) fn matched(&self, left: Operand, right: Operand, paired: bool) -> Operand {
        if !self.reserve(left.len() + right.len()) {
            return Operand::EMPTY;
        }
        let mut unpaired = FxHashMap::<usize, usize>::default();
        for first in self.elements(right).filter_map(|element| self.position_of(right, element)) {
            *unpaired.entry(first).or_default() += 1;
        }
        self.collect(self.elements(left).filter(|&element| {
            let count = self.position_of(right, element).and_then(|first| unpaired.get_mut(&first));
            count.filter(|count| **count > 0).map(|count| *count -= 1).is_some() == paired
        }))
    }
}
