//! Types where they are used.

use std::sync::Arc;

use super::Lowerer;
use super::lookup::Site;
use crate::diagnostic::Code;
use crate::model::{Aggregate, AggregateKind, Bounds, Expression, Type, Width};
use crate::resolve::typing::{ANY, Shapes};
use crate::syntax::ast::{self, AggregationKind, ExprKind, TypeKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// Names in expressions cannot be resolved yet.
    Outline,
    Full,
}

impl Lowerer<'_> {
    /// A type without those of its bounds and widths that are not literals.
    pub(super) fn outline_type(&mut self, syntax: &ast::Type) -> Type {
        self.ty(syntax, Stage::Outline)
    }

    pub(super) fn full_type(&mut self, syntax: &ast::Type) -> Type {
        self.ty(syntax, Stage::Full)
    }

    /// The full type, given its outline.
    pub(super) fn completed_type(&mut self, syntax: &ast::Type, outline: Type) -> Type {
        if is_all_literal(syntax) { outline } else { self.full_type(syntax) }
    }

    fn ty(&mut self, syntax: &ast::Type, stage: Stage) -> Type {
        let label = |label: &Option<ast::Ident>| label.as_ref().map(|label| label.as_str().into());
        match &syntax.kind {
            TypeKind::Named(name) => {
                let named = self.type_named(name, Site::Outline);
                self.typing.has_unresolved_types |= named.is_none();
                named.map_or(ANY, Type::from)
            }
            TypeKind::Boolean => Type::Boolean,
            TypeKind::Logical => Type::Logical,
            TypeKind::Integer => Type::Integer,
            TypeKind::Number => Type::Number,
            TypeKind::Real(precision) => Type::Real(
                precision.as_ref().and_then(|each| self.limit(each, stage)).map(Arc::new),
            ),
            TypeKind::String(width) => Type::String(self.width(width.as_deref(), stage)),
            TypeKind::Binary(width) => Type::Binary(self.width(width.as_deref(), stage)),
            TypeKind::Generic(name) => Type::Generic(label(name)),
            TypeKind::GenericEntity(name) => Type::GenericEntity(label(name)),
            TypeKind::Aggregate { label: name, element } => Type::Aggregate(Arc::new(Aggregate {
                kind: AggregateKind::Any,
                label: label(name),
                bounds: None,
                optional: false,
                unique: false,
                element: self.ty(element, stage),
            })),
            TypeKind::Aggregation(syntax) => Type::Aggregate(Arc::new(Aggregate {
                kind: match syntax.kind {
                    AggregationKind::Array => AggregateKind::Array,
                    AggregationKind::Bag => AggregateKind::Bag,
                    AggregationKind::List => AggregateKind::List,
                    AggregationKind::Set => AggregateKind::Set,
                },
                label: None,
                bounds: syntax.bounds.as_ref().and_then(|bounds| self.bounds(bounds, stage)),
                optional: syntax.optional,
                unique: syntax.unique,
                element: self.ty(&syntax.element, stage),
            })),
        }
    }

    fn bounds(&mut self, (lower, upper): &(ast::Expr, ast::Expr), stage: Stage) -> Option<Bounds> {
        let bounds = Bounds { lower: self.limit(lower, stage)?, upper: self.limit(upper, stage)? };
        if let (Some(low), Some(high)) = (bounds.lower.as_integer(), bounds.upper.as_integer())
            && low > high
        {
            let message = format!("no aggregate fits the bounds [{low}:{high}]");
            self.warn(Code::EmptyBounds, lower.span.to(upper.span), message);
        }
        Some(bounds)
    }

    fn width(&mut self, syntax: Option<&ast::Width>, stage: Stage) -> Option<Width> {
        Some(Width { limit: Arc::new(self.limit(&syntax?.width, stage)?), fixed: syntax?.fixed })
    }

    fn limit(&mut self, syntax: &ast::Expr, stage: Stage) -> Option<Expression> {
        (stage == Stage::Full || is_literal(syntax))
            .then(|| self.operand(syntax, Shapes::NUMBER, "bound"))
    }
}

fn is_literal(syntax: &ast::Expr) -> bool {
    matches!(syntax.kind, ExprKind::Integer(_) | ExprKind::Indeterminate)
}

fn is_all_literal(syntax: &ast::Type) -> bool {
    match &syntax.kind {
        TypeKind::Real(Some(precision)) => is_literal(precision),
        TypeKind::String(Some(width)) | TypeKind::Binary(Some(width)) => is_literal(&width.width),
        TypeKind::Aggregate { element, .. } => is_all_literal(element),
        TypeKind::Aggregation(syntax) => {
            syntax.bounds.iter().all(|(lower, upper)| is_literal(lower) && is_literal(upper))
                && is_all_literal(&syntax.element)
        }
        _ => true,
    }
}
