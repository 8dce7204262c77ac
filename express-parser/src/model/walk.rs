//! Visits the expressions of a model.

use super::{AlgorithmKind, AttributeKind, Expression, ExpressionKind, LongForm, Statement};

type Visit<'v, 'a> = &'v mut dyn FnMut(&'a Expression);

impl LongForm {
    /// Visits each expression of every rule, derivation, constant and algorithm.
    pub(crate) fn walk<'a>(&'a self, visit: Visit<'_, 'a>) {
        let of_entities = self.entities.values().flat_map(|entity| &entity.where_rules);
        let of_types = self.types.values().flat_map(|ty| &ty.where_rules);
        of_entities.chain(of_types).for_each(|rule| rule.condition.walk(visit));
        self.constants.values().for_each(|constant| constant.value.walk(visit));
        for attribute in self.attributes.values() {
            if let AttributeKind::Derived(value) = &attribute.kind {
                value.walk(visit);
            }
        }
        for algorithm in self.algorithms.values() {
            let initializers = algorithm.locals.iter().flat_map(|local| &local.initializer);
            initializers.for_each(|value| value.walk(visit));
            Statement::walk(&algorithm.body, &mut |statement| {
                statement.expressions().into_iter().for_each(|each| each.walk(visit));
            });
            if let AlgorithmKind::Rule { where_rules, .. } = &algorithm.kind {
                where_rules.iter().for_each(|rule| rule.condition.walk(visit));
            }
        }
    }
}

impl Statement {
    /// Visits each statement of a block, at any depth.
    pub fn walk<'a>(block: &'a [Self], visit: &mut dyn FnMut(&'a Self)) {
        for statement in block {
            visit(statement);
            match statement {
                Self::Alias { body, .. } | Self::Compound(body) => Self::walk(body, visit),
                Self::Case { actions, otherwise, .. } => {
                    actions.iter().for_each(|action| Self::walk(&action.body, visit));
                    Self::walk(otherwise, visit);
                }
                Self::If { then, otherwise, .. } => {
                    Self::walk(then, visit);
                    Self::walk(otherwise, visit);
                }
                Self::Repeat(repeat) => Self::walk(&repeat.body, visit),
                Self::Assign { .. }
                | Self::Call(..)
                | Self::Return(_)
                | Self::Escape
                | Self::Skip => {}
            }
        }
    }

    /// Its own expressions, without those of the statements within it.
    pub fn expressions(&self) -> Vec<&Expression> {
        match self {
            Self::Alias { target: only, .. } | Self::If { condition: only, .. } => vec![only],
            Self::Assign { target, value } => vec![target, value],
            Self::Case { selector, actions, .. } => [selector]
                .into_iter()
                .chain(actions.iter().flat_map(|action| &action.labels))
                .collect(),
            Self::Call(_, arguments) => arguments.iter().collect(),
            Self::Repeat(repeat) => {
                let limits = repeat
                    .increment
                    .iter()
                    .flat_map(|by| [&by.from, &by.to].into_iter().chain(&by.step));
                limits.chain(&repeat.while_condition).chain(&repeat.until_condition).collect()
            }
            Self::Return(value) => value.iter().collect(),
            Self::Compound(_) | Self::Escape | Self::Skip => Vec::new(),
        }
    }
}

impl Expression {
    /// Visits this expression, then each within it.
    pub fn walk<'a>(&'a self, visit: Visit<'_, 'a>) {
        use ExpressionKind::*;
        visit(self);
        let mut walk = |inner: &'a Expression| inner.walk(visit);
        match &self.kind {
            Attribute(base, _) | Group(base, _) | Unary(_, base) => walk(base),
            Index(left, right) | Infix(_, left, right) => {
                [&**left, right].into_iter().for_each(walk)
            }
            Slice(base, first, last) => [&**base, first, last].into_iter().for_each(walk),
            Interval(each) => [&each.low, &each.item, &each.high].into_iter().for_each(walk),
            Aggregate(elements) => {
                elements
                    .iter()
                    .flat_map(|each| [&each.value].into_iter().chain(&each.repetition))
                    .for_each(walk);
            }
            Query(query) => [&query.source, &query.condition].into_iter().for_each(walk),
            BuiltIn(_, arguments) | Call(_, arguments) | Construct(_, arguments) => {
                arguments.iter().for_each(walk)
            }
            Indeterminate | Integer(_) | Real(_) | Pi | ConstE | Logical(_) | String(_)
            | Binary(_) | Item(..) | SelfValue | Variable(_) | Constant(_) | Population(_) => {}
        }
    }
}
