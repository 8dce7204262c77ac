//! `TYPEOF`, and the tests that compiled code makes in its place.

use crate::Logical;
use crate::eval::aggregate::SET;
use crate::eval::memory::Subject;
use crate::eval::name::{Keyword, Name};
use crate::eval::operand::Kind;
use crate::eval::{Context, Operand};
use crate::schema::{AggregateKind, BitSet, DefinedType, Entity};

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
            (_, Some(_)) => self.recall(Subject::TypesOfShape(value.shape().0), &[], &compute),
            _ if is_typed => compute(),
            _ => Operand::EMPTY.of_kind(SET),
        };
        let names = keywords(value).iter().map(|&keyword| Operand::name(Name::Keyword(keyword)));
        names.fold(declared, |all, name| self.pushed(all, name))
    }

    fn declared_types(&self, value: Operand) -> Operand {
        let all = self.schema.types();
        self.budget.spend(all.len() / 16);
        let mut types: Vec<_> = all.iter().filter(|it| self.has_type(value, it)).collect();
        // The order of the tables depends on who built them.
        types.sort_by_key(|it| it.name());
        let entities = self.combination(value).map_or(&[][..], |it| it.entities());
        let names = entities.iter().map(|entity| Operand::entity_name(entity));
        self.collect(names.chain(types.into_iter().map(|it| Operand::type_name(it)))).of_kind(SET)
    }

    /// `'SCHEMA.TYPE' IN TYPEOF(value)`
    pub fn has_type(&self, value: Operand, defined: &'static DefinedType) -> bool {
        if value.is_entity() {
            return self.combination(value).is_some_and(|it| it.is_selected_by(defined));
        }
        let names = || self.type_names(value).flat_map(DefinedType::lineage);
        let is_among = |members: &BitSet| names().any(|own| members.contains(own.index()));
        names().any(|own| own == defined)
            || match self.shape(value.shape()).around {
                _ if defined.renames_select() => false,
                Some(_) => is_among(&self.schema.members(defined).direct_types),
                None => is_among(&self.schema.members(defined).types),
            }
    }

    /// Whether a value may be of a type. One that names no type that renames a select may be of
    /// each that admits it.
    pub(in crate::eval) fn may_have_type(
        &self,
        value: Operand,
        defined: &'static DefinedType,
    ) -> bool {
        match defined.lineage().last() {
            Some(select) if defined.renames_select() && !self.names_select(value) => {
                self.has_type(value, select)
            }
            _ => self.has_type(value, defined),
        }
    }

    fn names_select(&self, value: Operand) -> bool {
        self.shape(value.shape()).around.is_some()
    }

    /// The same test of a name that the schema lacks, which only a foreign instance can have.
    pub fn has_undeclared_type(&self, value: Operand) -> bool {
        self.combination(value);
        false
    }

    /// `name IN TYPEOF(value)`
    pub fn has_type_named(&self, value: Operand, name: Operand) -> Logical {
        Logical::from(match self.named(name) {
            _ if !name.exists() => return Logical::Unknown,
            Some(Name::Entity(index)) => self.is(value, self.schema.entities()[index]),
            Some(Name::Type(index)) => self.has_type(value, self.schema.types()[index]),
            Some(Name::Keyword(keyword)) if !value.is_entity() => {
                keywords(value).contains(&keyword)
            }
            _ => self.has_undeclared_type(value),
        })
    }

    /// `names * TYPEOF(value)`
    pub fn types_among(&self, value: Operand, names: Operand) -> Operand {
        if !names.is_aggregate() || !self.budget.spend(names.len()) {
            return Operand::INDETERMINATE;
        }
        let held = self.elements(names).filter(|&it| self.has_type_named(value, it).is_true());
        self.as_set(self.collect(held.filter_map(|it| self.named(it)).map(Operand::name)))
    }

    /// `SIZEOF([...] * TYPEOF(value))`
    pub fn count_entities(&self, value: Operand, entities: &[&Entity]) -> Operand {
        let count =
            self.combination(value).map(|it| entities.iter().filter(|e| it.contains(e)).count());
        Operand::size(count.unwrap_or(0))
    }
}

/// The types of EXPRESS itself that a value has.
fn keywords(value: Operand) -> &'static [Keyword] {
    use Keyword::*;
    match value.kind() {
        Kind::Integer => &[Integer, Real, Number],
        Kind::Real => &[Real, Number],
        Kind::Logical if value.truth() == crate::Logical::Unknown => &[Logical],
        Kind::Logical => &[Boolean, Logical],
        _ if value.is_string() => &[String],
        _ if value.is_binary() => &[Binary],
        _ => match value.aggregate_kind() {
            Some(AggregateKind::Array) => &[Array],
            Some(AggregateKind::Bag) => &[Bag],
            Some(AggregateKind::List) => &[List],
            Some(AggregateKind::Set) => &[Set, Bag],
            None => &[],
        },
    }
}
