//! Giving a value the type that is declared for it.

use express_parser::model::{Aggregate, AggregateKind, Expression, ExpressionKind, Type};
use proc_macro2::TokenStream;
use quote::quote;

use super::Sense;
use super::{Body, expression::integer};
use crate::rules::analysis::types;

impl<'p> Body<'p> {
    /// The value for a variable of this algorithm.
    pub(super) fn converted(&mut self, value: &'p Expression, ty: &'p Type) -> TokenStream {
        self.convert(value, ty, Self::first_index)
    }

    /// The value for a parameter, whose bounds mean nothing in the caller unless they are literals.
    pub(super) fn argument(&mut self, value: &'p Expression, ty: &'p Type) -> TokenStream {
        self.convert(value, ty, |_, array| literal_first_index(array))
    }

    /// As [`argument`](Self::argument), for a value of which nothing is known.
    pub(in crate::rules) fn conform_argument(
        &mut self,
        value: TokenStream,
        ty: &Type,
    ) -> TokenStream {
        match types::aggregate(self.form, ty) {
            Some(aggregate) => as_kind(value, aggregate.kind, || literal_first_index(aggregate)),
            None => value,
        }
    }

    /// The value of a function, a constant or a derived attribute. Whoever gets it may not know its
    /// declared type, so it carries that along.
    pub(super) fn result(&mut self, value: &'p Expression, ty: &'p Type) -> TokenStream {
        let value = match ty {
            Type::Boolean | Type::Logical => self.condition(value, Sense::Helps).into_operand(),
            _ => self.converted(value, ty),
        };
        self.typed(value, ty)
    }

    pub(super) fn typed(&self, value: TokenStream, ty: &Type) -> TokenStream {
        match types::concrete_defined(self.form, ty).map(|id| self.names.defined(id)) {
            Some(defined) => quote!(#value.typed(&defined::#defined)),
            None => value,
        }
    }

    /// The value of a local that has no initializer: `?`, in every element if it is an array.
    pub(super) fn unset(&mut self, ty: &'p Type) -> TokenStream {
        if let Some(array) = types::aggregate(self.form, ty)
            && let (AggregateKind::Array, Some(bounds)) = (array.kind, &array.bounds)
            && self.can_evaluate(&bounds.lower)
            && self.can_evaluate(&bounds.upper)
        {
            let (first, last) = (self.operand(&bounds.lower), self.operand(&bounds.upper));
            return quote!(cx.unset_array(#first, #last));
        }
        quote!(Operand::INDETERMINATE)
    }

    fn convert(
        &mut self,
        value: &'p Expression,
        ty: &'p Type,
        first_index: fn(&mut Self, &'p Aggregate) -> TokenStream,
    ) -> TokenStream {
        let Some(aggregate) = types::aggregate(self.form, ty) else { return self.operand(value) };
        let tokens = match &value.kind {
            ExpressionKind::Indeterminate => return self.operand(value),
            ExpressionKind::Aggregate(elements) => self.initializer(elements, |body, element| {
                body.convert(element, &aggregate.element, first_index)
            }),
            _ => self.operand(value),
        };
        if types::certain_kind(self.form, value) == Some(aggregate.kind) {
            return tokens;
        }
        as_kind(tokens, aggregate.kind, || first_index(self, aggregate))
    }

    fn first_index(&mut self, array: &'p Aggregate) -> TokenStream {
        match &array.bounds {
            Some(bounds) if self.can_evaluate(&bounds.lower) => self.operand(&bounds.lower),
            _ => quote!(Operand::INDETERMINATE),
        }
    }
}

fn literal_first_index(array: &Aggregate) -> TokenStream {
    let first = array.bounds.as_ref().and_then(|bounds| bounds.lower.as_integer());
    first.map_or_else(|| quote!(Operand::INDETERMINATE), integer)
}

fn as_kind(
    value: TokenStream,
    kind: AggregateKind,
    first_index: impl FnOnce() -> TokenStream,
) -> TokenStream {
    match kind {
        AggregateKind::Array => {
            let first = first_index();
            quote!(cx.as_array(#value, #first))
        }
        AggregateKind::Bag => quote!(cx.as_bag(#value)),
        AggregateKind::List => quote!(cx.as_list(#value)),
        AggregateKind::Set => quote!(cx.as_set(#value)),
        AggregateKind::Any => value,
    }
}
