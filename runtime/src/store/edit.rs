//! Creating, changing and removing instances.

use std::fmt;

use super::{Arena, Cell, FormId, InstanceIndex, Notation, Population, Record, Tag};
use crate::Value;
use crate::part21::{Header, MAX_DEPTH, is_external_name, is_keyword};
use crate::schema::{Attribute, AttributeKind, Entity};

/// Why an edit was refused. A refused edit adds, changes and removes no instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EditError {
    /// The instance was removed, or is of another population.
    NoSuchInstance,
    /// An instance was to be of no entity.
    NoEntity,
    /// The entity is not of the population's schema.
    ForeignEntity(&'static Entity),
    /// The instance holds no value for the attribute: it is derived, inverse or another entity's.
    NotStored(&'static Attribute),
    /// The instance with this id is foreign, broken or has the wrong number of values, so that
    /// its attributes cannot be told apart.
    Untyped(u64),
    /// Part 21 cannot write this real: it is infinite or not a number.
    NotFinite(f64),
    /// Part 21 cannot write this name of an entity, an item, a type or an external value.
    BadName(String),
    /// The record of this entity must have this many values, and was given more or fewer.
    WrongCount(&'static Entity, usize),
    /// A value is nested more deeply than a file may nest it.
    TooDeep,
    /// The population has run out of ids or of room.
    Full,
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchInstance => f.write_str("the instance was removed or is of another model"),
            Self::NoEntity => f.write_str("an instance must be of at least one entity"),
            Self::ForeignEntity(entity) => write!(f, "{entity} is an entity of another schema"),
            Self::NotStored(attribute) => {
                write!(f, "the instance holds no value for {}.{attribute}", attribute.entity())
            }
            Self::Untyped(id) => write!(f, "the record of #{id} does not fit the schema"),
            Self::NotFinite(real) => write!(f, "Part 21 cannot hold the real {real}"),
            Self::BadName(name) => write!(f, "Part 21 cannot hold the name {name:?}"),
            Self::WrongCount(entity, count) => {
                let values = if *count == 1 { "value" } else { "values" };
                write!(f, "the record of {entity} must have {count} {values}")
            }
            Self::TooDeep => write!(f, "a value is nested more than {MAX_DEPTH} deep"),
            Self::Full => f.write_str("the model has run out of ids or of room"),
        }
    }
}

impl std::error::Error for EditError {}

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
        let mut needs = Needs { instances: 1, ..Needs::default() };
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
        if !self.contains(index) {
            return Err(EditError::NoSuchInstance);
        }
        let position = self.stored_position(self.form_id(index), attribute);
        let position = position.ok_or_else(|| match self.combination(index) {
            Some(_) if !self.form(index).is_miscounted() => EditError::NotStored(attribute),
            _ => EditError::Untyped(self.id(index)),
        })?;
        let cell = self.store(&value)?;
        self.arena.cells[self.records[index.get()].start as usize + position] = cell;
        self.conform(index);
        Ok(())
    }

    /// Removes an instance. References to it dangle from then on, and its id is not used again.
    pub fn remove(&mut self, index: InstanceIndex) -> Result<(), EditError> {
        if !self.contains(index) {
            return Err(EditError::NoSuchInstance);
        }
        self.begin_edit(Needs::default())?;
        self.forget(index);
        Ok(())
    }

    pub(crate) fn forget(&mut self, index: InstanceIndex) {
        self.records[index.get()].form = FormId::REMOVED;
        self.removed += 1;
    }

    /// The header section, to change.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.envelope.header
    }

    /// Gives up what could not be read, so that the rest can be written: removes the broken
    /// instances and forgets the [`faults`](Self::faults).
    pub fn discard_faults(&mut self) {
        for record in self.records.iter_mut().filter(|record| record.form == FormId::BROKEN) {
            record.form = FormId::REMOVED;
            self.removed += 1;
        }
        self.faults.clear();
        self.drop_indices();
    }

    /// Makes a cell of a value.
    pub(crate) fn store(&mut self, value: &Value) -> Result<Cell, EditError> {
        let mut needs = Needs::default();
        self.check_value(value, 0, &mut needs)?;
        self.begin_edit(needs)?;
        self.add_value(value)
    }

    fn drop_indices(&mut self) {
        self.users.take();
        self.extents.take();
    }

    fn begin_edit(&mut self, needs: Needs) -> Result<(), EditError> {
        let used = self.arena.cells.len().max(self.arena.text.len()).max(self.index_bound());
        let last_id = self.last_id.max(needs.last_id);
        if needs.room >= Arena::CAPACITY - used || last_id.checked_add(needs.instances).is_none() {
            return Err(EditError::Full);
        }
        self.last_id = last_id;
        self.drop_indices();
        Ok(())
    }

    fn form_of(&mut self, entities: &[&'static Entity]) -> Result<FormId, EditError> {
        if let Some(foreign) = entities.iter().find(|entity| !self.declares(entity)) {
            return Err(EditError::ForeignEntity(foreign));
        }
        let leaf = entities.iter().find(|leaf| entities.iter().all(|other| leaf.is_a(other)));
        let (notation, parts) = match leaf {
            Some(&leaf) => (Notation::Simple, vec![leaf]),
            None if entities.is_empty() => return Err(EditError::NoEntity),
            None => (Notation::Complex, entities.iter().flat_map(|e| e.lineage()).collect()),
        };
        let part = |e: &'static Entity| (e.name().to_ascii_uppercase().into(), notation.count(e));
        let mut parts: Vec<_> = parts.into_iter().map(part).collect();
        parts.sort();
        parts.dedup();
        Ok(self.forms.intern(self.schema(), notation, parts))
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
    fn stored_position(&self, form: FormId, attribute: &'static Attribute) -> Option<usize> {
        let form = &self.forms()[form.get()];
        let combination = form.combination().filter(|_| !form.is_miscounted())?;
        let position = combination.position(attribute)?;
        let slot = combination.stored().get(position)?;
        let is_explicit = slot.declaration.kind() == AttributeKind::Explicit;
        (is_explicit && slot.original == attribute.original()).then_some(position)
    }

    fn check_instance(
        &mut self,
        entities: &[&'static Entity],
        values: &[(&'static Attribute, Value)],
        depth: usize,
        needs: &mut Needs,
    ) -> Result<(), EditError> {
        let form = self.form_of(entities)?;
        needs.instances += 1;
        needs.room += self.forms()[form.get()].len();
        values.iter().try_for_each(|&(attribute, ref value)| {
            self.stored_position(form, attribute).ok_or(EditError::NotStored(attribute))?;
            self.check_value(value, depth, needs)
        })
    }

    fn check_value(
        &mut self,
        value: &Value,
        depth: usize,
        needs: &mut Needs,
    ) -> Result<(), EditError> {
        value.check_spelling()?;
        needs.room += Needs::ROOM_PER_VALUE;
        match value {
            Value::List(_) | Value::Typed(..) | Value::ForeignTyped(..) | Value::Constructed(_)
                if depth == MAX_DEPTH =>
            {
                return Err(EditError::TooDeep);
            }
            Value::Instance(index) if !self.contains(*index) => {
                return Err(EditError::NoSuchInstance);
            }
            Value::String(text) | Value::External(text) => needs.room += text.len(),
            Value::Binary(binary) => needs.room += binary.len(),
            Value::Dangling(id) => needs.last_id = needs.last_id.max(*id),
            Value::List(all) => {
                all.iter().try_for_each(|v| self.check_value(v, depth + 1, needs))?
            }
            Value::Typed(_, inner) | Value::ForeignTyped(_, inner) => {
                self.check_value(inner, depth + 1, needs)?;
            }
            Value::Constructed(built) => {
                self.check_instance(&built.entities, &built.values, depth + 1, needs)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn add_instance(
        &mut self,
        entities: &[&'static Entity],
        values: &[(&'static Attribute, Value)],
    ) -> Result<InstanceIndex, EditError> {
        let form = self.form_of(entities)?;
        let slots = self.forms()[form.get()].combination().map_or(&[][..], |c| c.stored());
        let blank =
            |kind| if kind == AttributeKind::Derived { Cell::DERIVED } else { Cell::ABSENT };
        let mut cells: Vec<_> = slots.iter().map(|slot| blank(slot.declaration.kind())).collect();
        for &(attribute, ref value) in values {
            let position = self.stored_position(form, attribute);
            cells[position.ok_or(EditError::NotStored(attribute))?] = self.add_value(value)?;
        }
        Ok(self.add_record(form, &cells))
    }

    fn add_record(&mut self, form: FormId, cells: &[Cell]) -> InstanceIndex {
        let index = InstanceIndex::new(self.index_bound());
        self.records.push(Record { form, start: self.arena.cells.len() as u32 });
        self.arena.cells.extend(cells);
        self.last_id += 1;
        self.ids.push(self.last_id);
        self.lines.push(0);
        self.by_id.claim(self.last_id, index);
        self.conform(index);
        index
    }

    fn add_value(&mut self, value: &Value) -> Result<Cell, EditError> {
        Ok(match value {
            Value::Absent => Cell::ABSENT,
            Value::Derived => Cell::DERIVED,
            Value::Integer(integer) => self.arena.add_integer(*integer),
            Value::Real(real) => Cell::real(*real),
            Value::Logical(logical) => Cell::logical(*logical),
            Value::String(text) => self.arena.add_text(Tag::Text, text),
            Value::Binary(binary) => self.arena.add_text(Tag::Binary, binary.digits()),
            Value::External(name) => self.arena.add_text(Tag::External, name),
            Value::Item(item) => self.add_name(Tag::Item, item.name()),
            Value::ForeignItem(name) => self.add_name(Tag::Item, name),
            Value::Instance(index) => Cell::instance(*index),
            Value::Dangling(id) => {
                let found = self.find(*id);
                self.has_unresolved |= found.is_none();
                found.map_or_else(|| self.arena.add_id(*id), Cell::instance)
            }
            Value::List(all) => {
                let cells: Result<Vec<_>, _> = all.iter().map(|v| self.add_value(v)).collect();
                self.arena.add_list(&cells?)
            }
            Value::Typed(defined, inner) => self.add_typed(defined.name(), inner)?,
            Value::ForeignTyped(name, inner) => self.add_typed(name, inner)?,
            Value::Constructed(built) => {
                Cell::instance(self.add_instance(&built.entities, &built.values)?)
            }
        })
    }

    fn add_name(&mut self, tag: Tag, name: &str) -> Cell {
        Cell::new(tag, self.names.intern(self.schema(), name).0.into())
    }

    fn add_typed(&mut self, name: &str, inner: &Value) -> Result<Cell, EditError> {
        let pair = [self.add_name(Tag::Keyword, name), self.add_value(inner)?];
        Ok(self.arena.add_pair(Tag::Typed, pair))
    }
}

impl Value {
    /// Whether Part 21 can spell this value, leaving aside those inside it.
    fn check_spelling(&self) -> Result<(), EditError> {
        let (name, is_fine) = match self {
            Value::Real(real) if !real.is_finite() => return Err(EditError::NotFinite(*real)),
            Value::ForeignItem(name) => (name, is_keyword(name) && !name.starts_with('!')),
            Value::ForeignTyped(name, _) => (name, is_keyword(name)),
            Value::External(name) => (name, is_external_name(name)),
            _ => return Ok(()),
        };
        if is_fine { Ok(()) } else { Err(EditError::BadName(name.clone())) }
    }
}

/// What an edit will take, found before anything is changed.
#[derive(Clone, Copy, Default)]
struct Needs {
    instances: u64,
    /// No less than the cells, and no less than the bytes of text.
    room: usize,
    /// The greatest id that it names.
    last_id: u64,
}

impl Needs {
    /// Covers a value's own cell, a pair, or the length that leads a long run.
    const ROOM_PER_VALUE: usize = 8;
}
