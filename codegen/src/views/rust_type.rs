//! The Rust type of each EXPRESS type.

use express_parser::model::{DefinedTypeId, LongForm, NamedType, Type, Underlying};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

use super::Views;

/// What the Rust types of the defined types can do. Types may be recursive, so each set is grown
/// to a fixed point.
#[derive(Default)]
pub(super) struct Traits {
    /// These hold a view or text, and so have the model's lifetime.
    borrowing: FxHashSet<DefinedTypeId>,
    /// These hold an allocation, and so are not `Copy`.
    owning: FxHashSet<DefinedTypeId>,
}

impl Traits {
    pub(super) fn new(form: &LongForm) -> Self {
        let mut traits = Self::default();
        loop {
            let mut grew = false;
            for (id, defined) in form.types.iter() {
                let holds = |test: fn(&Self, &Type) -> bool| match &defined.underlying {
                    Underlying::Type(ty) => test(&traits, ty),
                    Underlying::Enumeration(_) => false,
                    Underlying::Select(all) => all.iter().any(|&it| test(&traits, &as_type(it))),
                };
                let (borrows, owns) = (holds(Self::borrows), holds(Self::owns));
                grew |= borrows && traits.borrowing.insert(id);
                grew |= owns && traits.owning.insert(id);
            }
            if !grew {
                return traits;
            }
        }
    }

    pub(super) fn borrows(&self, ty: &Type) -> bool {
        match ty {
            Type::String(_) | Type::Entity(_) | Type::GenericEntity(_) => true,
            Type::Defined(id) => self.borrowing.contains(id),
            Type::Aggregate(aggregate) => self.borrows(&aggregate.element),
            _ => false,
        }
    }

    pub(super) fn owns(&self, ty: &Type) -> bool {
        match ty {
            Type::Binary(_) | Type::Aggregate(_) | Type::Generic(_) => true,
            Type::Defined(id) => self.owning.contains(id),
            _ => false,
        }
    }
}

pub(super) fn as_type(named: NamedType) -> Type {
    match named {
        NamedType::Entity(id) => Type::Entity(id),
        NamedType::Defined(id) => Type::Defined(id),
    }
}

impl Views<'_> {
    /// Any lifetime in it is `'m`.
    pub(super) fn rust_type(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::Integer => quote!(i64),
            Type::Real(_) | Type::Number => quote!(f64),
            Type::Boolean => quote!(bool),
            Type::Logical => quote!(::express_runtime::Logical),
            Type::String(_) => quote!(&'m str),
            Type::Binary(_) => quote!(::express_runtime::Binary),
            Type::Entity(id) => self.named(NamedType::Entity(*id), quote!('m)),
            Type::Defined(id) => self.named(NamedType::Defined(*id), quote!('m)),
            Type::Aggregate(aggregate) => {
                let element = self.optional_if(aggregate.optional, &aggregate.element);
                quote!(::std::vec::Vec<#element>)
            }
            Type::Generic(_) => quote!(::express_runtime::Value),
            Type::GenericEntity(_) => quote!(view::Instance<'m>),
        }
    }

    pub(super) fn optional_if(&self, optional: bool, ty: &Type) -> TokenStream {
        let ty = self.rust_type(ty);
        if optional { quote!(::core::option::Option<#ty>) } else { ty }
    }

    /// With `lifetime`, if it takes one.
    pub(super) fn named(&self, named: NamedType, lifetime: TokenStream) -> TokenStream {
        let name = self.names.rust_type(named).ident();
        if self.traits.borrows(&as_type(named)) { quote!(#name<#lifetime>) } else { quote!(#name) }
    }

    /// `<'m>` if the type needs it.
    pub(super) fn generics(&self, ty: &Type) -> Option<TokenStream> {
        self.traits.borrows(ty).then(|| quote!(<'m>))
    }
}
