//! Giving a value the type that is declared for it, at every depth, and asking which it has.

use super::operand::Kind;
use super::tables::{Shape, ShapeId};
use super::{Context, Operand};
use crate::schema::{self, Aggregate, AggregateKind, Bound, DefinedType};

/// Whether a declaration replaces the type that a value comes with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    /// That of a variable, a result or an attribute does, unless the value's own is narrower.
    Owns,
    /// That of a parameter does not (ISO 10303-11, 15.25).
    Borrows,
}

impl Context<'_> {
    /// The value as a variable or a result of that shape holds it. `firsts` has the first index of
    /// the array at each depth, where that is an expression.
    pub fn conform(&self, value: Operand, shape: &schema::Shape, firsts: &[Operand]) -> Operand {
        self.conformed(value, self.tables.declared(shape), firsts, Claim::Owns)
    }

    /// The value as a parameter of that shape has it.
    pub fn conform_argument(&self, value: Operand, shape: &schema::Shape) -> Operand {
        self.conformed(value, self.tables.declared(shape), &[], Claim::Borrows)
    }

    /// As [`conform`](Self::conform), for an aggregate whose elements are known to conform.
    pub fn conform_whole(&self, value: Operand, shape: &schema::Shape) -> Operand {
        let id = self.tables.declared(shape);
        let kind = |declared| self.as_declared_kind(value, declared, &[]);
        self.claimed(self.shape(id).aggregate.map_or(value, kind), id, Claim::Owns)
    }

    /// The value as an attribute of that shape holds it.
    #[inline]
    pub(super) fn held_as(&self, value: Operand, id: ShapeId) -> Operand {
        self.conformed(value, id, &[], Claim::Owns)
    }

    #[inline]
    fn conformed(&self, value: Operand, id: ShapeId, firsts: &[Operand], claim: Claim) -> Operand {
        if id == ShapeId::NONE || value.is_entity() || !value.exists() {
            return value;
        }
        self.conformed_value(value, id, firsts, claim)
    }

    fn conformed_value(
        &self,
        mut value: Operand,
        id: ShapeId,
        firsts: &[Operand],
        claim: Claim,
    ) -> Operand {
        let shape = self.shape(id);
        if let Some(declared) = shape.aggregate.filter(|_| value.is_aggregate()) {
            let inner = firsts.get(1..).unwrap_or_default();
            if !inner.is_empty() || !self.has_elements_of(value, shape.element) {
                value = self.with_conformed_elements(value, shape.element, inner, claim);
            }
            value = self.as_declared_kind(value, declared, firsts);
        }
        self.claimed(value, id, claim)
    }

    /// Whether all elements are sure to conform, as those of a stored list may be by their type.
    fn has_elements_of(&self, whole: Operand, wanted: ShapeId) -> bool {
        match whole.kind() {
            _ if wanted == ShapeId::NONE => true,
            Kind::StoredList => self.shape(whole.shape()).element == wanted,
            kind => kind != Kind::Buffer,
        }
    }

    fn with_conformed_elements(
        &self,
        whole: Operand,
        id: ShapeId,
        firsts: &[Operand],
        claim: Claim,
    ) -> Operand {
        if !self.reserve(whole.len()) {
            return whole;
        }
        let mut conformed =
            self.elements(whole).map(|it| (it, self.conformed(it, id, firsts, claim)));
        let Some(first) = conformed.position(|(old, new)| old != new) else { return whole };
        let rest = self.elements(whole).skip(first).map(|it| self.conformed(it, id, firsts, claim));
        let changed =
            whole.with_elements(self.collect(self.elements(whole).take(first).chain(rest)));
        // Elements that differed as lists may be the same as sets.
        if changed.is_set() && self.shape(id).aggregate.is_some() {
            self.as_set(changed.of_kind(None))
        } else {
            changed
        }
    }

    fn as_declared_kind(
        &self,
        value: Operand,
        declared: &Aggregate,
        firsts: &[Operand],
    ) -> Operand {
        match (declared.kind(), declared.lower()) {
            (AggregateKind::Array, Bound::Fixed(first)) => {
                self.as_array(value, Operand::integer(first))
            }
            (AggregateKind::Array, _) => self.as_array(value, firsts.first().copied().into()),
            (AggregateKind::Bag, _) => self.as_bag(value),
            (AggregateKind::List, _) => self.as_list(value),
            (AggregateKind::Set, _) => self.as_set(value),
        }
    }

    fn claimed(&self, value: Operand, id: ShapeId, claim: Claim) -> Operand {
        let wanted = self.shape(id);
        if let Some(select) = wanted.defined.filter(|it| it.renames_select()) {
            return if claim == Claim::Owns { self.within_select(value, select) } else { value };
        }
        if value.shape() == ShapeId::NONE && !value.is(Kind::StoredList) {
            return value.shaped(id);
        }
        let own = self.shape(value.shape());
        let is_narrower = own
            .defined
            .zip(wanted.defined)
            .is_some_and(|(own, wanted)| own.lineage().any(|it| it == wanted));
        if is_narrower || claim == Claim::Borrows && value.shape() != ShapeId::NONE {
            return value;
        }
        // The elements of a stored list get their types from its shape, so they take them along.
        let keeps_elements = !value.is(Kind::StoredList) || own.element == wanted.element;
        if keeps_elements || value.len() == 0 { value } else { self.copied(value) }.reshaped(id)
    }

    /// A value that a file writes with the name of its type, under the declaration of `id`.
    pub(super) fn narrowed(&self, value: Operand, id: ShapeId) -> Operand {
        let (Some(declared), Some(own)) = (self.shape(id).defined, self.own_type(value)) else {
            return value;
        };
        match declared.renames_select() {
            true => self.within_select(value, declared),
            false if declared.lineage().any(|it| it == own) => value.reshaped(id),
            false => value,
        }
    }

    /// The value, which is now also of a type that renames a select.
    fn within_select(&self, value: Operand, select: &'static DefinedType) -> Operand {
        let mut names = self.type_names(value).flat_map(DefinedType::lineage);
        if self.own_type(value).is_none() || names.any(|it| it == select) {
            return value;
        }
        let shape = Shape { around: Some((select, value.shape())), ..self.shape(value.shape()) };
        let mut wrapped = self.wrapped_shapes.borrow_mut();
        let position =
            wrapped.iter().position(|it| it.around == shape.around).unwrap_or_else(|| {
                wrapped.push(shape);
                wrapped.len() - 1
            });
        value.reshaped(ShapeId((self.tables.shapes().len() + position) as u32))
    }

    #[inline]
    pub(super) fn shape(&self, id: ShapeId) -> Shape {
        let shapes = self.tables.shapes();
        let wrapped = || self.wrapped_shapes.borrow()[id.0 as usize - shapes.len()];
        shapes.get(id.0 as usize).copied().unwrap_or_else(wrapped)
    }

    /// The defined type that a value was read, assigned or returned as.
    pub fn own_type(&self, value: Operand) -> Option<&'static DefinedType> {
        self.shape(value.shape()).defined
    }

    /// The types that Part 21 would write a value with, from the outside in.
    pub(super) fn type_names(&self, value: Operand) -> impl Iterator<Item = &'static DefinedType> {
        let inside = |shape: &Shape| shape.around.map(|(_, inner)| self.shape(inner));
        std::iter::successors(Some(self.shape(value.shape())), inside)
            .filter_map(|shape| shape.around.map(|(select, _)| select).or(shape.defined))
    }
}
