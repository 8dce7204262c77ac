//! What a change of type does to files, to verdicts and to code.

use super::usage::innermost;

use super::{Sides, Touches};
use crate::syntax::ast::{
    Aggregation, AggregationKind, Expr, ExprKind, Name, Type, TypeKind, Underlying, Width,
};
use crate::syntax::print::Writer;

/// Types that are defined in terms of themselves are given up on at this depth.
const DEEPEST: usize = 64;

impl Sides<'_> {
    /// `is_read` is whether a rule may look at the value.
    pub(super) fn retyping(&self, old: &Type, new: &Type, is_read: bool) -> Touches {
        let code = Touches::CODE.only_if(!same_binding(old, new));
        if !self.fits(old, new, DEEPEST) {
            return code | Touches::FILES;
        }
        let has_other_rules = self.old.ruling(innermost(old)) != self.new.ruling(innermost(new));
        code | Touches::VERDICTS.only_if(has_other_rules || is_read && !self.reads_alike(old, new))
    }

    /// Whether no expression can tell a value of the old type from the same value of the new.
    fn reads_alike(&self, old: &Type, new: &Type) -> bool {
        match (&old.kind, &new.kind) {
            (TypeKind::Named(before), TypeKind::Named(after)) => {
                let sides = [(&self.old, &before.name), (&self.new, &after.name)];
                before.name == after.name
                    || sides
                        .iter()
                        .all(|(side, it)| side.entity(it).is_some() || side.is_select(it))
            }
            (TypeKind::Aggregation(before), TypeKind::Aggregation(after)) => {
                let asks = |function| self.old.usage().reads(&Name::new(function));
                before.kind == after.kind
                    && !asks("HIBOUND")
                    && !asks("LOBOUND")
                    && self.reads_alike(&before.element, &after.element)
            }
            (before, after) => std::mem::discriminant(before) == std::mem::discriminant(after),
        }
    }

    /// Whether every value that a file may hold for the old type is sure to be one of the new.
    fn fits(&self, old: &Type, new: &Type, depth: usize) -> bool {
        use TypeKind::*;
        let Some(depth) = depth.checked_sub(1) else { return false };
        match (&old.kind, &new.kind) {
            (Named(before), Named(after)) if self.named_fits(&before.name, &after.name) => true,
            (_, Named(after)) => match self.new.defined(&after.name) {
                Some(defined) if defined.rules.is_empty() => {
                    matches!(&defined.underlying, Underlying::Type(ty) if self.fits(old, ty, depth))
                }
                _ => false,
            },
            (Named(before), _) => {
                let underlying = self.old.underlying(&before.name);
                matches!(underlying, Some(Underlying::Type(ty)) if self.fits(ty, new, depth))
            }
            (Boolean, Boolean | Logical) | (Logical, Logical) | (Integer, Integer) => true,
            (Integer | Real(_) | Number, Real(_) | Number) => true,
            (String(before), String(after)) | (Binary(before), Binary(after)) => {
                self.width_fits(before.as_deref(), after.as_deref())
            }
            (Aggregation(before), Aggregation(after)) => {
                self.aggregation_fits(before, after)
                    && self.fits(&before.element, &after.element, depth)
            }
            _ => false,
        }
    }

    fn named_fits(&self, old: &Name, new: &Name) -> bool {
        use Underlying::{Enumeration, Select};
        match (self.old.underlying(old), self.new.underlying(new)) {
            // A change to the type itself is reported there.
            _ if self.old.renamings(old).contains(&new) => true,
            (Some(Enumeration(before)), Some(Enumeration(after))) => {
                let stays = |name: &Name| after.items.iter().any(|item| item.name.name == *name);
                before.items.iter().all(|item| stays(&item.name.name))
            }
            // A file names the type of any other value in a select, and only there.
            (None | Some(Select(_)), None)
            | (None, Some(Select(_)))
            | (Some(Select(_)), Some(Select(_))) => self.admits(&self.new.choices(new), old),
            _ => false,
        }
    }

    /// Whether the choices of a new select take every value of an old named type.
    fn admits(&self, choices: &[Name], old: &Name) -> bool {
        let is_admitted = |name| self.new.lineage(name).iter().any(|it| choices.contains(it));
        self.old.choices(old).iter().all(is_admitted)
    }

    fn width_fits(&self, old: Option<&Width>, new: Option<&Width>) -> bool {
        match (old, new) {
            (_, None) => true,
            (None, Some(_)) => false,
            (Some(old), Some(new)) if new.fixed => {
                old.fixed && !self.differ(Writer::expression, &old.width, &new.width)
            }
            (Some(old), Some(new)) => self.is_at_most(&old.width, &new.width),
        }
    }

    fn aggregation_fits(&self, old: &Aggregation, new: &Aggregation) -> bool {
        let is_unique = |it: &Aggregation| it.unique || it.kind == AggregationKind::Set;
        let is_array = [old, new].iter().any(|it| it.kind == AggregationKind::Array);
        let bounds_fit = match (&old.bounds, &new.bounds) {
            (_, None) => true,
            (None, Some((lower, upper))) => {
                limit(lower) == Some(0) && limit(upper) == Some(i64::MAX)
            }
            (Some(before), Some(after)) if is_array => {
                old.kind == new.kind
                    && !self.differ(Writer::expression, &before.0, &after.0)
                    && !self.differ(Writer::expression, &before.1, &after.1)
            }
            (Some(before), Some(after)) => {
                self.is_at_most(&after.0, &before.0) && self.is_at_most(&before.1, &after.1)
            }
        };
        bounds_fit && (is_unique(old) || !is_unique(new)) && (new.optional || !old.optional)
    }

    fn is_at_most(&self, low: &Expr, high: &Expr) -> bool {
        match (limit(low), limit(high)) {
            (_, Some(i64::MAX)) | (Some(0), _) => true,
            (Some(low), Some(high)) => low <= high,
            _ => !self.differ(Writer::expression, low, high),
        }
    }
}

fn limit(bound: &Expr) -> Option<i64> {
    match bound.unparenthesized().kind {
        ExprKind::Integer(value) => Some(value),
        ExprKind::Indeterminate => Some(i64::MAX),
        _ => None,
    }
}

/// Bindings carry no bounds, widths or uniqueness, and have one type for all aggregations.
pub(super) fn same_binding(old: &Type, new: &Type) -> bool {
    use TypeKind::*;
    match (&old.kind, &new.kind) {
        (Named(before), Named(after)) => before.name == after.name,
        (Aggregation(before), Aggregation(after)) => {
            before.optional == after.optional && same_binding(&before.element, &after.element)
        }
        (Aggregate { element: before, .. }, Aggregate { element: after, .. }) => {
            same_binding(before, after)
        }
        (Real(_) | Number, Real(_) | Number) => true,
        (before, after) => std::mem::discriminant(before) == std::mem::discriminant(after),
    }
}
