//! A function that can end without `RETURN`, and so give `?`.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    AlgorithmKind, CaseAction, Expression, ExpressionKind, Repeat, Statement, Type, Underlying,
};
use crate::resolve::typing::Types;

pub(super) fn check<'a>(types: Types<'a>) -> impl Iterator<Item = Diagnostic> + 'a {
    let functions = types
        .model
        .algorithms
        .values()
        .filter(|each| matches!(each.kind, AlgorithmKind::Function(_)));
    functions.filter(move |function| flow(types, &function.body).goes_on).map(|function| {
        let message = format!("function `{}` can end without `RETURN`", function.name.text);
        let warning = Diagnostic::warning(Code::MissingReturn, function.name.span, message)
            .with_label("it then gives `?`")
            .with_help("end it with `RETURN (?);` if that is meant");
        match function.body.last() {
            Some(Statement::If { condition, otherwise, .. }) if otherwise.is_empty() => {
                warning.with_related(condition.span, "nothing is returned unless this is TRUE")
            }
            Some(Statement::Case { selector, otherwise, .. }) if otherwise.is_empty() => {
                warning.with_related(selector.span, "this `CASE` has no `OTHERWISE`")
            }
            _ => warning,
        }
    })
}

/// The ways, other than `RETURN`, in which statements can end.
#[derive(Clone, Copy, Default)]
struct Flow {
    goes_on: bool,
    escapes: bool,
    skips: bool,
}

impl Flow {
    const ON: Self = Self { goes_on: true, escapes: false, skips: false };

    fn or(self, other: Self) -> Self {
        Self {
            goes_on: self.goes_on || other.goes_on,
            escapes: self.escapes || other.escapes,
            skips: self.skips || other.skips,
        }
    }
}

fn flow(types: Types, statements: &[Statement]) -> Flow {
    let mut so_far = Flow::ON;
    for statement in statements {
        if so_far.goes_on {
            so_far = Flow { goes_on: false, ..so_far }.or(step(types, statement));
        }
    }
    so_far
}

fn step(types: Types, statement: &Statement) -> Flow {
    match statement {
        Statement::Return(_) => Flow::default(),
        Statement::Escape => Flow { escapes: true, ..Flow::default() },
        Statement::Skip => Flow { skips: true, ..Flow::default() },
        Statement::Assign { .. } | Statement::Call(..) => Flow::ON,
        Statement::Alias { body, .. } | Statement::Compound(body) => flow(types, body),
        Statement::If { then, otherwise, .. } => flow(types, then).or(flow(types, otherwise)),
        Statement::Case { selector, actions, otherwise } => {
            let is_covered = otherwise.is_empty() && covers(types, &selector.ty, actions);
            let rest = if is_covered { Flow::default() } else { flow(types, otherwise) };
            actions.iter().fold(rest, |so_far, action| so_far.or(flow(types, &action.body)))
        }
        Statement::Repeat(repeat) => Flow { goes_on: can_finish(types, repeat), ..Flow::default() },
    }
}

fn can_finish(types: Types, repeat: &Repeat) -> bool {
    let can_differ = |condition: &Option<Expression>, from| {
        condition.as_ref().is_some_and(
            |each| !matches!(each.kind, ExpressionKind::Logical(Some(value)) if value == from),
        )
    };
    let body = flow(types, &repeat.body);
    repeat.increment.is_some()
        || can_differ(&repeat.while_condition, true)
        || body.escapes
        || (can_differ(&repeat.until_condition, false) && (body.goes_on || body.skips))
}

/// Whether the labels name every value of an enumeration or a logical type.
fn covers(types: Types, selector: &Type, actions: &[CaseAction]) -> bool {
    let labels = || actions.iter().flat_map(|action| &action.labels).map(|label| &label.kind);
    let has_logical = |value| {
        labels().any(|label| matches!(label, ExpressionKind::Logical(each) if *each == value))
    };
    match types.underlying(selector) {
        Type::Boolean => has_logical(Some(true)) && has_logical(Some(false)),
        Type::Logical => [Some(true), Some(false), None].into_iter().all(has_logical),
        Type::Defined(ty) => match &types.model[*ty].underlying {
            Underlying::Enumeration(items) => items.iter().all(|item| {
                labels().any(|label| matches!(label, ExpressionKind::Item(_, each) if each == item))
            }),
            _ => false,
        },
        _ => false,
    }
}
