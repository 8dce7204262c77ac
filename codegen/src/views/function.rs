//! EXPRESS functions with typed arguments.

use express_parser::model::{Algorithm, AlgorithmId, AlgorithmKind, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::Views;
use crate::docs;
use crate::names::Scope;

/// Keeps a function out of rustdoc if its remark ends with the sentence `Internal.`
pub(crate) fn hidden(function: &Algorithm) -> Option<TokenStream> {
    let last = function.name.remark.as_deref()?.split_whitespace().next_back();
    (last == Some("Internal.")).then(|| quote!(#[doc(hidden)]))
}

impl Views<'_> {
    /// The first parameter of an entity type tells the model. Without one, the model comes first.
    pub(super) fn function(&self, id: AlgorithmId) -> TokenStream {
        let function = &self.form[id];
        let AlgorithmKind::Function(result) = &function.kind else { return quote!() };
        let docs = docs::markdown(&self.function_docs(id));
        let (name, table) = (self.names.algorithm(id), self.names.function(id));

        let variables = || function.parameters.iter().map(|&id| &self.form[id]);
        let subject = variables().position(|it| matches!(it.ty, Type::Entity(_)));
        let mut scope = Scope::new(if subject.is_none() { &["model"] } else { &[] });
        let arguments: Vec<_> = variables().map(|it| scope.fresh(&it.name.text)).collect();
        let parameters = variables().zip(&arguments).enumerate().map(|(at, (variable, name))| {
            let is_view = (Some(at) == subject).then(|| quote!(view::View<'m>+));
            let ty = self.rust_type(&variable.ty);
            quote!(#name: impl #is_view view::Fits<#ty>)
        });
        let has_lifetime =
            variables().map(|it| &it.ty).chain([result]).any(|ty| self.traits.borrows(ty));
        let (generics, lifetime) = has_lifetime.then(|| (quote!(<'m>), quote!('m))).unzip();
        let (model, source) = match subject.map(|at| &arguments[at]) {
            Some(view) => (None, quote!(#view)),
            None => (Some(quote!(model: &#lifetime Model,)), quote!(model)),
        };
        let (gate, result) = (self.rules.gate(), self.rust_type(result));
        let hidden = hidden(function);
        quote! {
            #docs
            #hidden
            #gate
            #[inline]
            pub fn #name #generics(#model #(#parameters),*) -> view::Result<#result> {
                view::call(#source, &rules::function::#table, &[#(&#arguments),*])
            }
        }
    }
}
