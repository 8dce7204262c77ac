//! Changes to entities.

use super::{Detail, Member, Sides, Touches, names, only_in};
use crate::syntax::ast::{Entity, Name};

impl Sides<'_> {
    pub(super) fn entity(&self, name: &Name, old: &Entity, new: &Entity) -> Vec<Detail> {
        let mut details = self.constraint_changes(name);
        details.extend(self.supertypes(name, old, new));
        details.extend(self.attributes(name, old, new));
        details.extend(self.unique_rules(&old.unique, &new.unique));
        details.extend(self.where_rules(&old.rules, &new.rules, Touches::CODE));
        details
    }

    fn supertypes(&self, name: &Name, old: &Entity, new: &Entity) -> Vec<Detail> {
        let (before, after) = (names(&old.supertypes), names(&new.supertypes));
        if before == after {
            return Vec::new();
        }
        let lineage = self.new.lineage(name);
        let removed = only_in(&before, &after).map(|supertype| {
            // Instances can no longer stand where a lost supertype is wanted, if that remains.
            let lost: Vec<_> = only_in(&self.old.lineage(supertype), &lineage).cloned().collect();
            let is_wanted = |name| self.old.get(name).is_none() || self.new.get(name).is_some();
            let touches = Touches::VERDICTS
                | Touches::CODE.only_if(!lost.is_empty())
                | Touches::FILES.only_if(lost.iter().any(is_wanted));
            Detail::new(touches, format!("supertype {supertype} removed"))
                .of(Member::Supertype(supertype.to_string()))
        });
        let added = only_in(&after, &before).map(|supertype| {
            Detail::new(Touches::VERDICTS, format!("supertype {supertype} added"))
                .of(Member::Supertype(supertype.to_string()))
        });
        removed.chain(added).collect()
    }
}
