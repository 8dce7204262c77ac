//! Finds rules that are valid EXPRESS but can never work. One file holds one lint.

mod impossible_group;
mod missing_return;
mod overlapping_types;
mod unknown_type_name;

use crate::diagnostic::Diagnostic;
use crate::load::Loaded;
use crate::model::{BuiltIn, Expression, ExpressionKind};
use crate::resolve::typing::Types;

pub(crate) fn run(types: Types, loaded: &Loaded) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let mut names = unknown_type_name::Lint::new(types, loaded);
    types.model.walk(&mut |expression| {
        found.extend(impossible_group::check(types, &loaded.sources, expression));
        found.extend(overlapping_types::check(types, expression));
        names.check(expression, &mut found);
    });
    found.extend(names.finish());
    found.extend(missing_return::check(types));
    found
}

/// The arguments, if the expression is a call of that built-in function.
fn call_of(function: BuiltIn, expression: &Expression) -> Option<&[Expression]> {
    match &expression.kind {
        ExpressionKind::BuiltIn(called, arguments) if *called == function => Some(arguments),
        _ => None,
    }
}
