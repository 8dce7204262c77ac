//! The tables of defined types and enumeration items.

use express_parser::model::{
    Aggregate, AggregateKind, DefinedTypeId, Expression, ExpressionKind, ItemId, NamedType, Type,
    Underlying, Width,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Tables;

impl Tables<'_> {
    pub(super) fn defined_type(self, id: DefinedTypeId) -> TokenStream {
        let (defined, name) = (&self.form[id], self.names.defined(id));
        let text = &defined.name.text;
        let underlying = match &defined.underlying {
            Underlying::Type(ty) => {
                let ty = self.ty(ty);
                quote!(Underlying::Type(#ty))
            }
            Underlying::Enumeration(items) => {
                let items = items.iter().map(|&item| self.names.item(item));
                quote!(Underlying::Enumeration(&[#(&item::#items),*]))
            }
            Underlying::Select(members) => {
                let members = members.iter().map(|&member| self.named(member));
                quote!(Underlying::Select(&[#(#members),*]))
            }
        };
        quote! {
            pub static #name: DefinedType = DefinedType::new(Index::#name as u32, #text, #underlying);
        }
    }

    pub(super) fn item(self, id: ItemId) -> TokenStream {
        let (text, name) = (&self.form[id].name.text, self.names.item(id));
        quote!(pub static #name: Item = Item::new(Index::#name as u32, #text);)
    }

    pub(super) fn ty(self, ty: &Type) -> TokenStream {
        match ty {
            Type::Integer => quote!(Type::Integer),
            Type::Real(_) => quote!(Type::Real),
            Type::Number => quote!(Type::Number),
            Type::Boolean => quote!(Type::Boolean),
            Type::Logical => quote!(Type::Logical),
            Type::String(limit) => {
                let width = width(limit.as_ref());
                quote!(Type::String(#width))
            }
            Type::Binary(limit) => {
                let width = width(limit.as_ref());
                quote!(Type::Binary(#width))
            }
            Type::Entity(id) => self.named(NamedType::Entity(*id)),
            Type::Defined(id) => self.named(NamedType::Defined(*id)),
            Type::Aggregate(aggregate) => self.aggregate(aggregate),
            Type::Generic(_) => quote!(Type::Generic),
            Type::GenericEntity(_) => quote!(Type::GenericEntity),
        }
    }

    fn named(self, named: NamedType) -> TokenStream {
        match named {
            NamedType::Entity(id) => {
                let name = self.names.entity(id);
                quote!(Type::Entity(&entity::#name))
            }
            NamedType::Defined(id) => {
                let name = self.names.defined(id);
                quote!(Type::Defined(&defined::#name))
            }
        }
    }

    fn aggregate(self, aggregate: &Aggregate) -> TokenStream {
        let kind = match aggregate.kind {
            AggregateKind::Array => quote!(Array),
            AggregateKind::Bag => quote!(Bag),
            AggregateKind::List | AggregateKind::Any => quote!(List),
            AggregateKind::Set => quote!(Set),
        };
        let element = self.ty(&aggregate.element);
        let bounds = aggregate.bounds.as_ref().map(|bounds| {
            let (lower, upper) = (bound(&bounds.lower), bound(&bounds.upper));
            quote!(.bounds(#lower, #upper))
        });
        let optional = aggregate.optional.then(|| quote!(.optional()));
        let unique = aggregate.unique.then(|| quote!(.unique()));
        quote!(Type::Aggregate(&Aggregate::new(AggregateKind::#kind, #element) #bounds #optional #unique))
    }
}

fn bound(bound: &Expression) -> TokenStream {
    match bound.as_integer().map(Literal::i64_unsuffixed) {
        Some(value) => quote!(Bound::Fixed(#value)),
        None if matches!(bound.kind, ExpressionKind::Indeterminate) => quote!(Bound::Open),
        None => quote!(Bound::Computed),
    }
}

fn width(width: Option<&Width>) -> TokenStream {
    let Some(width) = width else { return quote!(Width::Any) };
    let limit = width.limit.as_integer().map(|limit| limit.clamp(0, u32::MAX.into()));
    match limit.map(Literal::i64_unsuffixed) {
        Some(limit) if width.fixed => quote!(Width::Fixed(#limit)),
        Some(limit) => quote!(Width::AtMost(#limit)),
        None => quote!(Width::Computed),
    }
}
