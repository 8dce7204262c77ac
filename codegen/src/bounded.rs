//! Bounds and widths that are expressions. The schema tables cannot hold them, so each declaration
//! that has one gets a rule.

use express_parser::model::{
    AttributeId, AttributeKind, DefinedTypeId, Expression, ExpressionKind, LongForm, Type,
    Underlying,
};

/// A declaration with a computed bound or width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bounded {
    Attribute(AttributeId),
    Defined(DefinedTypeId),
}

impl Bounded {
    /// Each with its type.
    pub(crate) fn all(form: &LongForm) -> impl Iterator<Item = (Self, &Type)> {
        let attributes = form
            .attributes
            .iter()
            .filter(|(_, attribute)| !matches!(attribute.kind, AttributeKind::Derived(_)))
            .map(|(id, attribute)| (Self::Attribute(id), &attribute.ty));
        let types = form.types.iter().filter_map(|(id, defined)| match &defined.underlying {
            Underlying::Type(ty) => Some((Self::Defined(id), ty)),
            _ => None,
        });
        attributes.chain(types).filter(|(_, ty)| has_computed_bounds(ty))
    }
}

/// Leaves out the defined types in it, which have rules of their own.
pub(crate) fn has_computed_bounds(ty: &Type) -> bool {
    has_own_computed_bounds(ty)
        || matches!(ty, Type::Aggregate(aggregate) if has_computed_bounds(&aggregate.element))
}

/// Leaves out its elements.
pub(crate) fn has_own_computed_bounds(ty: &Type) -> bool {
    match ty {
        Type::String(Some(width)) | Type::Binary(Some(width)) => is_computed(&width.limit),
        Type::Aggregate(aggregate) => {
            aggregate.bounds.iter().any(|it| is_computed(&it.lower) || is_computed(&it.upper))
        }
        _ => false,
    }
}

fn is_computed(bound: &Expression) -> bool {
    bound.as_integer().is_none() && !matches!(bound.kind, ExpressionKind::Indeterminate)
}
