//! An enum of an entity's subtypes, to `match` on.

use std::cmp::Reverse;

use express_parser::model::{EntityId, NamedType};
use proc_macro2::TokenStream;
use quote::quote;

use super::Views;
use crate::docs;
use crate::selection::family;

impl Views<'_> {
    pub(super) fn subtype_enum(&self, id: EntityId) -> Option<TokenStream> {
        let name = self.subtype_enums.get(&id)?.ident();
        let word = |id| self.names.rust_type(NamedType::Entity(id));
        let mut subtypes = family(self.form, id);
        subtypes.retain(|it| *it != id && !self.abstract_entities.contains(it));
        subtypes.sort_by_key(|&it| word(it));
        let variants: Vec<_> = subtypes.iter().map(|&it| word(it).ident()).collect();
        // A subtype has a longer lineage than any of its supertypes.
        subtypes.sort_by_key(|it| Reverse(self.layouts[it].lineage.len()));
        let tests = subtypes.iter().map(|&it| word(it).ident());
        let (base, text) = (word(id).ident(), &self.form[id].name.text);
        let docs = docs::markdown(&format!(
            "The most specific entity of an instance of {}, to `match` on.\n\n\
             A complex instance goes by the entity with the most supertypes, and of equals by the\n\
             first in the alphabet. `downcast` reaches its other entities.",
            self.link(NamedType::Entity(id)),
        ));
        let rest =
            docs::markdown(&format!("A plain `{text}`, or a foreign instance in its place."));
        Some(quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            #[allow(missing_docs)]
            pub enum #name<'m> { #(#variants(#variants<'m>),)* #rest #base(#base<'m>) }

            impl<'m> #name<'m> {
                /// The variant for a view of the entity or of a subtype.
                pub fn of(instance: impl view::View<'m> + view::Fits<#base<'m>>) -> Self {
                    let instance = view::View::as_instance(&instance);
                    #(if let ::core::option::Option::Some(it) = instance.downcast() {
                        return Self::#tests(it);
                    })*
                    Self::#base(view::View::__wrap(instance))
                }
            }
        })
    }
}
