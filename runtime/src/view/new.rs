//! Instances that are yet to be added to a model.

use std::fmt;
use std::marker::PhantomData;

use super::{Field, Fits, Origin, ToValue, spell};
use crate::Value;
use crate::schema::{Attribute, AttributeKind, Entity};

/// An instance of `T` for [`Model::add`](super::Model::add). `T::new` makes one.
#[must_use = "an instance is in no model until it is added"]
pub struct New<T> {
    pub(super) draft: Draft,
    entity: PhantomData<fn() -> T>,
}

/// The attributes that the entity `T` itself declares, for a complex instance that is a `Base`
/// and so has all that `T` inherits. `T::part` makes one, and [`New::and`] takes it.
#[must_use]
pub struct Part<T, Base> {
    draft: Draft,
    entities: PhantomData<fn(Base) -> T>,
}

type Arguments<'a> = &'a [(&'static Attribute, &'a dyn ToValue)];

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub(super) entities: Vec<&'static Entity>,
    pub(super) values: Vec<(&'static Attribute, Value)>,
    pub(super) origin: Origin,
}

impl<T> New<T> {
    #[doc(hidden)]
    pub fn of(entity: &'static Entity, arguments: Arguments) -> Self {
        Self { draft: Draft::new(entity, arguments), entity: PhantomData }
    }

    /// Gives a value to an attribute: the way to set an optional one.
    pub fn with<E, V, const OPTIONAL: bool>(
        mut self,
        field: Field<E, V, OPTIONAL>,
        value: impl Fits<V>,
    ) -> Self
    where
        T: Fits<E>,
    {
        self.draft.set(field.attribute(), &value);
        self
    }

    /// Makes it a complex instance that is also a `U`.
    ///
    /// Takes `U::part(..)` if all supertypes of `U` are supertypes of `T`, and else `U::new(..)`.
    /// Where both have a value for one attribute, that of `self` holds.
    pub fn and<U>(mut self, part: impl Into<Part<U, T>>) -> Self {
        self.draft.join(part.into().draft);
        self
    }
}

impl<T, Base> Part<T, Base> {
    #[doc(hidden)]
    pub fn of(entity: &'static Entity, arguments: Arguments) -> Self {
        Self { draft: Draft::new(entity, arguments), entities: PhantomData }
    }

    /// Gives a value to an attribute: the way to set an optional one.
    pub fn with<V, const OPTIONAL: bool>(
        mut self,
        field: Field<T, V, OPTIONAL>,
        value: impl Fits<V>,
    ) -> Self {
        self.draft.set(field.attribute(), &value);
        self
    }
}

impl<T, Base> From<New<T>> for Part<T, Base> {
    fn from(whole: New<T>) -> Self {
        Self { draft: whole.draft, entities: PhantomData }
    }
}

impl<T> Clone for New<T> {
    fn clone(&self) -> Self {
        Self { draft: self.draft.clone(), entity: PhantomData }
    }
}

impl<T> fmt::Debug for New<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.draft.fmt(f)
    }
}

impl<T, Base> fmt::Debug for Part<T, Base> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.draft.fmt(f)
    }
}

impl Draft {
    fn new(entity: &'static Entity, arguments: Arguments) -> Self {
        let mut draft =
            Self { entities: vec![entity], values: Vec::new(), origin: Origin::default() };
        for &(attribute, value) in arguments {
            draft.set(attribute, value);
        }
        draft
    }

    fn set(&mut self, attribute: &'static Attribute, value: &dyn ToValue) {
        self.values.retain(|(given, _)| *given != attribute.original());
        let value =
            spell::for_attribute(value.__value(&mut self.origin), attribute, &Value::Absent);
        self.values.push((attribute.original(), value));
    }

    fn join(&mut self, mut other: Draft) {
        other.values.retain(|(attribute, _)| self.values.iter().all(|(own, _)| own != attribute));
        self.entities.extend(other.entities);
        self.values.extend(other.values);
        self.origin.merge(&other.origin);
        // One part may derive what another was given.
        let attributes =
            self.entities.iter().flat_map(|it| it.lineage()).flat_map(Entity::attributes);
        for derived in attributes.filter(|it| it.kind() == AttributeKind::Derived) {
            self.values.retain(|(given, _)| *given != derived.original());
        }
    }
}
