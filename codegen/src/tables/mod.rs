//! The module `schema`: what a long form declares, as static tables.

mod entity;
mod ty;

use express_parser::model::{EntityId, LongForm};
use express_plan::tables;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::module::Module;
use crate::names::Names;
use crate::render::Rules;
pub(crate) use ty::ty;

/// What the tables are made from.
#[derive(Clone, Copy)]
struct Tables<'a> {
    form: &'a LongForm,
    names: &'a Names,
}

/// `short_names` pairs each short name with its entity.
pub(crate) fn generate<'a>(
    form: &'a LongForm,
    names: &'a Names,
    short_names: Vec<(String, EntityId)>,
    rules: Rules,
) -> Module<'a> {
    let tables = Tables { form, names };
    let order = tables::Order::of(form);
    let entities = Table { ids: order.entities, name: move |id| names.entity(id) };
    let attributes = Table { ids: order.attributes, name: move |id| names.attribute(id) };
    let types = Table { ids: order.types, name: move |id| names.defined(id) };
    let items = Table { ids: order.items, name: move |id| names.item(id) };
    let facts = tables::entities(form);
    let entity = move |id| tables.entity(id, &facts[&id]);

    Module::new("schema", "The declarations of the schema as tables, for tools that work by name.")
        .section(|| {
            quote!(
                #[allow(unused_imports)]
                use ::express_runtime::schema::{Aggregate, AggregateKind, Bound, Type, Width};
            )
        })
        .section(move || tables.schema(&short_names, rules))
        .child(attributes.module("attribute", "Attribute", move |id| tables.attribute(id)))
        .child(types.module("defined", "DefinedType", move |id| tables.defined_type(id)))
        .child(entities.module("entity", "Entity", entity))
        .child(items.module("item", "Item", move |id| tables.item(id)))
}

/// The declarations of one kind, in the order of their indices.
struct Table<Id, Name> {
    ids: Vec<Id>,
    name: Name,
}

impl<'a, Id, Name> Table<Id, Name>
where
    Id: Copy + Send + Sync + 'a,
    Name: Fn(Id) -> Ident + Send + Sync + 'a,
{
    fn module(
        self,
        module: &'static str,
        kind: &'static str,
        declaration: impl Fn(Id) -> TokenStream + Send + Sync + 'a,
    ) -> Module<'a> {
        let Self { ids, name } = self;
        let listed = ids.clone();
        Module::new(module, format!("Each `{kind}` of the schema."))
            .section(|| {
                quote! {
                    #![allow(missing_docs, unused_imports)]
                    use ::express_runtime::schema::*;
                    use super::{attribute, defined, entity, item};
                }
            })
            .sections(ids, &name, declaration)
            .section(move || {
                let kind = quote::format_ident!("{kind}");
                let names: Vec<_> = listed.iter().map(|&id| name(id)).collect();
                quote! {
                    pub(super) static DECLARED: &[&#kind] = &[#(&#names),*];

                    #[allow(dead_code, non_camel_case_types)]
                    #[allow(clippy::enum_variant_names, clippy::upper_case_acronyms)]
                    enum Index { #(#names),* }
                }
            })
    }
}

impl Tables<'_> {
    fn schema(self, short_names: &[(String, EntityId)], rules: Rules) -> TokenStream {
        let Self { form, names } = self;
        let name = &form[form.root].name.text;
        let interfacing = call_with_list(
            quote!(interfacing),
            tables::interfaced(form).into_iter().map(|it| quote!(#it)),
        );
        let pair = |name: &str, of: tables::Type| {
            let ty = ty(names, &of);
            quote!((#name, #ty))
        };
        let aliases = form.other_names().into_iter().map(|(name, of)| pair(&name, of.into()));
        let aliases = call_with_list(quote!(with_aliases), aliases);
        let constants = tables::constants(form).into_iter().map(|(name, of)| pair(name, of));
        let short_names = short_names.iter().map(|(short, id)| {
            let entity = names.entity(*id);
            quote!((#short, &entity::#entity))
        });
        let short_names = call_with_list(quote!(with_short_names), short_names);
        let declarations = quote! {
            ::express_runtime::schema::Schema::new(#name)
                #interfacing
                .with_entities(entity::DECLARED)
                .with_attributes(attribute::DECLARED)
                .with_types(defined::DECLARED)
                .with_items(item::DECLARED)
                .with_constants(&[#(#constants),*])
                #aliases
                #short_names
        };
        let value = match rules {
            Rules::Never => declarations,
            Rules::Always => quote!(#declarations.with_rules(&super::rules::RULES)),
            Rules::WithFeature => quote!({
                let schema = #declarations;
                #[cfg(feature = "rules")]
                let schema = schema.with_rules(&super::rules::RULES);
                schema
            }),
        };
        let waiver =
            (rules == Rules::WithFeature).then(|| quote!(#[allow(clippy::let_and_return)]));
        quote! {
            /// The whole schema.
            #waiver
            pub static SCHEMA: ::express_runtime::schema::Schema = #value;

            /// Stands for the schema in types, so that a model takes no views of another.
            #[derive(Debug)]
            pub enum Root {}

            impl ::express_runtime::schema::Bindings for Root {
                fn schema() -> &'static ::express_runtime::schema::Schema {
                    &SCHEMA
                }
            }
        }
    }
}

/// `.method(&[...])`, or nothing for an empty list.
fn call_with_list(method: TokenStream, list: impl Iterator<Item = TokenStream>) -> TokenStream {
    let list: Vec<_> = list.collect();
    if list.is_empty() { quote!() } else { quote!(.#method(&[#(#list),*])) }
}
