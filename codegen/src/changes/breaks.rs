//! Lays each broken Rust item at the door of the change that broke it.

use express_parser::diff::{Action, Change, Comparison, Detail, Kind, Member};
use express_parser::model::{LongForm, NamedType, Type, Underlying};
use rustc_hash::{FxHashMap, FxHashSet};

use super::RustItems;
use crate::api::Changes;
use crate::names::Names;

type Key = (Kind, String);

/// One long form, and the names that it generates.
pub(super) type Side<'a> = (&'a LongForm, &'a Names);

/// A declaration of the old edition that has a Rust item.
struct Owner {
    kind: Kind,
    name: String,
    /// Itself, then its supertypes or the selects in it: the declarations that make up its members.
    sources: Vec<Key>,
    /// Its Rust name in the new edition, if that is another.
    new_name: Option<String>,
}

pub(super) struct Breaks {
    /// By Rust name.
    owners: FxHashMap<String, Owner>,
}

impl Breaks {
    pub(super) fn new(old: Side, new: Side) -> Self {
        let now: FxHashMap<_, _> =
            owners(new).map(|(rust, it)| (key(it.kind, &it.name), (rust, it))).collect();
        let owners = owners(old).map(|(rust, mut owner)| {
            if let Some((new_name, after)) = now.get(&owner.sources[0]) {
                owner.sources.extend(after.sources.iter().cloned());
                owner.new_name = Some(new_name.clone()).filter(|it| *it != rust);
            }
            (rust, owner)
        });
        Self { owners: owners.collect() }
    }

    /// Replaces the estimates of `code` by the items that `api` says are broken.
    pub(super) fn apply(&self, api: &Changes, comparison: &mut Comparison) {
        // `ModelorDraughting` and `ModelOrDraughting` are one name to EXPRESS, and two to Rust.
        let respelled: FxHashMap<_, _> =
            api.added.iter().map(|it| (it.replace('_', ""), it)).collect();
        let items = RustItems::new(comparison);
        let changes = &mut comparison.changes;
        let mut places: FxHashMap<Key, usize> =
            changes.iter().enumerate().map(|(at, it)| (key(it.kind, &it.name), at)).collect();
        for path in api.broken() {
            let item = Item::new(path);
            let undeclared = Owner::alone(Kind::Type, item.owner);
            let owner = self.owners.get(item.owner).unwrap_or(&undeclared);
            let own = *places.entry(owner.sources[0].clone()).or_insert_with(|| {
                changes.push(Change::empty(owner.kind, &owner.name));
                changes.len() - 1
            });
            if changes[own].action == Action::Removed {
                changes[own].broken_items.push(path.to_owned());
                continue;
            }
            let candidates =
                owner.sources.iter().filter_map(|it| places.get(it)).flat_map(|&change| {
                    let details = changes[change].details.iter().enumerate();
                    details.map(move |(at, detail)| (change, at, detail))
                });
            let fits = candidates.filter(|_| owner.new_name.is_none()).filter_map(
                |(change, at, detail)| {
                    Some((item.fit(&items, &changes[change], detail, change == own)?, change, at))
                },
            );
            let (change, at) = match fits.min_by_key(|&(fit, ..)| fit) {
                Some((_, change, at)) => (change, at),
                None => {
                    let now = respelled.get(&path.replace('_', "")).filter(|it| **it != path);
                    (own, owner.detail_of_its_own(&mut changes[own], now.copied()))
                }
            };
            changes[change].details[at].broken_items.push(path.to_owned());
        }

        changes.retain(|it| it.action != Action::Changed || !it.details.is_empty());
        for change in changes {
            for detail in &mut change.details {
                detail.touches.code = !detail.broken_items.is_empty();
                change.broken_items.extend(detail.broken_items.iter().cloned());
            }
            change.touches.code = !change.broken_items.is_empty();
        }
        comparison.sort();
    }
}

impl Owner {
    fn alone(kind: Kind, name: &str) -> Self {
        Self { kind, name: name.to_owned(), sources: vec![key(kind, name)], new_name: None }
    }
    /// The position of the detail for what no change to the schema's meaning accounts for.
    fn detail_of_its_own(&self, change: &mut Change, respelled: Option<&String>) -> usize {
        let text = match (&self.new_name, respelled) {
            (Some(name), _) => format!("is now called {name} in Rust"),
            (_, Some(path)) => format!("a member is now spelled {path} in Rust"),
            _ => "has other names or types in Rust".to_owned(),
        };
        change.details.iter().position(|it| it.text == text).unwrap_or_else(|| {
            change.details.push(Detail::empty(&text));
            change.details.len() - 1
        })
    }
}

struct Item<'a> {
    owner: &'a str,
    part: Part<'a>,
}

enum Part<'a> {
    Whole,
    Supertype,
    Constructor,
    Member(&'a str),
}

/// How sure it is that a detail broke an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Named,
    Likely,
    Possible,
}

impl<'a> Item<'a> {
    fn new(path: &'a str) -> Self {
        let (owner, part) = match (path.split_once("::"), path.split_once(" as ")) {
            (Some((owner, "new" | "part")), _) => (owner, Part::Constructor),
            (Some((owner, member)), _) => (owner, Part::Member(member)),
            (_, Some((owner, _))) => (owner, Part::Supertype),
            _ => (path, Part::Whole),
        };
        Self { owner, part }
    }

    fn fit(
        &self,
        items: &RustItems,
        change: &Change,
        detail: &Detail,
        is_own: bool,
    ) -> Option<Fit> {
        let is_suspect = detail.touches.code;
        Some(match (&self.part, detail.member.as_ref()) {
            (Part::Whole, None) if is_suspect && is_own => Fit::Likely,
            (Part::Member(_), None) if is_suspect => Fit::Possible,
            (_, None) => return None,
            (Part::Supertype, Some(Member::Supertype(_))) if is_suspect => Fit::Named,
            (Part::Constructor, Some(Member::Constructor)) if is_suspect => Fit::Named,
            (Part::Constructor, Some(Member::Attribute(_))) if is_suspect => Fit::Likely,
            (Part::Constructor, Some(Member::Supertype(_))) => Fit::Possible,
            (Part::Member(name), Some(member)) if items.is_called(change, member, name) => {
                if is_suspect {
                    Fit::Named
                } else {
                    Fit::Likely
                }
            }
            (Part::Member(_), Some(Member::Supertype(_))) if is_suspect => Fit::Possible,
            (Part::Member(_) | Part::Whole, Some(Member::Choice(_))) => Fit::Possible,
            _ => return None,
        })
    }
}

fn key(kind: Kind, name: &str) -> Key {
    (kind, name.to_ascii_lowercase())
}

fn owners<'a>((form, names): Side<'a>) -> impl Iterator<Item = (String, Owner)> + 'a {
    let key_of = move |named| match named {
        NamedType::Entity(id) => key(Kind::Entity, &form[id].name.text),
        NamedType::Defined(id) => key(Kind::Type, &form[id].name.text),
    };
    let entities = form.entities.iter().map(|(id, _)| NamedType::Entity(id));
    let types =
        entities.chain(form.types.iter().map(|(id, _)| NamedType::Defined(id))).map(move |named| {
            let sources: Vec<_> = sources(form, named).into_iter().map(key_of).collect();
            let name = form.name_of(named).text.clone();
            let owner = Owner { kind: sources[0].0, name, sources, new_name: None };
            (names.rust_type(named).as_str().to_owned(), owner)
        });
    let outermost = form.algorithms.iter().filter(|(_, it)| it.parent.is_none());
    types.chain(outermost.map(move |(id, it)| {
        (names.algorithm(id).to_string(), Owner::alone(Kind::Function, &it.name.text))
    }))
}

fn sources(form: &LongForm, named: NamedType) -> Vec<NamedType> {
    let mut open = match named {
        NamedType::Entity(id) => {
            return form.lineage(id).into_iter().rev().map(NamedType::Entity).collect();
        }
        NamedType::Defined(id) => vec![id],
    };
    let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(id) = open.pop() {
        if !seen.insert(id) {
            continue;
        }
        all.push(NamedType::Defined(id));
        match &form[id].underlying {
            Underlying::Type(Type::Defined(inner)) => open.push(*inner),
            Underlying::Select(members) => open.extend(members.iter().filter_map(|it| match it {
                NamedType::Defined(id) => Some(*id),
                NamedType::Entity(_) => None,
            })),
            _ => {}
        }
    }
    all
}
