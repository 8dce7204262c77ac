use super::{Builder, Children};
use crate::syntax::ast::{self, Algorithm, Function, Ident, Local, Parameter, Procedure};
use crate::syntax::grammar::{Pair, Rule};

impl Builder<'_> {
    pub(super) fn function(&self, name: &Ident, mut children: Children) -> Function {
        let parameters = self.parameters(&mut children);
        for parameter in parameters.iter().filter(|parameter| parameter.is_var) {
            self.nonstandard(parameter.name.span, "only a procedure may have a `VAR` parameter");
        }
        let result = self.ty(children.required());
        let body = self.algorithm(&mut children);
        if body.statements.is_empty() {
            self.nonstandard(name.span, "a function needs at least one statement");
        }
        Function { parameters, result, body }
    }

    pub(super) fn procedure(&self, mut children: Children) -> Procedure {
        Procedure {
            parameters: self.parameters(&mut children),
            body: self.algorithm(&mut children),
        }
    }

    pub(super) fn rule(&self, mut children: Children) -> ast::Rule {
        ast::Rule {
            entities: self.idents(children.required()),
            body: self.algorithm(&mut children),
            rules: self.where_clause(&mut children),
        }
    }

    fn parameters(&self, children: &mut Children) -> Vec<Parameter> {
        let group = |pair| {
            let mut children = Children::of(pair);
            let is_var = children.has(Rule::VAR);
            let names = self.declared_names(&mut children);
            let ty = self.ty(children.required());
            names.into_iter().map(move |name| Parameter { name, ty: ty.clone(), is_var })
        };
        children.inside(Rule::parameters).flat_map(group).collect()
    }

    fn algorithm(&self, children: &mut Children) -> Algorithm {
        let nested = children.repeated(Rule::nested_declaration).flat_map(Children::of);
        Algorithm {
            declarations: nested.flat_map(|pair| self.declarations(pair)).collect(),
            locals: children.optional(Rule::locals).map(|l| self.locals(l)).unwrap_or_default(),
            statements: self.statements(children.required()),
        }
    }

    fn locals(&self, block: Pair) -> Vec<Local> {
        self.warn_if_empty(&block, "a `LOCAL` block needs at least one variable");
        let group = |pair| {
            let mut children = Children::of(pair);
            let names = self.declared_names(&mut children);
            let ty = self.ty(children.required());
            let value = children.next().map(|value| self.expression(value));
            let shared = std::iter::repeat_n((ty, value), names.len());
            names.into_iter().zip(shared).map(|(name, (ty, value))| Local { name, ty, value })
        };
        Children::of(block).flat_map(group).collect()
    }

    fn declared_names(&self, children: &mut Children) -> Vec<Ident> {
        children.repeated(Rule::name).map(|name| self.declared(name)).collect()
    }
}
