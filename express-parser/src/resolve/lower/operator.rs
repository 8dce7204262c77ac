//! Operators, and the types that they take and give (ISO 10303-11, clause 12).

use super::Lowerer;
use super::expression::Typed;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    AggregateKind, Expression, ExpressionKind, Interval, Operator, Type, UnaryOperator,
};
use crate::resolve::typing::{ANY, Shapes, Types, aggregate_of};
use crate::syntax::ast::{self, BinaryOp, ExprKind, UnaryOp};

impl Lowerer<'_> {
    pub(super) fn unary(&mut self, syntax: UnaryOp, operand: &ast::Expr) -> Typed {
        let operand = self.expression(operand);
        let (operator, wanted, ty) = match syntax {
            UnaryOp::Not => (UnaryOperator::Not, Shapes::LOGICAL, Type::Logical),
            UnaryOp::Plus => {
                (UnaryOperator::Plus, Shapes::NUMBER, self.types().number(&operand.ty))
            }
            UnaryOp::Minus => {
                (UnaryOperator::Minus, Shapes::NUMBER, self.types().number(&operand.ty))
            }
        };
        self.require(&operand, wanted, syntax.symbol())?;
        Some((ExpressionKind::Unary(operator, Box::new(operand)), ty))
    }

    pub(super) fn infix(&mut self, syntax: BinaryOp, left: &ast::Expr, right: &ast::Expr) -> Typed {
        let operator = Operator::from(syntax);
        let (left, right) = self.operands(operator, left, right);
        let Some(ty) = result(self.types(), operator, &left, &right) else {
            self.mismatch(syntax.symbol(), &left, &right);
            return None;
        };
        Some((ExpressionKind::Infix(operator, left, right), ty))
    }

    /// An operand that may be a bare item is lowered last, to learn its enumeration from the other.
    fn operands(
        &mut self,
        operator: Operator,
        left: &ast::Expr,
        right: &ast::Expr,
    ) -> (Box<Expression>, Box<Expression>) {
        if matches!(&left.kind, ExprKind::Name(name) if self.may_name_item(name)) {
            let right = self.expression(right);
            let expected = if operator == Operator::In {
                self.types().element(&right.ty)
            } else {
                right.ty.clone()
            };
            return (Box::new(self.expecting(left, &expected)), Box::new(right));
        }
        let left = self.expression(left);
        let right = match (operator, &right.kind) {
            (Operator::In, ExprKind::Aggregate(_)) => {
                self.expecting(right, &aggregate_of(AggregateKind::Any, left.ty.clone()))
            }
            _ => self.expecting(right, &left.ty),
        };
        (Box::new(left), Box::new(right))
    }

    fn mismatch(&mut self, symbol: &str, left: &Expression, right: &Expression) {
        let [first, second] = [left, right].map(|operand| self.types().describe(&operand.ty));
        let message = format!("`{symbol}` cannot be applied to `{first}` and `{second}`");
        self.report(
            Diagnostic::warning(Code::TypeMismatch, left.span, message)
                .with_label(format!("this is `{first}`"))
                .with_related(right.span, format!("this is `{second}`"))
                .with_note(format!("the `{symbol}` evaluates to `?`")),
        );
    }

    pub(super) fn interval(&mut self, syntax: &ast::Interval) -> Typed {
        let item = self.expression(&syntax.item);
        let [low, high] = [&syntax.low, &syntax.high].map(|limit| self.expecting(limit, &item.ty));
        let [low_operator, high_operator] = [syntax.low_inclusive, syntax.high_inclusive]
            .map(|inclusive| if inclusive { Operator::LessOrEqual } else { Operator::Less });
        for (left, operator, right) in [(&low, low_operator, &item), (&item, high_operator, &high)]
        {
            if result(self.types(), operator, left, right).is_none() {
                self.mismatch(operator.symbol(), left, right);
                return None;
            }
        }
        let interval = Interval { low, low_operator, item, high_operator, high };
        Some((ExpressionKind::Interval(Box::new(interval)), Type::Logical))
    }
}

/// The type of an operation, or `None` if no values of those types can be its operands.
fn result(types: Types, operator: Operator, left: &Expression, right: &Expression) -> Option<Type> {
    use Operator::*;
    let (first, second) = (types.shapes(&left.ty), types.shapes(&right.ty));
    let both = |shapes: Shapes, ty: Type| (first & second).intersects(shapes).then_some(ty);
    match operator {
        And | Or | Xor => both(Shapes::LOGICAL, Type::Logical),
        Equal | NotEqual | Same | NotSame => both(Shapes::all(), Type::Logical),
        Less | Greater | LessOrEqual | GreaterOrEqual => both(!Shapes::INSTANCE, Type::Logical),
        Like => both(Shapes::STRING, Type::Logical),
        In => second.contains(Shapes::AGGREGATE).then_some(Type::Logical),
        Div | Mod => both(Shapes::NUMBER, Type::Integer),
        Divide => both(Shapes::NUMBER, Type::Real(None)),
        Power => both(Shapes::NUMBER, Type::Number),
        Join => both(Shapes::INSTANCE, joined(types, &left.ty, &right.ty)),
        Add | Subtract | Multiply => {
            let (scalars, aggregates) = match operator {
                Add => (Shapes::NUMBER | Shapes::STRING | Shapes::BINARY, first | second),
                Subtract => (Shapes::NUMBER, first),
                _ => (Shapes::NUMBER, first & second),
            };
            match (first & second & scalars) | (aggregates & Shapes::AGGREGATE) {
                Shapes::NUMBER => Some(arithmetic(types, &left.ty, &right.ty)),
                Shapes::STRING => Some(Type::String(None)),
                Shapes::BINARY => Some(Type::Binary(None)),
                Shapes::AGGREGATE => Some(combined(types, operator, left, right)),
                shapes => (!shapes.is_empty()).then_some(ANY),
            }
        }
    }
}

fn arithmetic(types: Types, left: &Type, right: &Type) -> Type {
    match (types.number(left), types.number(right)) {
        (Type::Integer, Type::Integer) => Type::Integer,
        (Type::Real(_), _) | (_, Type::Real(_)) => Type::Real(None),
        _ => Type::Number,
    }
}

/// The result of `||` is each of its parts, and so is best known as the lowest.
fn joined(types: Types, left: &Type, right: &Type) -> Type {
    match (left, right) {
        (Type::Entity(a), Type::Entity(b)) if types.typing.hierarchy.is_a(*a, *b) => left.clone(),
        (Type::Entity(a), Type::Entity(b)) if types.typing.hierarchy.is_a(*b, *a) => right.clone(),
        _ => Type::GenericEntity(None),
    }
}

/// The type of a union, difference or intersection.
fn combined(types: Types, operator: Operator, left: &Expression, right: &Expression) -> Type {
    let kind = match (operator, types.aggregate_kind(&left.ty), types.aggregate_kind(&right.ty)) {
        (Operator::Multiply, _, AggregateKind::Set) => AggregateKind::Set,
        (Operator::Add, _, kind) if !types.shapes(&left.ty).contains(Shapes::AGGREGATE) => kind,
        (_, kind, _) => kind,
    };
    if operator != Operator::Add {
        return aggregate_of(kind, types.element(&left.ty));
    }
    let added = [left, right].into_iter().filter_map(|operand| match types.shapes(&operand.ty) {
        _ if matches!(&operand.kind, ExpressionKind::Aggregate(elements) if elements.is_empty()) => None,
        Shapes::AGGREGATE => Some(types.element(&operand.ty)),
        shapes if shapes.contains(Shapes::AGGREGATE) => Some(ANY),
        _ => Some(operand.ty.clone()),
    });
    aggregate_of(kind, types.join_all(&added.collect::<Vec<_>>()))
}
