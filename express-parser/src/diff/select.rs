//! Changes to selects.
//!
//! The edition of 1994 has no `BASED_ON`. Its long forms write an extension as another name for the
//! base, with a rule `NOT ('S.T' IN TYPEOF(SELF))` for each member that it lacks (annex G).

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::declarations::Declarations;
use super::defined::{base, described, keyword};
use super::{Detail, Member, Sides, Touches, listed, names, only_in};
use crate::syntax::ast::{
    BinaryOp, DefinedType, DomainRule, ExprKind, Name, Select, UnaryOp, Underlying,
};
use crate::syntax::print::Writer;

impl Sides<'_> {
    pub(super) fn select(&self, name: &Name, old: &Select, new: &Select) -> Vec<Detail> {
        let (before, after) = (names(&old.members), names(&new.members));
        let mut details = Vec::new();
        if before != after {
            let (was, is) = (self.old.admitted(name), self.new.admitted(name));
            let is_tested = self.old.usage().tests(name);
            let [old_rules, new_rules] = [&self.old, &self.new].map(|it| it.ruling(Some(name)));
            let detail = |member, touches, change| {
                Detail::new(Touches::CODE | touches, format!("member {member} {change}"))
                    .of(Member::Choice(format!("{member}")))
            };
            for member in only_in(&before, &after) {
                let touches = match self.old.admitted(member).is_subset(&is) {
                    true => Touches::VERDICTS
                        .only_if(!self.old.ruling(Some(member)).is_subset(&new_rules)),
                    false => Touches::FILES,
                };
                details.push(detail(member, touches, "removed"));
            }
            for member in only_in(&after, &before) {
                let values = self.new.admitted(member);
                let is_wider = values.difference(&was).any(|it| self.old.get(it).is_some());
                let has_new_rules = !values.is_disjoint(&was)
                    && !self.new.ruling(Some(member)).is_subset(&old_rules);
                let touches = Touches::VERDICTS.only_if(is_tested && is_wider || has_new_rules);
                details.push(detail(member, touches, "added"));
            }
        }
        details.extend(keyword("EXTENSIBLE", old.extensible, new.extensible));
        details.extend(keyword("GENERIC_ENTITY", old.generic_entity, new.generic_entity));
        details.extend(base(old.based_on.as_ref(), new.based_on.as_ref()));
        details
    }

    /// A select in one edition that is another name for a select in the other.
    pub(super) fn respelled_select(
        &self,
        name: &Name,
        old: &DefinedType,
        new: &DefinedType,
    ) -> Vec<Detail> {
        let (before, after) = (described(&old.underlying), described(&new.underlying));
        let [old_rules, new_rules] = [&self.old, &self.new].map(|it| it.inherited_rules(name));
        let touches = Touches::CODE | Touches::VERDICTS.only_if(old_rules != new_rules);
        let mut details = vec![Detail::new(touches, format!("was {before}, and is now {after}"))];

        let (was, is) = (self.old.admitted(name), self.new.admitted(name));
        let lost = self.old.outermost(was.difference(&is).collect());
        if !lost.is_empty() {
            details.push(Detail::new(Touches::FILES, format!("no longer admits {}", listed(lost))));
        }
        let gained = self.new.outermost(is.difference(&was).collect());
        if !gained.is_empty() {
            let touches =
                Touches::VERDICTS.only_if(gained.iter().any(|it| self.old.get(it).is_some()));
            details.push(Detail::new(touches, format!("now also admits {}", listed(gained))));
        }
        let [old, new] = [(&self.old, old), (&self.new, new)].map(|(side, defined)| {
            let others = defined.rules.iter().filter(|rule| side.excluded(rule).is_none());
            others.cloned().collect::<Vec<_>>()
        });
        details.extend(self.where_rules(&old, &new, Touches::CODE));
        details
    }
}

impl Declarations<'_> {
    pub(super) fn is_select(&self, name: &Name) -> bool {
        matches!(self.underlying(name), Some(Underlying::Select(_)))
    }

    /// The entities, subtypes included, and the other types that a value of a named type can have.
    fn admitted(&self, name: &Name) -> BTreeSet<Name> {
        let mut admitted = self.with_subtypes(self.choices(name));
        let renamings = self.renamings(name).into_iter().filter_map(|it| self.defined(it));
        let excluded = renamings.flat_map(|it| &it.rules).filter_map(|rule| self.excluded(rule));
        let excluded = self.with_subtypes(excluded.flat_map(|it| self.choices(&it)).collect());
        admitted.retain(|it| !excluded.contains(it));
        admitted
    }

    fn with_subtypes(&self, mut open: Vec<Name>) -> BTreeSet<Name> {
        let mut all = BTreeSet::new();
        while let Some(name) = open.pop() {
            let subtypes = self.subtypes(&name);
            if all.insert(name) {
                open.extend(subtypes.iter().map(|&it| it.clone()));
            }
        }
        all
    }

    /// Those that have no supertype among the others.
    fn outermost<'n>(&self, all: Vec<&'n Name>) -> Vec<&'n Name> {
        let is_outermost = |name: &&Name| {
            let mut supertypes = self.entity(name).into_iter().flat_map(|it| &it.supertypes);
            !supertypes.any(|it| all.contains(&&it.name))
        };
        all.iter().copied().filter(is_outermost).collect()
    }

    /// The `T` of a rule `NOT ('S.T' IN TYPEOF(SELF))`.
    fn excluded(&self, rule: &DomainRule) -> Option<Name> {
        let ExprKind::Unary { operator: UnaryOp::Not, operand } =
            &rule.condition.unparenthesized().kind
        else {
            return None;
        };
        let ExprKind::Operation { operator: BinaryOp::In, left, right } =
            &operand.unparenthesized().kind
        else {
            return None;
        };
        self.type_in(left).filter(|_| self.normal(Writer::expression, right) == "TYPEOF(SELF)")
    }

    /// The rules, other than exclusions, of the types that a type is another name for.
    fn inherited_rules(&self, name: &Name) -> FxHashSet<String> {
        let renamed = self.renamings(name).into_iter().skip(1).filter_map(|it| self.defined(it));
        let rules = renamed.flat_map(|it| &it.rules).filter(|rule| self.excluded(rule).is_none());
        rules.map(|rule| self.normal(Writer::expression, &rule.condition)).collect()
    }
}
