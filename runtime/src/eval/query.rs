//! `QUERY`, and the questions about its size that are answered without building it.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::{Context, Operand};
use crate::Logical;
use crate::schema::AggregateKind;

type Condition<'c> = &'c dyn Fn(Operand) -> bool;

/// Which element a trail leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blame {
    Nothing,
    /// The one that brings the count to its limit.
    Excess,
    /// The first that is not selected.
    Omission,
}

impl Context<'_> {
    /// `QUERY(x <* source | condition)`. That of an array is a list of the selected elements.
    pub fn query(&self, source: Operand, condition: Condition) -> Operand {
        if !source.is_aggregate() {
            return Operand::INDETERMINATE;
        }
        let is_array = source.aggregate_kind() == Some(AggregateKind::Array);
        let kind = if is_array { Some(AggregateKind::List) } else { source.aggregate_kind() };
        let mut selected = Operand::EMPTY.of_kind(kind);
        self.each(source, |element| {
            if self.trail.apart(|| self.selects(element, condition)).0 {
                selected = self.pushed(selected, element);
            }
            ControlFlow::Continue(())
        });
        selected
    }

    /// `SIZEOF(QUERY(...)) > 0`, where an element is wanted.
    pub fn some(&self, source: Operand, condition: Condition) -> Logical {
        self.tally(source, 1, Blame::Nothing, condition)
            .map_or(Logical::Unknown, |it| (it > 0).into())
    }

    /// `SIZEOF(QUERY(...)) = 0`, where an element is a fault.
    pub fn none(&self, source: Operand, condition: Condition) -> Logical {
        self.tally(source, 1, Blame::Excess, condition)
            .map_or(Logical::Unknown, |it| (it == 0).into())
    }

    /// `SIZEOF(QUERY(...))`
    pub fn count(&self, source: Operand, condition: Condition) -> Operand {
        self.tally(source, usize::MAX, Blame::Nothing, condition).map(Operand::size).into()
    }

    /// `SIZEOF(QUERY(...))`, or `limit` if it is more, where that many are too many.
    pub fn count_up_to(&self, source: Operand, limit: i64, condition: Condition) -> Operand {
        self.tally(source, limit as usize, Blame::Excess, condition).map(Operand::size).into()
    }

    /// `SIZEOF(QUERY(...))`, where an element that is not selected is a fault.
    pub fn count_expecting_all(&self, source: Operand, condition: Condition) -> Operand {
        self.tally(source, usize::MAX, Blame::Omission, condition).map(Operand::size).into()
    }

    /// A place for a value that does not vary within a query.
    pub fn invariant(&self) -> Invariant<'_> {
        Invariant { context: self, value: Cell::new(None) }
    }

    fn tally(
        &self,
        source: Operand,
        limit: usize,
        mut blame: Blame,
        condition: Condition,
    ) -> Option<usize> {
        let mut count = 0;
        self.each(source, |element| {
            let (is_selected, inner) = self.trail.apart(|| self.selects(element, condition));
            count += usize::from(is_selected);
            if blame == Blame::Excess && count == limit || blame == Blame::Omission && !is_selected
            {
                self.trail.lead_through(element, inner);
                blame = Blame::Nothing;
            }
            if count == limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        source.is_aggregate().then_some(count)
    }

    #[inline]
    fn each(&self, source: Operand, mut visit: impl FnMut(Operand) -> ControlFlow<()>) {
        for element in self.elements(source) {
            if !self.budget.spend(1) || visit(element).is_break() {
                break;
            }
        }
    }

    #[inline]
    fn selects(&self, element: Operand, condition: Condition) -> bool {
        let mark = self.heap.borrow().mark();
        let is_selected = element.exists() && condition(element);
        self.heap.borrow_mut().release(mark);
        is_selected
    }
}

/// A value that is computed when it is first needed, and then stays.
pub struct Invariant<'c> {
    context: &'c Context<'c>,
    value: Cell<Option<Operand>>,
}

impl Invariant<'_> {
    /// The value.
    pub fn get(&self, compute: &dyn Fn() -> Operand) -> Operand {
        self.value.get().unwrap_or_else(|| {
            let value = compute();
            self.value.set(Some(value));
            self.context.heap.borrow_mut().pins += 1;
            value
        })
    }
}

impl Drop for Invariant<'_> {
    #[inline(never)]
    fn drop(&mut self) {
        if self.value.get().is_some() {
            self.context.heap.borrow_mut().pins -= 1;
        }
    }
}
