//! Runs a plan: one match over its nodes, and one over its steps.

mod node;
mod operation;
mod step;

use std::cell::Cell;

use express_plan::{Frame, Slot, Unit, Walk, WalkStep};
use express_runtime::eval::{Context, Invariant, Operand};

pub(crate) use self::step::{Observer, Turn};
use crate::machine::{Code, Machine};

/// One run of a routine.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub(crate) machine: &'a Machine,
    pub(crate) cx: &'a Context<'a>,
    pub(crate) code: &'a Code,
    pub(crate) this: Operand,
    /// By slot.
    pub(crate) cells: &'a [Cell<Operand>],
    /// By slot too, the variables that the caller has lent. Mostly empty.
    pub(crate) lent: &'a [Option<&'a Cell<Operand>>],
    pub(crate) scope: Option<&'a Scope<'a>>,
}

/// An invariant that is in scope, and those around it.
pub(crate) struct Scope<'a> {
    slot: Slot,
    invariant: &'a Invariant<'a>,
    outer: Option<&'a Scope<'a>>,
}

/// Runs a rule or a derivation.
#[inline]
pub(crate) fn of_self(machine: &Machine, cx: &Context, code: &Code, this: Operand) -> Operand {
    Run { this, ..Run::new(machine, cx, code) }
        .with_variables(&[], |run| run.body(&code.routine, &mut ()))
}

/// Runs an algorithm or a constant. `arguments` has `?` where `lent` has a variable.
pub(crate) fn call(
    machine: &Machine,
    cx: &Context,
    code: &Code,
    arguments: &[Operand],
    lent: &[Option<&Cell<Operand>>],
) -> Operand {
    let run = Run { lent, ..Run::new(machine, cx, code) };
    if let Some(walk) = &code.routine.walk
        && let Some(found) = run.with_variables(arguments, |run| run.walk(walk, arguments))
    {
        return found;
    }
    let body = || run.with_variables(arguments, |run| run.body(&code.routine, &mut ()));
    match (code.routine.frame, run.function()) {
        (Frame::Bare, _) => body(),
        (Frame::WithEffects, _) => cx.call_with_effects(&body),
        (Frame::Constant(name), _) => cx.constant(code.texts[name.0 as usize], &body),
        (Frame::Remembered, Some(function)) => cx.remember(function, arguments, &body),
        (Frame::Call | Frame::Remembered, _) => cx.call(arguments, &body),
    }
}

impl<'a> Run<'a> {
    /// A run that has no variables yet.
    #[inline]
    pub(crate) fn new(machine: &'a Machine, cx: &'a Context<'a>, code: &'a Code) -> Self {
        let this = Operand::INDETERMINATE;
        Self { machine, cx, code, this, cells: &[], lent: &[], scope: None }
    }

    /// Goes on with fresh variables, of which the first hold the arguments.
    #[inline]
    pub(crate) fn with_variables<T>(&self, arguments: &[Operand], go: impl FnOnce(&Run) -> T) -> T {
        const UNSET: Operand = Operand::INDETERMINATE;
        let (few, many);
        let cells: &[Cell<Operand>] = match self.code.routine.variables.len() {
            0..=8 => {
                few = [const { Cell::new(UNSET) }; 8];
                &few
            }
            count => {
                many = vec![Cell::new(UNSET); count];
                &many
            }
        };
        cells.iter().zip(arguments).for_each(|(cell, &argument)| cell.set(argument));
        go(&Run { cells, ..*self })
    }

    #[inline]
    pub(crate) fn variable(&self, slot: Slot) -> &'a Cell<Operand> {
        match self.lent.get(slot.0 as usize) {
            Some(Some(cell)) => cell,
            _ => &self.cells[slot.0 as usize],
        }
    }

    #[inline]
    fn function(&self) -> Option<&'static express_runtime::schema::Function> {
        match self.code.unit {
            Unit::Algorithm(id) => self.machine.tables.functions[id],
            _ => None,
        }
    }

    fn walk(&self, walk: &Walk, arguments: &[Operand]) -> Option<Operand> {
        let at = |step: &WalkStep, instance| {
            self.variable(step.instance).set(instance);
            self.value(&step.value)
        };
        match walk {
            Walk::Reach { next } => self.cx.reach(arguments[0], arguments[1], &|it| at(next, it)),
            Walk::Gather { next, take } => {
                self.cx
                    .gather(self.function()?, arguments[0], &|it| at(next, it), &|it| at(take, it))
            }
        }
    }
}
