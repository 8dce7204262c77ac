//! A value as a file holds it.
//!
//! Part 21 names the type of a value only where a select leaves it open, and goes by the first
//! declaration of an attribute, however a subtype narrows it.

use crate::schema::{Attribute, DefinedType, Type, Underlying};
use crate::{Constructed, Value};

/// `old` is the value that it replaces. A select's enum cannot say which of several types that
/// rename a select it is of, so it stays of the one that `old` was.
pub(super) fn for_attribute(value: Value, attribute: &'static Attribute, old: &Value) -> Value {
    spell(value, attribute.ty(), attribute.original().ty(), old)
}

/// For an attribute of which nothing is known.
pub(super) fn undeclared(value: Value) -> Value {
    match value {
        Value::Typed(_, item) if matches!(*item, Value::Item(_)) => *item,
        Value::List(all) => all.into_iter().map(undeclared).collect(),
        value => spell(value, Type::Generic, Type::Generic, &Value::Absent),
    }
}

fn spell(value: Value, declared: Type, first: Type, old: &Value) -> Value {
    let element = |ty: Type| match ty.resolved() {
        Type::Aggregate(aggregate) => aggregate.element(),
        _ => Type::Generic,
    };
    match (value, declared, first) {
        (Value::Absent, ..) => Value::Absent,
        (value, Type::Defined(narrow), Type::Defined(select)) if select.is_select() => {
            let is_named = matches!(value, Value::Typed(..));
            let value = match narrow.is_select() {
                true if !is_named => return spell(value, Type::Generic, Type::Generic, old),
                true if narrow == select || !narrow.renames_select() => value,
                false if is_named => value,
                _ => Value::Typed(narrow, Box::new(value)),
            };
            in_select(value, select, narrow != select, old)
        }
        (value @ Value::Typed(..), _, Type::Defined(select)) if select.is_select() => {
            in_select(value, select, true, old)
        }
        (Value::Typed(defined, inner), ..) if first.resolved() == Type::Generic => {
            named(defined, *inner)
        }
        (Value::Typed(_, inner), ..) => spell(*inner, declared, first, old),
        (Value::Constructed(built), ..) => {
            let spelt = |(attribute, value): &(&'static Attribute, Value)| {
                (*attribute, for_attribute(value.clone(), attribute, &Value::Absent))
            };
            let values = built.values().iter().map(spelt).collect();
            Value::Constructed(Constructed::new(built.entities().to_vec(), values))
        }
        (Value::List(all), ..) => {
            let old = if let Value::List(old) = old { &old[..] } else { &[] };
            let old = old.iter().chain(std::iter::repeat(&Value::Absent));
            all.into_iter()
                .zip(old)
                .map(|(it, old)| spell(it, element(declared), element(first), old))
                .collect()
        }
        (value, ..) => value,
    }
}

fn named(defined: &'static DefinedType, value: Value) -> Value {
    let ty = Type::Defined(defined);
    let value = spell(value, ty, ty, &Value::Absent);
    let has_name =
        !defined.is_select() || defined.renames_select() && matches!(value, Value::Typed(..));
    if has_name { Value::Typed(defined, Box::new(value)) } else { value }
}

/// A value with the names that lead from a select down to it.
fn in_select(value: Value, select: &'static DefinedType, is_narrowed: bool, old: &Value) -> Value {
    let Value::Typed(own, inner) = value else { return value };
    let members = members(select);
    match own.lineage().find(|it| members.contains(it)) {
        Some(member) => named(if is_narrowed { member } else { own }, *inner),
        None if own.is_select() => in_select(*inner, select, is_narrowed, old),
        None => {
            let mut ways = members.into_iter().filter(|it| it.renames_select() && admits(it, own));
            let way = match old {
                Value::Typed(old, _) if ways.clone().any(|it| it == *old) => Some(*old),
                _ => ways.next().filter(|_| ways.next().is_none()),
            };
            match way {
                Some(way) => named(way, Value::Typed(own, inner)),
                None => named(own, *inner),
            }
        }
    }
}

/// The defined types that a select lists, itself or through the selects that it lists.
fn members(select: &'static DefinedType) -> Vec<&'static DefinedType> {
    let (mut found, mut open) = (Vec::new(), Vec::from_iter(select.lineage().last()));
    let mut seen = open.clone();
    while let Some(next) = open.pop() {
        let Underlying::Select(listed) = next.underlying() else { continue };
        for member in listed {
            match *member {
                Type::Defined(it) if !matches!(it.underlying(), Underlying::Select(_)) => {
                    found.push(it)
                }
                Type::Defined(it) if !seen.contains(&it) => {
                    seen.push(it);
                    open.push(it);
                }
                _ => {}
            }
        }
    }
    found
}

/// Whether a select has the type as a member of its own. To look further could go round a cycle.
fn admits(select: &'static DefinedType, ty: &'static DefinedType) -> bool {
    let members = members(select);
    ty.lineage().any(|it| members.contains(&it))
}
