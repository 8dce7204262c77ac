//! Functions, procedures and global rules.

use super::Lowerer;
use super::declare::name_of;
use super::lookup::Site;
use crate::model::{AlgorithmId, AlgorithmKind, Local, Type, Variable, VariableId};
use crate::resolve::symbols::body;
use crate::syntax::ast::{self, DeclarationKind, Name};

fn parameters(kind: &DeclarationKind) -> &[ast::Parameter] {
    match kind {
        DeclarationKind::Function(function) => &function.parameters,
        DeclarationKind::Procedure(procedure) => &procedure.parameters,
        _ => &[],
    }
}

impl Lowerer<'_> {
    pub(super) fn outline_algorithm(&mut self, id: AlgorithmId, kind: &DeclarationKind) {
        let Some(body) = body(kind) else { return };
        let names = parameters(kind).iter().map(|parameter| &parameter.name);
        self.check_distinct("variable ", names.chain(body.locals.iter().map(|local| &local.name)));
        for parameter in parameters(kind) {
            let ty = self.outline_type(&parameter.ty);
            let variable = self.variable(&parameter.name, ty);
            self.model.variables[variable].is_var = parameter.is_var;
            self.model.algorithms[id].parameters.push(variable);
        }
        for local in &body.locals {
            let ty = self.outline_type(&local.ty);
            let variable = self.variable(&local.name, ty);
            self.model.algorithms[id].locals.push(Local { variable, initializer: None });
        }
        self.model.algorithms[id].kind = match kind {
            DeclarationKind::Function(function) => {
                AlgorithmKind::Function(self.outline_type(&function.result))
            }
            DeclarationKind::Rule(rule) => {
                self.check_repeats(&rule.entities);
                let mut populations = Vec::new();
                for name in &rule.entities {
                    let entity = self.entity_named(name, Site::Outline);
                    populations.extend(entity.filter(|entity| !populations.contains(entity)));
                }
                AlgorithmKind::Rule { populations, where_rules: Vec::new() }
            }
            _ => AlgorithmKind::Procedure,
        };
    }

    pub(super) fn algorithm_body(&mut self, id: AlgorithmId, kind: &DeclarationKind) {
        let Some(body) = body(kind) else { return };
        self.context.algorithm = Some(id);
        self.bring_into_scope(id);
        for (position, parameter) in parameters(kind).iter().enumerate() {
            self.complete_variable(self.model[id].parameters[position], &parameter.ty);
        }
        if let (DeclarationKind::Function(function), AlgorithmKind::Function(outline)) =
            (kind, &self.model[id].kind)
        {
            let result = self.completed_type(&function.result, outline.clone());
            self.model.algorithms[id].kind = AlgorithmKind::Function(result);
        }
        for (position, local) in body.locals.iter().enumerate() {
            let ty = self.complete_variable(self.model[id].locals[position].variable, &local.ty);
            let initializer = local.value.as_ref().map(|value| self.value_of(value, &ty));
            self.model.algorithms[id].locals[position].initializer = initializer;
        }
        self.model.algorithms[id].body = self.statements(&body.statements);
        if let DeclarationKind::Rule(rule) = kind {
            let rules = self.where_rules(&rule.rules);
            if let AlgorithmKind::Rule { where_rules, .. } = &mut self.model.algorithms[id].kind {
                *where_rules = rules;
            }
        }
    }

    /// The variables of an algorithm and of those around it.
    fn bring_into_scope(&mut self, id: AlgorithmId) {
        if let Some(parent) = self.model[id].parent {
            self.bring_into_scope(parent);
        }
        let algorithm = &self.model[id];
        let locals = algorithm.locals.iter().map(|local| &local.variable);
        for &variable in algorithm.parameters.iter().chain(locals) {
            self.context.variables.push((Name::new(&self.model[variable].name.text), variable));
        }
    }

    fn complete_variable(&mut self, variable: VariableId, syntax: &ast::Type) -> Type {
        let ty = self.completed_type(syntax, self.model[variable].ty.clone());
        self.model.variables[variable].ty = ty.clone();
        ty
    }

    fn variable(&mut self, name: &ast::Ident, ty: Type) -> VariableId {
        self.model.variables.alloc(Variable { name: name_of(name, None), ty, is_var: false })
    }

    /// Lowers something with one more variable in scope.
    pub(super) fn with_variable<T>(
        &mut self,
        name: &ast::Ident,
        ty: Type,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> (VariableId, T) {
        let variable = self.variable(name, ty);
        self.context.variables.push((name.name.clone(), variable));
        let lowered = lower(self);
        self.context.variables.pop();
        (variable, lowered)
    }
}
