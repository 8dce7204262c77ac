//! The declarations of a long form as the runtime's tables hold them.

#![expect(missing_docs, reason = "the runtime documents its tables, which these mirror")]

use express_parser::model::{
    self, AggregateKind, AttributeId, DefinedTypeId, EntityId, Expression, ExpressionKind, ItemId,
    LongForm, Name, NamedType, Provenance, SupertypeExpression,
};
use rustc_hash::FxHashMap;

/// A type without its expressions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String(Width),
    Binary(Width),
    Entity(EntityId),
    Defined(DefinedTypeId),
    Aggregate(Box<Aggregate>),
    Generic,
    GenericEntity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    Any,
    AtMost(u32),
    Fixed(u32),
    Computed,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Aggregate {
    pub kind: Kind,
    /// `None` is `[0:?]`.
    pub bounds: Option<(Bound, Bound)>,
    pub optional: bool,
    pub unique: bool,
    pub element: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Array,
    Bag,
    List,
    Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Fixed(i64),
    Open,
    Computed,
}

impl Type {
    pub fn of(ty: &model::Type) -> Self {
        match ty {
            model::Type::Integer => Self::Integer,
            model::Type::Real(_) => Self::Real,
            model::Type::Number => Self::Number,
            model::Type::Boolean => Self::Boolean,
            model::Type::Logical => Self::Logical,
            model::Type::String(width) => Self::String(Width::of(width.as_ref())),
            model::Type::Binary(width) => Self::Binary(Width::of(width.as_ref())),
            model::Type::Entity(id) => Self::Entity(*id),
            model::Type::Defined(id) => Self::Defined(*id),
            model::Type::Aggregate(it) => Self::Aggregate(Box::new(Aggregate::of(it))),
            model::Type::Generic(_) => Self::Generic,
            model::Type::GenericEntity(_) => Self::GenericEntity,
        }
    }
}

impl From<NamedType> for Type {
    fn from(named: NamedType) -> Self {
        Self::of(&named.into())
    }
}

impl Width {
    fn of(width: Option<&model::Width>) -> Self {
        let Some(width) = width else { return Self::Any };
        match width.limit.as_integer().map(|limit| limit.clamp(0, u32::MAX.into()) as u32) {
            Some(limit) if width.fixed => Self::Fixed(limit),
            Some(limit) => Self::AtMost(limit),
            None => Self::Computed,
        }
    }
}

impl Aggregate {
    pub(crate) fn of(aggregate: &model::Aggregate) -> Self {
        let bounds =
            aggregate.bounds.as_ref().map(|it| (Bound::of(&it.lower), Bound::of(&it.upper)));
        Self {
            kind: match aggregate.kind {
                AggregateKind::Array => Kind::Array,
                AggregateKind::Bag => Kind::Bag,
                AggregateKind::List | AggregateKind::Any => Kind::List,
                AggregateKind::Set => Kind::Set,
            },
            bounds: bounds.filter(|&it| it != (Bound::Fixed(0), Bound::Open)),
            optional: aggregate.optional,
            unique: aggregate.unique,
            element: Type::of(&aggregate.element),
        }
    }
}

impl Bound {
    fn of(bound: &Expression) -> Self {
        match bound.as_integer() {
            Some(value) => Self::Fixed(value),
            None if matches!(bound.kind, ExpressionKind::Indeterminate) => Self::Open,
            None => Self::Computed,
        }
    }
}

/// The declarations in the order of their indices. That is by name, so that it does not matter
/// where in a schema they stand.
pub struct Order {
    pub entities: Vec<EntityId>,
    pub attributes: Vec<AttributeId>,
    pub types: Vec<DefinedTypeId>,
    pub items: Vec<ItemId>,
}

impl Order {
    pub fn of(form: &LongForm) -> Self {
        let entities = by_name(form.entities.iter().map(|(id, _)| id), |id| &form[id].name);
        let own =
            |&id: &EntityId| by_name(form[id].attributes.iter().copied(), |id| &form[id].name);
        Self {
            attributes: entities.iter().flat_map(own).collect(),
            types: by_name(form.types.iter().map(|(id, _)| id), |id| &form[id].name),
            items: by_name(form.items.iter().map(|(id, _)| id), |id| &form[id].name),
            entities,
        }
    }
}

pub(crate) fn by_name<'a, Id: Copy>(
    ids: impl Iterator<Item = Id>,
    name: impl Fn(Id) -> &'a Name,
) -> Vec<Id> {
    let mut ids: Vec<_> = ids.collect();
    ids.sort_by_cached_key(|&id| name(id).text.to_ascii_uppercase());
    ids
}

/// What an entity says of its instances, along with what subtype constraints say.
#[derive(Default)]
pub struct Entity<'a> {
    pub is_abstract: bool,
    pub is_dependent: bool,
    pub constraints: Vec<&'a SupertypeExpression>,
    pub total_over: Vec<&'a [EntityId]>,
    /// Each with its label in lower case, and its remark as plain text.
    pub unique_rules: Vec<(String, &'a [AttributeId], Option<String>)>,
}

pub fn entities(form: &LongForm) -> FxHashMap<EntityId, Entity<'_>> {
    let own = form.entities.iter().map(|(id, entity)| {
        let unique_rules = entity.unique_rules.iter().enumerate().map(|(position, rule)| {
            let label = rule.label.as_deref().map(str::to_ascii_lowercase);
            let remark = rule.remark.as_deref().and_then(express_parser::syntax::markup::summary);
            (label.unwrap_or_else(|| (position + 1).to_string()), &rule.attributes[..], remark)
        });
        let facts = Entity {
            is_abstract: entity.is_abstract,
            is_dependent: matches!(
                entity.provenance,
                Provenance::Referenced | Provenance::Implicit
            ),
            constraints: entity.supertype_of.iter().collect(),
            total_over: Vec::new(),
            unique_rules: unique_rules.collect(),
        };
        (id, facts)
    });
    let mut all: FxHashMap<_, _> = own.collect();
    for constraint in form.constraints.values() {
        let entity = all.entry(constraint.entity).or_default();
        entity.is_abstract |= constraint.is_abstract;
        entity.constraints.extend(&constraint.expression);
        entity.total_over.extend(Some(&constraint.total_over[..]).filter(|it| !it.is_empty()));
    }
    all
}

/// The string that `TYPEOF` has for a type, unless the root declares it under its name.
pub fn origin(form: &LongForm, ty: NamedType) -> Option<String> {
    let name = form.qualified_name(ty);
    let (schema, own) = name.split_once('.')?;
    let is_plain = form[form.root].name.text.eq_ignore_ascii_case(schema)
        && form.name_of(ty).text.eq_ignore_ascii_case(own);
    (!is_plain).then_some(name)
}

/// The names of the schemas that the root reaches, in order.
pub fn interfaced(form: &LongForm) -> Vec<&str> {
    let others = form.schemas.iter().filter(|&(id, _)| id != form.root);
    let mut names: Vec<_> = others.map(|(_, schema)| &*schema.name.text).collect();
    names.sort_unstable();
    names
}

/// The constants that a file may name, in order.
pub fn constants(form: &LongForm) -> Vec<(&str, Type)> {
    let outermost = form.constants.values().filter(|it| it.parent.is_none());
    let mut all: Vec<_> = outermost.map(|it| (&*it.name.text, Type::of(&it.ty))).collect();
    all.sort_by_key(|&(name, _)| name);
    all
}
