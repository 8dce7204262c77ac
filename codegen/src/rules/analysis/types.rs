//! What is certain about a value before it is computed.

use express_parser::model::{
    Aggregate, AggregateKind, AlgorithmKind, BuiltIn, DefinedTypeId, Expression, ExpressionKind,
    LongForm, Operator, Type, Underlying,
};

/// What a type comes to when the types that only rename another are seen through.
pub(crate) fn resolved<'a>(form: &'a LongForm, mut ty: &'a Type) -> &'a Type {
    while let Type::Defined(id) = ty
        && let Underlying::Type(inner) = &form[*id].underlying
    {
        ty = inner;
    }
    ty
}

pub(crate) fn aggregate<'a>(form: &'a LongForm, ty: &'a Type) -> Option<&'a Aggregate> {
    match resolved(form, ty) {
        Type::Aggregate(aggregate) => Some(aggregate),
        _ => None,
    }
}

/// The defined type that every value of `ty` has, which a select is not.
pub(crate) fn concrete_defined(form: &LongForm, ty: &Type) -> Option<DefinedTypeId> {
    let Type::Defined(id) = ty else { return None };
    match resolved(form, ty) {
        Type::Defined(last) if matches!(form[*last].underlying, Underlying::Select(_)) => None,
        _ => Some(*id),
    }
}

/// The kind of aggregate that an expression yields if it yields one. Unlike the expression's own
/// type, this is never a guess: values are converted wherever they are assigned or passed.
pub(crate) fn certain_kind(form: &LongForm, expression: &Expression) -> Option<AggregateKind> {
    let declared = |ty| aggregate(form, ty).map(|it| it.kind);
    let kind = match &expression.kind {
        ExpressionKind::Variable(id) => declared(&form[*id].ty),
        ExpressionKind::Constant(id) => declared(&form[*id].ty),
        ExpressionKind::Attribute(_, ids) if ids.len() == 1 => declared(&form[ids[0]].ty),
        ExpressionKind::Call(id, _) => match &form[*id].kind {
            AlgorithmKind::Function(result) => declared(result),
            _ => None,
        },
        ExpressionKind::Population(_)
        | ExpressionKind::BuiltIn(BuiltIn::TypeOf | BuiltIn::RolesOf, _) => {
            Some(AggregateKind::Set)
        }
        ExpressionKind::BuiltIn(BuiltIn::UsedIn, _) => Some(AggregateKind::Bag),
        ExpressionKind::Query(query) => certain_kind(form, &query.source),
        ExpressionKind::Infix(Operator::Add | Operator::Subtract, left, _) => {
            certain_kind(form, left)
        }
        _ => None,
    };
    kind.filter(|kind| !matches!(kind, AggregateKind::Any | AggregateKind::Array))
}

/// Whether `element`, though it may be an aggregate itself, is one element of `whole`.
pub(crate) fn is_element_of(form: &LongForm, element: &Type, whole: &Type) -> bool {
    let Some(whole) = aggregate(form, whole) else { return false };
    match (element, &whole.element) {
        (Type::Generic(Some(label)), Type::Generic(Some(other))) => {
            label.eq_ignore_ascii_case(other)
        }
        (Type::Defined(id), Type::Defined(other)) if id == other => true,
        _ => {
            depth(form, element).is_some_and(|it| it > 0 && Some(it) == depth(form, &whole.element))
        }
    }
}

/// How deeply aggregates are nested in a type, where that is the same for all its values.
fn depth<'a>(form: &'a LongForm, mut ty: &'a Type) -> Option<usize> {
    // A type may be a list of itself.
    for depth in 0..=form.types.len().max(8) {
        match resolved(form, ty) {
            Type::Aggregate(aggregate) => ty = &aggregate.element,
            Type::Generic(_) => return None,
            _ => return Some(depth),
        }
    }
    None
}
