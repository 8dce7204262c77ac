//! `REPEAT`, `ESCAPE` and `SKIP`.

use std::slice;

use express_parser::model::{BuiltIn, ExpressionKind, Repeat, Statement, VariableId};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::{Body, Place, Sense};
use crate::rules::analysis::walk;

/// A `REPEAT` around the current statement.
#[derive(Default)]
pub(super) struct Loop {
    has_until: bool,
    /// `SKIP` must reach the `UNTIL` test, so it leaves a labelled block around the body.
    skips_to_until: bool,
    uses_label: bool,
}

impl<'p> Body<'p> {
    pub(super) fn repeat(&mut self, statement: &'p Statement, repeat: &'p Repeat) -> TokenStream {
        let outer_unshared = self.unshared.len();
        let mut copies = TokenStream::new();
        for variable in self.filled_in_place(statement) {
            let ident = self.read(variable);
            copies.extend(quote!(#ident = cx.unshared(#ident);));
            self.unshared.push(variable);
        }
        let head = match &repeat.increment {
            Some(it) => {
                let (from, to) = (self.operand(&it.from), self.operand(&it.to));
                let step = it.step.as_ref().map(|step| self.operand(step));
                let step = step.map(|step| quote!(.by(#step)));
                let mutable = self.facts.is_assigned(it.variable).then(|| quote!(mut));
                let counter = self.declare(it.variable);
                quote!(for #mutable #counter in cx.range(#from, #to) #step)
            }
            None => quote!(while cx.step()),
        };
        let (body, label) = self.iteration(repeat);
        repeat.increment.iter().for_each(|it| self.retire(it.variable));
        self.unshared.truncate(outer_unshared);
        quote!(#copies #label #head { #body })
    }

    fn iteration(&mut self, repeat: &'p Repeat) -> (TokenStream, Option<TokenStream>) {
        let leave_if = |body: &mut Self, condition, is_met: bool| {
            body.with_invariants(|body| {
                let test = body.test(condition, true, Sense::Either);
                let test = if is_met { test } else { test.not() };
                quote!(if #test { break; })
            })
        };
        let before = repeat.while_condition.as_ref().map(|it| leave_if(self, it, false));
        self.loops.push(Loop { has_until: repeat.until_condition.is_some(), ..Loop::default() });
        let mut body = self.block(&repeat.body);
        let leaves = repeat.body.iter().any(|statement| self.leaves(statement));
        let (label, block_label) = (self.label("repeat"), self.label("body"));
        let state = self.loops.pop().unwrap_or_default();
        if state.skips_to_until {
            body = quote!(#block_label: { #body });
        }
        let until = repeat.until_condition.as_ref().filter(|_| state.skips_to_until || !leaves);
        let after = until.map(|it| leave_if(self, it, true));
        (quote!(#before #body #after), state.uses_label.then(|| quote!(#label:)))
    }

    fn label(&self, name: &str) -> Lifetime {
        Lifetime::new(&format!("'{name}_{}", self.loops.len()), Span::call_site())
    }

    pub(super) fn escape(&mut self) -> TokenStream {
        let label = self.label("repeat");
        match self.loops.last_mut() {
            Some(state) if state.has_until => {
                state.uses_label = true;
                quote!(break #label;)
            }
            Some(_) => quote!(break;),
            None => TokenStream::new(),
        }
    }

    pub(super) fn skip(&mut self) -> TokenStream {
        let label = self.label("body");
        match self.loops.last_mut() {
            Some(state) if state.has_until => {
                state.skips_to_until = true;
                quote!(break #label;)
            }
            Some(_) => quote!(continue;),
            None => TokenStream::new(),
        }
    }

    /// The aggregates whose elements the loop assigns, and that it never reads as a whole. One
    /// copy before the loop then serves for all its assignments.
    fn filled_in_place(&self, statement: &Statement) -> Vec<VariableId> {
        let block = slice::from_ref(statement);
        let mut has_alias = self.places.values().any(|place| matches!(place, Place::Alias(_)));
        let mut filled = Vec::new();
        Statement::walk(block, &mut |statement| match statement {
            Statement::Assign { target, .. } => filled.extend(walk::root_variable(target)),
            Statement::Alias { .. } => has_alias = true,
            _ => {}
        });
        if !self.optimise || has_alias {
            return Vec::new();
        }
        filled.sort_unstable();
        filled.dedup();
        filled.retain(|&id| {
            matches!(self.places.get(&id), Some(Place::Plain(_)))
                && !self.unshared.contains(&id)
                && !self.facts.is_captured(id)
                && is_only_indexed(block, id)
        });
        filled
    }
}

fn is_only_indexed(block: &[Statement], variable: VariableId) -> bool {
    let is_it =
        |kind: &ExpressionKind| matches!(kind, ExpressionKind::Variable(id) if *id == variable);
    let (mut uses, mut indexed) = (0, 0);
    walk::expressions(block, &mut |part| match &part.kind {
        ExpressionKind::Index(base, _) => indexed += usize::from(is_it(&base.kind)),
        ExpressionKind::BuiltIn(BuiltIn::SizeOf | BuiltIn::LoIndex | BuiltIn::HiIndex, of) => {
            indexed += usize::from(is_it(&of[0].kind));
        }
        kind => uses += usize::from(is_it(kind)),
    });
    uses == indexed
}
