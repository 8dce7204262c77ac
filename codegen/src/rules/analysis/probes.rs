//! Parameters for which a function can be asked "which instances would make a difference?"
//!
//! Take a function that uses its parameter `p` only in `a * p.inverse` and passes it on to itself.
//! For every `p` that no element of any `a` refers to, each such intersection is empty, so the
//! function takes one and the same path. One run with a probe in place of `p` finds that path's
//! result, and the few instances for which it may differ.

use express_parser::model::{
    AlgorithmId, AlgorithmKind, AttributeKind, EntityId, Expression, ExpressionKind, LongForm,
    Operator, Type, VariableId,
};
use rustc_hash::FxHashMap;

use super::calls::Calls;
use super::walk;

/// Each such parameter, with the entity that declares the inverse attribute.
pub(super) fn find(form: &LongForm, calls: &Calls) -> FxHashMap<VariableId, EntityId> {
    let functions = form
        .algorithms
        .iter()
        .filter(|(_, it)| it.parent.is_none() && matches!(it.kind, AlgorithmKind::Function(_)));
    let parameters = functions.flat_map(|(id, it)| it.parameters.iter().map(move |&p| (id, p)));
    parameters
        .filter(|(_, parameter)| matches!(form[*parameter].ty, Type::Entity(_)))
        .filter(|(_, it)| !calls.assigned.contains(it) && !calls.captured.contains(it))
        .filter_map(|(id, parameter)| Some((parameter, probed_entity(form, id, parameter)?)))
        .collect()
}

fn probed_entity(form: &LongForm, id: AlgorithmId, parameter: VariableId) -> Option<EntityId> {
    let is_parameter =
        |it: &Expression| matches!(it.kind, ExpressionKind::Variable(v) if v == parameter);
    let inverse_of_parameter = |operand: &Expression| match &operand.kind {
        ExpressionKind::Attribute(base, attributes) if is_parameter(base) => {
            let [attribute] = attributes[..] else { return None };
            let attribute = &form[attribute];
            matches!(
                (&attribute.kind, &attribute.ty),
                (AttributeKind::Inverse(_), Type::Aggregate(_))
            )
            .then_some(attribute.entity)
        }
        _ => None,
    };
    let position = form[id].parameters.iter().position(|&it| it == parameter)?;
    let (mut uses, mut passed_on, mut entities) = (0, 0, Vec::new());
    walk::algorithm(form, &form[id], &mut |part| match &part.kind {
        ExpressionKind::Infix(Operator::Multiply, left, right) => {
            entities.extend(inverse_of_parameter(right).or_else(|| inverse_of_parameter(left)));
        }
        ExpressionKind::Call(callee, arguments) if *callee == id => {
            passed_on += usize::from(is_parameter(&arguments[position]));
        }
        _ => uses += usize::from(is_parameter(part)),
    });
    let first = *entities.first()?;
    (uses == passed_on + entities.len() && entities.iter().all(|&it| it == first)).then_some(first)
}
