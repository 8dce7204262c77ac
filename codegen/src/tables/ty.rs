//! The tables of defined types and enumeration items.

use express_parser::model::{DefinedTypeId, ItemId, NamedType, Underlying};
use express_plan::tables::{self, Aggregate, Bound, Type, Width};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::Tables;
use crate::names::Names;

impl Tables<'_> {
    pub(super) fn defined_type(self, id: DefinedTypeId) -> TokenStream {
        let (defined, name) = (&self.form[id], self.names.defined(id));
        let text = &defined.name.text;
        let underlying = match &defined.underlying {
            Underlying::Type(inner) => {
                let ty = ty(self.names, &Type::of(inner));
                quote!(Underlying::Type(#ty))
            }
            Underlying::Enumeration(items) => {
                let items = items.iter().map(|&item| self.names.item(item));
                quote!(Underlying::Enumeration(&[#(&item::#items),*]))
            }
            Underlying::Select(members) => {
                let members = members.iter().map(|&member| ty(self.names, &member.into()));
                quote!(Underlying::Select(&[#(#members),*]))
            }
        };
        let origin = self.origin(NamedType::Defined(id));
        quote! {
            pub static #name: DefinedType =
                DefinedType::new(Index::#name as u32, #text, #underlying) #origin;
        }
    }

    pub(super) fn origin(self, ty: NamedType) -> Option<TokenStream> {
        tables::origin(self.form, ty).map(|origin| quote!(.declared_as(#origin)))
    }

    pub(super) fn item(self, id: ItemId) -> TokenStream {
        let (text, name) = (&self.form[id].name.text, self.names.item(id));
        quote!(pub static #name: Item = Item::new(Index::#name as u32, #text);)
    }
}

pub(crate) fn ty(names: &Names, ty: &Type) -> TokenStream {
    let (variant, content) = match ty {
        Type::Integer => return quote!(Type::Integer),
        Type::Real => return quote!(Type::Real),
        Type::Number => return quote!(Type::Number),
        Type::Boolean => return quote!(Type::Boolean),
        Type::Logical => return quote!(Type::Logical),
        Type::Generic => return quote!(Type::Generic),
        Type::GenericEntity => return quote!(Type::GenericEntity),
        Type::String(limit) => (quote!(String), width(*limit)),
        Type::Binary(limit) => (quote!(Binary), width(*limit)),
        Type::Entity(id) => {
            let name = names.entity(*id);
            (quote!(Entity), quote!(&entity::#name))
        }
        Type::Defined(id) => {
            let name = names.defined(*id);
            (quote!(Defined), quote!(&defined::#name))
        }
        Type::Aggregate(it) => (quote!(Aggregate), aggregate(names, it)),
    };
    quote!(Type::#variant(#content))
}

fn aggregate(names: &Names, aggregate: &Aggregate) -> TokenStream {
    let (kind, element) =
        (format_ident!("{}", format!("{:?}", aggregate.kind)), ty(names, &aggregate.element));
    let bounds = aggregate.bounds.map(|(lower, upper)| {
        let (lower, upper) = (bound(lower), bound(upper));
        quote!(.bounds(#lower, #upper))
    });
    let optional = aggregate.optional.then(|| quote!(.optional()));
    let unique = aggregate.unique.then(|| quote!(.unique()));
    quote!(&Aggregate::new(AggregateKind::#kind, #element) #bounds #optional #unique)
}

fn bound(bound: Bound) -> TokenStream {
    match bound {
        Bound::Fixed(value) => {
            let value = Literal::i64_unsuffixed(value);
            quote!(Bound::Fixed(#value))
        }
        Bound::Open => quote!(Bound::Open),
        Bound::Computed => quote!(Bound::Computed),
    }
}

fn width(width: Width) -> TokenStream {
    let (variant, limit) = match width {
        Width::Any => return quote!(Width::Any),
        Width::Computed => return quote!(Width::Computed),
        Width::AtMost(limit) => (quote!(AtMost), Literal::u32_unsuffixed(limit)),
        Width::Fixed(limit) => (quote!(Fixed), Literal::u32_unsuffixed(limit)),
    };
    quote!(Width::#variant(#limit))
}
