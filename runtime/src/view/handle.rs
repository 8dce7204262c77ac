//! Names for instances that do not borrow their model.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::model::Store;
use super::stamp::Stamp;
use super::{Fits, Instance, Model, Origin, ToValue, View};
use crate::{EditError, InstanceIndex, Value};

/// Names an instance of the entity `T` without borrowing its model. A `Handle<Instance>` names an
/// instance of any entity.
///
/// Handles are ordered by id, and display as `#12`. The lifetime in `T` means nothing: where one
/// must be written, write `'static`.
pub struct Handle<T> {
    id: u64,
    /// None for an instance that a function built.
    place: Option<(InstanceIndex, Stamp)>,
    entity: PhantomData<fn() -> T>,
}

impl<T> Handle<T> {
    pub(super) fn at(store: &Store, index: InstanceIndex) -> Self {
        Self::of_instance(store.instance(index))
    }

    fn of_instance(instance: Instance) -> Self {
        let place = instance.index().map(|index| (index, instance.store.stamps.of(index)));
        Self { id: instance.id(), place, entity: PhantomData }
    }

    #[doc(hidden)]
    pub fn of<'m>(view: &impl View<'m>) -> Self {
        Self::of_instance(view.as_instance())
    }

    /// The same instance as one of its supertypes.
    pub fn upcast<'h, U: View<'h>>(self) -> Handle<U>
    where
        T: Fits<U>,
    {
        Handle { id: self.id, place: self.place, entity: PhantomData }
    }

    /// The number after the instance's `#`, as [`Instance::id`] gives it.
    pub fn id(self) -> u64 {
        self.id
    }
}

impl Instance<'_> {
    /// Names it in an edit, for which no view may borrow the model.
    pub fn handle(&self) -> Handle<Instance<'static>> {
        Handle::of_instance(*self)
    }
}

impl<S> Model<S> {
    /// The view of an instance, unless it was removed or is of another model.
    pub fn get<'h, T: View<'h, Schema = S>>(&self, handle: Handle<T>) -> Option<T::In<'_>> {
        self.get_instance(handle)?.downcast()
    }

    /// Like [`get`](Self::get), for a handle of any entity or of a foreign instance.
    pub fn get_instance<T>(&self, handle: Handle<T>) -> Option<Instance<'_>> {
        self.at(self.index_of(handle).ok()?)
    }

    pub(super) fn index_of<T>(&self, handle: Handle<T>) -> Result<InstanceIndex, EditError> {
        let own = handle.place.filter(|&(index, stamp)| self.store.stamps.of(index) == stamp);
        own.map(|(index, _)| index).ok_or(EditError::NoSuchInstance)
    }
}

impl<T: Fits<U>, U> Fits<U> for Handle<T> {}

impl<T> ToValue for Handle<T> {
    fn __value(&self, origin: &mut Origin) -> Value {
        let Some((index, stamp)) = self.place else {
            origin.spoil();
            return Value::Absent;
        };
        origin.note(stamp, index);
        Value::Instance(index)
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Handle<T> {}

impl<T, U> PartialEq<Handle<U>> for Handle<T> {
    fn eq(&self, other: &Handle<U>) -> bool {
        (self.id, self.place) == (other.id, other.place)
    }
}

impl<T> Eq for Handle<T> {}

impl<T> PartialOrd for Handle<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Handle<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.id, self.place).cmp(&(other.id, other.place))
    }
}

impl<T> Hash for Handle<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("Handle");
        self.place.iter().fold(&mut tuple, |it, (index, _)| it.field(index)).finish()
    }
}

impl<T> fmt::Display for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some(_) => f.pad(&format!("#{}", self.id)),
            None => f.pad("(in no model)"),
        }
    }
}
