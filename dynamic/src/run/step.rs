//! The steps of a routine.

use std::ops::ControlFlow::{self, Break, Continue};

use express_plan::{Loop, Node, Routine, Slot, Step};
use express_runtime::eval::Operand;

use super::Run;

/// Why a block ends early.
enum Exit {
    Return(Operand),
    Escape,
    Skip,
}

/// What made a run go the way it did.
#[derive(Clone, Copy)]
pub(crate) enum Turn<'a> {
    /// The test of an `IF`, and whether it held.
    Test(&'a Node, bool),
    /// The selector of a `CASE`.
    Case(&'a Node),
    /// A round of a loop, and its counter if it has one.
    Round(Option<Slot>),
}

/// Is told of each step that decides something. `()` hears nothing, at no cost.
pub(crate) trait Observer<'a> {
    /// A block is about to run, which is part of the step.
    fn enter(&mut self, _: &Run, _: &'a Step, _: Turn<'a>) {}
    /// That block has ended, and not by a `RETURN`.
    fn leave(&mut self) {}
    /// A variable is about to get a value.
    fn assign(&mut self, _: &Run, _: Slot, _: &'a Node, _: Operand) {}
    /// The routine has computed its result.
    fn finish(&mut self, _: &Run, _: &'a Node) {}
}

impl Observer<'_> for () {}

impl Run<'_> {
    /// Converts the arguments, and runs the statements.
    #[inline]
    pub(crate) fn body<'c>(
        &self,
        routine: &'c Routine,
        observer: &mut impl Observer<'c>,
    ) -> Operand {
        for parameter in &routine.parameters {
            if let Some(conversion) = &parameter.conversion {
                self.variable(parameter.slot).set(self.value(conversion));
            }
        }
        match self.block(&routine.body, observer) {
            Break(Exit::Return(result)) => result,
            _ => Operand::INDETERMINATE,
        }
    }

    fn block<'c>(&self, steps: &'c [Step], observer: &mut impl Observer<'c>) -> ControlFlow<Exit> {
        for step in steps {
            match step {
                Step::Let(slot, node) | Step::Set(slot, node) => {
                    let value = self.value(node);
                    observer.assign(self, *slot, node, value);
                    self.variable(*slot).set(value);
                }
                Step::Run(call) => _ = self.value(call),
                Step::If(test, then, otherwise) => {
                    let holds = self.value(test).is_true();
                    let block = if holds { then } else { otherwise };
                    self.branch(step, Turn::Test(test, holds), block, observer)?;
                }
                Step::Case(selector, actions, otherwise) => {
                    let value = self.value(selector);
                    let mut actions = actions.iter();
                    let chosen =
                        actions.find(|it| self.cx.is_case(value, &self.values(&it.labels)));
                    let block = chosen.map_or(otherwise, |action| &action.body);
                    self.branch(step, Turn::Case(selector), block, observer)?;
                }
                Step::Loop(repeat) => self.repeat(step, repeat, observer)?,
                Step::Return(node) => {
                    let result = self.value(node);
                    observer.finish(self, node);
                    return Break(Exit::Return(result));
                }
                Step::Escape => return Break(Exit::Escape),
                Step::Skip => return Break(Exit::Skip),
            }
        }
        Continue(())
    }

    #[inline]
    fn branch<'c>(
        &self,
        step: &'c Step,
        turn: Turn<'c>,
        block: &'c [Step],
        observer: &mut impl Observer<'c>,
    ) -> ControlFlow<Exit> {
        observer.enter(self, step, turn);
        let flow = if block.is_empty() { Continue(()) } else { self.block(block, observer) };
        if !matches!(flow, Break(Exit::Return(_))) {
            observer.leave();
        }
        flow
    }

    fn repeat<'c>(
        &self,
        step: &'c Step,
        repeat: &'c Loop,
        observer: &mut impl Observer<'c>,
    ) -> ControlFlow<Exit> {
        let holds = |test: &Node| self.value(test).is_true();
        let mut counter = repeat.counter.as_ref().map(|it| {
            let range = self.cx.range(self.value(&it.from), self.value(&it.to));
            (it.slot, it.step.iter().fold(range, |range, step| range.by(self.value(step))))
        });
        let turn = Turn::Round(repeat.counter.as_ref().map(|it| it.slot));
        loop {
            let goes_on = match &mut counter {
                Some((slot, range)) => {
                    range.next().map(|it| self.variable(*slot).set(it)).is_some()
                }
                None => self.cx.step(),
            };
            if !goes_on || !repeat.condition.iter().all(holds) {
                return Continue(());
            }
            match self.branch(step, turn, &repeat.body, observer) {
                Break(Exit::Escape) => return Continue(()),
                Break(Exit::Return(result)) => return Break(Exit::Return(result)),
                _ if repeat.until.iter().any(holds) => return Continue(()),
                _ => {}
            }
        }
    }
}
