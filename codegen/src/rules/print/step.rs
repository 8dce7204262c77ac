//! Steps as statements.

use express_plan::{Node, Step, Storage, Unit};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::Printer;

/// A loop around the current step.
pub(super) struct Loop {
    /// `SKIP` must reach the `UNTIL` test, so it leaves a labelled block around the body.
    has_block: bool,
    uses_label: bool,
}

/// Whether a block is the last of its routine, so that it ends in the result.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Inner,
    Tail,
}

impl Printer<'_> {
    pub(super) fn tail(&mut self, block: &[Step]) -> TokenStream {
        self.block(block, Position::Tail)
    }

    fn block(&mut self, block: &[Step], position: Position) -> TokenStream {
        let position = |at: usize| if at + 1 == block.len() { position } else { Position::Inner };
        block.iter().enumerate().map(|(at, step)| self.step(step, position(at))).collect()
    }

    fn step(&mut self, step: &Step, position: Position) -> TokenStream {
        match step {
            Step::Let(slot, value) => {
                let value = self.operand(value);
                self.declare(*slot);
                self.first_value(*slot, value)
            }
            Step::Set(slot, value) => {
                let value = self.operand(value);
                self.assignment(*slot, value)
            }
            Step::Run(call) => {
                let call = self.operand(call);
                quote!(#call;)
            }
            Step::If(test, then, otherwise) => {
                let (test, then) = (self.node(test), self.block(then, position));
                let otherwise = self.block(otherwise, position);
                let otherwise = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
                quote!(if #test { #then } #otherwise)
            }
            Step::Case(selector, actions, otherwise) => {
                let selector = self.operand(selector);
                let mut arms = TokenStream::new();
                for action in actions {
                    let (labels, body) =
                        (self.operands(&action.labels), self.block(&action.body, position));
                    arms.extend(quote!(case if cx.is_case(case, &[#(#labels),*]) => { #body }));
                }
                let otherwise = self.block(otherwise, position);
                quote!(match #selector { #arms _ => { #otherwise } })
            }
            Step::Loop(repeat) => self.repeat(repeat),
            Step::Return(value) => self.result(value, position),
            Step::Escape | Step::Skip => self.jump(step),
        }
    }

    fn result(&mut self, value: &Node, position: Position) -> TokenStream {
        let value = self.node(value);
        let value =
            if let Unit::Rule(_) = self.unit { value.into_logical() } else { value.into_operand() };
        if position == Position::Tail { value.into_tail() } else { quote!(return #value;) }
    }

    fn repeat(&mut self, repeat: &express_plan::Loop) -> TokenStream {
        let Some(counter) = &repeat.counter else {
            let (label, round) = self.round(repeat);
            return quote!(#label while cx.step() { #round });
        };
        let (from, to) = (self.operand(&counter.from), self.operand(&counter.to));
        let step =
            counter.step.as_ref().map(|step| self.operand(step)).map(|step| quote!(.by(#step)));
        let (ident, (rebinding, (label, round))) = self.with_variable(counter.slot, |it| {
            let ident = &it.idents[&counter.slot];
            let is_fixed = it.routine.variable(counter.slot).storage == Storage::Fixed;
            ((!is_fixed).then(|| it.first_value(counter.slot, quote!(#ident))), it.round(repeat))
        });
        quote!(#label for #ident in cx.range(#from, #to) #step { #rebinding #round })
    }

    /// The label of a loop if it needs one, and its body.
    fn round(&mut self, repeat: &express_plan::Loop) -> (Option<TokenStream>, TokenStream) {
        let before = repeat.condition.as_ref().map(|it| self.node(it).not()).into_iter();
        let has_block = repeat.until.is_some() && repeat.body.iter().any(Step::skips);
        self.loops.push(Loop { has_block, uses_label: false });
        let mut body = self.block(&repeat.body, Position::Inner);
        let (label, block_label) = (self.label("repeat"), self.label("body"));
        if has_block {
            body = quote!(#block_label: { #body });
        }
        let label = self.loops.pop().filter(|it| it.uses_label).map(|_| quote!(#label:));
        let after = repeat.until.as_ref().map(|it| self.node(it)).into_iter();
        (label, quote!(#(if #before { break; })* #body #(if #after { break; })*))
    }

    /// `ESCAPE` or `SKIP`.
    fn jump(&mut self, step: &Step) -> TokenStream {
        let is_escape = matches!(step, Step::Escape);
        let label = self.label(if is_escape { "repeat" } else { "body" });
        match self.loops.last_mut().filter(|it| it.has_block) {
            Some(repeat) => {
                repeat.uses_label |= is_escape;
                quote!(break #label;)
            }
            None if is_escape => quote!(break;),
            None => quote!(continue;),
        }
    }

    fn label(&self, name: &str) -> Lifetime {
        Lifetime::new(&format!("'{name}_{}", self.loops.len()), Span::call_site())
    }
}
