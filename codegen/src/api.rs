//! The one model of a generated API: its public items, and how two versions of them differ.
//!
//! It is read from the generated items themselves, so `gen` and `diff` cannot disagree with what is
//! printed, or with each other.

use std::collections::{BTreeMap, BTreeSet};
use std::iter;

use express_parser::model::LongForm;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{FnArg, ImplItem, Item, Visibility};

use crate::module::Module;
use crate::names::Names;
use crate::render::{Root, Rules};
use crate::views::Views;

/// Rust paths, each list in order. What belongs to an added or removed type is not listed. A lost
/// supertype is `Bolt as Part`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    pub(crate) removed: Vec<String>,
    pub(crate) changed: Vec<String>,
    pub(crate) added: Vec<String>,
    /// Those of `added` that are variants.
    new_variants: Vec<String>,
}

/// The types and functions, by name.
#[derive(Default)]
pub(crate) struct Api(BTreeMap<String, Owner>);

#[derive(Default)]
struct Owner {
    own: Signature,
    /// The view that it dereferences to, and so has the methods of.
    parent: Option<String>,
    supertypes: BTreeSet<String>,
    members: BTreeMap<String, (Kind, Signature)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Variant,
    Method,
    /// A constant or a constructor.
    Associated,
}

#[derive(Default)]
struct Signature {
    /// Without the names of parameters.
    text: String,
    parameters: Vec<String>,
    /// The entry in the tables that it stands for.
    table: Option<String>,
}

impl Changes {
    /// What users may no longer compile against, in order.
    pub(crate) fn broken(&self) -> Vec<&str> {
        let all = self.removed.iter().chain(&self.changed).chain(&self.new_variants);
        Vec::from_iter(all.map(String::as_str).collect::<BTreeSet<_>>())
    }
}

impl Api {
    /// The API of the crate that `gen` writes by default.
    pub(crate) fn of(form: &LongForm, names: &Names) -> Self {
        fn record(module: &Module, api: &mut Api) {
            for section in &module.sections {
                let file: syn::File =
                    syn::parse2((section.items)()).expect("generated items are Rust");
                file.items.iter().for_each(|item| api.record(item));
            }
            module.children.iter().for_each(|child| record(child, api));
        }
        let mut api = Self::default();
        record(&Views::new(form, names, Rules::WithFeature).root(Root::Crate), &mut api);
        api
    }

    pub(crate) fn changes_to(&self, new: &Self) -> Changes {
        let mut changes = Changes::default();
        changes.added.extend(new.0.keys().filter(|it| !self.0.contains_key(*it)).cloned());
        let tables: BTreeSet<_> = new.0.values().filter_map(|it| it.own.table.as_ref()).collect();
        for (name, before) in &self.0 {
            let Some(after) = new.0.get(name) else {
                changes.removed.push(name.clone());
                continue;
            };
            if before.own.differs(&after.own, |table| tables.contains(table)) {
                changes.changed.push(name.clone());
            }
            let lost = before.supertypes.difference(&after.supertypes);
            let lost = lost.filter(|it| new.0.contains_key(*it));
            changes.removed.extend(lost.map(|supertype| format!("{name} as {supertype}")));
            self.compare_members(new, name, &mut changes);
        }
        for list in [&mut changes.removed, &mut changes.changed, &mut changes.added] {
            list.sort();
        }
        changes
    }

    fn compare_members(&self, new: &Self, owner: &str, changes: &mut Changes) {
        let (before, after) = (self.members(owner), new.members(owner));
        let is_bound = |table: &String| after.values().any(|it| it.2.table.as_ref() == Some(table));
        for (&name, &(home, _, signature)) in &before {
            let now = after.get(name);
            // What happens to a method in the view that has it is said once, there.
            let at_home = || new.members(home).get(name).map(|it| it.0);
            let is_inherited = || match now {
                Some(&(now_home, ..)) if now_home == home => true,
                _ => new.0.contains_key(home) && at_home() == now.map(|it| it.0),
            };
            match now {
                _ if home != owner && is_inherited() => {}
                None => changes.removed.push(format!("{owner}::{name}")),
                Some((_, _, now)) if signature.differs(now, is_bound) => {
                    changes.changed.push(format!("{owner}::{name}"));
                }
                Some(_) => {}
            }
        }
        for (name, &(home, kind, _)) in &after {
            if home == owner && !before.contains_key(name) {
                changes.added.push(format!("{owner}::{name}"));
                changes
                    .new_variants
                    .extend((kind == Kind::Variant).then(|| format!("{owner}::{name}")));
            }
        }
    }

    /// What code can name on a type, each with the type that declares it.
    fn members<'a>(&'a self, owner: &str) -> BTreeMap<&'a str, (&'a str, Kind, &'a Signature)> {
        let parent = |(_, it): &(&String, &'a Owner)| self.0.get_key_value(it.parent.as_ref()?);
        let mut all = BTreeMap::new();
        // Files that were edited by hand may have a circle of parents.
        for (home, it) in iter::successors(self.0.get_key_value(owner), parent).take(self.0.len()) {
            for (name, (kind, signature)) in &it.members {
                if home == owner || *kind == Kind::Method {
                    all.entry(name.as_str()).or_insert((home.as_str(), *kind, signature));
                }
            }
        }
        all
    }

    fn owner(&mut self, name: &syn::Ident) -> &mut Owner {
        self.0.entry(name.to_string()).or_default()
    }

    fn record(&mut self, item: &Item) {
        match item {
            Item::Struct(it) => {
                let owner = self.owner(&it.ident);
                let (public, private): (Vec<_>, Vec<_>) =
                    it.fields.iter().partition(|it| is_public(&it.vis));
                let fields: Vec<_> = public.iter().map(|field| text(&field.ty)).collect();
                owner.own.text = format!("struct {} {fields:?}", text(&it.generics));
                owner.parent =
                    private.first().and_then(|it| last_name(&it.ty)).map(ToString::to_string);
            }
            Item::Enum(it) => {
                let owner = self.owner(&it.ident);
                owner.own.text = format!("enum {}", text(&it.generics));
                for variant in &it.variants {
                    let signature =
                        Signature { text: text(&variant.fields), ..Signature::default() };
                    owner.members.insert(variant.ident.to_string(), (Kind::Variant, signature));
                }
            }
            Item::Type(it) if is_public(&it.vis) => self.owner(&it.ident).own.text = text(&it.ty),
            Item::Fn(it) if is_public(&it.vis) => {
                self.owner(&it.sig.ident).own = Signature::of(&it.sig, &it.block);
            }
            Item::Impl(it) if it.trait_.is_none() => {
                let Some(name) = last_name(&it.self_ty) else { return };
                self.owner(name).members.extend(it.items.iter().filter_map(member));
            }
            Item::Macro(it) => self.record_macro(&it.mac),
            _ => {}
        }
    }

    /// The macros of `view` take a type, then its entry in the tables. That of an entity ends with
    /// its supertypes.
    fn record_macro(&mut self, call: &syn::Macro) {
        // These follow from the type alone, and name no table.
        if call.path.segments.last().is_some_and(|it| it.ident.to_string().ends_with("_value")) {
            return;
        }
        let mut names = names(call.tokens.clone()).skip_while(|it| !self.0.contains_key(it));
        let (Some(name), table) = (names.next(), names.next()) else { return };
        let owner = self.0.entry(name).or_default();
        owner.own.table = owner.own.table.take().or(table);
        if call.path.segments.last().is_some_and(|it| it.ident == "entity") {
            let lists = call.tokens.clone().into_iter().filter_map(|token| match token {
                TokenTree::Group(it) if it.delimiter() == Delimiter::Bracket => Some(it.stream()),
                _ => None,
            });
            owner.supertypes.extend(lists.take(1).flat_map(self::names));
        }
    }
}

impl FromIterator<Item> for Api {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        let mut api = Self::default();
        items.into_iter().for_each(|item| api.record(&item));
        api
    }
}

impl Signature {
    fn of(function: &syn::Signature, body: &syn::Block) -> Self {
        let (mut parameters, mut types) = (Vec::new(), Vec::new());
        for input in &function.inputs {
            if let FnArg::Typed(it) = input {
                parameters.push(text(&it.pat));
                types.push(text(&it.ty));
            }
        }
        let text = format!("{} {types:?} {}", text(&function.generics), text(&function.output));
        Self { text, parameters, table: table_in(body.to_token_stream()) }
    }

    /// Code that still compiles is broken too if two arguments have changed places, or if the name
    /// has gone to something else while `is_bound` says that its old meaning has another.
    fn differs(&self, new: &Self, is_bound: impl Fn(&String) -> bool) -> bool {
        let mut pairs = self.parameters.iter().zip(&new.parameters);
        self.text != new.text
            || pairs.any(|(before, after)| before != after && new.parameters.contains(before))
            || self.table != new.table && self.table.as_ref().is_some_and(is_bound)
    }
}

fn member(item: &ImplItem) -> Option<(String, (Kind, Signature))> {
    match item {
        ImplItem::Fn(it) if is_public(&it.vis) => {
            let signature = Signature::of(&it.sig, &it.block);
            let member = match it.sig.receiver() {
                Some(_) => (Kind::Method, signature),
                None => (Kind::Associated, Signature { table: None, ..signature }),
            };
            Some((it.sig.ident.to_string(), member))
        }
        ImplItem::Const(it) if is_public(&it.vis) => {
            let table = table_in(it.expr.to_token_stream());
            let signature = Signature { text: text(&it.ty), parameters: Vec::new(), table };
            Some((it.ident.to_string(), (Kind::Associated, signature)))
        }
        _ => None,
    }
}

/// The first name in capitals, as those of the tables are.
fn table_in(tokens: TokenStream) -> Option<String> {
    tokens.into_iter().find_map(|token| match token {
        TokenTree::Group(group) => table_in(group.stream()),
        TokenTree::Ident(name) => {
            Some(name.to_string()).filter(|it| !it.contains(char::is_lowercase))
        }
        _ => None,
    })
}

/// The identifiers outside brackets.
fn names(tokens: TokenStream) -> impl Iterator<Item = String> {
    tokens.into_iter().filter_map(|token| match token {
        TokenTree::Ident(name) => Some(name.to_string()),
        _ => None,
    })
}

fn last_name(ty: &syn::Type) -> Option<&syn::Ident> {
    let syn::Type::Path(path) = ty else { return None };
    // `view::Instance` is not a view of the schema's that is called so.
    path.path.segments.first().filter(|_| path.path.segments.len() == 1).map(|it| &it.ident)
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// The same for any layout: without spaces, and without the commas that end a broken line.
fn text(tokens: &dyn ToTokens) -> String {
    tokens.to_token_stream().to_string().replace(' ', "").replace(",>", ">").replace(",)", ")")
}
