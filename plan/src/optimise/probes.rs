//! Parameters for which a function can be asked "which instances would make a difference?"
//!
//! Take an outermost function that uses its parameter `p` only in `a * p.inverse` and passes it on
//! to itself. For every `p` that no element of any `a` refers to, each such intersection is empty,
//! so the function takes one and the same path. One run with a probe in place of `p` finds that
//! path's result, and the few instances for which it may differ. The empty intersection has the kind
//! that the inverse attribute is declared with, so no subtype may declare another.

use express_parser::model::{AttributeKind, EntityId, Type};

use crate::planner::Program;
use crate::{Node, Op, Operation, Step, Storage, Unit};

/// If the parameter is one, the entity that declares the inverse attribute.
pub(super) fn probed_entity(program: Program, callee: Unit, position: usize) -> Option<EntityId> {
    let Program { form, facts, .. } = program;
    let Unit::Algorithm(id) = callee else { return None };
    let declared = &form[*form[id].parameters.get(position)?].ty;
    if form[id].parent.is_some() || !matches!(declared, Type::Entity(_)) {
        return None;
    }
    let routine = super::normal_form(program, callee);
    let parameter = routine.parameters[position].slot;
    let is_parameter = |it: &Node| it.as_read() == Some(parameter);
    let inverse_of_parameter = |operand: &Node| match (&operand.op, &operand.operands[..]) {
        (Op::Get(attributes), [base]) if is_parameter(base) => {
            let [only] = attributes[..] else { return None };
            let is_inverse = matches!(
                (&form[only].kind, &form[only].ty),
                (AttributeKind::Inverse(_), Type::Aggregate(_))
            );
            (is_inverse && facts.is_never_redeclared(only)).then_some(form[only].entity)
        }
        _ => None,
    };

    let (mut uses, mut passed_on, mut entities) = (0, 0, Vec::new());
    Step::walk_nodes(&routine.body, &mut |node| match (&node.op, &node.operands[..]) {
        (Op::Apply(Operation::Multiply), [left, right]) => {
            entities.extend(inverse_of_parameter(right).or_else(|| inverse_of_parameter(left)));
        }
        (Op::Call(unit), arguments) if *unit == callee => {
            passed_on += usize::from(is_parameter(&arguments[position]));
        }
        _ => uses += usize::from(is_parameter(node)),
    });
    let first = *entities.first()?;
    let fits = routine.variable(parameter).storage == Storage::Fixed
        && uses == passed_on + entities.len()
        && entities.iter().all(|&it| it == first);
    fits.then_some(first)
}
