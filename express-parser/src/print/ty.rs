//! Types where they are used.

use std::sync::Arc;

use super::Raiser;
use crate::model::{Aggregate, AggregateKind, Type, Width};
use crate::syntax::ast::{self, AggregationKind, TypeKind};

impl Raiser<'_> {
    pub(super) fn ty(self, ty: &Type) -> ast::Type {
        let kind = match ty {
            Type::Integer => TypeKind::Integer,
            Type::Number => TypeKind::Number,
            Type::Boolean => TypeKind::Boolean,
            Type::Logical => TypeKind::Logical,
            Type::Real(precision) => {
                TypeKind::Real(precision.as_ref().map(|each| self.boxed(each)))
            }
            Type::String(width) => TypeKind::String(width.as_ref().map(|each| self.width(each))),
            Type::Binary(width) => TypeKind::Binary(width.as_ref().map(|each| self.width(each))),
            Type::Entity(entity) => TypeKind::Named(self.ident(&self.model[*entity].name)),
            Type::Defined(defined) => TypeKind::Named(self.ident(&self.model[*defined].name)),
            Type::Aggregate(aggregate) => self.aggregation(aggregate),
            Type::Generic(label) => TypeKind::Generic(self.type_label(label)),
            Type::GenericEntity(label) => TypeKind::GenericEntity(self.type_label(label)),
        };
        ast::Type { kind, span: self.span() }
    }

    fn width(self, width: &Width) -> Box<ast::Width> {
        Box::new(ast::Width { width: self.expression(&width.limit), fixed: width.fixed })
    }

    fn type_label(self, label: &Option<Arc<str>>) -> Option<ast::Ident> {
        label.as_deref().map(|label| self.word(label))
    }

    fn aggregation(self, aggregate: &Aggregate) -> TypeKind {
        let Aggregate { optional, unique, .. } = *aggregate;
        let element = self.ty(&aggregate.element);
        let kind = match aggregate.kind {
            AggregateKind::Array => AggregationKind::Array,
            AggregateKind::Bag => AggregationKind::Bag,
            AggregateKind::List => AggregationKind::List,
            AggregateKind::Set => AggregationKind::Set,
            AggregateKind::Any => {
                return TypeKind::Aggregate {
                    label: self.type_label(&aggregate.label),
                    element: Box::new(element),
                };
            }
        };
        let bounds = aggregate
            .bounds
            .as_ref()
            .map(|each| (self.expression(&each.lower), self.expression(&each.upper)));
        TypeKind::Aggregation(Box::new(ast::Aggregation {
            kind,
            bounds,
            optional,
            unique,
            element,
        }))
    }
}
