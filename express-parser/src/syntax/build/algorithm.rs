use std::iter;

use super::Builder;
use crate::syntax::ast::{self, Algorithm, Function, Ident, Local, Parameter, Procedure};
use crate::syntax::grammar::Rule;
use crate::syntax::lexer::Kind;

impl Builder<'_> {
    pub(super) fn function(&mut self, name: &Ident) -> Option<Function> {
        let parameters = self.parameters()?;
        for parameter in parameters.iter().filter(|parameter| parameter.is_var) {
            self.nonstandard(parameter.name.span, "only a procedure may have a `VAR` parameter");
        }
        let result = self.typed()?;
        let body = self.algorithm()?;
        if body.statements.is_empty() {
            self.nonstandard(name.span, "a function needs at least one statement");
        }
        Some(Function { parameters, result, body })
    }

    pub(super) fn procedure(&mut self) -> Option<Procedure> {
        Some(Procedure { parameters: self.parameters()?, body: self.algorithm()? })
    }

    pub(super) fn rule(&mut self) -> Option<ast::Rule> {
        self.need(Rule::FOR)?;
        let (entities, body) = (self.list(Self::ident)?, self.algorithm()?);
        let rules = self.where_clause().filter(|rules| !rules.is_empty())?;
        Some(ast::Rule { entities, body, rules })
    }

    fn parameters(&mut self) -> Option<Vec<Parameter>> {
        let mut parameters = Vec::new();
        let group = |this: &mut Self| {
            let is_var = this.has(Rule::VAR);
            let (names, ty) = (this.separated(b',', Self::declared)?, this.typed()?);
            parameters.extend(names.into_iter().map(|name| Parameter {
                name,
                ty: ty.clone(),
                is_var,
            }));
            Some(())
        };
        if self.sees(b'(') {
            self.within(*b"()", |this| this.separated(b';', group))?;
        }
        Some(parameters)
    }

    /// From the `;` that ends its head.
    fn algorithm(&mut self) -> Option<Algorithm> {
        use Rule::{CONSTANT, ENTITY, FUNCTION, PROCEDURE, SUBTYPE_CONSTRAINT, TYPE};
        self.need(b';')?;
        let mut declarations = Vec::new();
        while let Some(FUNCTION | PROCEDURE | ENTITY | TYPE | SUBTYPE_CONSTRAINT | CONSTANT) =
            self.keyword()
        {
            self.declarations(&mut declarations)?;
        }
        let locals = self.after(Rule::LOCAL, Self::locals)?.unwrap_or_default();
        Some(Algorithm { declarations, locals, statements: self.statements()? })
    }

    fn locals(&mut self) -> Option<Vec<Local>> {
        let (start, mut locals) = (self.at - 1, Vec::new());
        while self.sees(Kind::Name) {
            let (names, ty) = (self.separated(b',', Self::declared)?, self.typed()?);
            let value = if self.has_text(":=") { Some(self.expression()?) } else { None };
            self.need(b';')?;
            let shared = iter::repeat_n((ty, value), names.len());
            locals.extend(iter::zip(names, shared).map(|(name, (ty, value))| Local {
                name,
                ty,
                value,
            }));
        }
        self.end(Rule::END_LOCAL)?;
        if locals.is_empty() {
            self.nonstandard(self.since(start), "a `LOCAL` block needs at least one variable");
        }
        Some(locals)
    }
}
