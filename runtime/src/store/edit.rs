//! Creating, changing and removing instances.

use super::encode::Needs;
use super::unlink::aggregation;
use super::{Cell, Data, EditError, FormId, InstanceIndex, List, Notation, Population, Use};
use crate::Value;
use crate::part21::{Header, is_keyword};
use crate::schema::{Attribute, AttributeKind, Entity, Type};

/// An edit does not check a value against its attribute's type; validation does. A
/// [`Value::Constructed`] becomes an instance of its own.
impl Population {
    /// Adds an instance of all these entities and their supertypes, with the next free id. It is
    /// complex unless one of them is a subtype of all the others. An attribute that is given no
    /// value is absent.
    pub fn create(
        &mut self,
        entities: &[&'static Entity],
        values: impl IntoIterator<Item = (&'static Attribute, Value)>,
    ) -> Result<InstanceIndex, EditError> {
        let values: Vec<_> = values.into_iter().collect();
        let mut needs = Needs::default();
        self.check_instance(entities, &values, 0, &mut needs)?;
        self.begin_edit(needs)?;
        self.add_instance(entities, &values)
    }

    /// Adds an instance as Part 21 writes it, with the next free id: one keyword and its values,
    /// or several for a complex instance. It is foreign if the schema lacks one of the keywords.
    pub fn create_record(
        &mut self,
        parts: &[(&str, &[Value])],
    ) -> Result<InstanceIndex, EditError> {
        let mut parts = parts.to_vec();
        parts.sort_by_cached_key(|(name, _)| name.to_ascii_uppercase());
        let notation = match parts.len() {
            0 => return Err(EditError::NoEntity),
            1 => Notation::Simple,
            _ => Notation::Complex,
        };
        let mut needs = Needs::of_instances(1);
        for &(name, values) in &parts {
            if !is_keyword(name) {
                return Err(EditError::BadName(name.to_owned()));
            }
            if let Some(entity) = self.schema().entity(name)
                && notation.count(entity) != values.len()
            {
                return Err(EditError::WrongCount(entity, notation.count(entity)));
            }
            values.iter().try_for_each(|value| self.check_value(value, 0, &mut needs))?;
        }
        self.begin_edit(needs)?;
        let keywords =
            parts.iter().map(|(name, all)| (name.to_ascii_uppercase().into(), all.len()));
        let form = self.forms.intern(self.schema(), notation, keywords.collect());
        let values = parts.iter().flat_map(|(_, values)| *values);
        let cells = values.map(|value| self.add_value(value)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.add_record(form, &cells))
    }

    /// Replaces the value of an explicit attribute.
    pub fn set(
        &mut self,
        index: InstanceIndex,
        attribute: &'static Attribute,
        value: Value,
    ) -> Result<(), EditError> {
        let place = self.place_of(index, attribute)?;
        let cell = self.store(&value)?;
        self.rewrite(place, |_, _| cell);
        self.conform(index);
        Ok(())
    }

    /// Appends an element to the aggregate of an explicit attribute. An absent one counts as empty.
    pub fn push(
        &mut self,
        index: InstanceIndex,
        attribute: &'static Attribute,
        element: Value,
    ) -> Result<(), EditError> {
        let place = self.place_of(index, attribute)?;
        let (mut at, mut types) =
            (self.cell_at(place), [attribute.ty(), attribute.original().ty()]);
        let mut depth = 1;
        let list = loop {
            let cell = self.arena.cells[at];
            match self.decode(cell) {
                Data::List(list) => break list,
                Data::Absent if aggregation(types[1]).0.is_some() => {
                    break List { start: 0, len: 0 };
                }
                Data::Typed(defined, _) => {
                    (at, depth) = (cell.low() as usize + 1, depth + 1);
                    types = [Type::Defined(defined); 2];
                }
                _ => return Err(EditError::NoAggregate(attribute)),
            }
        };
        let mut needs = Needs::of_cells(2 * list.len as usize);
        self.check_value(&element, depth, &mut needs)?;
        self.begin_edit(needs)?;
        let element = self.add_value(&element)?;
        let grown = self.arena.push_element(list, element, &mut self.capacities);
        self.arena.cells[at] = grown;
        let [declared, first] = types.map(|ty| aggregation(ty).1);
        let last = (self.arena.list_at(grown).start + list.len) as usize;
        self.conform_cell(last, declared, first);
        self.note_element(place, element);
        Ok(())
    }

    fn place_of(
        &self,
        user: InstanceIndex,
        attribute: &'static Attribute,
    ) -> Result<Use, EditError> {
        if !self.contains(user) {
            return Err(EditError::NoSuchInstance);
        }
        match (self.stored_position(self.form_id(user), attribute), self.combination(user)) {
            (Some(position), _) => Ok(Use { user, position: position as u32 }),
            (_, Some(_)) if !self.form(user).is_miscounted() => {
                Err(EditError::NotStored(attribute))
            }
            _ => Err(EditError::Untyped(self.id(user))),
        }
    }

    /// Removes an instance. References to it dangle from then on, and its id is not used again.
    pub fn remove(&mut self, index: InstanceIndex) -> Result<(), EditError> {
        if !self.contains(index) {
            return Err(EditError::NoSuchInstance);
        }

        self.forget(index);
        Ok(())
    }

    /// The header section, to change.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.envelope.header
    }

    /// Gives up what could not be read, so that the rest can be written: removes the broken
    /// instances and forgets the [`faults`](Self::faults).
    pub fn discard_faults(&mut self) {
        let broken: Vec<_> = self.indices().filter(|&index| self.is_broken(index)).collect();
        broken.into_iter().for_each(|index| self.forget(index));
        self.faults.clear();
    }

    /// The value that an instance holds for an attribute that may be set.
    pub(crate) fn stored_cell(
        &self,
        index: InstanceIndex,
        attribute: &'static Attribute,
    ) -> Option<Cell> {
        let position = self
            .contains(index)
            .then(|| self.stored_position(self.form_id(index), attribute))??;
        Some(self.cells(index)[position])
    }

    /// Where instances of a form hold a value that may be set.
    pub(super) fn stored_position(
        &self,
        form: FormId,
        attribute: &'static Attribute,
    ) -> Option<usize> {
        let form = &self.forms()[form.get()];
        let combination = form.combination().filter(|_| !form.is_miscounted())?;
        let position = combination.position(attribute)?;
        let slot = combination.stored().get(position)?;
        let is_explicit = slot.declaration.kind() == AttributeKind::Explicit;
        (is_explicit && slot.original == attribute.original()).then_some(position)
    }
}
