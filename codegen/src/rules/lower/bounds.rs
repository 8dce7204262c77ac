//! The rules for bounds and widths that are expressions.

use express_parser::model::{AggregateKind, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::code::Code;
use super::expression::integer;
use crate::bounded::{has_computed_bounds, has_own_computed_bounds};

impl<'p> Body<'p> {
    /// A block's content that yields whether `value` is within the computed bounds of `ty`.
    pub(in crate::rules) fn bounds_rule(
        &mut self,
        value: TokenStream,
        ty: &'p Type,
    ) -> TokenStream {
        self.with_invariants(|body| {
            let fits = body.fits(value, ty);
            quote!(#fits)
        })
    }

    fn fits(&mut self, value: TokenStream, ty: &'p Type) -> Code {
        let own = self.fits_itself(&value, ty).map(Code::logical);
        let elements = match ty {
            Type::Aggregate(aggregate) if has_computed_bounds(&aggregate.element) => {
                let element = self.scope.fresh("element");
                let misfit = self.fits(quote!(#element), &aggregate.element).is(false);
                Some(Code::logical(quote!(cx.none(#value, &|#element| #misfit))))
            }
            _ => None,
        };
        let all = own.into_iter().chain(elements).reduce(Code::and);
        all.unwrap_or_else(|| Code::logical(quote!(Logical::True)))
    }

    fn fits_itself(&mut self, value: &TokenStream, ty: &'p Type) -> Option<TokenStream> {
        let (method, lower, upper) = match ty {
            _ if !has_own_computed_bounds(ty) => return None,
            Type::String(Some(width)) | Type::Binary(Some(width)) => {
                let limit = self.operand(&width.limit);
                (quote!(has_size), if width.fixed { limit.clone() } else { integer(0) }, limit)
            }
            Type::Aggregate(aggregate) => {
                let bounds = aggregate.bounds.as_ref()?;
                let is_array = aggregate.kind == AggregateKind::Array;
                let method = if is_array { quote!(has_indices) } else { quote!(has_size) };
                (method, self.operand(&bounds.lower), self.operand(&bounds.upper))
            }
            _ => return None,
        };
        Some(quote!(cx.#method(#value, #lower, #upper)))
    }
}
