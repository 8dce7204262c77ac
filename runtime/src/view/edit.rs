//! Adding, changing and removing instances, by types.

use std::fmt;

use std::marker::PhantomData;

use super::new::Draft;
use super::{Fits, Handle, Model, New, Newtype, Origin, ToValue, View, spell};
use crate::schema::Attribute;
use crate::store::Cell;
use crate::{EditError, InstanceIndex, Value};

/// Names an explicit attribute of the entity `E`, whose type is `V`.
pub struct Field<E, V, const OPTIONAL: bool = false> {
    attribute: &'static Attribute,
    types: PhantomData<fn() -> (E, V)>,
}

/// Stands for the type of every [`Field`] in a crate that was generated with `--read-only`. No
/// value fits it.
#[derive(Debug)]
pub enum ReadOnly {}

/// The Rust type of an EXPRESS aggregation: a `Vec`, or a newtype around one.
#[diagnostic::on_unimplemented(message = "`{Self}` is no aggregate to push onto")]
pub trait Aggregation {
    /// The type of its elements.
    type Element;
}

impl<T> Aggregation for Vec<T> {
    type Element = T;
}

#[diagnostic::do_not_recommend]
impl<T, N: Newtype<Target = Vec<T>>> Aggregation for N {
    type Element = T;
}

impl<S> Model<S> {
    /// Adds an instance with the next free id.
    ///
    /// It is an error if a value is an instance that was removed or is of another model, or is a
    /// real that is not finite. Bounds and rules are left to the validator.
    pub fn add<'h, T: View<'h, Schema = S>>(
        &mut self,
        new: New<T>,
    ) -> Result<Handle<T>, EditError> {
        self.create(new.draft).map(|index| Handle::at(&self.store, index))
    }

    /// Replaces the value of an attribute.
    pub fn set<T: Fits<E>, E, V, const OPTIONAL: bool>(
        &mut self,
        instance: Handle<T>,
        field: Field<E, V, OPTIONAL>,
        value: impl Fits<V>,
    ) -> Result<(), EditError> {
        self.replace(self.index_of(instance)?, field.attribute, &value)
    }

    /// Appends an element to the aggregate of an attribute. An absent one counts as empty. Bounds,
    /// and that a set has no element twice, are left to the validator.
    pub fn push<T: Fits<E>, E, V: Aggregation, const OPTIONAL: bool>(
        &mut self,
        instance: Handle<T>,
        field: Field<E, V, OPTIONAL>,
        element: impl Fits<V::Element>,
    ) -> Result<(), EditError> {
        self.append(self.index_of(instance)?, field.attribute, &element)
    }

    /// Takes the value of an optional attribute away.
    pub fn unset<T: Fits<E>, E, V>(
        &mut self,
        instance: Handle<T>,
        field: Field<E, V, true>,
    ) -> Result<(), EditError> {
        self.replace(self.index_of(instance)?, field.attribute, &Value::Absent)
    }

    /// Removes an instance. Its [users](super::Instance::users), if any, are left with a dangling
    /// reference, which the validator reports. [`remove_deep`](Self::remove_deep) leaves none.
    pub fn remove<T>(&mut self, instance: Handle<T>) -> Result<(), EditError> {
        let index = self.index_of(instance)?;
        self.population_mut().remove(index)
    }

    fn create(&mut self, draft: Draft) -> Result<InstanceIndex, EditError> {
        self.admit(&draft.origin)?;
        self.population_mut().create(&draft.entities, draft.values)
    }

    fn replace(
        &mut self,
        index: InstanceIndex,
        attribute: &'static Attribute,
        value: &dyn ToValue,
    ) -> Result<(), EditError> {
        let mut origin = Origin::default();
        let value = value.__value(&mut origin);
        self.admit(&origin)?;
        let old = self.stored_cell(index, attribute).map(|cell| self.value(cell));
        let value = spell::for_attribute(value, attribute, &old.unwrap_or_default());
        self.population_mut().set(index, attribute, value)
    }

    fn append(
        &mut self,
        index: InstanceIndex,
        attribute: &'static Attribute,
        element: &dyn ToValue,
    ) -> Result<(), EditError> {
        let mut origin = Origin::default();
        let list = Value::from([element.__value(&mut origin)]);
        self.admit(&origin)?;
        // The list may need the name of its type around it.
        let list = spell::for_attribute(list, attribute, &Value::Absent);
        match (self.stored_cell(index, attribute), list.untyped()) {
            (Some(cell), Value::List(one)) if cell != Cell::ABSENT => {
                self.population_mut().push(index, attribute, one[0].clone())
            }
            _ => self.population_mut().set(index, attribute, list),
        }
    }

    pub(super) fn admit(&self, origin: &Origin) -> Result<(), EditError> {
        if origin.is_within(&self.store.stamps) { Ok(()) } else { Err(EditError::NoSuchInstance) }
    }
}

impl<E, V, const OPTIONAL: bool> Field<E, V, OPTIONAL> {
    #[doc(hidden)]
    pub const fn new(attribute: &'static Attribute) -> Self {
        Self { attribute, types: PhantomData }
    }

    /// Its entry in the tables of the schema.
    pub fn attribute(self) -> &'static Attribute {
        self.attribute
    }
}

impl<E, V, const OPTIONAL: bool> Clone for Field<E, V, OPTIONAL> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E, V, const OPTIONAL: bool> Copy for Field<E, V, OPTIONAL> {}

impl<E, V, const OPTIONAL: bool> fmt::Debug for Field<E, V, OPTIONAL> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.attribute.fmt(f)
    }
}
