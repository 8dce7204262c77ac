//! Giving a value the type that is declared for it.

use express_parser::model::{
    AggregateKind, AlgorithmKind, Expression, ExpressionKind, Operator, Type,
};

use super::Lowerer;
use crate::shapes::{Conversion, ShapeId, computed_firsts};
use crate::tables::Kind;
use crate::{Literal, Node, Op, Operation, Slot, types};

impl<'p> Lowerer<'p> {
    /// The value for a variable, an element of one, or a result.
    pub(super) fn converted(&mut self, value: &'p Expression, ty: &'p Type) -> Node {
        if let Conversion::Shape(shape) = self.shapes.conversion(self.form, ty) {
            if self.has_shape(value, shape) {
                return self.expression(value);
            }
            if self.grows_from(value, shape, ty) {
                let grown = self.grown(value, ty);
                return Node { kind: grown.kind, ..Node::new(Op::ConformWhole(shape), [grown]) };
            }
        }
        let value = self.expression(value);
        self.convert(value, ty)
    }

    pub(super) fn convert(&mut self, value: Node, ty: &'p Type) -> Node {
        let kind = self.certain_kind(ty);
        let converted = match self.shapes.conversion(self.form, ty) {
            _ if value.op == Op::Literal(Literal::Indeterminate) => return value,
            Conversion::Nothing => return value,
            Conversion::Kind(_) if kind.is_some() && value.kind == kind => return value,
            Conversion::Kind(kind) => as_kind(value, kind, || self.first_index(ty)),
            Conversion::Shape(shape) => {
                let firsts = computed_firsts(self.form, ty).into_iter().map(|it| self.bound(it));
                Node::new(Op::Conform(shape), [value].into_iter().chain(firsts).collect::<Vec<_>>())
            }
        };
        Node { kind, ..converted }
    }

    /// The value of a derived attribute. The runtime converts it, but for first indices that are
    /// expressions.
    pub(super) fn derived(&mut self, value: &'p Expression, ty: &'p Type) -> Node {
        match computed_firsts(self.form, ty).is_empty() {
            true => self.expression(value),
            false => self.converted(value, ty),
        }
    }

    /// What a parameter makes of its argument, unless it takes that as it is.
    pub(super) fn argument(&mut self, slot: Slot, ty: &'p Type) -> Option<Node> {
        let first_index = || {
            let bounds = types::aggregate(self.form, ty).and_then(|it| it.bounds.as_ref());
            bounds
                .and_then(|it| it.lower.as_integer())
                .map_or_else(Node::indeterminate, Node::integer)
        };
        match self.shapes.of_parameter(self.form, ty) {
            Conversion::Nothing => None,
            Conversion::Kind(kind) => Some(as_kind(Node::read(slot), kind, first_index)),
            Conversion::Shape(shape) => {
                Some(Node::new(Op::ConformArgument(shape), [Node::read(slot)]))
            }
        }
    }

    /// An array with `?` at every index, which is what a variable of that type starts as.
    pub(super) fn unset(&mut self, ty: &'p Type) -> Option<Node> {
        let array = types::aggregate(self.form, ty).filter(|it| it.kind == AggregateKind::Array)?;
        let bounds = array.bounds.as_ref().map(|it| [&it.lower, &it.upper]);
        let bounds = bounds.filter(|both| both.iter().all(|it| self.can_evaluate(it)))?;
        let unset = Node::apply(Operation::UnsetArray, self.expressions(bounds));
        Some(match self.shapes.conversion(self.form, ty) {
            Conversion::Shape(shape) => Node::new(Op::ConformWhole(shape), [unset]),
            _ => unset,
        })
    }

    fn first_index(&mut self, array: &'p Type) -> Node {
        self.bound(
            types::aggregate(self.form, array)
                .and_then(|it| it.bounds.as_ref())
                .map(|it| &it.lower),
        )
    }

    fn bound(&mut self, bound: Option<&'p Expression>) -> Node {
        let bound = bound.filter(|it| self.can_evaluate(it));
        bound.map_or_else(Node::indeterminate, |it| self.expression(it))
    }

    /// Whether a value has been converted to a shape already.
    fn has_shape(&self, value: &Expression, shape: ShapeId) -> bool {
        let ty = match &value.kind {
            ExpressionKind::Variable(id) => self.places.get(id).and_then(|it| self.held_type(it)),
            ExpressionKind::Call(id, _) => match &self.form[*id].kind {
                AlgorithmKind::Function(result) => Some(result),
                _ => None,
            },
            _ => None,
        };
        ty.is_some_and(|ty| {
            self.shapes.conversion(self.form, ty) == Conversion::Shape(shape)
                && computed_firsts(self.form, ty).is_empty()
        })
    }

    /// Whether a value is one of that shape with some elements more or fewer. Only the new ones
    /// then need converting, which keeps `s := s + x` in a loop linear.
    fn grows_from(&self, value: &Expression, shape: ShapeId, ty: &Type) -> bool {
        let ExpressionKind::Infix(operator, left, right) = &value.kind else { return false };
        let is_clear = match operator {
            Operator::Add => self.is_element(right, ty) || self.certain_kind(&right.ty).is_some(),
            operator => *operator == Operator::Subtract,
        };
        is_clear
            && self.certain_kind(ty).is_some()
            && (self.has_shape(left, shape) || self.grows_from(left, shape, ty))
    }

    fn grown(&mut self, value: &'p Expression, ty: &'p Type) -> Node {
        let (ExpressionKind::Infix(operator, left, right), Some(whole)) =
            (&value.kind, types::aggregate(self.form, ty))
        else {
            return self.expression(value);
        };
        let first = self.grown(left, ty);
        let second = match operator {
            Operator::Subtract => self.expression(right),
            _ if self.is_element(right, ty) => self.converted(right, &whole.element),
            _ => self.converted(right, ty),
        };
        Node { span: Some(value.span), ..self.operation(*operator, [left, right], [first, second]) }
    }

    fn is_element(&self, value: &Expression, whole: &Type) -> bool {
        types::is_single(self.form, &value.ty) || types::is_element_of(self.form, &value.ty, whole)
    }
}

fn as_kind(value: Node, kind: Kind, first_index: impl FnOnce() -> Node) -> Node {
    match kind {
        Kind::Array => Node::apply(Operation::AsArray, [value, first_index()]),
        Kind::Bag => Node::apply(Operation::AsBag, [value]),
        Kind::List => Node::apply(Operation::AsList, [value]),
        Kind::Set => Node::apply(Operation::AsSet, [value]),
    }
}
