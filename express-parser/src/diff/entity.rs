//! Changes to entities and subtype constraints.

use super::{Detail, Member, Sides, Touches, names, only_in};
use crate::syntax::ast::{Entity, Name, SubtypeConstraint, SupertypeExpr};

impl Sides<'_> {
    pub(super) fn entity(&self, name: &Name, old: &Entity, new: &Entity) -> Vec<Detail> {
        let mut details = Vec::from_iter(abstraction(old.is_abstract, new.is_abstract));
        details.extend(self.supertypes(name, old, new));
        details.extend(self.attributes(name, old, new));
        details.extend(self.subtypes(old.subtypes.as_ref(), new.subtypes.as_ref()));
        details.extend(self.unique_rules(&old.unique, &new.unique));
        details.extend(self.where_rules(&old.rules, &new.rules, Touches::CODE));
        details
    }

    pub(super) fn constraint(
        &self,
        old: &SubtypeConstraint,
        new: &SubtypeConstraint,
    ) -> Vec<Detail> {
        let mut details = Vec::from_iter(abstraction(old.is_abstract, new.is_abstract));
        if old.entity.name != new.entity.name {
            let text = format!("constrained {}, and now constrains {}", old.entity, new.entity);
            details.push(Detail::new(Touches::VERDICTS, text));
        }
        let (before, after) = (names(&old.total_over), names(&new.total_over));
        let detail =
            |name, change| Detail::new(Touches::VERDICTS, format!("{name} {change} TOTAL_OVER"));
        details.extend(only_in(&before, &after).map(|name| detail(name, "removed from")));
        details.extend(only_in(&after, &before).map(|name| detail(name, "added to")));
        details.extend(self.subtypes(old.subtypes.as_ref(), new.subtypes.as_ref()));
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
        });
        let added = only_in(&after, &before).map(|supertype| {
            Detail::new(Touches::VERDICTS, format!("supertype {supertype} added"))
        });
        removed.chain(added).collect()
    }

    /// Changes to a supertype expression.
    fn subtypes(&self, old: Option<&SupertypeExpr>, new: Option<&SupertypeExpr>) -> Vec<Detail> {
        let (before, after) = (leaves(old), leaves(new));
        let detail = |name, change| {
            let is_in_both = self.old.get(name).is_some() == self.new.get(name).is_some();
            let text = format!("subtype {name} {change} the supertype expression");
            Detail::new(Touches::VERDICTS.only_if(is_in_both), text)
        };
        let removed = only_in(&before, &after).map(|name| detail(name, "removed from"));
        let added = only_in(&after, &before).map(|name| detail(name, "added to"));
        let mut details: Vec<_> = removed.chain(added).collect();

        let is_shared = |name: &Name| before.contains(name) && after.contains(name);
        let [old, new] = [old, new].map(|it| it.and_then(|it| Combinations::of(it, &is_shared)));
        if old != new {
            details
                .push(Detail::new(Touches::VERDICTS, "its subtypes may be combined differently"));
        }
        details
    }
}

fn abstraction(was: bool, is: bool) -> Option<Detail> {
    let detail = match (was, is) {
        (false, true) => Detail::new(Touches::CODE | Touches::FILES, "is now ABSTRACT"),
        (true, false) => Detail::new(Touches::NOBODY, "is no longer ABSTRACT"),
        _ => return None,
    };
    Some(detail.of(Member::Constructor))
}

fn leaves(expression: Option<&SupertypeExpr>) -> Vec<Name> {
    let mut leaves = Vec::new();
    let mut open = Vec::from_iter(expression);
    while let Some(expression) = open.pop() {
        match expression {
            SupertypeExpr::Entity(entity) if leaves.contains(&entity.name) => {}
            SupertypeExpr::Entity(entity) => leaves.push(entity.name.clone()),
            SupertypeExpr::OneOf(operands)
            | SupertypeExpr::And(operands)
            | SupertypeExpr::AndOr(operands) => open.extend(operands.iter().rev()),
        }
    }
    leaves
}

/// A supertype expression in which neither the order nor the grouping of operands shows.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Combinations {
    Entity(Name),
    Operation(Operator, Vec<Combinations>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    OneOf,
    And,
    AndOr,
}

impl Combinations {
    fn of(expression: &SupertypeExpr, is_kept: &dyn Fn(&Name) -> bool) -> Option<Self> {
        let (operator, operands) = match expression {
            SupertypeExpr::Entity(entity) => {
                return is_kept(&entity.name).then(|| Self::Entity(entity.name.clone()));
            }
            SupertypeExpr::OneOf(operands) => (Operator::OneOf, operands),
            SupertypeExpr::And(operands) => (Operator::And, operands),
            SupertypeExpr::AndOr(operands) => (Operator::AndOr, operands),
        };
        let mut flat = Vec::new();
        for operand in operands.iter().filter_map(|operand| Self::of(operand, is_kept)) {
            match operand {
                Self::Operation(inner, operands) if inner == operator => flat.extend(operands),
                other => flat.push(other),
            }
        }
        flat.sort();
        if flat.len() > 1 { Some(Self::Operation(operator, flat)) } else { flat.pop() }
    }
}
