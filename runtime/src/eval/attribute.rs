//! Reading attributes, and turning stored cells into operands.

use super::memory::Subject;
use super::operand::Kind;
use super::reason::Cause;
use super::tables::ShapeId;
use super::{Context, Operand};
use crate::InstanceIndex;
use crate::schema::{AggregateKind, Attribute, AttributeKind, Bound, Combination, Entity};
use crate::store::{Cell, Data};

impl<'p> Context<'p> {
    /// `instance.attribute`
    pub fn get(&self, instance: Operand, attribute: &'static Attribute) -> Operand {
        let Some(combination) = self.combination(instance) else {
            let is_probe = instance.is(Kind::Probe);
            return is_probe
                .then(|| Operand::new(Kind::ProbeUsers, attribute.index() as u64))
                .into();
        };
        let Some(position) = combination.position(attribute) else { return Operand::INDETERMINATE };
        let declaration = combination.slots()[position].declaration;
        if self.trail.is_wanted() {
            self.trail.note_read(instance, declaration);
        }
        match (declaration.kind(), instance.as_instance()) {
            (AttributeKind::Explicit, Some(index)) => self.stored(index, position, declaration),
            (AttributeKind::Explicit, None) => self.with_first_index(
                self.constructed_value(instance, position),
                instance,
                declaration,
            ),
            (AttributeKind::Derived, _) => self.derived(instance, declaration),
            (AttributeKind::Inverse(forward), _) => self.inverse(instance, declaration, forward),
        }
    }

    /// `instance.name`, where several entities have an attribute of that name.
    pub fn get_any(&self, instance: Operand, attributes: &[&'static Attribute]) -> Operand {
        self.attribute_among(instance, attributes).map(|it| self.get(instance, it)).into()
    }

    /// `instance\entity`
    pub fn group(&self, instance: Operand, entity: &Entity) -> Operand {
        self.is(instance, entity).then_some(instance).into()
    }

    /// `'SCHEMA.ENTITY' IN TYPEOF(value)`
    pub fn is(&self, value: Operand, entity: &Entity) -> bool {
        self.combination(value).is_some_and(|combination| combination.contains(entity))
    }

    /// The declaration that holds for an instance, of the first of these attributes that it has.
    pub fn declaration(
        &self,
        instance: Operand,
        attributes: &[&'static Attribute],
    ) -> Option<&'static Attribute> {
        let combination = self.combination(instance)?;
        let position = attributes.iter().find_map(|attribute| combination.position(attribute))?;
        Some(combination.slots()[position].declaration)
    }

    /// The same, by the name that a finding has for it.
    pub fn declaration_named(&self, instance: Operand, name: &str) -> Option<&'static Attribute> {
        let mut slots = self.combination(instance)?.slots().iter();
        Some(slots.find(|slot| slot.declarations().any(|it| it.name() == name))?.declaration)
    }

    pub(super) fn attribute_among(
        &self,
        instance: Operand,
        attributes: &[&'static Attribute],
    ) -> Option<&'static Attribute> {
        let combination = self.combination(instance)?;
        attributes.iter().copied().find(|attribute| combination.position(attribute).is_some())
    }

    /// The entities of an instance. To ask it of one that the schema cannot type raises doubt.
    #[inline]
    pub(super) fn combination(&self, value: Operand) -> Option<&'p Combination> {
        let Some(index) = value.as_instance() else {
            return value.is(Kind::Constructed).then(|| &self.layout(value).combination);
        };
        let combination = self.population.combination(index);
        if combination.is_none() {
            self.doubt_instance(index);
        }
        combination
    }

    #[cold]
    fn doubt_instance(&self, index: InstanceIndex) {
        let cause =
            if self.population.is_broken(index) { Cause::Unreadable } else { Cause::Foreign };
        self.in_doubt(cause(self.population.id(index)));
    }

    #[inline]
    fn stored(
        &self,
        index: InstanceIndex,
        position: usize,
        declaration: &'static Attribute,
    ) -> Operand {
        let is_sound = !self.population.form(index).is_miscounted()
            && !self.soundness.is_some_and(|soundness| soundness.is_broken(index, position));
        let cell = match self.population.cells(index).get(position) {
            Some(&cell) if is_sound && cell != Cell::DERIVED => cell,
            _ => return self.in_doubt(Cause::BrokenValue(self.population.id(index), declaration)),
        };
        if let Some(referent) = self.population.referent(cell) {
            return Operand::instance(referent);
        }
        let reading = self.tables.reading(declaration);
        match (reading.derivation, self.population.decode(cell)) {
            (Some(_), Data::List(list)) => {
                let list = Operand::run(Kind::StoredList, list.start, list.len as usize);
                self.with_first_index(
                    list.shaped(reading.shape),
                    Operand::instance(index),
                    declaration,
                )
            }
            (_, data) => self.operand_of(data, reading.shape),
        }
    }

    /// The value of an explicit attribute, which starts at the right index if that is an expression.
    #[inline]
    fn with_first_index(
        &self,
        value: Operand,
        instance: Operand,
        declaration: &Attribute,
    ) -> Operand {
        if self.tables.reading(declaration).derivation.is_none() {
            return value;
        }
        self.as_array(value, self.call(&[], &|| self.run_derivation(declaration, instance)))
    }

    #[inline]
    pub(super) fn load(&self, cell: Cell, shape: ShapeId) -> Operand {
        self.operand_of(self.population.decode(cell), shape)
    }

    fn operand_of(&self, data: Data, shape: ShapeId) -> Operand {
        let value = match data {
            Data::Instance(index) => return Operand::instance(index),
            Data::Absent | Data::Derived => return Operand::INDETERMINATE,
            Data::Integer(integer) => Operand::integer(integer),
            Data::Real(real) if shape != ShapeId::NONE && self.shape(shape).is_integer => {
                Operand::real(real).as_integer().map_or(Operand::real(real), Operand::integer)
            }
            Data::Real(real) => Operand::real(real),
            Data::Logical(logical) => Operand::logical(logical),
            Data::Item(item) => Operand::item(item),
            Data::Text(text) => Operand::run(Kind::StoredText, text.start, text.len as usize),
            Data::Binary(bits) => Operand::run(Kind::StoredBinary, bits.start, bits.len as usize),
            Data::List(list) => self.of_declared_kind(
                Operand::run(Kind::StoredList, list.start, list.len as usize),
                shape,
            ),
            Data::Typed(defined, inner) => {
                return self.narrowed(self.load(inner, ShapeId::of(defined)), shape);
            }
            Data::Dangling(id) => return self.in_doubt(Cause::Dangling(id)),
            Data::External(_) => return self.in_doubt(Cause::External),
            Data::ForeignItem(_) | Data::ForeignTyped(..) => {
                return self.in_doubt(Cause::ForeignValue);
            }
        };
        value.shaped(shape)
    }

    /// Takes the elements as they are, even if a set has one twice.
    #[inline]
    pub(super) fn of_declared_kind(&self, list: Operand, shape: ShapeId) -> Operand {
        let Some(declared) = self.shape(shape).aggregate else {
            return list.of_kind(Some(AggregateKind::List));
        };
        match (declared.kind(), declared.lower()) {
            (AggregateKind::Array, Bound::Fixed(first)) => {
                self.as_array(list, Operand::integer(first))
            }
            (AggregateKind::Array, _) => {
                self.in_doubt(Cause::ComputedBound);
                list.of_kind(Some(AggregateKind::Array))
            }
            (kind, _) => list.of_kind(Some(kind)),
        }
    }

    pub(super) fn derived(&self, instance: Operand, declaration: &'static Attribute) -> Operand {
        let shape = self.tables.reading(declaration).shape;
        let derive = || self.held_as(self.run_derivation(declaration, instance), shape);
        self.recall(Subject::Derivation(declaration.index() as u32), &[instance], &derive)
    }
}
