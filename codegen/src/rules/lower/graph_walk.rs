//! A function that walks a graph asks the runtime first, and runs its own body if that declines.

use express_parser::model::AlgorithmId;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Body, Place};
use crate::rules::analysis::graph_walk::{GraphWalk, Step};

impl<'p> Body<'p> {
    /// An `Option<Operand>`, if the function is such a walk.
    pub(super) fn graph_walk(&mut self, id: AlgorithmId) -> Option<TokenStream> {
        let walk = self.optimise.then(|| GraphWalk::of(self.form, id))??;
        let arguments: Vec<_> = self.form[id].parameters.iter().map(|&it| self.read(it)).collect();
        Some(match walk {
            GraphWalk::Reach { next } => {
                let next = self.step(next);
                quote!(cx.reach(#(#arguments),*, #next))
            }
            GraphWalk::Gather { next, take } => {
                let (function, next, take) =
                    (self.names.function(id), self.step(next), self.step(take));
                quote!(cx.gather(&function::#function, #(#arguments),*, #next, #take))
            }
        })
    }

    fn step(&mut self, Step { instance, value }: Step<'p>) -> TokenStream {
        let parameter = match self.places.get(&instance) {
            Some(Place::Plain(ident)) => Some(ident.clone()),
            _ => None,
        };
        let ident = parameter.clone().unwrap_or_else(|| self.declare(instance));
        let value = self.closure_body(|body| body.operand(value));
        if parameter.is_none() {
            self.retire(instance);
        }
        quote!(&|#ident| #value)
    }
}
