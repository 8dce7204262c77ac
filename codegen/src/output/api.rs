//! The public items of generated code, and how two versions of them differ.

use std::collections::BTreeMap;
use std::path::Path;

use quote::ToTokens;
use syn::{ImplItem, Item, Visibility};

/// Rust paths, each list in order. What belongs to an added or removed type is not listed.
#[derive(Clone, Debug, Default)]
pub(super) struct Changes {
    pub(super) removed: Vec<String>,
    pub(super) changed: Vec<String>,
    pub(super) added: Vec<String>,
}

/// The signature of each public item, by path.
type Api = BTreeMap<String, String>;

pub(super) fn changes<'a>(
    old: impl Iterator<Item = (&'a Path, &'a str)>,
    new: impl Iterator<Item = (&'a Path, &'a str)>,
) -> Changes {
    let (old, new) = (api(old), api(new));
    let differs = |(path, signature): &(&String, &String)| {
        old.get(*path).is_some_and(|before| before != *signature)
    };
    Changes {
        removed: only_in(&old, &new),
        changed: new.iter().filter(differs).map(|(path, _)| path.clone()).collect(),
        added: only_in(&new, &old),
    }
}

fn only_in(one: &Api, other: &Api) -> Vec<String> {
    let owner_stays =
        |path: &str| path.split_once("::").is_none_or(|(it, _)| other.contains_key(it));
    one.keys().filter(|path| !other.contains_key(*path) && owner_stays(path)).cloned().collect()
}

fn api<'a>(files: impl Iterator<Item = (&'a Path, &'a str)>) -> Api {
    let mut api = Api::new();
    // A file that does not parse was edited by hand, and offered no API.
    let parsed =
        files.filter(|(path, _)| holds_views(path)).flat_map(|(_, text)| syn::parse_file(text));
    for item in parsed.flat_map(|file| file.items) {
        record(&item, &mut api);
    }
    api
}

/// Tables and compiled rules are in folders below, and change along with the views.
fn holds_views(path: &Path) -> bool {
    let path = path.strip_prefix("src").unwrap_or(path);
    path.components().count() == 1 && path.extension().is_some_and(|it| it == "rs")
}

fn record(item: &Item, api: &mut Api) {
    let mut add = |path: String, signature: &dyn ToTokens| {
        api.insert(path, signature.to_token_stream().to_string());
    };
    match item {
        Item::Struct(it) => add(it.ident.to_string(), &it.fields),
        Item::Fn(it) if matches!(it.vis, Visibility::Public(_)) => {
            add(it.sig.ident.to_string(), &it.sig);
        }
        Item::Enum(it) => {
            add(it.ident.to_string(), &it.generics);
            for variant in &it.variants {
                add(format!("{}::{}", it.ident, variant.ident), &variant.fields);
            }
        }
        Item::Impl(it) => {
            let syn::Type::Path(owner) = &*it.self_ty else { return };
            let Some(owner) = owner.path.segments.last() else { return };
            for member in &it.items {
                match member {
                    ImplItem::Fn(it) => add(format!("{}::{}", owner.ident, it.sig.ident), &it.sig),
                    ImplItem::Const(it) => add(format!("{}::{}", owner.ident, it.ident), &it.ty),
                    _ => {}
                }
            }
        }
        _ => {}
    }
}
