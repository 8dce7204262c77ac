//! From values to cells. All that could be refused is checked before anything is added.

use super::{Arena, Cell, EditError, FormId, InstanceIndex, Notation, Population, Tag};
use crate::Value;
use crate::part21::{MAX_DEPTH, is_external_name, is_keyword};
use crate::schema::{Attribute, AttributeKind, Entity};

impl Population {
    /// Makes a cell of a value.
    pub(crate) fn store(&mut self, value: &Value) -> Result<Cell, EditError> {
        let mut needs = Needs::default();
        self.check_value(value, 0, &mut needs)?;
        self.begin_edit(needs)?;
        self.add_value(value)
    }

    pub(super) fn begin_edit(&mut self, needs: Needs) -> Result<(), EditError> {
        let used = self.arena.cells.len().max(self.arena.text.len()).max(self.index_bound());
        let last_id = self.last_id.max(needs.last_id);
        if needs.room >= Arena::CAPACITY - used || last_id.checked_add(needs.instances).is_none() {
            return Err(EditError::Full);
        }
        self.last_id = last_id;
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

    pub(super) fn check_instance(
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

    pub(super) fn check_value(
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

    pub(super) fn add_instance(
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

    pub(super) fn add_value(&mut self, value: &Value) -> Result<Cell, EditError> {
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
pub(super) struct Needs {
    instances: u64,
    /// No less than the cells, and no less than the bytes of text.
    room: usize,
    /// The greatest id that it names.
    last_id: u64,
}

impl Needs {
    pub(super) fn of_instances(count: usize) -> Self {
        Self { instances: count as u64, room: count, last_id: 0 }
    }

    pub(super) fn of_cells(count: usize) -> Self {
        Self { room: count, ..Self::default() }
    }

    /// Covers a value's own cell, a pair, or the length that leads a long run.
    const ROOM_PER_VALUE: usize = 8;
}
