//! Instances as a graph: following references both ways, and edits that go along them.

use super::instance::Place;
use super::{Field, Handle, Instance, Model, Result, View};
use crate::schema::{Attribute, AttributeKind};
use crate::{EditError, InstanceIndex, Value};

impl<'m> Instance<'m> {
    /// Its explicit attributes with their values, in the order of its record. It is an error if
    /// the instance is foreign or its record is broken.
    pub fn attributes(&self) -> Result<Vec<(&'static Attribute, Value)>> {
        let index = match self.place {
            Place::Stored(index) => index,
            Place::Constructed(built) => return Ok(built.values().to_vec()),
        };
        let population = &self.store.population;
        let form = population.form(index);
        let combination = form.combination().filter(|_| !form.is_miscounted());
        let slots = combination.ok_or_else(|| self.locate(self.untyped()))?.stored();
        let all = slots.iter().map(|slot| slot.declaration).zip(population.values(index));
        Ok(all.filter(|(attribute, _)| attribute.kind() == AttributeKind::Explicit).collect())
    }

    /// The instances that it refers to, each once, in the order of its record.
    pub fn references(&self) -> impl ExactSizeIterator<Item = Instance<'m>> + use<'m> {
        let store = self.store;
        let found = self.index().map_or_else(|| self.roots(), |it| store.population.references(it));
        found.into_iter().map(move |index| store.instance(index))
    }

    /// Itself and all that its references lead to, in the order of the file. An instance that a
    /// function built is not among them.
    pub fn closure(&self) -> impl ExactSizeIterator<Item = Instance<'m>> + use<'m> {
        let store = self.store;
        store.population.closure(&self.roots()).into_iter().map(move |index| store.instance(index))
    }

    /// Those of its [users](Self::users) that are of the entity `T`.
    pub fn users_of<T: View<'m>>(&self) -> impl Iterator<Item = T> + use<'m, T> {
        self.users().filter_map(|user| user.downcast())
    }

    /// The instances that refer to it through an attribute, as `USEDIN` gives them. They are of
    /// the entity that the constant is taken from.
    pub fn users_by<E: View<'m>, V, const OPTIONAL: bool>(
        &self,
        field: Field<E, V, OPTIONAL>,
    ) -> impl Iterator<Item = E> + use<'m, E, V, OPTIONAL> {
        let store = self.store;
        let uses = self.uses_through(E::entity(), field.attribute());
        uses.map(move |it| E::__wrap(store.instance(it.user)))
    }

    /// Itself if it is stored, and else the stored instances that it refers to.
    fn roots(&self) -> Vec<InstanceIndex> {
        let mut roots = Vec::new();
        self.to_value().each_reference(&mut |index| {
            if !roots.contains(&index) {
                roots.push(index);
            }
        });
        roots
    }
}

impl<S> Model<S> {
    /// Adds a copy of an instance of another model, and of all that its references lead to.
    ///
    /// It is an error if one of those is broken or has a dangling reference.
    pub fn copy<'m, T: View<'m, Schema = S>>(
        &mut self,
        original: T,
    ) -> Result<Handle<T::In<'static>>, EditError> {
        let copies = self.copy_indices(&[original.as_instance()])?;
        Ok(Handle::at(&self.store, copies[0]))
    }

    /// Like [`copy`](Self::copy), for several instances of one model, which may be foreign. What
    /// they share is copied once.
    pub fn copy_all<'m>(
        &mut self,
        originals: impl IntoIterator<Item: Into<Instance<'m>>>,
    ) -> Result<Vec<Handle<Instance<'static>>>, EditError> {
        let copies =
            self.copy_indices(&originals.into_iter().map(Into::into).collect::<Vec<_>>())?;
        Ok(copies.into_iter().map(|index| Handle::at(&self.store, index)).collect())
    }

    fn copy_indices(&mut self, originals: &[Instance]) -> Result<Vec<InstanceIndex>, EditError> {
        let Some(source) = originals.first().map(|it| it.store) else { return Ok(Vec::new()) };
        let roots =
            originals.iter().map(|it| it.index().filter(|_| std::ptr::eq(it.store, source)));
        let roots = roots.collect::<Option<Vec<_>>>().ok_or(EditError::NoSuchInstance)?;
        self.population_mut().copy_from(&source.population, &roots)
    }

    /// Removes an instance together with what cannot do without it and what only it used, and
    /// returns the ids of them all. No reference dangles afterwards:
    /// [`Population::remove_deep`](crate::Population::remove_deep) has the steps.
    pub fn remove_deep<T>(&mut self, instance: Handle<T>) -> Result<Vec<u64>, EditError> {
        let index = self.index_of(instance)?;
        self.population_mut().remove_deep(index)
    }

    /// Makes all that refer to `old` refer to `new`, and returns how many instances changed.
    ///
    /// `old` stays, and so do the references of `new` itself. Whether `new` is of an entity that
    /// each use admits is left to the validator.
    pub fn replace_uses<T, U>(
        &mut self,
        old: Handle<T>,
        new: Handle<U>,
    ) -> Result<usize, EditError> {
        let (old, new) = (self.index_of(old)?, self.index_of(new)?);
        self.population_mut().replace_uses(old, new)
    }
}
