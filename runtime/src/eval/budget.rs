//! The limits on one evaluation. Past one, every loop ends and every call yields `?`.

use std::cell::Cell;

use super::heap::Lifetime;
use super::operand::Kind;
use super::{Context, Operand};
use crate::Population;

/// The stack that a thread needs for [`Context::new`].
pub const STACK_SIZE: usize = 64 << 20;
/// How deeply calls, derivations and comparisons of instances may nest.
pub(super) const MAX_DEPTH: u32 = 1000;

/// A step is a call, a round of a loop, or an element that is copied or compared.
const BASE_STEPS: i64 = 50_000_000;
const STEPS_PER_INSTANCE: i64 = 1000;
/// In operands: 128 MiB.
const BASE_MEMORY: usize = 8 << 20;
const MEMORY_PER_INSTANCE: usize = 32;

/// What is left for a rule that keeps running out, so that a file of cycles is still quick.
const SHORT_STEPS: i64 = 10_000;
const SHORT_DEPTH: u32 = 32;

/// How many instances to check between calls of [`Context::begin_chunk`].
///
/// What is remembered lasts for a chunk, so a rule's cost depends only on what its chunk holds, and
/// verdicts do not depend on which thread takes it. There are few chunks, so that work which all of
/// them repeat stays linear.
pub fn chunk_size(instances: usize) -> usize {
    instances.div_ceil(64).max(2048)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Resource {
    Steps,
    Depth,
    /// Any depth would be too little.
    Cycle,
    Stack,
    Memory,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Allowance {
    Full,
    Short,
}

pub(super) struct Budget {
    full_steps: i64,
    pub(super) memory: usize,
    /// The lowest address that the stack may reach.
    stack_limit: usize,
    steps: Cell<i64>,
    depth: Cell<u32>,
    exhausted: Cell<Option<Resource>>,
    /// The steps that were left when something else ran out.
    unspent: Cell<i64>,
}

impl Budget {
    pub(super) fn new(population: &Population, stack: usize) -> Self {
        Self {
            full_steps: BASE_STEPS + STEPS_PER_INSTANCE * population.len() as i64,
            memory: BASE_MEMORY + MEMORY_PER_INSTANCE * population.len(),
            stack_limit: stack_address().saturating_sub(stack),
            steps: Cell::new(0),
            depth: Cell::new(0),
            exhausted: Cell::new(None),
            unspent: Cell::new(0),
        }
    }

    pub(super) fn renew(&self, allowance: Allowance) {
        let (steps, depth) = match allowance {
            Allowance::Full => (self.full_steps, MAX_DEPTH),
            Allowance::Short => (SHORT_STEPS, SHORT_DEPTH),
        };
        self.steps.set(steps);
        self.depth.set(depth);
        self.exhausted.set(None);
    }

    #[inline]
    pub(super) fn steps_left(&self) -> i64 {
        self.steps.get()
    }

    pub(super) fn exhausted(&self) -> Option<Resource> {
        self.exhausted.get().or((self.steps.get() < 0).then_some(Resource::Steps))
    }

    /// Takes some steps, and says whether there were that many.
    #[inline]
    pub(super) fn spend(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get().wrapping_sub(steps as i64).max(-1));
        self.steps.get() >= 0
    }

    #[cold]
    pub(super) fn exhaust(&self, resource: Resource) {
        if self.exhausted().is_none() {
            self.exhausted.set(Some(resource));
            self.unspent.set(self.steps.replace(-1));
        }
    }

    /// Gives another reason for having stopped.
    pub(super) fn blame(&self, resource: Resource) {
        self.exhausted.set(Some(resource));
    }

    /// Goes on after the depth ran out, with the steps that were left.
    pub(super) fn resume(&self) {
        if self.exhausted.take().is_some() {
            self.steps.set(self.unspent.get());
        }
    }

    /// Runs something that may recurse, if the budget allows.
    #[inline]
    pub(super) fn nested<T>(&self, body: impl FnOnce() -> T) -> Option<T> {
        let depth = self.depth.get();
        if depth == 0 || stack_address() < self.stack_limit {
            self.exhaust(if depth == 0 { Resource::Depth } else { Resource::Stack });
        }
        if !self.spend(1) {
            return None;
        }
        self.depth.set(depth - 1);
        let result = body();
        self.depth.set(depth);
        Some(result)
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

impl Context<'_> {
    /// Whether a loop may go another round.
    pub fn step(&self) -> bool {
        self.reserve(0) && self.budget.spend(1)
    }

    /// Whether that much stack is left. If not, the evaluation ends.
    #[inline]
    pub fn has_stack(&self, bytes: usize) -> bool {
        let has_stack = stack_address().saturating_sub(bytes) >= self.budget.stack_limit;
        if !has_stack {
            self.budget.exhaust(Resource::Stack);
        }
        has_stack
    }

    /// Whether the budget allows building that many more elements.
    #[inline]
    pub(super) fn reserve(&self, elements: usize) -> bool {
        if self.heap.borrow().size(Lifetime::Scratch).saturating_add(elements) > self.budget.memory
        {
            self.budget.exhaust(Resource::Memory);
            return false;
        }
        self.budget.spend(elements)
    }

    /// The values of the variable in `REPEAT i := from TO to`.
    pub fn range(&self, from: Operand, to: Operand) -> Range<'_> {
        Range { context: self, next: from, last: to, step: Operand::integer(1) }
    }
}

/// The values of a loop's variable. There are none if a limit or the step is `?`.
pub struct Range<'c> {
    context: &'c Context<'c>,
    next: Operand,
    last: Operand,
    step: Operand,
}

impl Range<'_> {
    /// `BY step`
    pub fn by(self, step: Operand) -> Self {
        Self { step, ..self }
    }
}

impl Iterator for Range<'_> {
    type Item = Operand;

    fn next(&mut self) -> Option<Operand> {
        if self.next.is(Kind::Integer)
            && self.last.is(Kind::Integer)
            && self.step == Operand::integer(1)
        {
            let current = self.next.bits() as i64;
            if current > self.last.bits() as i64 || !self.context.step() {
                return None;
            }
            let following = current.checked_add(1).map(Operand::integer);
            return Some(std::mem::replace(&mut self.next, following.into()));
        }
        let (current, step) = (self.next.as_real()?, self.step.as_real()?);
        let order = self.context.order(self.next, self.last)?;
        let is_within = step > 0.0 && order.is_le() || step < 0.0 && order.is_ge();
        if !is_within || !self.context.step() {
            return None;
        }
        let following = match self.next.is(Kind::Integer) && self.step.is(Kind::Integer) {
            true => {
                (self.next.bits() as i64).checked_add(self.step.bits() as i64).map(Operand::integer)
            }
            false => Some(Operand::real(current + step)),
        };
        Some(std::mem::replace(&mut self.next, following.into()))
    }
}
