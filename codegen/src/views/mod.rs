//! The typed API: a module for each declaring schema, and the root that gathers them.

mod accessor;
mod constructor;
mod defined;
mod entity;
mod exports;
mod function;
mod layout;
mod overview;
mod reference;
mod root;
mod rust_type;
mod selects;
mod subtypes;

use express_parser::model::{
    AlgorithmId, AlgorithmKind, AttributeId, EntityId, LongForm, NamedType, SchemaId,
};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::module::Module;
use crate::names::{Names, Word};
use crate::render::Rules;
use crate::selection::Selection;
use exports::Exports;
pub(crate) use function::hidden;
use layout::Layout;
use overview::Mention;
use rust_type::Traits;

/// What the typed API is made from.
pub(crate) struct Views<'a> {
    form: &'a LongForm,
    names: &'a Names,
    rules: Rules,
    layouts: FxHashMap<EntityId, Layout>,
    traits: Traits,
    /// The entities that say so themselves, and those that a subtype constraint makes so.
    abstract_entities: FxHashSet<EntityId>,
    mentions: FxHashMap<NamedType, Vec<Mention>>,
    selection: Selection,
    subtype_enums: FxHashMap<EntityId, Word>,
}

/// What one schema puts into its module, each list in the order of Rust names.
#[derive(Default)]
struct Contents<'a> {
    types: Vec<NamedType>,
    functions: Vec<AlgorithmId>,
    exports: Exports<'a>,
}

impl<'a> Views<'a> {
    pub(crate) fn new(form: &'a LongForm, names: &'a Names, rules: Rules) -> Self {
        let declared = form.entities.iter().filter(|(_, it)| it.is_abstract).map(|(id, _)| id);
        let constrained = form.constraints.values().filter(|it| it.is_abstract).map(|it| it.entity);
        Self {
            form,
            names,
            rules,
            layouts: layout::all(form),
            traits: Traits::new(form),
            abstract_entities: declared.chain(constrained).collect(),
            mentions: overview::mentions(form),
            selection: Selection::default(),
            subtype_enums: FxHashMap::default(),
        }
    }

    /// The same, as the options want it.
    pub(crate) fn with(self, selection: Selection) -> Self {
        let subtype_enums = self.names.subtype_enums(self.form, &selection.matched);
        Self { selection, subtype_enums, ..self }
    }

    /// The entities and defined types that have a Rust type.
    fn typed(&self) -> impl Iterator<Item = NamedType> {
        let entities = self.form.entities.iter().map(|(id, _)| NamedType::Entity(id));
        let types = self.form.types.iter().map(|(id, _)| NamedType::Defined(id));
        entities.chain(types).filter(|&it| self.selection.has(it))
    }

    /// A module for each schema that has something to put in it, in the order of their names.
    fn modules(&'a self) -> Vec<Module<'a>> {
        let mut modules: Vec<_> =
            self.contents().into_iter().map(|(id, it)| self.module(id, it)).collect();
        modules.sort_by(|a, b| a.name.cmp(&b.name));
        modules
    }

    fn contents(&self) -> FxHashMap<SchemaId, Contents<'a>> {
        let Self { form, names, .. } = *self;
        let mut all = FxHashMap::<_, Contents>::default();
        for named in self.typed() {
            all.entry(self.schema_of(named)).or_default().types.push(named);
        }
        for (id, it) in form.algorithms.iter().filter(|_| self.rules != Rules::Never) {
            let (None, AlgorithmKind::Function(result)) = (it.parent, &it.kind) else { continue };
            let mut types = it.parameters.iter().map(|&id| &form[id].ty).chain([result]);
            if types.all(|ty| self.selection.covers(ty)) {
                all.entry(it.schema).or_default().functions.push(id);
            }
        }
        for (id, exports) in self.exports() {
            all.entry(id).or_default().exports = exports;
        }
        for contents in all.values_mut() {
            contents.types.sort_by_key(|&named| names.rust_type(named));
            contents.functions.sort_by_cached_key(|&id| names.algorithm(id).to_string());
        }
        all
    }

    fn module(&'a self, id: SchemaId, contents: Contents<'a>) -> Module<'a> {
        let Contents { types, functions, exports } = contents;
        Module::new(self.names.module(id), self.schema_docs(id))
            .section(preamble)
            .section(move || self.export_items(&exports))
            .sections(
                types,
                |named| self.names.rust_type(named).as_str(),
                |named| match named {
                    NamedType::Entity(id) => self.entity(id),
                    NamedType::Defined(id) => self.defined_type(id),
                },
            )
            .sections(functions, |id| self.names.algorithm(id), |id| self.function(id))
    }

    fn schema_of(&self, named: NamedType) -> SchemaId {
        match named {
            NamedType::Entity(id) => self.form[id].schema,
            NamedType::Defined(id) => self.form[id].schema,
        }
    }
}

/// The name of each accessor, with the entity whose view has it and the attribute that it is
/// called after.
pub(crate) fn accessor_names(
    form: &LongForm,
) -> impl Iterator<Item = (EntityId, AttributeId, Word)> {
    layout::all(form).into_iter().flat_map(|(entity, layout)| {
        layout.accessors.into_iter().map(move |it| (entity, it.named_by, it.name))
    })
}

fn preamble() -> TokenStream {
    quote! {
        #![allow(
            clippy::enum_variant_names,
            clippy::len_without_is_empty,
            clippy::needless_lifetimes,
            clippy::self_named_constructors,
            clippy::should_implement_trait,
            clippy::too_many_arguments,
            clippy::type_complexity,
            clippy::upper_case_acronyms,
            clippy::wrong_self_convention,
            reason = "the schema chooses names and types"
        )]
        #![allow(unused_imports)]
        use ::express_runtime::view;
        use super::*;
    }
}
