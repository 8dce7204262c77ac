//! The view of an entity.

use express_parser::model::{EntityId, NamedType};
use express_plan::RuleOwner;
use proc_macro2::TokenStream;
use quote::quote;

use super::Views;
use crate::docs;
use crate::names::Scope;

impl Views<'_> {
    pub(super) fn entity(&self, id: EntityId) -> TokenStream {
        let layout = &self.layouts[&id];
        let view = |id| self.names.rust_type(NamedType::Entity(id)).ident();
        let (name, table) = (view(id), self.names.entity(id));
        let docs = docs::markdown(&self.entity_docs(id));
        let parent = layout.parent.map(view);
        let inner = parent.as_ref().map_or_else(|| quote!(view::Instance), |it| quote!(#it));
        let parent = parent.into_iter();
        let supertypes = layout.lineage.iter().rev().skip(1).map(|&id| view(id));

        let fields = self.fields(id);
        let taken: Vec<_> = self.field_names(id).map(|(_, name)| name).collect();
        let scope = Scope::of_constants(&taken);
        let rules = self.rule_constants(RuleOwner::Entity(id), &self.form[id].where_rules, scope);
        let constructors = self.constructors(id);
        let accessors = layout.own.iter().map(|accessor| self.accessor(id, accessor));
        let members = quote!(#constructors #(#accessors)* #fields #rules);
        let members = (!members.is_empty()).then(|| quote!(impl<'m> #name<'m> { #members }));
        quote! {
            #docs
            pub struct #name<'m>(#inner<'m>);
            #members
            view::entity!(#name, #table, #(#parent,)* [#(#supertypes),*]);
        }
    }
}
