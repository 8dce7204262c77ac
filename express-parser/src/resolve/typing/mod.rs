//! What the declared types say about a value.
//!
//! EXPRESS lets an expression treat a value as any type that it might turn out to have. So the
//! questions here are all of the form "can it be", and the answer is no only where that is sure.

mod attributes;
mod domain;
mod hierarchy;
mod specialization;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(crate) use self::attributes::Attributes;
pub(crate) use self::domain::{Domains, Shapes};
pub(crate) use self::hierarchy::Hierarchy;
use crate::model::{Aggregate, AggregateKind, DefinedTypeId, EntityId, LongForm, Type, Underlying};

/// The type of `?`, and of whatever nothing is known about.
pub(crate) const ANY: Type = Type::Generic(None);

#[derive(Default)]
pub(crate) struct Typing {
    pub(crate) hierarchy: Hierarchy,
    pub(crate) attributes: Attributes,
    pub(crate) domains: Domains,
    /// The entities that lost a supertype to a fault.
    pub(crate) incomplete: FxHashSet<EntityId>,
    /// Whether a fault has left `GENERIC` in place of a named type.
    pub(crate) has_unresolved_types: bool,
    /// The enumerations that are extensible, or based on another.
    pub(crate) unordered: FxHashSet<DefinedTypeId>,
}

/// A model with its indexes.
#[derive(Clone, Copy)]
pub(crate) struct Types<'a> {
    pub(crate) model: &'a LongForm,
    pub(crate) typing: &'a Typing,
}

pub(crate) fn aggregate_of(kind: AggregateKind, element: Type) -> Type {
    let (optional, unique) = (false, false);
    Type::Aggregate(Arc::new(Aggregate {
        kind,
        label: None,
        bounds: None,
        optional,
        unique,
        element,
    }))
}

impl<'a> Types<'a> {
    /// What a type comes to once the defined types that only rename another are seen through.
    pub(crate) fn underlying(self, ty: &'a Type) -> &'a Type {
        self.model.resolved(ty)
    }

    pub(crate) fn shapes(self, ty: &Type) -> Shapes {
        match ty {
            Type::Defined(id) => self.typing.domains.of(self.model, *id).shapes,
            _ => Shapes::of(ty),
        }
    }

    /// The entities, one of which an instance of this type must be; `None` where any will do.
    pub(crate) fn entities(self, ty: &'a Type) -> Option<&'a [EntityId]> {
        match ty {
            Type::Entity(entity) => Some(std::slice::from_ref(entity)),
            Type::Defined(id) => {
                let domain = self.typing.domains.of(self.model, *id);
                (!domain.is_open).then_some(&domain.entities)
            }
            Type::Generic(_) | Type::GenericEntity(_) => None,
            _ => Some(&[]),
        }
    }

    pub(crate) fn enumerations(self, ty: &Type) -> &'a [DefinedTypeId] {
        match ty {
            Type::Defined(id) => &self.typing.domains.of(self.model, *id).enumerations,
            _ => &[],
        }
    }

    fn items(self, ty: &Type) -> impl Iterator<Item = &'a crate::model::ItemId> {
        self.enumerations(ty).iter().flat_map(move |&id| match &self.model[id].underlying {
            Underlying::Enumeration(items) => &items[..],
            _ => &[],
        })
    }

    pub(crate) fn is_extensible_enumeration(self, ty: &Type) -> bool {
        matches!(self.model.resolved(ty), Type::Defined(id) if self.typing.unordered.contains(id))
    }

    pub(crate) fn aggregate(self, ty: &'a Type) -> Option<&'a Aggregate> {
        match self.underlying(ty) {
            Type::Aggregate(aggregate) => Some(aggregate),
            _ => None,
        }
    }

    /// The type of the elements, if a value of this type is an aggregate.
    pub(crate) fn element(self, ty: &'a Type) -> Type {
        match self.underlying(ty) {
            Type::Aggregate(aggregate) => aggregate.element.clone(),
            Type::Defined(id) => match self.typing.domains.of(self.model, *id) {
                domain if domain.is_open => ANY,
                domain => self.join_all(&domain.elements),
            },
            _ => ANY,
        }
    }

    pub(crate) fn can_be(self, ty: &'a Type, entity: EntityId) -> bool {
        let hierarchy = &self.typing.hierarchy;
        self.entities(ty)
            .is_none_or(|own| own.iter().any(|&own| hierarchy.can_combine(own, entity)))
    }

    /// Whether a value of a type can be, or have as an element at any depth, an entity.
    pub(crate) fn can_hold(self, ty: &'a Type, entity: EntityId) -> bool {
        match self.aggregate(ty) {
            Some(aggregate) => self.can_hold(&aggregate.element, entity),
            None => self.shapes(ty).contains(Shapes::AGGREGATE) || self.can_be(ty, entity),
        }
    }

    /// Whether a fault hides some of an entity's supertypes, so that little is known of it.
    pub(crate) fn is_incomplete(self, entity: EntityId) -> bool {
        self.typing
            .hierarchy
            .lineage(entity)
            .iter()
            .any(|each| self.typing.incomplete.contains(each))
    }

    pub(crate) fn aggregate_kind(self, ty: &'a Type) -> AggregateKind {
        self.aggregate(ty).map_or(AggregateKind::Any, |aggregate| aggregate.kind)
    }

    /// The simple type of a value, if it is a number.
    pub(crate) fn number(self, ty: &'a Type) -> Type {
        match self.underlying(ty) {
            Type::Integer => Type::Integer,
            Type::Real(_) => Type::Real(None),
            _ => Type::Number,
        }
    }

    /// Whether some value is of both types.
    pub(crate) fn overlap(self, a: &'a Type, b: &'a Type) -> bool {
        let shared = self.shapes(a) & self.shapes(b);
        if shared == Shapes::INSTANCE {
            self.entities(b)
                .is_none_or(|entities| entities.iter().any(|&entity| self.can_be(a, entity)))
        } else if shared == Shapes::ITEM && self.entities(a).and(self.entities(b)).is_some() {
            self.items(a).any(|item| self.items(b).any(|other| other == item))
                || [a, b].into_iter().all(|ty| self.is_extensible_enumeration(ty))
        } else if let (Some(a), Some(b)) = (self.aggregate(a), self.aggregate(b)) {
            self.overlap(&a.element, &b.element)
        } else {
            !shared.is_empty()
        }
    }

    /// A type that holds the values of both.
    pub(crate) fn join(self, a: &'a Type, b: &'a Type) -> Type {
        if matches!((a, b), (Type::Defined(a), Type::Defined(b)) if a == b) {
            return a.clone();
        }
        match (self.underlying(a), self.underlying(b)) {
            (Type::Entity(a), Type::Entity(b)) => {
                let common = self.typing.hierarchy.common_supertype(*a, *b);
                common.map_or(Type::GenericEntity(None), Type::Entity)
            }
            (Type::Aggregate(a), Type::Aggregate(b)) => {
                let kind = if a.kind == b.kind { a.kind } else { AggregateKind::Any };
                aggregate_of(kind, self.join(&a.element, &b.element))
            }
            (Type::Integer, Type::Integer) => Type::Integer,
            (Type::Real(_), Type::Real(_)) => Type::Real(None),
            (Type::Boolean, Type::Boolean) => Type::Boolean,
            _ => match self.shapes(a) | self.shapes(b) {
                Shapes::NUMBER => Type::Number,
                Shapes::LOGICAL => Type::Logical,
                Shapes::STRING => Type::String(None),
                Shapes::BINARY => Type::Binary(None),
                Shapes::INSTANCE => Type::GenericEntity(None),
                _ => ANY,
            },
        }
    }

    pub(crate) fn join_all(self, types: impl IntoIterator<Item = &'a Type>) -> Type {
        let mut types = types.into_iter();
        let Some(first) = types.next() else { return ANY };
        types.fold(first.clone(), |joined, next| self.join(&joined, next))
    }

    /// A type in a few words, for a diagnostic.
    pub(crate) fn describe(self, ty: &Type) -> String {
        let word = match ty {
            Type::Integer => "INTEGER",
            Type::Real(_) => "REAL",
            Type::Number => "NUMBER",
            Type::Boolean => "BOOLEAN",
            Type::Logical => "LOGICAL",
            Type::String(_) => "STRING",
            Type::Binary(_) => "BINARY",
            Type::Generic(_) => "GENERIC",
            Type::GenericEntity(_) => "GENERIC_ENTITY",
            Type::Entity(entity) => &self.model[*entity].name.text,
            Type::Defined(defined) => &self.model[*defined].name.text,
            Type::Aggregate(aggregate) => {
                return format!(
                    "{} OF {}",
                    aggregate.kind.keyword(),
                    self.describe(&aggregate.element)
                );
            }
        };
        word.to_owned()
    }
}
