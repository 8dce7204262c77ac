//! `new` and `part`, which take an entity's required attributes.

use express_parser::model::{AttributeKind, EntityId, NamedType};
use proc_macro2::TokenStream;
use quote::quote;

use super::Views;
use super::layout::Accessor;
use crate::docs;
use crate::names::Scope;

impl Views<'_> {
    pub(super) fn constructors(&self, id: EntityId) -> Option<TokenStream> {
        if self.selection.is_read_only || self.abstract_entities.contains(&id) {
            return None;
        }
        let mut explicit: Vec<&Accessor> = Vec::new();
        for accessor in &self.layouts[&id].accessors {
            let kind = &self.form[accessor.declaration].kind;
            if matches!(kind, AttributeKind::Explicit { .. })
                && explicit.iter().all(|it| it.original != accessor.original)
            {
                explicit.push(accessor);
            }
        }
        if !explicit.iter().all(|it| self.selection.covers(&self.form[it.declaration].ty)) {
            return None;
        }
        let table = self.names.entity(id);
        let (parameters, values) = self.arguments(&explicit);
        let docs =
            docs::markdown(&self.constructor_docs("An instance to add to a model.", &explicit));
        let new = quote! {
            #docs
            #[inline]
            pub fn new(#(#parameters),*) -> view::New<Self> {
                view::New::of(&schema::entity::#table, &[#(#values),*])
            }
        };
        let supertypes = &self.form[id].supertypes;
        if supertypes.is_empty() {
            return Some(new);
        }
        explicit.retain(|it| self.form[it.original].entity == id);
        let (parameters, values) = self.arguments(&explicit);
        let docs =
            docs::markdown(&self.constructor_docs("A part of a complex instance.", &explicit));
        let base = self.names.type_parameter();
        let supertypes = supertypes.iter().map(|&id| self.named(NamedType::Entity(id), quote!('m)));
        Some(quote! {
            #new
            #docs
            #[inline]
            pub fn part<#base: #(view::Fits<#supertypes>)+*>(#(#parameters),*) -> view::Part<Self, #base> {
                view::Part::of(&schema::entity::#table, &[#(#values),*])
            }
        })
    }

    /// For each required attribute: a parameter, and the pair that hands it on.
    fn arguments(&self, explicit: &[&Accessor]) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let mut scope = Scope::new(&[]);
        let argument = |accessor: &&Accessor| {
            let attribute = &self.form[accessor.declaration];
            let AttributeKind::Explicit { optional: false } = attribute.kind else { return None };
            let name = scope.fresh(accessor.name.as_str());
            let (ty, table) =
                (self.rust_type(&attribute.ty), self.names.attribute(accessor.declaration));
            Some((
                quote!(#name: impl view::Fits<#ty>),
                quote!((&schema::attribute::#table, &#name)),
            ))
        };
        explicit.iter().filter_map(argument).unzip()
    }
}
