//! Whether each value of one type is a value of another (ISO 10303-11, 9.2.7).

use super::Types;
use crate::model::{
    Aggregate, AggregateKind, DefinedTypeId, Expression, ExpressionKind, NamedType, Type,
    Underlying, Width,
};

impl<'a> Types<'a> {
    /// The answer is no only where that is sure.
    pub(crate) fn specializes(self, new: &Type, old: &Type) -> bool {
        self.specializes_within(new, old, &mut Vec::new())
    }

    /// `asked` has the questions that are being answered, since selects can hold themselves.
    fn specializes_within(
        self,
        new: &Type,
        old: &Type,
        asked: &mut Vec<(DefinedTypeId, DefinedTypeId)>,
    ) -> bool {
        let (model, hierarchy) = (self.model, &self.typing.hierarchy);
        if let (&Type::Defined(a), &Type::Defined(b)) = (new, old) {
            if asked.contains(&(a, b)) || model.renamings(a).any(|it| it == b) {
                return true;
            }
            asked.push((a, b));
        }
        let (news, olds) = (self.alternatives(new), self.alternatives(old));
        let depth = asked.len();
        let answer = match (new, old) {
            (_, Type::Generic(_)) => true,
            (Type::Generic(_), _) => self.typing.has_unresolved_types,
            (_, Type::Defined(id)) if self.typing.domains.of(model, *id).is_open => true,
            _ if news.is_some() => {
                news.iter().flatten().all(|it| self.specializes_within(it, old, asked))
            }
            _ if olds.is_some() => {
                olds.iter().flatten().any(|it| self.specializes_within(new, it, asked))
            }
            (Type::Entity(a), Type::Entity(b)) => hierarchy.is_a(*a, *b) || self.is_incomplete(*a),
            (Type::Entity(_) | Type::GenericEntity(_), Type::GenericEntity(_)) => true,
            (Type::Defined(a), Type::Defined(b)) if self.is_same_family(*a, *b) => true,
            // A type that has rules admits less than what it is defined as.
            (_, Type::Defined(b)) => match &model[*b].underlying {
                Underlying::Type(inner) if model[*b].where_rules.is_empty() => {
                    self.specializes_within(new, inner, asked)
                }
                _ => false,
            },
            (Type::Defined(a), _) => match &model[*a].underlying {
                Underlying::Type(inner) => self.specializes_within(inner, old, asked),
                _ => false,
            },
            (Type::Aggregate(a), Type::Aggregate(b)) => {
                is_narrower(a, b) && self.specializes_within(&a.element, &b.element, asked)
            }
            (Type::String(a), Type::String(b)) | (Type::Binary(a), Type::Binary(b)) => {
                is_shorter(a.as_ref(), b.as_ref())
            }
            _ => matches!(
                (new, old),
                (Type::Integer, Type::Integer | Type::Real(_) | Type::Number)
                    | (Type::Real(_), Type::Real(_) | Type::Number)
                    | (Type::Number, Type::Number)
                    | (Type::Boolean, Type::Boolean | Type::Logical)
                    | (Type::Logical, Type::Logical)
            ),
        };
        if matches!((new, old), (Type::Defined(_), Type::Defined(_))) {
            asked.truncate(depth - 1);
        }
        answer
    }

    /// The members of a select, through any selects among them.
    fn alternatives(self, ty: &Type) -> Option<Vec<Type>> {
        let members = |ty: &Type| match self.model.resolved(ty) {
            Type::Defined(id) => match &self.model[*id].underlying {
                Underlying::Select(members) => Some(members),
                _ => None,
            },
            _ => None,
        };
        let mut open = members(ty)?.clone();
        let (mut seen, mut found) = (rustc_hash::FxHashSet::<NamedType>::default(), Vec::new());
        while let Some(member) = open.pop() {
            match members(&member.into()) {
                _ if !seen.insert(member) => {}
                Some(inner) => open.extend(inner),
                None => found.push(member.into()),
            }
        }
        Some(found)
    }

    /// Whether the first is an enumeration whose items the second has too.
    fn is_same_family(self, a: DefinedTypeId, b: DefinedTypeId) -> bool {
        let last = self.model.renamings(a).last().unwrap_or(a);
        match (&self.model[last].underlying, &self.model[b].underlying) {
            (Underlying::Enumeration(own), Underlying::Enumeration(other)) => {
                own.iter().all(|item| other.contains(item))
            }
            _ => false,
        }
    }
}

fn is_narrower(new: &Aggregate, old: &Aggregate) -> bool {
    use AggregateKind::{Any, Array, Bag, Set};
    let limits = |it: &Aggregate| match &it.bounds {
        Some(bounds) => (bounds.lower.as_integer(), upper(&bounds.upper)),
        None if it.kind == Array => (None, None),
        None => (Some(0), Some(i64::MAX)),
    };
    let ((low, high), (least, most)) = (limits(new), limits(old));
    let is_within = |inner: Option<i64>, outer: Option<i64>, holds: fn(&i64, &i64) -> bool| {
        inner.zip(outer).is_none_or(|(inner, outer)| holds(&inner, &outer))
    };
    let fits = match (new.kind, old.kind) {
        (_, Any) => return true,
        (Array, Array) => is_within(low, least, i64::eq) && is_within(high, most, i64::eq),
        (a, b) if a == b || (a, b) == (Set, Bag) => {
            is_within(low, least, i64::ge) && is_within(high, most, i64::le)
        }
        _ => false,
    };
    fits && (new.unique || !old.unique) && (old.optional || !new.optional)
}

fn upper(bound: &Expression) -> Option<i64> {
    bound.as_integer().or(matches!(bound.kind, ExpressionKind::Indeterminate).then_some(i64::MAX))
}

fn is_shorter(new: Option<&Width>, old: Option<&Width>) -> bool {
    let (Some(new), Some(old)) = (new, old) else { return old.is_none() };
    let limits = new.limit.as_integer().zip(old.limit.as_integer());
    match old.fixed {
        true => new.fixed && limits.is_none_or(|(new, old)| new == old),
        false => limits.is_none_or(|(new, old)| new <= old),
    }
}
