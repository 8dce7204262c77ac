//! Changes to defined types.

use super::normal::shown;
use super::{Detail, Member, Sides, Touches, names, only_in};
use crate::syntax::ast::{DefinedType, Enumeration, Ident, Name, Underlying};
use crate::syntax::print::Writer;

impl Sides<'_> {
    pub(super) fn defined_type(
        &self,
        name: &Name,
        old: &DefinedType,
        new: &DefinedType,
    ) -> Vec<Detail> {
        let redefined = |touches| {
            let (before, after) = (described(&old.underlying), described(&new.underlying));
            vec![Detail::new(touches, format!("was {before}, and is now {after}"))]
        };
        let mut details = match (&old.underlying, &new.underlying) {
            (Underlying::Enumeration(before), Underlying::Enumeration(after)) => {
                enumeration(before, after)
            }
            (Underlying::Select(before), Underlying::Select(after)) => {
                self.select(name, before, after)
            }
            (Underlying::Type(before), Underlying::Type(after)) => {
                match self.differ(Writer::ty, before, after) {
                    true => redefined(self.retyping(before, after, true)),
                    false => Vec::new(),
                }
            }
            _ if self.old.is_select(name) && self.new.is_select(name) => {
                return self.respelled_select(name, old, new);
            }
            _ => redefined(Touches::CODE | Touches::FILES),
        };
        details.extend(self.where_rules(&old.rules, &new.rules, Touches::CODE));
        details
    }

    /// Whom it touches that only the old edition has a type. What had that type says the rest.
    pub(super) fn removed_type(&self, name: &Name) -> Touches {
        let old = &self.old;
        let is_listed = |names: Vec<&Name>| {
            old.iter().filter_map(|it| old.defined(&it.name.name)).any(|it| match &it.underlying {
                Underlying::Select(select) => {
                    select.members.iter().any(|it| names.contains(&&it.name))
                }
                _ => false,
            })
        };
        // A file names a type only for a value in a select.
        let is_in_files = !old.is_select(name) && is_listed(old.renamings(name));
        Touches::CODE
            | Touches::FILES.only_if(is_in_files || old.has_imports())
            | Touches::VERDICTS.only_if(old.usage().names(name))
    }
}

/// An added item touches code, since a `match` that named them all no longer does.
fn enumeration(old: &Enumeration, new: &Enumeration) -> Vec<Detail> {
    let [before, after] = [old, new].map(|it| names(it.items.iter().map(|item| &item.name)));
    let detail = |item, touches, change| {
        Detail::new(Touches::CODE | touches, format!("item {item} {change}"))
            .of(Member::Item(format!("{item}")))
    };
    let removed = only_in(&before, &after).map(|item| detail(item, Touches::FILES, "removed"));
    let added = only_in(&after, &before).map(|item| detail(item, Touches::NOBODY, "added"));
    let mut details: Vec<_> = removed.chain(added).collect();

    let kept = before.iter().filter(|item| after.contains(item));
    if !kept.eq(after.iter().filter(|item| before.contains(item))) {
        details.push(Detail::new(Touches::VERDICTS, "its items compare in another order"));
    }
    details.extend(keyword("EXTENSIBLE", old.extensible, new.extensible));
    details.extend(base(old.based_on.as_ref(), new.based_on.as_ref()));
    details
}

pub(super) fn keyword(keyword: &str, was: bool, is: bool) -> Option<Detail> {
    let change = if is { "now" } else { "no longer" };
    (was != is).then(|| Detail::new(Touches::NOBODY, format!("is {change} {keyword}")))
}

pub(super) fn base(old: Option<&Ident>, new: Option<&Ident>) -> Option<Detail> {
    let text = match (old, new) {
        (Some(before), Some(after)) if before.name == after.name => return None,
        (_, Some(after)) => format!("is now BASED_ON {after}"),
        (before, None) => format!("is no longer BASED_ON {}", before?),
    };
    Some(Detail::new(Touches::CODE | Touches::FILES.only_if(old.is_some()), text))
}

pub(super) fn described(underlying: &Underlying) -> String {
    match underlying {
        Underlying::Type(ty) => shown(ty),
        Underlying::Enumeration(_) => "an ENUMERATION".to_owned(),
        Underlying::Select(_) => "a SELECT".to_owned(),
    }
}
