//! What statements may change, and what they may be given (clauses 13 and 16).

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    AggregateKind, AttributeKind, Expression, ExpressionKind, Procedure, Statement, VariableId,
};

impl<'a> Checker<'a> {
    pub(super) fn statements(&mut self, body: &'a [Statement]) {
        let model = self.types.model;
        let mut counters = Vec::new();
        Statement::walk(body, &mut |statement| match statement {
            Statement::Repeat(repeat) => {
                let Some(increment) = &repeat.increment else { return };
                counters.push(increment.variable);
                if let Some(step) = increment.step.as_ref().filter(|it| it.as_integer() == Some(0))
                {
                    let warning = Diagnostic::warning(
                        Code::InvalidBounds,
                        step.span,
                        "a loop cannot count by 0",
                    );
                    self.found.push(warning.with_label("the body is not run"));
                }
            }
            Statement::Assign { target, .. } => self.changed(target, &counters),
            Statement::Alias { target, .. } if root(target).is_none() => {
                let message = "an `ALIAS` is for a variable or a parameter, or a part of one";
                self.warn(Code::Nonstandard, target.span, message);
            }
            Statement::Call(Procedure::Declared(id), arguments) => {
                let given = model[*id].parameters.iter().zip(arguments);
                let lent = given.filter(|(parameter, _)| model[**parameter].is_var);
                lent.for_each(|(_, argument)| self.changed(argument, &counters));
            }
            Statement::Call(procedure, arguments) => self.list_procedure(*procedure, arguments),
            _ => {}
        });
    }

    fn changed(&mut self, place: &Expression, counters: &[VariableId]) {
        let model = self.types.model;
        match &place.kind {
            ExpressionKind::Variable(id) if counters.contains(id) => {
                let name = &model[*id].name;
                let message = format!("`{}` counts a loop, and must not be changed", name.text);
                let warning = Diagnostic::warning(Code::Misplaced, place.span, message);
                self.found.push(warning.with_label("the next round does not see the change"));
            }
            // Without its imports, a schema shows only some of the attributes of a name.
            ExpressionKind::Attribute(_, ids)
                if !self.types.typing.has_unresolved_types
                    && !ids
                        .iter()
                        .any(|&id| matches!(model[id].kind, AttributeKind::Explicit { .. })) =>
            {
                let name = &model[ids[0]].name;
                let message = format!("`{}` is computed, and cannot be assigned to", name.text);
                let warning = Diagnostic::warning(Code::Misplaced, place.span, message);
                self.found.push(warning.with_related(name.span, "declared here"));
            }
            ExpressionKind::Attribute(base, _)
            | ExpressionKind::Group(base, _)
            | ExpressionKind::Index(base, _) => self.changed(base, counters),
            _ => {}
        }
    }

    fn list_procedure(&mut self, procedure: Procedure, arguments: &'a [Expression]) {
        let name = if procedure == Procedure::Insert { "INSERT" } else { "REMOVE" };
        let list = &arguments[0];
        if !matches!(self.types.aggregate_kind(&list.ty), AggregateKind::List | AggregateKind::Any)
        {
            let message = format!("`{name}` takes a list, not `{}`", self.types.describe(&list.ty));
            self.warn(Code::TypeMismatch, list.span, message);
        } else if procedure == Procedure::Insert {
            self.element(&arguments[1], list, name);
        }
    }
}

/// The name that a qualified expression starts from. A fault may have left `?` for it.
fn root(expression: &Expression) -> Option<&Expression> {
    match &expression.kind {
        ExpressionKind::Variable(_) | ExpressionKind::Indeterminate => Some(expression),
        ExpressionKind::Attribute(base, _)
        | ExpressionKind::Group(base, _)
        | ExpressionKind::Index(base, _)
        | ExpressionKind::Slice(base, ..) => root(base),
        _ => None,
    }
}
