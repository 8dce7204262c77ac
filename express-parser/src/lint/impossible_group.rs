//! `x\e`, where the declared type of `x` and the `ONEOF` constraints rule out that it is an `e`.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{AttributeKind, EntityId, Expression, ExpressionKind, Type};
use crate::resolve::typing::Types;
use crate::source::{Sources, Span};

pub(super) fn check(
    types: Types,
    sources: &Sources,
    expression: &Expression,
) -> Option<Diagnostic> {
    let ExpressionKind::Group(base, entity) = &expression.kind else { return None };
    if types.can_be(&base.ty, *entity) || types.is_incomplete(*entity) {
        return None;
    }
    let own = types.entities(&base.ty)?;
    if own.iter().any(|&own| types.is_incomplete(own)) {
        return None;
    }

    let (model, whole) = (types.model, expression.span);
    let (declared, name) = (types.describe(&base.ty), &model[*entity].name.text);
    let backslash = whole.start() + sources.text(whole).rfind('\\').unwrap_or(0);
    let qualifier = Span::new(whole.file(), backslash..whole.end());
    let message = format!("`{declared}` can never be `{name}`");
    let mut warning = Diagnostic::warning(Code::ImpossibleGroup, qualifier, message)
        .with_label("this is always `?`")
        .with_related(base.span, format!("this is `{declared}`"));
    if let [own] = *own {
        warning = warning.with_note(match types.typing.hierarchy.separator(own, *entity) {
            Some(supertype) => {
                format!("a `ONEOF` of `{}` keeps them apart", model[supertype].name.text)
            }
            None => "no supertype or subtype ties them together".into(),
        });
        if let Some(attribute) = step_to(types, own, *entity) {
            warning = warning.with_help(format!("did you mean `.{attribute}\\{name}`?"));
        }
    }
    Some(warning)
}

/// The one explicit attribute of `from` that can be a `to`. The usual slip is to leave it out.
fn step_to<'a>(types: Types<'a>, from: EntityId, to: EntityId) -> Option<&'a str> {
    let lineage = types.typing.hierarchy.lineage(from).iter();
    let attributes = lineage.flat_map(|&entity| &types.model[entity].attributes);
    let mut steps = attributes.map(|&id| &types.model[id]).filter(|attribute| {
        matches!(attribute.kind, AttributeKind::Explicit { .. })
            && !matches!(attribute.ty, Type::Generic(_))
            && types.can_be(&attribute.ty, to)
    });
    steps.next().filter(|_| steps.next().is_none()).map(|step| step.name.text.as_str())
}
