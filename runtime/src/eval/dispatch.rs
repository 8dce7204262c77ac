//! Running a rule, a function or a derivation, be it compiled or interpreted.

use super::reason::Cause;
use super::{Context, Operand};
use crate::Logical;
use crate::schema::{Attribute, Code, Function, Interpreter, Rule};

impl Context<'_> {
    #[inline]
    pub(super) fn run_rule(&self, rule: &Rule, this: Operand) -> Logical {
        match rule.check {
            Code::Compiled(check) => check(self, this),
            Code::Interpreted => {
                self.interpreter().map_or(Logical::Unknown, |it| it.check(self, rule, this))
            }
        }
    }

    pub(super) fn run_function(&self, function: &Function, arguments: &[Operand]) -> Operand {
        match function.body {
            Code::Compiled(body) => body(self, arguments),
            Code::Interpreted => {
                self.interpreter().map(|it| it.call(self, function, arguments)).into()
            }
        }
    }

    /// The value of a derived attribute, or the first index of an explicit array.
    #[inline]
    pub(super) fn run_derivation(&self, declaration: &Attribute, this: Operand) -> Operand {
        match self.tables.reading(declaration).derivation {
            Some(Code::Compiled(body)) => body(self, this),
            Some(Code::Interpreted) => {
                self.interpreter().map(|it| it.derive(self, declaration, this)).into()
            }
            None => self.in_doubt(Cause::NoRules),
        }
    }

    #[inline]
    fn interpreter(&self) -> Option<&dyn Interpreter> {
        let interpreter = self.population.lease.0.as_deref();
        if interpreter.is_none() {
            self.in_doubt(Cause::Unloaded);
        }
        interpreter
    }
}
