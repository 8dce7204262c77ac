//! Expressions. One with a fault is reported and becomes `?`.

use super::Lowerer;
use crate::model::{AggregateKind, Element, Expression, ExpressionKind, Query, Type};
use crate::resolve::typing::{ANY, Shapes, aggregate_of};
use crate::syntax::ast::{self, ExprKind};

/// An expression and its type, or `None` where it can have no value.
pub(super) type Typed = Option<(ExpressionKind, Type)>;

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, syntax: &ast::Expr) -> Expression {
        self.expecting(syntax, &ANY)
    }

    pub(super) fn expressions(&mut self, syntax: &[ast::Expr]) -> Vec<Expression> {
        syntax.iter().map(|each| self.expression(each)).collect()
    }

    /// An expression that is declared to be of a type.
    pub(super) fn value_of(&mut self, syntax: &ast::Expr, declared: &Type) -> Expression {
        let value = self.expecting(syntax, declared);
        self.check_fit(&value, declared);
        value
    }

    pub(super) fn condition(&mut self, syntax: &ast::Expr, user: &str) -> Expression {
        self.operand(syntax, Shapes::LOGICAL, user)
    }

    /// An expression that is `?` unless it can have one of the shapes that `user` takes.
    pub(super) fn operand(&mut self, syntax: &ast::Expr, wanted: Shapes, user: &str) -> Expression {
        let operand = self.expression(syntax);
        match self.require(&operand, wanted, user) {
            Some(()) => operand,
            None => self.without_value(syntax.unparenthesized()),
        }
    }

    /// `expected` only decides between enumerations that have an item of the same name.
    pub(super) fn expecting(&mut self, syntax: &ast::Expr, expected: &Type) -> Expression {
        let span = syntax.span;
        let typed = match &syntax.kind {
            ExprKind::Parenthesized(inner) => return self.expecting(inner, expected),
            ExprKind::Indeterminate | ExprKind::Error => return Expression::indeterminate(span),
            ExprKind::Integer(value) => Some((ExpressionKind::Integer(*value), Type::Integer)),
            ExprKind::Real(value) => Some((ExpressionKind::Real(*value), Type::Real(None))),
            ExprKind::Pi => Some((ExpressionKind::Pi, Type::Real(None))),
            ExprKind::ConstE => Some((ExpressionKind::ConstE, Type::Real(None))),
            ExprKind::String(text) => {
                Some((ExpressionKind::String(text.clone()), Type::String(None)))
            }
            ExprKind::Binary(bits) => {
                Some((ExpressionKind::Binary(bits.clone()), Type::Binary(None)))
            }
            ExprKind::Logical(value) => {
                let ty = if value.is_some() { Type::Boolean } else { Type::Logical };
                Some((ExpressionKind::Logical(*value), ty))
            }
            ExprKind::SelfValue => self.self_value(span),
            ExprKind::Name(name) => self.value_name(name, span, expected),
            ExprKind::Call { callee, arguments } => self.call(callee, arguments),
            ExprKind::Attribute { base, name } => self.dot(base, name, span),
            ExprKind::Group { base, entity } => self.group(base, entity),
            ExprKind::Index { base, index, end } => self.index(base, index, end.as_deref()),
            ExprKind::Unary { operator, operand } => self.unary(*operator, operand),
            ExprKind::Operation { operator, left, right } => self.infix(*operator, left, right),
            ExprKind::Interval(interval) => self.interval(interval),
            ExprKind::Aggregate(elements) => self.aggregate(elements, expected),
            ExprKind::Query(query) => self.query(query),
        };
        match typed {
            Some((kind, ty)) => Expression { kind, ty, span },
            None => self.without_value(syntax),
        }
    }

    fn without_value(&mut self, syntax: &ast::Expr) -> Expression {
        self.model.as_written.insert(syntax.span, syntax.kind.clone());
        Expression::indeterminate(syntax.span)
    }

    fn aggregate(&mut self, syntax: &[ast::Element], expected: &Type) -> Typed {
        let expected = self.types().element(expected);
        let elements = syntax.iter().map(|element| Element {
            value: self.expecting(&element.value, &expected),
            repetition: element
                .repetition
                .as_ref()
                .map(|count| self.operand(count, Shapes::NUMBER, "repetition")),
        });
        let elements: Vec<_> = elements.collect();
        let element = self.types().join_all(elements.iter().map(|element| &element.value.ty));
        Some((ExpressionKind::Aggregate(elements), aggregate_of(AggregateKind::Any, element)))
    }

    fn query(&mut self, syntax: &ast::Query) -> Typed {
        let source = self.expression(&syntax.source);
        let element = self.types().element(&source.ty);
        let (variable, condition) = self.with_variable(&syntax.variable, element.clone(), |this| {
            this.condition(&syntax.condition, "|")
        });
        self.require(&source, Shapes::AGGREGATE, "QUERY")?;
        let ty = aggregate_of(self.types().aggregate_kind(&source.ty), element);
        Some((ExpressionKind::Query(Box::new(Query { variable, source, condition })), ty))
    }
}
