//! The way in: from a long form to the plan of each of its parts.

use std::ops::Deref;

use express_parser::model::{
    AggregateKind, AlgorithmId, AlgorithmKind, AttributeId, AttributeKind, ConstantId, Expression,
    LongForm, Type,
};

use crate::facts::Facts;
use crate::shapes::Shapes;
use crate::{Routine, Rule, RuleSource, ShapeId, lower, optimise, promise, tables};

/// Something that has a plan of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// A function, a procedure, or the statements of a global rule, which fill in its locals.
    Algorithm(AlgorithmId),
    /// A constant.
    Constant(ConstantId),
    /// The value of a derived attribute, or the first index of an explicit array.
    Derivation(AttributeId),
    /// A rule.
    Rule(RuleSource),
}

/// Plans the parts of one long form, each on its own and when it is asked for.
pub struct Planner<F> {
    form: F,
    facts: Facts,
    shapes: Shapes,
    optimise: bool,
}

/// What every pass reads.
#[derive(Clone, Copy)]
pub(crate) struct Program<'a> {
    pub(crate) form: &'a LongForm,
    pub(crate) facts: &'a Facts,
    pub(crate) shapes: &'a Shapes,
}

impl<F: Deref<Target = LongForm>> Planner<F> {
    /// Without `optimise`, each construct is planned as it is written.
    pub fn new(form: F, optimise: bool) -> Self {
        Self { facts: Facts::new(&form), shapes: Shapes::new(&form), form, optimise }
    }

    /// The long form.
    pub fn form(&self) -> &LongForm {
        &self.form
    }

    /// The plan of one part.
    pub fn plan(&self, unit: Unit) -> Routine {
        let program = Program { form: &self.form, facts: &self.facts, shapes: &self.shapes };
        let mut routine = lower::unit(program, unit);
        if self.optimise {
            optimise::run(program, unit, &mut routine);
        }
        routine
    }

    /// Every rule: by the name of its owner, then as the owner lists them.
    pub fn rules(&self) -> Vec<Rule<'_>> {
        Rule::all(&self.form)
    }

    /// The algorithms that have a plan.
    pub fn algorithms(&self) -> impl Iterator<Item = AlgorithmId> {
        let planned = self.form.algorithms.iter().filter(|(_, algorithm)| {
            !matches!(algorithm.kind, AlgorithmKind::Rule { .. }) || !algorithm.locals.is_empty()
        });
        planned.map(|(id, _)| id)
    }

    /// The outermost functions, which programs can call, by name.
    pub fn functions(&self) -> Vec<AlgorithmId> {
        let is_outermost = |&id: &AlgorithmId| {
            let algorithm = &self.form[id];
            algorithm.parent.is_none() && matches!(algorithm.kind, AlgorithmKind::Function(_))
        };
        tables::by_name(self.algorithms().filter(is_outermost), |id| &self.form[id].name)
    }

    /// The attributes that need code to be read, each with what that computes.
    pub fn derivations(&self) -> impl Iterator<Item = (AttributeId, &Expression)> {
        let ids = self.form.attributes.iter().map(|(id, _)| id);
        ids.filter_map(|id| Some((id, computation(&self.form, id)?)))
    }

    /// Whether the declarations promise that a derived attribute is of its type.
    pub fn is_promised(&self, id: AttributeId) -> bool {
        let form = &*self.form;
        let is_promised = |value| promise::is_promised(form, value, &form[id].ty);
        matches!(&form[id].kind, AttributeKind::Derived(value) if is_promised(value))
    }

    /// The types that plans convert values to.
    pub fn shapes(&self) -> impl Iterator<Item = (ShapeId, &tables::Type)> {
        self.shapes.iter()
    }
}

/// The value of a derived attribute, or the first index of an explicit array.
pub(crate) fn computation(form: &LongForm, id: AttributeId) -> Option<&Expression> {
    match (&form[id].kind, &form[id].ty) {
        (AttributeKind::Derived(value), _) => Some(value),
        (AttributeKind::Explicit { .. }, Type::Aggregate(array))
            if array.kind == AggregateKind::Array =>
        {
            array.bounds.as_ref().map(|it| &it.lower).filter(|it| it.as_integer().is_none())
        }
        _ => None,
    }
}
