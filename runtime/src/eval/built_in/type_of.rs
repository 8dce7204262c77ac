//! `TYPEOF`, and the tests that compiled code makes in its place.

use crate::Logical;
use crate::eval::memory::Subject;
use crate::eval::operand::Kind;
use crate::eval::{Context, Operand};
use crate::schema::{AggregateKind, DefinedType, Entity};

impl Context<'_> {
    /// `TYPEOF(value)`
    pub fn type_of(&self, value: Operand) -> Operand {
        let is_typed = self.combination(value).is_some();
        let compute = || self.declared_types(value);
        let declared = match (value.as_instance(), self.own_type(value)) {
            (Some(index), _) if is_typed => {
                let form = self.population.form_id(index).get();
                self.recall(Subject::TypesOfForm(form as u32), &[], &compute)
            }
            (_, Some(own)) => self.recall(Subject::TypesOfType(own.index() as u32), &[], &compute),
            _ if is_typed => compute(),
            _ => Operand::EMPTY.of_kind(Some(AggregateKind::Set)),
        };
        keywords(value).iter().fold(declared, |all, keyword| self.pushed(all, self.text(keyword)))
    }

    fn declared_types(&self, value: Operand) -> Operand {
        let types = self.schema.types();
        self.budget.spend(types.len() / 16);
        let entities = self.combination(value).map_or(&[][..], |it| it.entities());
        let types = types.iter().filter(|it| self.has_type(value, it));
        let names = entities.iter().map(|entity| Operand::entity_name(entity));
        self.collect(names.chain(types.map(|it| Operand::type_name(it))))
            .of_kind(Some(AggregateKind::Set))
    }

    /// `'SCHEMA.TYPE' IN TYPEOF(value)`
    pub fn has_type(&self, value: Operand, defined: &'static DefinedType) -> bool {
        if value.is_entity() {
            return self.combination(value).is_some_and(|it| it.is_selected_by(defined));
        }
        let mut lineage = self.own_type(value).into_iter().flat_map(DefinedType::lineage);
        lineage
            .any(|own| own == defined || self.schema.members(defined).types.contains(own.index()))
    }

    /// The same test of a name that the schema lacks, which only a foreign instance can have.
    pub fn has_undeclared_type(&self, value: Operand) -> bool {
        self.combination(value);
        false
    }

    /// `name IN TYPEOF(value)`
    pub fn has_type_named(&self, value: Operand, name: Operand) -> Logical {
        let name = self.canonical(name);
        Logical::from(match name.kind() {
            Kind::Indeterminate => return Logical::Unknown,
            Kind::EntityName => self.is(value, self.schema.entities()[name.start() as usize]),
            Kind::TypeName => self.has_type(value, self.schema.types()[name.start() as usize]),
            _ if value.is_entity() || !name.is_string() => self.has_undeclared_type(value),
            _ => self.with_text(name, |name| keywords(value).contains(&name)),
        })
    }

    /// `names * TYPEOF(value)`
    pub fn types_among(&self, value: Operand, names: Operand) -> Operand {
        if !names.is_aggregate() || !self.budget.spend(names.len()) {
            return Operand::INDETERMINATE;
        }
        self.as_set(
            self.collect(
                self.elements(names).filter(|&it| self.has_type_named(value, it).is_true()),
            ),
        )
    }

    /// `SIZEOF([...] * TYPEOF(value))`
    pub fn count_entities(&self, value: Operand, entities: &[&Entity]) -> Operand {
        let count =
            self.combination(value).map(|it| entities.iter().filter(|e| it.contains(e)).count());
        Operand::size(count.unwrap_or(0))
    }

    /// The defined type that a value was read or returned as.
    pub(in crate::eval) fn own_type(&self, value: Operand) -> Option<&'static DefinedType> {
        self.tables.shape(value.shape()).defined
    }
}

/// The names of the types of EXPRESS itself that a value has.
fn keywords(value: Operand) -> &'static [&'static str] {
    match value.kind() {
        Kind::Integer => &["INTEGER", "REAL", "NUMBER"],
        Kind::Real => &["REAL", "NUMBER"],
        Kind::Logical if value.truth() == Logical::Unknown => &["LOGICAL"],
        Kind::Logical => &["BOOLEAN", "LOGICAL"],
        _ if value.is_string() => &["STRING"],
        _ if value.is_binary() => &["BINARY"],
        _ => match value.aggregate_kind() {
            Some(AggregateKind::Array) => &["ARRAY"],
            Some(AggregateKind::Bag) => &["BAG"],
            Some(AggregateKind::List) => &["LIST"],
            Some(AggregateKind::Set) => &["SET", "BAG"],
            None => &[],
        },
    }
}
