//! Bounds, widths and precisions (clauses 8.1 and 8.2).

use super::{Checker, levels};
use crate::diagnostic::Code;
use crate::model::{AggregateKind, Bounds, Expression, ExpressionKind, Name, Type};

impl Checker<'_> {
    pub(super) fn bounds(&mut self, name: &Name, ty: &Type) {
        for level in levels(ty) {
            match level {
                Type::Real(Some(precision)) => self.at_least(1, precision, name, "precision"),
                Type::String(Some(width)) | Type::Binary(Some(width)) => {
                    self.at_least(1, &width.limit, name, "width");
                }
                Type::Aggregate(aggregate) => {
                    aggregate.bounds.iter().for_each(|it| self.limits(aggregate.kind, it, name));
                }
                _ => {}
            }
        }
    }

    fn limits(&mut self, kind: AggregateKind, Bounds { lower, upper }: &Bounds, name: &Name) {
        if kind == AggregateKind::Array {
            self.at_least(i64::MIN, lower, name, "first index");
            return self.at_least(i64::MIN, upper, name, "last index");
        }
        self.at_least(0, lower, name, "lower bound");
        if !matches!(upper.kind, ExpressionKind::Indeterminate) {
            self.at_least(i64::MIN, upper, name, "upper bound");
        }
    }

    fn at_least(&mut self, least: i64, limit: &Expression, name: &Name, noun: &str) {
        let wanted = match &limit.kind {
            // Where a fault has left `?`, that has been reported.
            ExpressionKind::Indeterminate
                if self.types.model.as_written.contains_key(&limit.span) =>
            {
                return;
            }
            ExpressionKind::Indeterminate => "an integer, and not `?`".to_owned(),
            ExpressionKind::Real(_) => "an integer".to_owned(),
            _ if limit.as_integer().is_some_and(|value| value < least) => {
                format!("{least} or more")
            }
            _ => return,
        };
        let message = format!("the {noun} of `{}` must be {wanted}", name.text);
        self.warn(Code::InvalidBounds, limit.span, message);
    }
}
