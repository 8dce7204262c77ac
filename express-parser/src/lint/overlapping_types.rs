//! `SIZEOF([...] * TYPEOF(x)) = 1` that lists a type together with its supertype. A value of that
//! type counts twice, so it fails the test that lists it.

use super::call_of;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{BuiltIn, Expression, ExpressionKind, NamedType, Operator, Type, Underlying};
use crate::resolve::typing::Types;

pub(super) fn check(types: Types, expression: &Expression) -> Vec<Diagnostic> {
    let Some(listed) = listed_types(types, expression) else { return Vec::new() };
    let overlaps = listed.iter().filter_map(|&(ty, string)| {
        let &(supertype, other) = listed.iter().find(|&&(other, _)| is_below(types, ty, other))?;
        let [ty, supertype] = [ty, supertype].map(|each| &types.model.name_of(each).text);
        let message = format!("`{ty}` is listed along with its supertype `{supertype}`");
        let warning = Diagnostic::warning(Code::OverlappingTypes, string.span, message)
            .with_label(format!("every `{ty}` counts twice, so the count is never 1"))
            .with_related(other.span, "it is also this")
            .with_help("leave the subtype out, or test for `> 0`");
        Some(warning)
    });
    overlaps.collect()
}

/// The types of a test that exactly one of them holds, each with the string that names it.
fn listed_types<'a>(
    types: Types<'a>,
    test: &'a Expression,
) -> Option<Vec<(NamedType, &'a Expression)>> {
    let ExpressionKind::Infix(Operator::Equal | Operator::NotEqual, left, right) = &test.kind
    else {
        return None;
    };
    let count = other_than(left, right, |side| side.as_integer() == Some(1))?;
    let ExpressionKind::Infix(Operator::Multiply, left, right) =
        &call_of(BuiltIn::SizeOf, count)?[0].kind
    else {
        return None;
    };
    let list = other_than(left, right, |side| call_of(BuiltIn::TypeOf, side).is_some())?;
    let ExpressionKind::Aggregate(elements) = &list.kind else { return None };
    let named = elements.iter().filter_map(|element| {
        let name = types.model.constant_string(&element.value)?;
        Some((types.model.type_named(&name)?, &element.value))
    });
    Some(named.collect())
}

/// Of two operands, the one beside the one that passes a test.
fn other_than<'a>(
    left: &'a Expression,
    right: &'a Expression,
    test: impl Fn(&Expression) -> bool,
) -> Option<&'a Expression> {
    [(left, right), (right, left)]
        .into_iter()
        .find(|(_, beside)| test(beside))
        .map(|(other, _)| other)
}

fn is_below(types: Types, ty: NamedType, other: NamedType) -> bool {
    match (ty, other) {
        (NamedType::Entity(ty), NamedType::Entity(other)) => {
            ty != other && types.typing.hierarchy.is_a(ty, other)
        }
        (NamedType::Defined(ty), NamedType::Defined(_)) => match types.model[ty].underlying {
            Underlying::Type(Type::Defined(above)) => {
                NamedType::Defined(above) == other
                    || is_below(types, NamedType::Defined(above), other)
            }
            _ => false,
        },
        _ => false,
    }
}
