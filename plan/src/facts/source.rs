//! Finding things in the expressions and statements of a long form.

use express_parser::model::{
    Algorithm, AlgorithmId, AlgorithmKind, Expression, ExpressionKind, LongForm, Procedure,
    Statement, Type, VariableId,
};

/// Whether an expression, or any part of it, passes a test.
pub(crate) fn any(root: &Expression, test: impl Fn(&ExpressionKind) -> bool) -> bool {
    let mut found = false;
    root.walk(&mut |part| found = found || test(&part.kind));
    found
}

/// The variables that an expression reads and does not itself introduce.
pub(crate) fn free_variables(root: &Expression) -> Vec<VariableId> {
    let (mut free, mut bound) = (Vec::new(), Vec::new());
    root.walk(&mut |part| match &part.kind {
        ExpressionKind::Query(query) => bound.push(query.variable),
        ExpressionKind::Variable(id) if !bound.contains(id) => free.push(*id),
        _ => {}
    });
    free
}

/// Whether a parameter is the caller's variable. `VAR` means nothing in a function.
pub(crate) fn is_var(form: &LongForm, owner: AlgorithmId, parameter: VariableId) -> bool {
    form[parameter].is_var && matches!(form[owner].kind, AlgorithmKind::Procedure)
}

/// Visits all expressions in statements.
fn expressions<'s>(block: &'s [Statement], visit: &mut dyn FnMut(&'s Expression)) {
    Statement::walk(block, &mut |it| {
        it.expressions().into_iter().for_each(|root| root.walk(visit))
    });
}

/// Visits all expressions of an algorithm but for the WHERE clause of a rule.
pub(crate) fn algorithm<'a>(
    form: &'a LongForm,
    algorithm: &'a Algorithm,
    visit: &mut dyn FnMut(&'a Expression),
) {
    for local in &algorithm.locals {
        bounds(&form[local.variable].ty, visit);
        local.initializer.iter().for_each(|value| value.walk(visit));
    }
    if let AlgorithmKind::Function(result) = &algorithm.kind {
        bounds(result, visit);
    }
    expressions(&algorithm.body, visit);
}

/// Visits the bounds of an aggregation, at any depth.
pub(crate) fn bounds<'t>(mut ty: &'t Type, visit: &mut dyn FnMut(&'t Expression)) {
    while let Type::Aggregate(aggregate) = ty {
        if let Some(bounds) = &aggregate.bounds {
            bounds.lower.walk(visit);
            bounds.upper.walk(visit);
        }
        ty = &aggregate.element;
    }
}

/// What a statement assigns to: a variable with any qualifiers.
pub(crate) fn targets<'s>(form: &LongForm, statement: &'s Statement) -> Vec<&'s Expression> {
    match statement {
        Statement::Assign { target, .. } => vec![target],
        Statement::Call(Procedure::Insert | Procedure::Remove, arguments) => {
            arguments.iter().take(1).collect()
        }
        Statement::Call(Procedure::Declared(id), arguments) => {
            let pairs = form[*id].parameters.iter().zip(arguments);
            pairs.filter(|(parameter, _)| form[**parameter].is_var).map(|(_, it)| it).collect()
        }
        _ => Vec::new(),
    }
}

/// The variable under any qualifiers.
pub(crate) fn root_variable(mut target: &Expression) -> Option<VariableId> {
    loop {
        target = match &target.kind {
            ExpressionKind::Variable(id) => return Some(*id),
            ExpressionKind::Attribute(base, _)
            | ExpressionKind::Group(base, _)
            | ExpressionKind::Index(base, _)
            | ExpressionKind::Slice(base, ..) => base,
            _ => return None,
        };
    }
}
