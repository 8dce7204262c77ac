//! The rules for bounds and widths that are expressions.

use express_parser::model::{AggregateKind, Type};

use super::Lowerer;
use super::operator::is;
use crate::rule::{has_computed_bounds, has_own_computed_bounds};
use crate::{Literal, Node, Op, Operation, Storage, Tally};

impl<'p> Lowerer<'p> {
    /// Whether a value is within the computed bounds of a type.
    pub(super) fn fits(&mut self, value: Node, ty: &'p Type) -> Node {
        let own = self.fits_itself(value.clone(), ty);
        let elements = match ty {
            Type::Aggregate(aggregate) if has_computed_bounds(&aggregate.element) => {
                let element = self.routine.add_variable("element", Storage::Fixed);
                let misfit = is(self.fits(Node::read(element), &aggregate.element), false);
                Some(Node::new(Op::Query(element, Tally::None), [value, misfit]))
            }
            _ => None,
        };
        let all = own.into_iter().chain(elements).reduce(|a, b| Node::new(Op::And, [a, b]));
        all.unwrap_or_else(|| Node::literal(Literal::Logical(Some(true))))
    }

    fn fits_itself(&mut self, value: Node, ty: &'p Type) -> Option<Node> {
        let (operation, lower, upper) = match ty {
            _ if !has_own_computed_bounds(ty) => return None,
            Type::String(Some(width)) | Type::Binary(Some(width)) => {
                let limit = self.expression(&width.limit);
                (
                    Operation::HasSize,
                    if width.fixed { limit.clone() } else { Node::integer(0) },
                    limit,
                )
            }
            Type::Aggregate(aggregate) => {
                let bounds = aggregate.bounds.as_ref()?;
                let is_array = aggregate.kind == AggregateKind::Array;
                let operation = if is_array { Operation::HasIndices } else { Operation::HasSize };
                (operation, self.expression(&bounds.lower), self.expression(&bounds.upper))
            }
            _ => return None,
        };
        Some(Node::apply(operation, [value, lower, upper]))
    }
}
