//! Calls of declared functions, and entity constructors.

use super::expression::Typed;
use super::lookup::{Site, Wanted};
use super::{Lowerer, Target};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    AlgorithmId, AlgorithmKind, AttributeKind, BuiltIn, EntityId, Expression, ExpressionKind, Type,
};
use crate::phrase::counted;
use crate::resolve::typing::{ANY, Types, aggregate_of};
use crate::source::Span;
use crate::syntax::ast::{self, DeclarationKind, Ident};

impl Lowerer<'_> {
    pub(super) fn call(&mut self, callee: &Ident, arguments: &[ast::Expr]) -> Typed {
        let declared = self.symbols.lookup(self.current, &callee.name);
        let kind = declared.and_then(|id| self.symbols[id].kind());
        if !matches!(kind, Some(DeclarationKind::Function(_)))
            && let Some(built_in) = BuiltIn::named(callee.as_str())
        {
            return self.built_in(built_in, callee, arguments);
        }
        if let (Some(DeclarationKind::Type(_)), [argument]) = (kind, arguments) {
            let message = format!("`{callee}` is a type, and only an entity has a constructor");
            let warning = Diagnostic::warning(Code::Nonstandard, callee.span, message);
            self.report(warning.with_label("this is read as just its argument"));
            let value = self.expression(argument);
            return Some((value.kind, value.ty));
        }
        match self.resolve(callee, Wanted::Function, Site::Body) {
            Target::Algorithm(function) => self.function_call(callee, function, arguments),
            Target::Entity(entity) => self.constructor(callee, entity, arguments),
            _ => {
                self.expressions(arguments);
                None
            }
        }
    }

    pub(super) fn function_call(
        &mut self,
        callee: &Ident,
        id: AlgorithmId,
        syntax: &[ast::Expr],
    ) -> Typed {
        let arguments = self.algorithm_arguments(callee, id, syntax)?;
        let function = &self.model[id];
        let AlgorithmKind::Function(result) = &function.kind else { return None };
        let parameters = function.parameters.iter().map(|&parameter| &self.model[parameter].ty);
        let given = parameters.zip(arguments.iter().map(|argument| &argument.ty));
        let ty = instantiated(self.types(), result, given).unwrap_or_else(|| result.clone());
        Some((ExpressionKind::Call(id, arguments), ty))
    }

    pub(super) fn algorithm_arguments(
        &mut self,
        callee: &Ident,
        id: AlgorithmId,
        syntax: &[ast::Expr],
    ) -> Option<Vec<Expression>> {
        let algorithm = &self.model[id];
        let types: Vec<_> =
            algorithm.parameters.iter().map(|&each| self.model[each].ty.clone()).collect();
        self.arguments(callee, syntax, &types, Some(algorithm.name.span))
    }

    fn constructor(&mut self, callee: &Ident, entity: EntityId, syntax: &[ast::Expr]) -> Typed {
        let mut types = self.stored_types(&[entity]);
        if self.types().is_incomplete(entity) {
            // What it inherits is not known, so neither is what it takes.
            types = vec![ANY; syntax.len()];
        } else if types.len() != syntax.len() {
            let all = self.stored_types(self.typing.hierarchy.lineage(entity));
            if all.len() == syntax.len() {
                let message =
                    format!("the constructor of `{callee}` is also given the inherited attributes");
                let warning = Diagnostic::warning(Code::Nonstandard, callee.span, message);
                self.report(warning.with_help("construct each supertype, and join them with `||`"));
                types = all;
            }
        }
        let arguments =
            self.arguments(callee, syntax, &types, Some(self.model[entity].name.span))?;
        Some((ExpressionKind::Construct(entity, arguments), Type::Entity(entity)))
    }

    /// The types of the explicit attributes that some entities first declare.
    fn stored_types(&self, entities: &[EntityId]) -> Vec<Type> {
        let attributes = entities.iter().flat_map(|&entity| &self.model[entity].attributes);
        let stored = attributes.map(|&id| &self.model[id]).filter(|attribute| {
            attribute.redeclares.is_none()
                && matches!(attribute.kind, AttributeKind::Explicit { .. })
        });
        stored.map(|attribute| attribute.ty.clone()).collect()
    }

    /// One argument for each type, or `None` where their number is wrong.
    pub(super) fn arguments(
        &mut self,
        callee: &Ident,
        syntax: &[ast::Expr],
        types: &[Type],
        declared: Option<Span>,
    ) -> Option<Vec<Expression>> {
        if syntax.len() == types.len() {
            return Some(
                syntax.iter().zip(types).map(|(each, ty)| self.value_of(each, ty)).collect(),
            );
        }
        self.expressions(syntax);
        let message = format!(
            "`{callee}` takes {}, but is given {}",
            counted(types.len(), "argument"),
            syntax.len()
        );
        let mut warning = Diagnostic::warning(Code::ArgumentCount, callee.span, message)
            .with_label("the call is not made, and gives `?`");
        if let Some(declared) = declared {
            warning = warning.with_related(declared, "declared here");
        }
        self.report(warning);
        None
    }
}

/// A result type with its type label replaced by what the arguments bind it to. `given` pairs the
/// type of each parameter with that of its argument.
fn instantiated<'a>(
    types: Types,
    result: &Type,
    given: impl Iterator<Item = (&'a Type, &'a Type)>,
) -> Option<Type> {
    match result {
        Type::Generic(Some(label)) | Type::GenericEntity(Some(label)) => {
            let bound = given
                .filter_map(|(parameter, argument)| binding(types, label, parameter, argument));
            Some(types.join_all(&bound.collect::<Vec<_>>()))
        }
        Type::Aggregate(aggregate) => {
            Some(aggregate_of(aggregate.kind, instantiated(types, &aggregate.element, given)?))
        }
        _ => None,
    }
}

fn binding(types: Types, label: &str, parameter: &Type, argument: &Type) -> Option<Type> {
    match parameter {
        Type::Generic(Some(own)) | Type::GenericEntity(Some(own)) => {
            own.eq_ignore_ascii_case(label).then(|| argument.clone())
        }
        Type::Aggregate(aggregate) => {
            binding(types, label, &aggregate.element, &types.element(argument))
        }
        _ => None,
    }
}
