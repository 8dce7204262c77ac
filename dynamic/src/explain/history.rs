//! The turns and assignments of one run of a routine, each with its variables as they then stood.

use express_plan::{Node, Slot, Step};
use express_runtime::eval::Operand;

use crate::run::{Observer, Run, Turn};

/// A longer run is not accounted for.
const EVENTS: usize = 200_000;

#[derive(Clone, Copy)]
pub(super) enum Event<'c> {
    Turn(&'c Step, Turn<'c>),
    Assignment(Slot, &'c Node, Operand),
    Return(&'c Node),
}

#[derive(Default)]
pub(super) struct History<'c> {
    /// Each with the turn that it lies within.
    events: Vec<(Event<'c>, Option<usize>)>,
    /// A run of `width` for each event.
    variables: Vec<Operand>,
    width: usize,
    open: Option<usize>,
}

impl<'c> History<'c> {
    /// The `RETURN`, unless the run was too long to keep.
    pub(super) fn end(&self) -> Option<usize> {
        matches!(self.events.last()?.0, Event::Return(_)).then(|| self.events.len() - 1)
    }

    pub(super) fn event(&self, position: usize) -> Event<'c> {
        self.events[position].0
    }

    pub(super) fn variables(&self, event: usize) -> &[Operand] {
        &self.variables[event * self.width..][..self.width]
    }

    /// The turns that an event lies within, from the innermost.
    pub(super) fn turns(&self, event: usize) -> impl Iterator<Item = (usize, Turn<'c>)> {
        let outer = |&it: &usize| self.events.get(it)?.1;
        std::iter::successors(outer(&event), outer).filter_map(|it| match self.event(it) {
            Event::Turn(_, turn) => Some((it, turn)),
            _ => None,
        })
    }

    /// The assignments to a variable before an event, from the latest.
    pub(super) fn assignments(
        &self,
        slot: Slot,
        before: usize,
    ) -> impl Iterator<Item = (usize, &'c Node)> {
        (0..before).rev().filter_map(move |it| match self.event(it) {
            Event::Assignment(own, node, _) if own == slot => Some((it, node)),
            _ => None,
        })
    }

    /// Whether a variable counts a loop around an event.
    pub(super) fn counts(&self, slot: Slot, event: usize) -> bool {
        self.turns(event).any(|(_, turn)| matches!(turn, Turn::Round(Some(own)) if own == slot))
    }

    fn push(&mut self, run: &Run, event: Event<'c>) -> bool {
        let has_room = self.events.len() < EVENTS;
        if has_room {
            self.width = run.code.routine.variables.len();
            self.variables.extend((0..self.width as u32).map(|it| run.variable(Slot(it)).get()));
            self.events.push((event, self.open));
        }
        has_room
    }
}

impl<'c> Observer<'c> for History<'c> {
    fn enter(&mut self, run: &Run, step: &'c Step, turn: Turn<'c>) {
        if self.push(run, Event::Turn(step, turn)) {
            self.open = Some(self.events.len() - 1);
        }
    }

    fn leave(&mut self) {
        self.open = self.open.and_then(|turn| self.events[turn].1);
    }

    fn assign(&mut self, run: &Run, slot: Slot, node: &'c Node, value: Operand) {
        self.push(run, Event::Assignment(slot, node, value));
    }

    fn finish(&mut self, run: &Run, node: &'c Node) {
        self.push(run, Event::Return(node));
    }
}
