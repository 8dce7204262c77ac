//! What does not vary within a `QUERY` is computed once, when it is first needed.

use std::mem;

use express_parser::model::{BuiltIn, Expression, ExpressionKind, VariableId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::code::Code;
use super::{Body, Sense};
use crate::rules::analysis::{Unit, walk};

/// A `QUERY` around the current expression.
pub(super) struct Frame {
    variable: VariableId,
    /// What is computed once for all its elements.
    invariants: Vec<Ident>,
}

impl Frame {
    pub(super) fn new(variable: VariableId) -> Self {
        Self { variable, invariants: Vec::new() }
    }
}

impl<'p> Body<'p> {
    pub(super) fn hoisted(&mut self, expression: &'p Expression) -> Option<Code> {
        let innermost = self.frames.last().filter(|_| self.optimise)?.variable;
        let free = walk::free_variables(expression);
        if free.contains(&innermost)
            || !is_worth_keeping(expression)
            || self.has_effects(expression)
        {
            return None;
        }
        let varying = self.frames.iter().rposition(|frame| free.contains(&frame.variable));
        let mut inner = self.frames.split_off(varying.map_or(0, |last| last + 1));
        let value =
            self.closure_body(|body| body.in_place(expression, Sense::Either).into_operand());
        let invariant = self.scope.fresh("invariant");
        inner[0].invariants.push(invariant.clone());
        self.frames.append(&mut inner);
        Some(Code::operand(quote!(#invariant.get(&|| #value))))
    }

    /// Whether an expression calls a nested function that assigns to a variable around it.
    pub(super) fn has_effects(&self, expression: &Expression) -> bool {
        walk::any(expression, |kind| match kind {
            ExpressionKind::Call(id, _) => {
                self.facts.captures(Unit::Algorithm(*id)).iter().any(|&it| self.facts.is_shared(it))
            }
            ExpressionKind::Variable(id) => self.facts.is_shared(*id),
            _ => false,
        })
    }

    pub(super) fn leave_frame(&mut self) {
        self.invariants.extend(self.frames.pop().into_iter().flat_map(|frame| frame.invariants));
    }

    /// Puts the declarations of the invariants that some statements need before them.
    pub(super) fn with_invariants(
        &mut self,
        build: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let (declarations, tokens) = self.collect_invariants(build);
        quote!(#declarations #tokens)
    }

    pub(super) fn closure_body(
        &mut self,
        build: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let (declarations, tokens) = self.collect_invariants(build);
        if declarations.is_empty() { tokens } else { quote!({ #declarations #tokens }) }
    }

    fn collect_invariants(
        &mut self,
        build: impl FnOnce(&mut Self) -> TokenStream,
    ) -> (TokenStream, TokenStream) {
        let outer = mem::take(&mut self.invariants);
        let tokens = build(self);
        let own = mem::replace(&mut self.invariants, outer);
        (quote!(#(let #own = cx.invariant();)*), tokens)
    }
}

/// A constructor is not: each of its results is an instance of its own.
fn is_worth_keeping(expression: &Expression) -> bool {
    use ExpressionKind::{BuiltIn as Function, Call, Construct, Query};
    walk::any(expression, |kind| {
        matches!(kind, Query(_) | Call(..) | Function(BuiltIn::UsedIn | BuiltIn::RolesOf, _))
    }) && !walk::any(expression, |kind| matches!(kind, Construct(..)))
}
