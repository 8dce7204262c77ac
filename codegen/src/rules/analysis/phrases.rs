//! Small shapes of expressions and statements, from which larger ones are recognised.

use express_parser::model::{
    AggregateKind, Algorithm, BuiltIn, Expression, ExpressionKind, LongForm, Operator, Statement,
    UnaryOperator, VariableId,
};
use rustc_hash::FxHashMap;

use super::types;

/// `REPEAT i := 1 TO HIINDEX(a);`, alone or within `IF SIZEOF(a) > 0`, where `a` is indexed from 1.
pub(super) struct Each<'a> {
    pub(super) aggregate: VariableId,
    index: VariableId,
    pub(super) body: &'a [Statement],
}

impl<'a> Each<'a> {
    pub(super) fn of(form: &LongForm, statement: &'a Statement) -> Option<Self> {
        match statement {
            Statement::If { condition, then, otherwise } => {
                let ([only], []) = (&then[..], &otherwise[..]) else { return None };
                Self::of(form, only).filter(|each| guarded(condition) == Some(each.aggregate))
            }
            Statement::Repeat(repeat) => {
                let increment = repeat.increment.as_ref()?;
                let aggregate = size_of(&increment.to)?;
                let kind = types::aggregate(form, &form[aggregate].ty)?.kind;
                let is_whole = increment.from.as_integer() == Some(1)
                    && increment.step.as_ref().is_none_or(|step| step.as_integer() == Some(1))
                    && repeat.while_condition.is_none()
                    && repeat.until_condition.is_none()
                    && !matches!(kind, AggregateKind::Array | AggregateKind::Any);
                is_whole.then_some(Self {
                    aggregate,
                    index: increment.variable,
                    body: &repeat.body,
                })
            }
            _ => None,
        }
    }

    /// `a[i]`
    pub(super) fn is_element(&self, expression: &Expression) -> bool {
        matches!(&expression.kind, ExpressionKind::Index(whole, index)
            if (variable(whole), variable(index)) == (Some(self.aggregate), Some(self.index)))
    }
}

/// The first values of a function's locals, and the statements after the assignments that give
/// them. None if a local is given two, or a parameter one.
pub(super) fn opening(
    function: &Algorithm,
) -> Option<(FxHashMap<VariableId, &Expression>, &[Statement])> {
    let initialized = function.locals.iter();
    let mut values: FxHashMap<_, _> =
        initialized.filter_map(|it| Some((it.variable, it.initializer.as_ref()?))).collect();
    let mut rest = &function.body[..];
    while let Some((target, value)) = rest.first().and_then(assignment) {
        if function.parameters.contains(&target) || values.insert(target, value).is_some() {
            return None;
        }
        rest = &rest[1..];
    }
    Some((values, rest))
}

/// `v`
pub(super) fn variable(expression: &Expression) -> Option<VariableId> {
    match expression.kind {
        ExpressionKind::Variable(id) => Some(id),
        _ => None,
    }
}

/// `[]`
pub(super) fn is_empty(expression: &Expression) -> bool {
    matches!(&expression.kind, ExpressionKind::Aggregate(elements) if elements.is_empty())
}

/// `aggregate[1]`
pub(super) fn is_first_of(expression: &Expression, aggregate: VariableId) -> bool {
    matches!(&expression.kind, ExpressionKind::Index(whole, index)
        if variable(whole) == Some(aggregate) && index.as_integer() == Some(1))
}

/// `SIZEOF(v) > 0`
pub(super) fn guarded(condition: &Expression) -> Option<VariableId> {
    let ExpressionKind::Infix(Operator::Greater, size, zero) = &condition.kind else { return None };
    size_of(size).filter(|_| zero.as_integer() == Some(0))
}

/// `SIZEOF(v)` or `HIINDEX(v)`
fn size_of(expression: &Expression) -> Option<VariableId> {
    match &expression.kind {
        ExpressionKind::BuiltIn(BuiltIn::SizeOf | BuiltIn::HiIndex, of) => variable(&of[0]),
        _ => None,
    }
}

/// The terms of `a + b + ...`
pub(super) fn sum(mut expression: &Expression) -> Vec<&Expression> {
    let mut terms = Vec::new();
    while let ExpressionKind::Infix(Operator::Add, left, right) = &expression.kind {
        terms.push(&**right);
        expression = left;
    }
    terms.push(expression);
    terms.reverse();
    terms
}

/// `v := value;`
pub(super) fn assignment(statement: &Statement) -> Option<(VariableId, &Expression)> {
    let Statement::Assign { target, value } = statement else { return None };
    Some((variable(target)?, value))
}

/// The further terms of `total := total + ...;`
pub(super) fn added(statement: &Statement, total: VariableId) -> Option<Vec<&Expression>> {
    let (target, value) = assignment(statement)?;
    let mut terms = sum(value);
    (target == total && variable(terms.remove(0)) == Some(total)).then_some(terms)
}

/// `IF NOT (element IN v) THEN body END_IF;`
pub(super) fn unless_in(statement: &Statement) -> Option<(&Expression, VariableId, &[Statement])> {
    let Statement::If { condition, then, otherwise } = statement else { return None };
    let ExpressionKind::Unary(UnaryOperator::Not, test) = &condition.kind else { return None };
    let ExpressionKind::Infix(Operator::In, element, whole) = &test.kind else { return None };
    otherwise.is_empty().then_some((element, variable(whole)?, then))
}

/// `RETURN (v);`
pub(super) fn returned(statement: &Statement) -> Option<VariableId> {
    let Statement::Return(Some(value)) = statement else { return None };
    variable(value)
}
