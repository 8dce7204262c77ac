//! Operands that are of the right shape, and still not what their operator takes (clause 12).

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{AggregateKind, BuiltIn, EntityId, Expression, ExpressionKind, Operator, Type};
use crate::resolve::typing::Shapes;

impl<'a> Checker<'a> {
    pub(super) fn operands(&mut self, expression: &'a Expression) {
        match &expression.kind {
            ExpressionKind::Infix(operator, left, right) => self.infix(*operator, left, right),
            ExpressionKind::Interval(it) => {
                self.comparison(Operator::Less, &it.low, &it.item);
                self.comparison(Operator::Less, &it.item, &it.high);
            }
            ExpressionKind::Index(base, index) => self.index(base, index),
            ExpressionKind::Slice(base, ..) if self.is_only(base, Shapes::AGGREGATE) => {
                let message = "`[first : last]` takes a string or a binary, not an aggregate";
                self.warn(Code::TypeMismatch, expression.span, message);
            }
            ExpressionKind::Aggregate(elements) => {
                let counts = elements.iter().filter_map(|element| element.repetition.as_ref());
                for count in counts.filter(|it| it.as_integer().is_some_and(i64::is_negative)) {
                    self.warn(Code::InvalidBounds, count.span, "a repetition must be 0 or more");
                }
            }
            ExpressionKind::BuiltIn(function, arguments) => self.built_in(*function, arguments),
            _ => {}
        }
    }

    fn is_only(&self, operand: &Expression, shape: Shapes) -> bool {
        self.types.shapes(&operand.ty) == shape
    }

    fn infix(&mut self, operator: Operator, left: &'a Expression, right: &'a Expression) {
        use Operator::*;
        match operator {
            Equal | NotEqual | Same | NotSame | Less | Greater | LessOrEqual | GreaterOrEqual => {
                self.comparison(operator, left, right);
            }
            In => self.element(left, right, "IN"),
            Add | Subtract | Multiply => self.combination(operator, left, right),
            Join => self.join(left, right),
            _ => {}
        }
    }

    fn comparison(&mut self, operator: Operator, left: &'a Expression, right: &'a Expression) {
        use Operator::{Greater, GreaterOrEqual, Less, LessOrEqual};
        let (types, symbol) = (self.types, operator.symbol());
        let is_ordering = matches!(operator, Less | Greater | LessOrEqual | GreaterOrEqual);
        if !types.overlap(&left.ty, &right.ty) {
            return self.mismatch(
                left,
                right,
                &format!("`{symbol}` compares values that can never be alike"),
            );
        }
        for operand in [left, right].into_iter().filter(|_| is_ordering) {
            let fault = match (operator, types.aggregate(&operand.ty).map(|it| it.kind)) {
                (Less | Greater, Some(_)) => "aggregates have no order",
                (_, Some(AggregateKind::List | AggregateKind::Array)) => {
                    "only a bag or a set can be a subset of another"
                }
                _ if types.is_extensible_enumeration(&operand.ty) => {
                    "the items of an enumeration that is extended or extensible have no order"
                }
                _ => continue,
            };
            let message =
                format!("`{symbol}` cannot be applied to `{}`", types.describe(&operand.ty));
            let warning = Diagnostic::warning(Code::TypeMismatch, operand.span, message);
            return self.found.push(warning.with_label(fault));
        }
    }

    /// `element` is looked for in `whole`, or added to it or taken from it.
    pub(super) fn element(&mut self, element: &'a Expression, whole: &'a Expression, user: &str) {
        if !self.types.overlap(&element.ty, &self.types.element(&whole.ty)) {
            let message = format!("`{user}` is given a value that can never be an element");
            self.mismatch(element, whole, &message);
        }
    }

    fn combination(&mut self, operator: Operator, left: &'a Expression, right: &'a Expression) {
        let (types, symbol) = (self.types, operator.symbol());
        let kind = |operand: &'a Expression| types.aggregate(&operand.ty).map(|it| it.kind);
        let is_single =
            |operand: &Expression| !types.shapes(&operand.ty).contains(Shapes::AGGREGATE);
        let has_wrong_kind = |operand: &&'a Expression| match kind(operand) {
            Some(AggregateKind::Array) => operator != Operator::Add,
            Some(AggregateKind::List) => operator == Operator::Multiply,
            _ => false,
        };
        let is_list = operator == Operator::Subtract && kind(left) == Some(AggregateKind::List);
        if let Some(operand) =
            [left, right].into_iter().find(has_wrong_kind).or(is_list.then_some(left))
        {
            let message =
                format!("`{symbol}` takes a bag or a set, not `{}`", types.describe(&operand.ty));
            let warning = Diagnostic::warning(Code::Nonstandard, operand.span, message);
            self.found.push(warning.with_label("this is taken as a bag"));
        } else if kind(left).is_some() && is_single(right) {
            self.element(right, left, symbol);
        } else if kind(right).is_some() && is_single(left) {
            self.element(left, right, symbol);
        } else if operator != Operator::Add
            && kind(left).and(kind(right)).is_some()
            && !types.overlap(&left.ty, &right.ty)
            && !types.overlap(&types.element(&left.ty), &right.ty)
        {
            self.mismatch(
                left,
                right,
                &format!("`{symbol}` is given aggregates that share no element"),
            );
        }
    }

    fn join(&mut self, left: &'a Expression, right: &'a Expression) {
        let mut parts = Vec::new();
        constructed(left, &mut parts);
        let earlier = parts.len();
        constructed(right, &mut parts);
        let (before, after) = parts.split_at(earlier);
        for (entity, again) in after {
            if let Some((_, first)) = before.iter().find(|(it, _)| it == entity) {
                let name = &self.types.model[*entity].name.text;
                let message = format!("`||` joins `{name}` twice");
                let warning = Diagnostic::warning(Code::Duplicate, again.span, message);
                self.found.push(warning.with_related(first.span, "first joined here"));
            }
        }
    }

    fn index(&mut self, base: &'a Expression, index: &'a Expression) {
        self.integer(index, "an index");
        let (Some(aggregate), Some(position)) =
            (self.types.aggregate(&base.ty), index.as_integer())
        else {
            return;
        };
        let bounds = aggregate.bounds.as_ref();
        let first = match aggregate.kind {
            AggregateKind::Array => bounds.and_then(|it| it.lower.as_integer()),
            AggregateKind::Any => None,
            _ => Some(1),
        };
        let last = bounds.and_then(|it| it.upper.as_integer());
        if first.is_some_and(|first| position < first) || last.is_some_and(|last| position > last) {
            let ty = crate::print::ty(self.types.model, self.types.underlying(&base.ty));
            self.warn(Code::InvalidBounds, index.span, format!("`{ty}` has no element {position}"));
        }
    }

    fn built_in(&mut self, function: BuiltIn, arguments: &'a [Expression]) {
        match (function, arguments) {
            (BuiltIn::Odd, [number]) => self.integer(number, "the argument of `ODD`"),
            (BuiltIn::ValueIn, [whole, value]) => self.element(value, whole, function.name()),
            (BuiltIn::Nvl, [value, substitute])
                if !self.types.overlap(&value.ty, &substitute.ty) =>
            {
                self.mismatch(substitute, value, "`NVL` is given a substitute of another type");
            }
            (BuiltIn::RolesOf | BuiltIn::UsedIn, [instance, ..])
                if !self.types.shapes(&instance.ty).contains(Shapes::INSTANCE) =>
            {
                let (name, found) = (function.name(), self.types.describe(&instance.ty));
                let message = format!("`{name}` takes an entity instance, not `{found}`");
                self.warn(Code::TypeMismatch, instance.span, message);
            }
            _ => {}
        }
    }

    fn integer(&mut self, number: &Expression, user: &str) {
        if let (ExpressionKind::Real(_), Type::Real(_)) = (&number.kind, &number.ty) {
            self.warn(Code::TypeMismatch, number.span, format!("{user} must be an integer"));
        }
    }

    fn mismatch(&mut self, one: &Expression, other: &Expression, message: &str) {
        let label = |it: &Expression| format!("this is `{}`", self.types.describe(&it.ty));
        let warning = Diagnostic::warning(Code::TypeMismatch, one.span, message);
        self.found.push(warning.with_label(label(one)).with_related(other.span, label(other)));
    }
}

/// The constructors that `||` joins.
fn constructed<'a>(expression: &'a Expression, parts: &mut Vec<(EntityId, &'a Expression)>) {
    match &expression.kind {
        ExpressionKind::Construct(entity, _) => parts.push((*entity, expression)),
        ExpressionKind::Infix(Operator::Join, left, right) => {
            constructed(left, parts);
            constructed(right, parts);
        }
        _ => {}
    }
}
