//! Recursion along a chain that is longer than calls may nest.
//!
//! Whether such a recursion ends in time would depend on which of its results are remembered
//! already, and so on the order of the instances. So when it runs out of depth, the innermost
//! question that it was asking is answered first, from the top of the stack, and it tries again.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use super::budget::Resource;
use super::memory::{Question, Subject};
use super::operand::Kind;
use super::reason::Cause;
use super::{Context, Operand};

/// What is remembered for a question that leads back to itself, or to one that does.
pub(super) const ENDLESS: Option<Cause> = Some(Cause::Exhausted(Resource::Cycle));

#[derive(Default)]
pub(super) struct Unfinished {
    /// The questions that were being asked when the depth ran out, the innermost first.
    questions: RefCell<Vec<Question>>,
    /// What the rule in hand is being checked on.
    subject: Cell<Option<Operand>>,
}

impl Unfinished {
    #[inline]
    pub(super) fn about<T>(&self, subject: Operand, judge: impl FnOnce() -> T) -> T {
        self.subject.set(Some(subject));
        let result = judge();
        self.subject.set(None);
        result
    }

    #[cold]
    pub(super) fn note(&self, question: Question) {
        // No other instance shares the answers for pairs with this one, so their order is of no
        // account, and to work them out for each link would take quadratic time.
        let is_own = question.1.iter().all(|it| it.is(Kind::Instance))
            && self.subject.get().is_some_and(|it| question.1.contains(&it));
        if !is_own && matches!(question.0, Subject::Function(_) | Subject::Derivation(_)) {
            self.questions.borrow_mut().push(question);
        }
    }

    pub(super) fn forget(&self) {
        self.questions.borrow_mut().clear();
    }
}

impl Context<'_> {
    /// After an evaluation was cut short: answers what it was asking, and says whether it will now
    /// get further. The steps that this takes are the evaluation's.
    #[cold]
    pub(super) fn answer_unfinished(&self) -> bool {
        let (mut open, mut levels) = (FxHashSet::default(), Vec::<Vec<Question>>::new());
        loop {
            let mut asked = self.unfinished.questions.take();
            // The outermost is the one that was being answered, and is open already.
            asked.truncate(asked.len().saturating_sub(usize::from(!levels.is_empty())));
            let endless = match self.budget.exhausted() {
                Some(Resource::Depth) => first_repeat(&asked, &open),
                Some(Resource::Cycle) => Some(0),
                _ => return false,
            };
            if let Some(first) = endless {
                let mut memory = self.memory.borrow_mut();
                // Those further in were only being asked when the depth ran out, and may well end.
                for question in open.into_iter().chain(asked.drain(first..)) {
                    memory.insert(question, (Operand::INDETERMINATE, ENDLESS));
                }
                self.budget.blame(Resource::Cycle);
                return false;
            }
            if asked.is_empty() {
                return false;
            }
            open.extend(&asked);
            levels.push(asked);
            while let Some(level) = levels.last() {
                self.budget.resume();
                self.ask(level[0]);
                if self.budget.exhausted().is_some() {
                    break;
                }
                if self.memory.borrow().get(&level[0]).is_none() {
                    self.budget.exhaust(Resource::Depth);
                    return false;
                }
                levels.pop().into_iter().flatten().for_each(|question| _ = open.remove(&question));
            }
            if levels.is_empty() {
                return true;
            }
        }
    }

    /// Computes the answer, and remembers it even if it was cheap.
    fn ask(&self, question: Question) {
        let Question(subject, arguments) = question;
        let mark = self.heap.borrow().mark();
        let (value, doubt) = self.with_own_doubt(|| match subject {
            Subject::Function(index) => {
                let function = self.schema.functions()[index as usize];
                self.run_function(function, &arguments[..function.arity()])
            }
            Subject::Derivation(index) => {
                self.derived(arguments[0], self.schema.attributes()[index as usize])
            }
            _ => Operand::INDETERMINATE,
        });
        let is_known = self.memory.borrow().get(&question).is_some();
        if !is_known && !self.has_constructed(value) && self.can_remember() {
            let outcome = (self.keep(value), doubt);
            self.memory.borrow_mut().insert(question, outcome);
        }
        self.heap.borrow_mut().release(mark);
    }
}

/// The position of the innermost question that was also being asked further out.
fn first_repeat(asked: &[Question], open: &FxHashSet<Question>) -> Option<usize> {
    let mut outer = FxHashSet::default();
    let from_outside = asked.iter().enumerate().rev();
    from_outside.filter(|(_, it)| open.contains(it) || !outer.insert(**it)).map(|it| it.0).min()
}
