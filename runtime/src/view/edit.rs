//! Adding, changing and removing instances, by types.

use std::fmt;

use std::marker::PhantomData;

use super::new::Draft;
use super::{Fits, Handle, Model, New, Origin, ToValue, View, spell};
use crate::schema::Attribute;
use crate::{EditError, InstanceIndex, Value};

/// Names an explicit attribute of the entity `E`, whose type is `V`.
pub struct Field<E, V, const OPTIONAL: bool = false> {
    attribute: &'static Attribute,
    types: PhantomData<fn() -> (E, V)>,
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

    /// Takes the value of an optional attribute away.
    pub fn unset<T: Fits<E>, E, V>(
        &mut self,
        instance: Handle<T>,
        field: Field<E, V, true>,
    ) -> Result<(), EditError> {
        self.replace(self.index_of(instance)?, field.attribute, &Value::Absent)
    }

    /// Removes an instance. Its [users](super::Instance::users), if any, are left with a dangling
    /// reference, which the validator reports.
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
