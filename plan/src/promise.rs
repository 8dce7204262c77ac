//! Derived attributes that the declarations already promise to be of their type.
//!
//! The check of a derived value has to compute it. For the three axes of a placement that costs more
//! than all the rules of a file, and can find nothing unless the schema contradicts itself.

use express_parser::model::{
    AggregateKind, Element, Expression, ExpressionKind, LongForm, Statement, Type,
};

/// Whether a value comes from a function that only returns instances that are declared to be of the
/// entity that `ty` asks for, and as many as it asks for.
pub(crate) fn is_promised(form: &LongForm, value: &Expression, ty: &Type) -> bool {
    let ExpressionKind::Call(function, _) = value.kind else { return false };
    let mut is_promised = true;
    Statement::walk(&form[function].body, &mut |statement| {
        if let Statement::Return(Some(result)) = statement {
            is_promised &= fits(form, result, ty);
        }
    });
    is_promised
}

fn fits(form: &LongForm, value: &Expression, ty: &Type) -> bool {
    match (&value.kind, ty) {
        (ExpressionKind::Indeterminate, _) => true,
        (ExpressionKind::Aggregate(elements), Type::Aggregate(list)) => {
            let size = elements.len() as i64;
            let has_room = list.bounds.as_ref().is_none_or(|bounds| {
                bounds.lower.as_integer().is_some_and(|least| least <= size)
                    && bounds.upper.as_integer().is_some_and(|most| size <= most)
            });
            let is_fit =
                |it: &Element| it.repetition.is_none() && fits(form, &it.value, &list.element);
            list.kind == AggregateKind::List
                && !list.unique
                && has_room
                && elements.iter().all(is_fit)
        }
        (_, Type::Entity(wanted)) => {
            matches!(value.ty, Type::Entity(own) if form.lineage(own).contains(wanted))
        }
        _ => false,
    }
}
