//! The state of evaluation on one thread.

use std::cell::{Cell, RefCell};

use super::budget::{Budget, STACK_SIZE};
use super::construct::Constructions;
use super::deep::Unfinished;
use super::graph_walk::Search;
use super::heap::Heap;
use super::judge::Agenda;
use super::memory::Memory;
use super::name::Literals;
use super::reason::Cause;
use super::tables::Shape;
use super::trail::Trail;
use super::{Operand, Soundness, Tables};
use crate::schema::{BitSet, Schema};
use crate::{InstanceIndex, Population};

/// Evaluates compiled code on a population. Each thread has its own.
pub struct Context<'p> {
    pub(super) population: &'p Population,
    pub(super) schema: &'static Schema,
    pub(super) tables: &'static Tables,
    pub(super) soundness: Option<&'p Soundness>,
    /// Whether some instance is foreign, unreadable or has the wrong number of values.
    pub(super) has_untyped: bool,
    /// The entities that the population may have instances of.
    pub(super) present: BitSet,
    pub(super) literals: Literals,
    pub(super) heap: RefCell<Heap>,
    pub(super) budget: Budget,
    /// The first thing that the current evaluation met and could not know.
    pub(super) doubt: Cell<Option<Cause>>,
    pub(super) memory: RefCell<Memory>,
    pub(super) unfinished: Unfinished,
    /// The shapes of values inside types that rename selects, as they are met.
    pub(super) wrapped_shapes: RefCell<Vec<Shape>>,
    pub(super) search: RefCell<Search>,
    pub(super) constructions: Constructions,
    pub(super) trail: Trail,
    /// The instances that make a difference to the function that is being probed.
    pub(super) probed: RefCell<Vec<InstanceIndex>>,
    pub(super) agenda: Agenda,
}

impl<'p> Context<'p> {
    /// A context for the current thread, whose stack must be of [`STACK_SIZE`].
    pub fn new(population: &'p Population) -> Self {
        Self::on_stack(population, STACK_SIZE / 8 * 7)
    }

    /// A context that uses at most `stack` bytes below the caller's frame.
    pub(super) fn on_stack(population: &'p Population, stack: usize) -> Self {
        let schema = population.schema();
        let mut forms = population.forms().iter().filter(|form| !form.parts().is_empty());
        let mut present = BitSet::default();
        for combination in population.forms().iter().filter_map(|form| form.combination()) {
            combination.entities().iter().for_each(|it| _ = present.insert(it.index()));
        }
        Self {
            present,
            literals: Literals::default(),
            population,
            schema,
            tables: schema.tables(),
            soundness: None,
            has_untyped: !population.faults().is_empty()
                || forms.any(|form| form.combination().is_none() || form.is_miscounted()),
            heap: RefCell::default(),
            budget: Budget::new(population, stack),
            doubt: Cell::new(None),
            memory: RefCell::default(),
            unfinished: Unfinished::default(),
            wrapped_shapes: RefCell::default(),
            search: RefCell::default(),
            constructions: Constructions::default(),
            trail: Trail::default(),
            probed: RefCell::default(),
            agenda: Agenda::default(),
        }
    }

    /// Has the values that the structural checks rejected read as unknowable.
    pub(crate) fn with_soundness(self, soundness: &'p Soundness) -> Self {
        Self { soundness: Some(soundness), ..self }
    }

    /// Forgets all that earlier evaluations left: see [`chunk_size`](super::chunk_size).
    pub fn begin_chunk(&mut self) {
        self.memory.take();
        self.heap.get_mut().clear();
        self.agenda.forgive();
    }

    /// Notes that something cannot be known, and yields `?` for it.
    #[cold]
    pub(super) fn in_doubt(&self, cause: Cause) -> Operand {
        self.doubt.set(self.doubt.get().or(Some(cause)));
        Operand::INDETERMINATE
    }
}
