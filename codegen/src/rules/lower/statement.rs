//! Blocks, branches and calls of procedures.

use express_parser::model::{AlgorithmId, CaseAction, Expression, Procedure, Statement};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Body, Exit, Place, Sense};
use crate::rules::analysis::Unit;

/// Whether a block is the last of its algorithm, so that it ends in the result.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Inner,
    Tail,
}

impl<'p> Body<'p> {
    pub(super) fn block(&mut self, block: &'p [Statement]) -> TokenStream {
        self.statements(block, Position::Inner)
    }

    pub(super) fn tail(&mut self, block: &'p [Statement]) -> TokenStream {
        self.statements(block, Position::Tail)
    }

    fn statements(&mut self, block: &'p [Statement], position: Position) -> TokenStream {
        let mut tokens = TokenStream::new();
        for statement in block {
            let is_last = self.leaves(statement);
            let position = if is_last { position } else { Position::Inner };
            tokens.extend(self.with_invariants(|body| body.statement(statement, position)));
            if is_last {
                return tokens;
            }
        }
        if position == Position::Tail {
            tokens.extend(self.default_result());
        }
        tokens
    }

    /// Whether control never passes to the next statement.
    pub(super) fn leaves(&self, statement: &Statement) -> bool {
        let block = |block: &[Statement]| block.iter().any(|it| self.leaves(it));
        match statement {
            Statement::Return(_) => true,
            Statement::Escape | Statement::Skip => !self.loops.is_empty(),
            Statement::Alias { body, .. } | Statement::Compound(body) => block(body),
            Statement::If { then, otherwise, .. } => block(otherwise) && block(then),
            Statement::Case { actions, otherwise, .. } => {
                block(otherwise) && actions.iter().all(|action| block(&action.body))
            }
            _ => false,
        }
    }

    fn statement(&mut self, statement: &'p Statement, position: Position) -> TokenStream {
        match statement {
            Statement::Alias { variable, target, body } => {
                self.places.insert(*variable, Place::Alias(target));
                let body = self.statements(body, position);
                self.places.remove(variable);
                body
            }
            Statement::Assign { target, value } => {
                let value = self.converted(value, self.target_type(target));
                self.assign(target, value)
            }
            Statement::Case { selector, actions, otherwise } => {
                self.case(selector, actions, otherwise, position)
            }
            Statement::Compound(body) => self.statements(body, position),
            Statement::Escape => self.escape(),
            Statement::Skip => self.skip(),
            Statement::If { condition, then, otherwise } => {
                let condition = self.test(condition, true, Sense::Either);
                let then = self.statements(then, position);
                let otherwise = self.statements(otherwise, position);
                let otherwise = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
                quote!(if #condition { #then } #otherwise)
            }
            Statement::Call(procedure, arguments) => self.call_procedure(*procedure, arguments),
            Statement::Repeat(repeat) => self.repeat(statement, repeat),
            Statement::Return(value) => {
                let value = match (value, self.exit) {
                    (Some(value), Exit::Function(ty)) => self.result(value, ty),
                    _ => self.default_result(),
                };
                if position == Position::Tail { value } else { quote!(return #value;) }
            }
        }
    }

    fn case(
        &mut self,
        selector: &'p Expression,
        actions: &'p [CaseAction],
        otherwise: &'p [Statement],
        position: Position,
    ) -> TokenStream {
        let selector = self.operand(selector);
        let mut arms = TokenStream::new();
        for action in actions {
            let labels = self.operands(&action.labels);
            let body = self.statements(&action.body, position);
            arms.extend(quote!(case if cx.is_case(case, &[#(#labels),*]) => { #body }));
        }
        let otherwise = self.statements(otherwise, position);
        quote!(match #selector { #arms _ => { #otherwise } })
    }

    fn call_procedure(&mut self, procedure: Procedure, arguments: &'p [Expression]) -> TokenStream {
        let method = match procedure {
            Procedure::Insert => quote!(insert),
            Procedure::Remove => quote!(remove),
            Procedure::Declared(id) => return self.call_declared(id, arguments),
        };
        let values = self.operands(arguments);
        self.assign(&arguments[0], quote!(cx.#method(#(#values),*)))
    }

    /// A `VAR` argument is copied in, and copied back after the call.
    fn call_declared(&mut self, id: AlgorithmId, arguments: &'p [Expression]) -> TokenStream {
        let (mut before, mut after, mut passed) = (Vec::new(), Vec::new(), Vec::new());
        for (&parameter, argument) in self.form[id].parameters.iter().zip(arguments) {
            let value = self.argument(argument, &self.form[parameter].ty);
            if self.is_by_reference(id, parameter) {
                let cell = self.scope.fresh(&self.form[parameter].name.text);
                before.push(quote!(let #cell = &Cell::new(#value);));
                after.push(self.assign(argument, quote!(#cell.get())));
                passed.push(quote!(#cell));
            } else {
                passed.push(value);
            }
        }
        passed.extend(self.captures(Unit::Algorithm(id)));
        let name = self.names.algorithm(id);
        quote!(#(#before)* algorithm::#name(cx, #(#passed),*); #(#after)*)
    }
}
