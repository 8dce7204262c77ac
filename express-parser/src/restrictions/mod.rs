//! The rules and restrictions of ISO 10303-11 that a schema can break and still have a meaning.
//!
//! Each is a warning, and none changes the long form. A fault that does change it is reported
//! where it is resolved.

mod bounds;
mod domain_rules;
mod generalized;
mod operands;
mod redeclarations;
mod statements;

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{AlgorithmKind, Name, Type, Underlying};
use crate::resolve::typing::Types;
use crate::source::Span;

struct Checker<'a> {
    types: Types<'a>,
    found: Vec<Diagnostic>,
}

pub(crate) fn run(types: Types) -> Vec<Diagnostic> {
    let mut checker = Checker { types, found: Vec::new() };
    for (name, ty) in declared_types(types) {
        checker.bounds(name, ty);
    }
    checker.generalized_types();
    checker.redeclarations();
    checker.domain_rules();
    types.model.walk(&mut |expression| checker.operands(expression));
    types.model.algorithms.values().for_each(|algorithm| checker.statements(&algorithm.body));
    checker.found
}

impl Checker<'_> {
    fn warn(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.found.push(Diagnostic::warning(code, span, message));
    }
}

/// Each type that is written, with the name that it is written for.
fn declared_types<'a>(types: Types<'a>) -> Vec<(&'a Name, &'a Type)> {
    let model = types.model;
    let mut all = Vec::from_iter(model.attributes.values().map(|it| (&it.name, &it.ty)));
    all.extend(model.constants.values().map(|it| (&it.name, &it.ty)));
    for defined in model.types.values() {
        if let Underlying::Type(ty) = &defined.underlying {
            all.push((&defined.name, ty));
        }
    }
    for algorithm in model.algorithms.values() {
        let locals = algorithm.locals.iter().map(|local| &local.variable);
        let variables = algorithm.parameters.iter().chain(locals).map(|&id| &model[id]);
        all.extend(variables.map(|it| (&it.name, &it.ty)));
        if let AlgorithmKind::Function(result) = &algorithm.kind {
            all.push((&algorithm.name, result));
        }
    }
    all
}

/// A type, its elements' type, and so on.
fn levels(ty: &Type) -> impl Iterator<Item = &Type> {
    std::iter::successors(Some(ty), |ty| match ty {
        Type::Aggregate(aggregate) => Some(&aggregate.element),
        _ => None,
    })
}
