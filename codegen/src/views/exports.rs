//! What each module re-exports, as its schema says `USE FROM`.
//!
//! In a library of modules each schema uses nearly all of those below it, so where one glob says
//! the same as a list of names, it stands for them.

use std::collections::{BTreeMap, BTreeSet};

use express_parser::model::{InterfaceKind, NamedType, SchemaId};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Views;
use crate::names::Word;

/// Types by the name that each goes by.
type Types<'a> = FxHashMap<&'a Word, NamedType>;

/// The `pub use` items of one module.
#[derive(Default)]
pub(super) struct Exports<'a> {
    globs: Vec<SchemaId>,
    named: Types<'a>,
}

impl<'a> Views<'a> {
    /// For each module that re-exports anything.
    pub(super) fn exports(&self) -> FxHashMap<SchemaId, Exports<'a>> {
        let mut own = FxHashMap::<_, Types>::default();
        for named in self.typed() {
            own.entry(self.schema_of(named))
                .or_default()
                .insert(self.names.rust_type(named), named);
        }
        let mut visible = own.clone();
        for (id, _) in self.form.schemas.iter() {
            for (_, used) in self.uses(id) {
                visible.entry(id).or_default().extend(used);
            }
        }
        let mut all = FxHashMap::<_, Exports>::default();
        for (&id, here) in &visible {
            let exports = all.entry(id).or_default();
            for (from, used) in self.uses(id) {
                let is_whole = |there: &Types| there.keys().all(|name| here.contains_key(name));
                if used.len() > 1 && from != id && visible.get(&from).is_some_and(is_whole) {
                    exports.globs.push(from);
                } else {
                    exports.named.extend(used);
                }
            }
            exports.named.retain(|name, _| own.get(&id).is_none_or(|own| !own.contains_key(name)));
        }
        // Globs that form a cycle can each count on the other for a name.
        let lacking = |id: SchemaId| {
            let (mut lacking, mut open) = (visible[&id].clone(), vec![id]);
            let mut seen = FxHashSet::default();
            while let Some(next) = open.pop() {
                if seen.insert(next) {
                    let given = own.get(&next).into_iter().flatten().chain(&all[&next].named);
                    given.for_each(|(name, _)| _ = lacking.remove(name));
                    open.extend(&all[&next].globs);
                }
            }
            (id, lacking)
        };
        for (id, lacking) in visible.keys().copied().map(lacking).collect::<Vec<_>>() {
            all.entry(id).or_default().named.extend(lacking);
        }
        all.retain(|_, it| !it.globs.is_empty() || !it.named.is_empty());
        all
    }

    /// What each `USE FROM` of a schema brings in, unless that is nothing.
    fn uses(&self, id: SchemaId) -> impl Iterator<Item = (SchemaId, Vec<(&'a Word, NamedType)>)> {
        let uses = self.form[id].interfaces.iter().filter(|it| it.kind == InterfaceKind::Use);
        let used = uses.map(|interface| {
            let imports = interface.imports.iter().filter(|it| self.selection.has(it.target));
            (
                interface.from,
                imports.map(|it| (self.names.imported(it), it.target)).collect::<Vec<_>>(),
            )
        });
        used.filter(|(_, used)| !used.is_empty())
    }

    pub(super) fn export_items(&self, exports: &Exports) -> TokenStream {
        let globs: BTreeSet<_> = exports.globs.iter().map(|&id| self.names.module(id)).collect();
        let mut by_module = BTreeMap::<_, BTreeMap<_, _>>::new();
        for (&name, &target) in &exports.named {
            let declared = self.names.rust_type(target);
            let alias = (name != declared).then(|| name.ident()).into_iter();
            let (module, declared) = (self.names.module(self.schema_of(target)), declared.ident());
            by_module.entry(module).or_default().insert(name, quote!(#declared #(as #alias)*));
        }
        let lists = by_module.into_iter().map(|(module, names)| {
            let names = names.into_values();
            quote!(pub use super::#module::{#(#names),*};)
        });
        quote!(#(pub use super::#globs::*;)* #(#lists)*)
    }
}
