//! Literals, variables, qualifiers and calls.

use express_parser::model::{
    AggregateKind, AlgorithmKind, AttributeId, Element, Expression, ExpressionKind, Operator,
    Query, Type, UnaryOperator,
};

use super::Lowerer;
use crate::{Literal, Node, Op, Operation, Tally, Unit, types};

impl<'p> Lowerer<'p> {
    pub(super) fn expression(&mut self, expression: &'p Expression) -> Node {
        let mut node = self.bare(expression);
        node.span = Some(expression.span);
        node
    }

    pub(super) fn expressions(
        &mut self,
        all: impl IntoIterator<Item = &'p Expression>,
    ) -> Vec<Node> {
        all.into_iter().map(|expression| self.expression(expression)).collect()
    }

    fn bare(&mut self, expression: &'p Expression) -> Node {
        use ExpressionKind as Kind;
        if let Some(value) = expression.as_integer() {
            return Node::integer(value);
        }
        let literal = match &expression.kind {
            Kind::Indeterminate => Literal::Indeterminate,
            Kind::Integer(value) => Literal::Integer(*value),
            Kind::Real(value) => Literal::Real(*value),
            Kind::Pi => Literal::Pi,
            Kind::ConstE => Literal::ConstE,
            Kind::Logical(value) => Literal::Logical(*value),
            Kind::String(text) => Literal::Text(self.routine.add_text(text)),
            Kind::Binary(digits) => Literal::Binary(self.routine.add_text(digits)),
            Kind::Item(ty, item) => Literal::Item(*ty, *item),
            Kind::SelfValue if !self.has_self => Literal::Indeterminate,
            _ => return self.computed(expression),
        };
        Node::literal(literal)
    }

    fn computed(&mut self, expression: &'p Expression) -> Node {
        use ExpressionKind as Kind;
        match &expression.kind {
            // An initializer may name a later local.
            Kind::Variable(id) => {
                self.places.get(id).map_or_else(Node::indeterminate, |it| self.read(it))
            }
            Kind::Constant(id) => self.call(Unit::Constant(*id), &[], &self.form[*id].ty),
            Kind::Call(id, arguments) => match &self.form[*id].kind {
                AlgorithmKind::Function(result) => {
                    self.call(Unit::Algorithm(*id), arguments, result)
                }
                _ => Node::indeterminate(),
            },
            Kind::Population(id) => {
                Node { kind: Some(AggregateKind::Set), ..Node::new(Op::Population(*id), []) }
            }
            Kind::Attribute(base, attributes) => self.attribute(base, attributes),
            Kind::Group(base, id) => Node::new(Op::Group(*id), [self.expression(base)]),
            Kind::Index(base, index) => {
                Node::apply(Operation::Index, self.expressions([&**base, index]))
            }
            Kind::Slice(base, first, last) => {
                Node::apply(Operation::Slice, self.expressions([&**base, first, last]))
            }
            Kind::Unary(UnaryOperator::Plus, operand) => self.expression(operand),
            Kind::Unary(UnaryOperator::Minus, it) => {
                Node::apply(Operation::Negate, [self.expression(it)])
            }
            Kind::Unary(UnaryOperator::Not, operand) => self.expression(operand).not(),
            Kind::Infix(operator, left, right) => self.infix(*operator, left, right),
            Kind::Interval(it) => {
                let is_within = [it.low_operator, it.high_operator].map(|it| it != Operator::Less);
                Node::new(Op::Within(is_within), self.expressions([&it.low, &it.item, &it.high]))
            }
            Kind::Aggregate(elements) => self.initializer(elements),
            Kind::Query(query) => self.query(query),
            Kind::BuiltIn(function, arguments) => self.built_in(*function, arguments),
            Kind::Construct(id, values) => Node::new(Op::Construct(*id), self.expressions(values)),
            _ => Node::new(Op::This, []),
        }
    }

    /// The kind of each aggregate that is converted to a type, if it is indexed from 1.
    pub(super) fn certain_kind(&self, ty: &Type) -> Option<AggregateKind> {
        let kind = types::aggregate(self.form, ty).map(|it| it.kind);
        kind.filter(|kind| !matches!(kind, AggregateKind::Any | AggregateKind::Array))
    }

    fn call(&mut self, callee: Unit, arguments: &'p [Expression], result: &Type) -> Node {
        let mut operands = self.expressions(arguments);
        operands.extend(self.captures(callee));
        Node { kind: self.certain_kind(result), ..Node::new(Op::Call(callee), operands) }
    }

    fn attribute(&mut self, mut base: &'p Expression, attributes: &[AttributeId]) -> Node {
        let mut kind = None;
        if let [only] = *attributes {
            // Only an instance of the group's entity has its attribute.
            if let ExpressionKind::Group(inner, entity) = &base.kind
                && self.form[only].entity == *entity
            {
                base = inner;
            }
            kind = self.certain_kind(&self.form[only].ty).filter(|_| self.facts.has_one_kind(only));
        }
        Node { kind, ..Node::new(Op::Get(attributes.to_vec()), [self.expression(base)]) }
    }

    fn initializer(&mut self, elements: &'p [Element]) -> Node {
        if elements.iter().all(|element| element.repetition.is_none()) {
            return Node::new(Op::Aggregate, self.expressions(elements.iter().map(|it| &it.value)));
        }
        let pair = |element: &'p Element| {
            let value = self.expression(&element.value);
            [value, element.repetition.as_ref().map_or(Node::integer(1), |it| self.expression(it))]
        };
        Node::new(Op::Repeated, elements.iter().flat_map(pair).collect::<Vec<_>>())
    }

    fn query(&mut self, query: &'p Query) -> Node {
        let source = self.expression(&query.source);
        let slot = self.declare_inferred(query.variable);
        let condition = self.test(&query.condition);
        self.places.remove(&query.variable);
        Node {
            kind: source.kind,
            ..Node::new(Op::Query(slot, Tally::Elements), [source, condition])
        }
    }
}
