//! The view of an entity.

use express_parser::model::{EntityId, NamedType};
use express_plan::RuleOwner;
use proc_macro2::TokenStream;
use quote::quote;

use super::Views;
use crate::docs;
use crate::names::Scope;

/// The methods of `Ord` and `PartialOrd`, which a call would find before an accessor of that name.
const COMPARISONS: &[&str] = &["clamp", "cmp", "ge", "gt", "le", "lt", "max", "min", "partial_cmp"];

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
        let mut scope = Scope::of_constants(&taken);
        let rules =
            self.rule_constants(RuleOwner::Entity(id), &self.form[id].where_rules, &mut scope);
        let inherited = self.inherited_fields(id, &mut scope);
        let constructors = self.constructors(id);
        let accessors = layout.own.iter().map(|accessor| self.accessor(id, accessor));
        let members = quote!(#constructors #(#accessors)* #fields #inherited #rules);
        let members = (!members.is_empty()).then(|| quote!(impl<'m> #name<'m> { #members }));
        let is_ordered = layout.accessors.iter().all(|it| !COMPARISONS.contains(&it.name.as_str()));
        let (ordered, subtypes) = (is_ordered.then(|| quote!(, ordered)), self.subtype_enum(id));
        quote! {
            #docs
            pub struct #name<'m>(#inner<'m>);
            #members
            view::entity!(#name, #table, #(#parent,)* [#(#supertypes),*]);
            view::entity_value!(#name #ordered);
            #subtypes
        }
    }
}
