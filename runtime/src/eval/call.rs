//! Calls, and remembering their results.

use super::budget::Resource;
use super::deep::ENDLESS;
use super::heap::Lifetime;
use super::memory::{Outcome, Question, Subject};
use super::operand::Kind;
use super::reason::Cause;
use super::{Context, Operand};
use crate::schema::Function;

/// A result that took fewer steps is quicker to compute again.
pub(super) const WORTH_REMEMBERING: i64 = 12;

impl Context<'_> {
    /// Runs the body of a function.
    pub fn call(&self, arguments: &[Operand], body: &dyn Fn() -> Operand) -> Operand {
        let mark = self.heap.borrow().mark();
        let result = self.budget.nested(|| self.trail.through_call(arguments, body));
        let result = Operand::from(result);
        let mut heap = self.heap.borrow_mut();
        heap.end_effects(mark);
        if result.handle().is_none_or(|handle| handle.is_kept()) {
            heap.release(mark);
        }
        result
    }

    /// Runs the body of an algorithm that assigns to variables of its callers.
    pub fn call_with_effects(&self, body: &dyn Fn() -> Operand) -> Operand {
        let result = self.budget.nested(body);
        self.heap.borrow_mut().note_effect();
        result.into()
    }

    /// Runs the body of a function of at most two parameters, unless its result is remembered.
    pub fn remember(
        &self,
        function: &Function,
        arguments: &[Operand],
        body: &dyn Fn() -> Operand,
    ) -> Operand {
        match *arguments {
            [it, Operand::PROBE] | [Operand::PROBE, it] if it.is(Kind::Instance) => {
                self.recall_probe(function, [arguments[0], arguments[1]], body)
            }
            _ => self.recall(Subject::Function(function.index() as u32), arguments, body),
        }
    }

    /// The value of a constant, which is the same instance each time.
    pub fn constant(&self, name: &'static str, value: &dyn Fn() -> Operand) -> Operand {
        let known = self.memory.borrow().constants.get(name).copied();
        let outcome = known.unwrap_or_else(|| {
            let (value, doubt) = self.with_own_doubt(|| self.call(&[], value));
            let outcome = (self.keep(value), doubt);
            if self.budget.exhausted().is_none() {
                self.memory.borrow_mut().constants.insert(name, outcome);
            }
            outcome
        });
        self.adopt(outcome)
    }

    pub(super) fn recall(
        &self,
        subject: Subject,
        arguments: &[Operand],
        body: &dyn Fn() -> Operand,
    ) -> Operand {
        let key = match *arguments {
            _ if !arguments.iter().all(|&argument| is_lasting(argument)) => None,
            [] => Some([Operand::INDETERMINATE; 2]),
            [only] => Some([only, Operand::INDETERMINATE]),
            [first, second] => Some([first, second]),
            _ => None,
        };
        let Some(key) = key.map(|key| Question(subject, key)) else {
            return self.call(arguments, body);
        };
        let known = self.memory.borrow().get(&key);
        // To explain a FALSE, it has to be computed again.
        if let Some(outcome) = known.filter(|(it, _)| !self.trail.wants_afresh(*it)) {
            if outcome.1 == ENDLESS {
                self.budget.exhaust(Resource::Cycle);
            }
            return self.adopt(outcome);
        }
        let (steps, mark) = (self.budget.steps_left(), self.heap.borrow().mark());
        let (mut value, doubt) = self.with_own_doubt(|| self.call(arguments, body));
        if self.budget.exhausted().is_some() {
            // What is asked after the budget has run out had no part in that.
            if steps >= 0 {
                self.unfinished.note(key);
            }
        } else if self.is_worth_remembering(subject, value, steps - self.budget.steps_left()) {
            value = self.keep(value);
            self.heap.borrow_mut().release(mark);
            if self.budget.exhausted().is_none() {
                self.memory.borrow_mut().insert(key, (value, doubt));
            }
        }
        self.adopt((value, doubt))
    }

    /// Each call of a function constructs new instances, but an attribute has one value.
    fn is_worth_remembering(&self, subject: Subject, value: Operand, steps: i64) -> bool {
        let is_useful = match subject {
            Subject::Function(_) => steps >= WORTH_REMEMBERING && !self.has_constructed(value),
            Subject::Derivation(_) => steps >= WORTH_REMEMBERING || self.has_constructed(value),
            _ => true,
        };
        is_useful && self.can_remember()
    }

    /// Whether there is room, and what was just computed was not cut short.
    pub(super) fn can_remember(&self) -> bool {
        let size = self.heap.borrow().size(Lifetime::Kept) + self.memory.borrow().size();
        size < self.budget.memory && self.budget.exhausted().is_none()
    }

    pub(super) fn has_constructed(&self, value: Operand) -> bool {
        let in_elements = || self.elements(value).any(|element| self.has_constructed(element));
        value.is(Kind::Constructed)
            || value.is(Kind::Buffer) && self.budget.nested(in_elements) != Some(false)
    }

    #[inline]
    pub(super) fn with_own_doubt<T>(&self, compute: impl FnOnce() -> T) -> (T, Option<Cause>) {
        let outer = self.doubt.take();
        let value = compute();
        (value, self.doubt.replace(outer))
    }

    #[inline]
    pub(super) fn adopt(&self, (value, doubt): Outcome) -> Operand {
        if let Some(cause) = doubt {
            self.in_doubt(cause);
        }
        value
    }

    /// A copy that outlasts the scratch region.
    pub(super) fn keep(&self, value: Operand) -> Operand {
        let Some(handle) = value.handle().filter(|handle| !handle.is_kept()) else { return value };
        if !value.is(Kind::Buffer) && !value.is(Kind::Constructed) {
            let text = self.heap.borrow().text(handle).clone();
            return value.at(self.heap.borrow_mut().add_text(Lifetime::Kept, text));
        }
        let copy = || {
            let kept = self.heap.borrow_mut().add_buffer(Lifetime::Kept);
            for position in 0..value.len() {
                let element = self.heap.borrow().buffer(handle).elements[position];
                let element = self.keep(element);
                self.heap.borrow_mut().push(kept, element);
            }
            let mut heap = self.heap.borrow_mut();
            heap.buffer_mut(kept).layout = heap.buffer(handle).layout;
            value.at(kept)
        };
        self.budget.nested(copy).into()
    }
}

/// Whether the same words mean the same value for the rest of the chunk.
#[inline]
fn is_lasting(argument: Operand) -> bool {
    argument.handle().is_none_or(|handle| handle.is_kept()) && !argument.is(Kind::Probe)
}
