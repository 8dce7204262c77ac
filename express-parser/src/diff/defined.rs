//! Changes to defined types.

use super::normal::shown;
use super::{Detail, Member, Sides, Touches, names, only_in};
use crate::syntax::ast::{DefinedType, Enumeration, Ident, Select, Underlying};
use crate::syntax::print::Writer;

impl Sides<'_> {
    pub(super) fn defined_type(&self, old: &DefinedType, new: &DefinedType) -> Vec<Detail> {
        let redefined = |touches| {
            let (before, after) = (described(&old.underlying), described(&new.underlying));
            vec![Detail::new(touches, format!("was {before}, and is now {after}"))]
        };
        let mut details = match (&old.underlying, &new.underlying) {
            (Underlying::Enumeration(before), Underlying::Enumeration(after)) => {
                enumeration(before, after)
            }
            (Underlying::Select(before), Underlying::Select(after)) => self.select(before, after),
            (Underlying::Type(before), Underlying::Type(after)) => {
                match self.differ(Writer::ty, before, after) {
                    true => redefined(self.retyping(before, after)),
                    false => Vec::new(),
                }
            }
            _ => redefined(Touches::CODE | Touches::FILES),
        };
        details.extend(self.where_rules(&old.rules, &new.rules, Touches::CODE));
        details
    }

    fn select(&self, old: &Select, new: &Select) -> Vec<Detail> {
        let (before, after) = (names(&old.members), names(&new.members));
        let mut details = Vec::new();
        let detail = |member, touches, change| {
            Detail::new(Touches::CODE | touches, format!("member {member} {change}"))
                .of(Member::Choice(format!("{member}")))
        };
        for member in only_in(&before, &after) {
            let choices: Vec<_> = after.iter().flat_map(|it| self.new.choices(it)).collect();
            let touches = Touches::FILES.only_if(!self.admits(&choices, member));
            details.push(detail(member, touches, "removed"));
        }
        details.extend(only_in(&after, &before).map(|it| detail(it, Touches::NOBODY, "added")));
        details.extend(keyword("EXTENSIBLE", old.extensible, new.extensible));
        details.extend(keyword("GENERIC_ENTITY", old.generic_entity, new.generic_entity));
        details.extend(base(old.based_on.as_ref(), new.based_on.as_ref()));
        details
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

fn keyword(keyword: &str, was: bool, is: bool) -> Option<Detail> {
    let change = if is { "now" } else { "no longer" };
    (was != is).then(|| Detail::new(Touches::NOBODY, format!("is {change} {keyword}")))
}

fn base(old: Option<&Ident>, new: Option<&Ident>) -> Option<Detail> {
    let text = match (old, new) {
        (Some(before), Some(after)) if before.name == after.name => return None,
        (_, Some(after)) => format!("is now BASED_ON {after}"),
        (before, None) => format!("is no longer BASED_ON {}", before?),
    };
    Some(Detail::new(Touches::CODE | Touches::FILES.only_if(old.is_some()), text))
}

fn described(underlying: &Underlying) -> String {
    match underlying {
        Underlying::Type(ty) => shown(ty),
        Underlying::Enumeration(_) => "an ENUMERATION".to_owned(),
        Underlying::Select(_) => "a SELECT".to_owned(),
    }
}
