//! Operators between two operands, and conditions.

use express_parser::model::{Expression, ExpressionKind, Operator};

use super::Lowerer;
use crate::{Node, Op, Operation, Sort, types};

impl<'p> Lowerer<'p> {
    /// Whether a condition is TRUE.
    pub(super) fn test(&mut self, condition: &'p Expression) -> Node {
        is(self.expression(condition), true)
    }

    pub(super) fn infix(
        &mut self,
        operator: Operator,
        left: &'p Expression,
        right: &'p Expression,
    ) -> Node {
        if operator == Operator::Join {
            return Node::apply(Operation::Join, [self.partial(left), self.partial(right)]);
        }
        let operands = [self.expression(left), self.expression(right)];
        self.operation(operator, [left, right], operands)
    }

    /// `written` is what the operands were lowered from.
    pub(super) fn operation(
        &self,
        operator: Operator,
        written: [&Expression; 2],
        mut operands: [Node; 2],
    ) -> Node {
        let [left, right] = written.map(|it| &it.ty);
        let is_element = |it, of| types::is_element_of(self.form, it, of);
        let has_effects = || self.facts.has_effects(&operands[1]);
        let operation = match operator {
            Operator::And if has_effects() => Operation::Both,
            Operator::Or if has_effects() => Operation::Either,
            Operator::And => return Node::new(Op::And, operands),
            Operator::Or => return Node::new(Op::Or, operands),
            Operator::Xor => return Node::new(Op::Xor, operands),
            Operator::NotEqual => return Node::apply(Operation::Equal, operands).not(),
            Operator::NotSame => return Node::apply(Operation::Same, operands).not(),
            Operator::Add if is_element(right, left) => Operation::Append,
            Operator::Add if is_element(left, right) => Operation::Prepend,
            Operator::Add => Operation::Add,
            Operator::Subtract if is_element(right, left) => Operation::Without,
            Operator::Subtract => Operation::Subtract,
            Operator::Multiply => Operation::Multiply,
            Operator::Divide => Operation::Divide,
            Operator::Div => Operation::Quotient,
            Operator::Mod => Operation::Modulo,
            Operator::Power => Operation::Power,
            Operator::Join => Operation::Join,
            Operator::Equal => Operation::Equal,
            Operator::Less => Operation::Less,
            Operator::LessOrEqual => Operation::LessOrEqual,
            Operator::Greater => Operation::Greater,
            Operator::GreaterOrEqual => Operation::GreaterOrEqual,
            Operator::Same => Operation::Same,
            Operator::In => Operation::IsIn,
            Operator::Like => Operation::Like,
        };
        if operation == Operation::Add {
            operands[0].is_single = types::is_single(self.form, left);
            operands[1].is_single = types::is_single(self.form, right);
        }
        let kind = match operation {
            Operation::Prepend => operands[1].kind,
            Operation::Add if operands[0].is_single => operands[1].kind,
            Operation::Add | Operation::Append | Operation::Subtract | Operation::Without => {
                operands[0].kind
            }
            _ => None,
        };
        Node { kind, ..Node::apply(operation, operands) }
    }

    /// In an operand of `||`, `x\e` is only that part of `x`.
    fn partial(&mut self, operand: &'p Expression) -> Node {
        match &operand.kind {
            ExpressionKind::Group(base, id) => Node::new(Op::Part(*id), [self.expression(base)]),
            _ => self.expression(operand),
        }
    }
}

/// Whether a value is TRUE, or whether it is FALSE. Asked that way, three-valued logic comes down
/// to that of two.
pub(crate) fn is(node: Node, wanted: bool) -> Node {
    match node.op {
        _ if node.sort() == Sort::Bool && wanted => node,
        Op::Not => is(node.without_not(), !wanted),
        Op::And | Op::Or => {
            let op = if (node.op == Op::And) == wanted { Op::And } else { Op::Or };
            Node::new(op, node.operands.into_iter().map(|it| is(it, wanted)).collect::<Vec<_>>())
        }
        _ if node.sort() == Sort::Bool => node.not(),
        _ => Node::new(Op::Is(wanted), [node]),
    }
}
