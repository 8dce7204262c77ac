//! Assignment. Values never change: `a.b[i] := x` gives `a` a new value that shares the rest.

use express_parser::model::{Expression, ExpressionKind, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Body, Place};
use crate::rules::analysis::walk;

impl<'p> Body<'p> {
    /// The type that a value is converted to before it is assigned.
    pub(super) fn target_type(&self, target: &'p Expression) -> &'p Type {
        match &target.kind {
            ExpressionKind::Variable(id) => &self.form[*id].ty,
            // The runtime converts to the type that the instance's own entity declares.
            ExpressionKind::Attribute(..) => &Type::Generic(None),
            _ => &target.ty,
        }
    }

    pub(super) fn assign(&mut self, target: &'p Expression, value: TokenStream) -> TokenStream {
        match &walk::ungrouped(target).kind {
            ExpressionKind::Variable(id) => match self.places.get(id).cloned() {
                Some(Place::Plain(ident)) => quote!(#ident = #value;),
                Some(Place::Shared(ident)) => quote!(#ident.set(#value);),
                Some(Place::Alias(target)) => self.assign(target, value),
                None => TokenStream::new(),
            },
            ExpressionKind::Attribute(base, attributes) => {
                let instance = self.operand(walk::ungrouped(base));
                let attributes = attributes.iter().map(|&id| self.names.attribute(id));
                let attributes = quote!(&[#(&attribute::#attributes),*]);
                self.assign(base, quote!(cx.with_attribute(#instance, #attributes, #value)))
            }
            ExpressionKind::Index(base, index) => {
                let method = match &base.kind {
                    ExpressionKind::Variable(id) if self.unshared.contains(id) => {
                        quote!(set_element)
                    }
                    _ => quote!(with_element),
                };
                let (whole, index) = (self.operand(base), self.operand(index));
                self.assign(base, quote!(cx.#method(#whole, #index, #value)))
            }
            ExpressionKind::Slice(base, first, last) => {
                let [whole, first, last] = [base, first, last].map(|it| self.operand(it));
                self.assign(base, quote!(cx.with_slice(#whole, #first, #last, #value)))
            }
            // The semantic pass has warned that this is no variable.
            _ => TokenStream::new(),
        }
    }
}
