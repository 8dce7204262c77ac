//! Instances that functions build. They are values: to assign into one yields another.

use std::cell::{Cell, RefCell};
use std::ptr;
use std::sync::PoisonError;

use rustc_hash::FxHashMap;

use super::heap::{Handle, Lifetime};
use super::operand::Kind;
use super::{Context, Operand};
use crate::schema::{Attribute, Combination, Entity};

/// The parts of a constructed instance, in the order in which they were joined.
pub(super) struct Layout {
    pub(super) parts: Vec<&'static Entity>,
    pub(super) combination: Combination,
}

/// Each layout, by the address of the layout without its last part, and that part's index. There
/// are only as many as a schema's code can build, so they live as long as the schema.
pub(super) type Layouts = FxHashMap<(usize, usize), &'static Layout>;

#[derive(Default)]
pub(super) struct Constructions {
    /// Spares the lock on the schema's own table.
    layouts: RefCell<Layouts>,
    /// The identity of the last instance.
    serial: Cell<u32>,
}

impl Context<'_> {
    /// `entity(values)`, with values for its own attributes or for the inherited ones too.
    pub fn construct(&self, entity: &'static Entity, values: &[Operand]) -> Operand {
        let own = self.extended(None, entity);
        let layout = match values.len() == own.combination.stored().len() {
            true => Some(own),
            false => self.with_parts(None, &entity.lineage()),
        };
        self.build(layout, |position, _| values.get(position).copied().into())
    }

    /// `left || right`
    pub fn join(&self, left: Operand, right: Operand) -> Operand {
        let (Some(first), Some(second)) = (self.own_layout(left), self.own_layout(right)) else {
            return Operand::INDETERMINATE;
        };
        let from_left = first.combination.stored().len();
        self.build(self.with_parts(Some(first), &second.parts), |position, attribute| {
            self.explicit(if position < from_left { left } else { right }, attribute)
        })
    }

    /// `instance\entity` as an operand of `||`.
    pub fn part(&self, instance: Operand, entity: &'static Entity) -> Operand {
        let layout = self.is(instance, entity).then(|| self.extended(None, entity));
        self.build(layout, |_, attribute| self.get(instance, attribute))
    }

    /// The instance after `instance.name := value`. It is a new one: whoever else holds the old one
    /// sees no change, so the two must not count as the same.
    pub fn with_attribute(
        &self,
        instance: Operand,
        named: &[&'static Attribute],
        value: Operand,
    ) -> Operand {
        let Some(target) = self.attribute_among(instance, named) else { return instance };
        let layout = self.with_parts(self.own_layout(instance), &[target.entity()]);
        self.build(layout, |_, attribute| match attribute == target {
            true => value,
            false => self.explicit(instance, attribute),
        })
    }

    pub(super) fn layout(&self, constructed: Operand) -> &'static Layout {
        let layout = self.heap.borrow().buffer(Handle(constructed.start())).layout;
        layout.expect("the buffer of a constructed instance has its layout")
    }

    pub(super) fn constructed_value(&self, constructed: Operand, position: usize) -> Operand {
        self.heap
            .borrow()
            .buffer(Handle(constructed.start()))
            .elements
            .get(position)
            .copied()
            .into()
    }

    /// The value that an instance holds for an attribute, without deriving one.
    pub(super) fn explicit(&self, instance: Operand, attribute: &'static Attribute) -> Operand {
        let Some(combination) = self.combination(instance) else { return Operand::INDETERMINATE };
        match combination.position(attribute) {
            Some(position) if instance.is(Kind::Constructed) => {
                self.constructed_value(instance, position)
            }
            Some(position) if combination.slots()[position].is_explicit() => {
                self.get(instance, attribute)
            }
            _ => Operand::INDETERMINATE,
        }
    }

    /// A new instance. `value` is given each attribute's position and first declaration.
    pub(super) fn build(
        &self,
        layout: Option<&'static Layout>,
        value: impl Fn(usize, &'static Attribute) -> Operand,
    ) -> Operand {
        let Some(layout) = layout else { return Operand::INDETERMINATE };
        let slots = layout.combination.stored();
        let handle = self.heap.borrow_mut().add_buffer(Lifetime::Scratch);
        self.heap.borrow_mut().buffer_mut(handle).layout = Some(layout);
        for (position, slot) in slots.iter().enumerate() {
            let shape = self.tables.reading(slot.declaration).shape;
            let value = self.held_as(value(position, slot.original), shape);
            self.heap.borrow_mut().push(handle, value);
        }
        let serial = &self.constructions.serial;
        serial.set(serial.get().wrapping_add(1));
        Operand::run(Kind::Constructed, handle.0, slots.len()).with_extra(serial.get())
    }

    fn own_layout(&self, instance: Operand) -> Option<&'static Layout> {
        if instance.is(Kind::Constructed) {
            return Some(self.layout(instance));
        }
        self.with_parts(None, self.combination(instance)?.entities())
    }

    pub(super) fn with_parts(
        &self,
        layout: Option<&'static Layout>,
        parts: &[&'static Entity],
    ) -> Option<&'static Layout> {
        parts.iter().fold(layout, |layout, part| Some(self.extended(layout, part)))
    }

    fn extended(&self, layout: Option<&'static Layout>, part: &'static Entity) -> &'static Layout {
        if let Some(layout) = layout.filter(|layout| layout.parts.contains(&part)) {
            return layout;
        }
        let key = (layout.map_or(0, |layout| ptr::from_ref(layout).addr()), part.index());
        self.constructions.layouts.borrow_mut().entry(key).or_insert_with(|| {
            let mut layouts = self.tables.layouts.lock().unwrap_or_else(PoisonError::into_inner);
            layouts.entry(key).or_insert_with(|| {
                let parts = [layout.map_or(&[][..], |layout| &layout.parts), &[part]].concat();
                Box::leak(Box::new(Layout {
                    combination: Combination::new(self.schema, &parts),
                    parts,
                }))
            })
        })
    }
}
