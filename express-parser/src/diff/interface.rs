//! Changes to `USE FROM` and `REFERENCE FROM` clauses, where what they import is not at hand.

use std::collections::{BTreeMap, BTreeSet};

use super::{Action, Change, Detail, Kind, Touches};
use crate::syntax::ast::{InterfaceKind, Name, Schema};

/// Each import as a phrase, such as `USE of point AS place`, by foreign schema.
type Imports<'a> = BTreeMap<&'a Name, BTreeSet<String>>;

pub(super) fn changes(old: &Schema, new: &Schema) -> Vec<Change> {
    let (old, new) = (imports(old), imports(new));
    let schemas: BTreeSet<_> = old.keys().chain(new.keys()).collect();
    let change = |schema: &&Name| {
        let (before, after) = match (old.get(schema), new.get(schema)) {
            (Some(before), Some(after)) => (before, after),
            (Some(_), None) => {
                return Some(Change::whole(Action::Removed, Kind::Interface, schema));
            }
            (None, _) => return Some(Change::whole(Action::Added, Kind::Interface, schema)),
        };
        let lost = Touches::CODE | Touches::FILES;
        let removed = before.difference(after).map(|it| Detail::new(lost, format!("{it} removed")));
        let added =
            after.difference(before).map(|it| Detail::new(Touches::NOBODY, format!("{it} added")));
        Change::of_details(Kind::Interface, schema, removed.chain(added).collect())
    };
    schemas.into_iter().filter_map(change).collect()
}

fn imports(schema: &Schema) -> Imports<'_> {
    let mut imports = Imports::new();
    for interface in &schema.interfaces {
        let keyword = match interface.kind {
            InterfaceKind::Use => "USE",
            InterfaceKind::Reference => "REFERENCE",
        };
        let phrases = imports.entry(&interface.schema.name).or_default();
        let Some(items) = &interface.items else {
            phrases.insert(format!("{keyword} of the whole schema"));
            continue;
        };
        phrases.extend(items.iter().map(|item| {
            let alias =
                item.alias.as_ref().map(|alias| format!(" AS {}", alias.name.to_lowercase()));
            format!("{keyword} of {}{}", item.name.name.to_lowercase(), alias.unwrap_or_default())
        }));
    }
    imports
}
