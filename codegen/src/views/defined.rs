//! The Rust types of `TYPE` declarations.

use express_parser::model::{DefinedTypeId, ItemId, NamedType, Type, Underlying};
use express_plan::RuleOwner;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::rust_type::as_type;
use super::{Views, selects};
use crate::docs;
use crate::names::{Scope, Word};

impl Views<'_> {
    pub(super) fn defined_type(&self, id: DefinedTypeId) -> TokenStream {
        let innermost = selects::innermost(self.form, id);
        match (&self.form[id].underlying, &self.form[innermost].underlying) {
            (Underlying::Enumeration(items), _) => self.enumeration(id, items),
            (Underlying::Select(_), _) => self.select(id),
            (Underlying::Type(ty), Underlying::Select(_) | Underlying::Type(Type::Entity(_))) => {
                self.alias(id, ty)
            }
            (_, Underlying::Enumeration(_)) => self.newtype(id, &Type::Defined(innermost)),
            (_, Underlying::Type(ty)) => self.newtype(id, ty),
        }
    }

    fn enumeration(&self, id: DefinedTypeId, items: &[ItemId]) -> TokenStream {
        let (name, table) = (self.type_name(id), self.names.defined(id));
        let docs = docs::markdown(&self.type_docs(id, false));
        let variants = Scope::variants(items.iter().map(|&item| &self.form[item].name.text));
        let rules = self.type_rules(id, &variants);
        let variants: Vec<_> = variants.iter().map(Word::ident).collect();
        let item_docs = items.iter().map(|&item| docs::markdown(&self.item_docs(item)));
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum #name { #(#item_docs #variants),* }
            #rules
            view::enumeration!(#name, #table, [#(#variants),*]);
        }
    }

    fn select(&self, id: DefinedTypeId) -> TokenStream {
        let (name, this) = (self.type_name(id), self.rust_type(&Type::Defined(id)));
        let docs = docs::markdown(&self.type_docs(id, false));
        let members = selects::members(self.form, id);
        let word = |&member: &NamedType| self.names.rust_type(member);
        let rules = self.type_rules(id, members.iter().map(word));
        let variants = members.iter().map(|member| {
            let (variant, ty) = (word(member).ident(), self.named(*member, quote!('m)));
            quote!(#variant(#ty))
        });
        let (borrowed, owned): (Vec<_>, Vec<_>) =
            members.iter().partition(|&&member| self.traits.borrows(&as_type(member)));
        let [borrowed, owned] =
            [borrowed, owned].map(|it| it.into_iter().map(|it| word(it).ident()));
        let (copy, abilities) = (self.copy(id), self.select_abilities(id, &members));
        quote! {
            #docs
            #[derive(Clone, #copy)]
            #[allow(missing_docs)]
            pub enum #this { #(#variants),* }
            #rules
            view::select!(#name, [#(#borrowed),*], [#(#owned),*]);
            view::select_value!(#this #(, #abilities)*);
        }
    }

    /// The arguments of `select_value!`.
    fn select_abilities(&self, id: DefinedTypeId, members: &[NamedType]) -> Vec<TokenStream> {
        let values = || members.iter().copied().filter(|it| matches!(it, NamedType::Defined(_)));
        let list = |ability: TokenStream, variants: Vec<TokenStream>| {
            (!variants.is_empty()).then(|| quote!(#ability [#(#variants),*]))
        };
        let reader = |method, holds: fn(&Type) -> bool| {
            let variants = values().filter(|&it| holds(self.form.resolved(&as_type(it))));
            list(
                method,
                variants.map(|it| self.names.rust_type(it).ident().into_token_stream()).collect(),
            )
        };
        let abilities = [
            self.traits.borrows(&Type::Defined(id)).then(|| quote!(is [])),
            list(quote!(from), values().map(|it| self.named(it, quote!('m))).collect()),
            reader(quote!(as_f64), |it| matches!(it, Type::Real(_) | Type::Number | Type::Integer)),
            reader(quote!(as_i64), |it| matches!(it, Type::Integer)),
            reader(quote!(as_str), |it| matches!(it, Type::String(_))),
            reader(quote!(as_bool), |it| matches!(it, Type::Boolean | Type::Logical)),
        ];
        abilities.into_iter().flatten().collect()
    }

    fn alias(&self, id: DefinedTypeId, ty: &Type) -> TokenStream {
        let docs = docs::markdown(&self.type_docs(id, true));
        let (this, ty) = (self.rust_type(&Type::Defined(id)), self.rust_type(ty));
        quote! {
            #docs
            pub type #this = #ty;
        }
    }

    /// `inner` is no newtype: the value is one step away, however many types lie between.
    fn newtype(&self, id: DefinedTypeId, inner: &Type) -> TokenStream {
        let (name, table) = (self.type_name(id), self.names.defined(id));
        let docs = docs::markdown(&self.type_docs(id, false));
        let (this, target) = (self.rust_type(&Type::Defined(id)), self.rust_type(inner));
        let (generics, copy) = (self.generics(inner), self.copy(id));
        let borrows = generics.as_ref().map(|_| quote!(&));
        let (kind, order) = match inner {
            Type::Aggregate(_) => (quote!(aggregate), quote!()),
            Type::Generic(_) | Type::GenericEntity(_) => (quote!(opaque), quote!()),
            Type::Real(_) | Type::Number => (quote!(scalar), quote!(PartialOrd)),
            _ => (quote!(scalar), quote!(Eq, PartialOrd, Ord, Hash)),
        };
        let any = |id| self.named(NamedType::Defined(id), quote!('_));
        let (narrow, wide) = (any(id), self.form.renamings(id).skip(1).map(any));
        let enumeration = matches!(inner, Type::Defined(_)).then_some(&target).into_iter();
        let rules = self.type_rules(id, []);
        let has_default = !matches!(inner, Type::Defined(_) | Type::GenericEntity(_));
        let default = has_default.then(|| quote!(Default,));
        let measure = matches!(inner, Type::Real(_) | Type::Number).then(|| quote!(, measure));
        quote! {
            #docs
            #[derive(Clone, #copy #default PartialEq, #order)]
            pub struct #this(pub #target);
            #rules
            impl #generics ::core::ops::Deref for #this {
                type Target = #target;
                fn deref(&self) -> &Self::Target {
                    &self.0
                }
            }
            #(impl view::Fits<#wide> for #narrow {})*
            #(impl view::Fits<#narrow> for #enumeration {})*
            view::newtype!(#kind, #borrows #name, #table);
            view::newtype_value!(#this, #target #measure);
        }
    }

    fn type_rules<'w>(
        &self,
        id: DefinedTypeId,
        variants: impl IntoIterator<Item = &'w Word>,
    ) -> Option<TokenStream> {
        let rules = Some(&self.form[id].where_rules).filter(|rules| !rules.is_empty())?;
        let rules =
            self.rule_constants(RuleOwner::Defined(id), rules, &mut Scope::of_constants(variants));
        let this = self.named(NamedType::Defined(id), quote!('_));
        (!rules.is_empty()).then(|| quote!(impl #this { #rules }))
    }

    fn type_name(&self, id: DefinedTypeId) -> Ident {
        self.names.rust_type(NamedType::Defined(id)).ident()
    }

    fn copy(&self, id: DefinedTypeId) -> Option<TokenStream> {
        (!self.traits.owns(&Type::Defined(id))).then(|| quote!(Copy,))
    }
}
