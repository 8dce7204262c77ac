//! What declared types say about values.

use express_parser::model::{Aggregate, DefinedTypeId, LongForm, NamedType, Type, Underlying};
use rustc_hash::FxHashSet;

pub(crate) fn aggregate<'a>(form: &'a LongForm, ty: &'a Type) -> Option<&'a Aggregate> {
    match form.resolved(ty) {
        Type::Aggregate(aggregate) => Some(aggregate),
        _ => None,
    }
}

/// The select that a type is or renames.
pub(crate) fn select(form: &LongForm, ty: &Type) -> Option<DefinedTypeId> {
    match *form.resolved(ty) {
        Type::Defined(id) if matches!(form[id].underlying, Underlying::Select(_)) => Some(id),
        _ => None,
    }
}

/// Whether a select, or one within it, has a defined type that is no select and passes the test.
pub(crate) fn has_member(
    form: &LongForm,
    start: DefinedTypeId,
    test: impl Fn(DefinedTypeId) -> bool,
) -> bool {
    let (mut open, mut seen) = (vec![start], FxHashSet::default());
    while let Some(next) = open.pop() {
        let Underlying::Select(members) = &form[next].underlying else { continue };
        for &member in members {
            let NamedType::Defined(id) = member else { continue };
            match select(form, &Type::Defined(id)) {
                Some(inner) => open.extend(seen.insert(inner).then_some(inner)),
                None if test(id) => return true,
                None => {}
            }
        }
    }
    false
}

/// Whether no value of a type is an aggregate.
pub(crate) fn is_single(form: &LongForm, ty: &Type) -> bool {
    let is_aggregate = |id| aggregate(form, &Type::Defined(id)).is_some();
    match select(form, ty) {
        Some(select) => !has_member(form, select, is_aggregate),
        None => !matches!(form.resolved(ty), Type::Aggregate(_) | Type::Generic(_)),
    }
}

/// Whether a value of a type can be an instance, or hold one.
pub(crate) fn can_hold_instance(form: &LongForm, ty: &Type) -> bool {
    match form.resolved(ty) {
        Type::Aggregate(aggregate) => can_hold_instance(form, &aggregate.element),
        Type::Defined(id) => matches!(form[*id].underlying, Underlying::Select(_)),
        resolved => matches!(resolved, Type::Entity(_) | Type::Generic(_) | Type::GenericEntity(_)),
    }
}

/// Whether `element`, though it may be an aggregate itself, is one element of `whole`.
pub(crate) fn is_element_of(form: &LongForm, element: &Type, whole: &Type) -> bool {
    let Some(whole) = aggregate(form, whole) else { return false };
    match (element, &whole.element, select(form, &whole.element)) {
        (Type::Generic(Some(label)), Type::Generic(Some(other)), _) => {
            label.eq_ignore_ascii_case(other)
        }
        _ if is_single(form, element) => false,
        (Type::Defined(id), Type::Defined(other), _) if id == other => true,
        (Type::Defined(id), _, Some(of)) => {
            select(form, element).is_some()
                || has_member(form, of, |member| form.renamings(*id).any(|it| it == member))
        }
        _ => {
            depth(form, element).is_some_and(|it| it > 0 && Some(it) == depth(form, &whole.element))
        }
    }
}

/// How deeply aggregates are nested in a type, where that is the same for all its values.
fn depth(form: &LongForm, ty: &Type) -> Option<usize> {
    match form.resolved(ty) {
        Type::Aggregate(aggregate) => Some(depth(form, &aggregate.element)? + 1),
        Type::Generic(_) => None,
        _ => Some(0),
    }
}
