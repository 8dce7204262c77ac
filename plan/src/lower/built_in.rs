//! The built-in functions.

use express_parser::model::{AggregateKind, BuiltIn, Expression, ExpressionKind};

use super::Lowerer;
use crate::facts::source;
use crate::{Node, Op, Operation, types};

impl<'p> Lowerer<'p> {
    pub(super) fn built_in(&mut self, function: BuiltIn, arguments: &'p [Expression]) -> Node {
        if let Some(bound) = self.declared_bound(function, &arguments[0]) {
            return bound;
        }
        let operands = self.expressions(arguments);
        let operation = match function {
            BuiltIn::Abs => Operation::Abs,
            BuiltIn::Acos => Operation::Acos,
            BuiltIn::Asin => Operation::Asin,
            BuiltIn::Atan => Operation::Atan,
            BuiltIn::BLength | BuiltIn::Length => Operation::Length,
            BuiltIn::Cos => Operation::Cos,
            BuiltIn::Exists => Operation::Exists,
            BuiltIn::Exp => Operation::Exp,
            BuiltIn::Format => Operation::Format,
            BuiltIn::HiBound => Operation::HiBound,
            BuiltIn::HiIndex => Operation::HiIndex,
            BuiltIn::LoBound => Operation::LoBound,
            BuiltIn::LoIndex => Operation::LoIndex,
            BuiltIn::Log => Operation::Log,
            BuiltIn::Log2 => Operation::Log2,
            BuiltIn::Log10 => Operation::Log10,
            BuiltIn::Nvl if self.facts.has_effects(&operands[1]) => Operation::OrElse,
            BuiltIn::Nvl => return Node::new(Op::Nvl, operands),
            BuiltIn::Odd => Operation::Odd,
            BuiltIn::RolesOf => Operation::RolesOf,
            BuiltIn::Sin => Operation::Sin,
            BuiltIn::SizeOf => Operation::SizeOf,
            BuiltIn::Sqrt => Operation::Sqrt,
            BuiltIn::Tan => Operation::Tan,
            BuiltIn::TypeOf => Operation::TypeOf,
            BuiltIn::UsedIn => Operation::UsedInRoleNamed,
            BuiltIn::Value => Operation::Value,
            BuiltIn::ValueIn => Operation::ValueIn,
            BuiltIn::ValueUnique => Operation::ValueUnique,
        };
        let kind = match function {
            BuiltIn::RolesOf | BuiltIn::TypeOf => Some(AggregateKind::Set),
            BuiltIn::UsedIn => Some(AggregateKind::Bag),
            _ => None,
        };
        Node { kind, ..Node::apply(operation, operands) }
    }

    /// The bound of a variable or of an attribute of `SELF`, which may be an expression. Any other
    /// aggregate's bounds come with its value.
    fn declared_bound(&mut self, function: BuiltIn, aggregate: &'p Expression) -> Option<Node> {
        let is_own = match &aggregate.kind {
            ExpressionKind::Variable(_) => true,
            ExpressionKind::Attribute(base, _) => matches!(base.kind, ExpressionKind::SelfValue),
            _ => false,
        };
        let declared = types::aggregate(self.form, &aggregate.ty)
            .filter(|declared| is_own && declared.kind != AggregateKind::Array)?;
        let bound = match function {
            BuiltIn::LoBound => &declared.bounds.as_ref()?.lower,
            BuiltIn::HiBound => &declared.bounds.as_ref()?.upper,
            _ => return None,
        };
        // A bound that asks for a bound could be asking for itself.
        let is_plain = !source::any(bound, |kind| {
            matches!(kind, ExpressionKind::BuiltIn(BuiltIn::LoBound | BuiltIn::HiBound, _))
        });
        (is_plain && self.can_evaluate(bound)).then(|| self.expression(bound))
    }
}
