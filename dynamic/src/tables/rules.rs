//! The tables of rules, functions, derivations and shapes.

use std::ops::Deref;

use express_parser::model::{AlgorithmId, LongForm};
use express_plan::{self as plan, Bounded, Planner, RuleSource};
use express_runtime::schema::{Derivation, Function, Rule, RuleOwner, Rules, Shape};

use super::{ById, Declarations, lasting, list, text};

pub(super) struct Code {
    pub(super) rules: &'static Rules,
    pub(super) functions: ById<Option<&'static Function>>,
    pub(super) shapes: &'static [&'static Shape],
    pub(super) rule_sources: Vec<RuleSource>,
    pub(super) function_ids: Vec<AlgorithmId>,
}

impl Code {
    pub(super) fn new(
        planner: &Planner<impl Deref<Target = LongForm>>,
        declared: &Declarations,
    ) -> Self {
        let form = planner.form();
        let all = planner.rules();
        let rules = all.iter().zip(0..).map(|(&rule, index)| {
            let entry = Rule::interpreted(index, text(&rule.name()), owner(declared, rule));
            let remark = text(&rule.remark().unwrap_or_default());
            lasting(entry.with_remark(remark).with_text(text(&rule.text())))
        });

        let function_ids = planner.functions();
        let mut functions = ById::filled(form.algorithms.len(), || None);
        for (&id, index) in function_ids.iter().zip(0..) {
            let (name, arity) = (text(&form[id].name.text), form[id].parameters.len());
            functions[id] = Some(lasting(Function::interpreted(index, name, arity)));
        }

        let derivations = planner.derivations().map(|(id, _)| {
            let derivation = Derivation::interpreted(declared.attributes[id]);
            if planner.is_promised(id) { derivation.promised() } else { derivation }
        });
        let shapes =
            list(planner.shapes().map(|(id, ty)| lasting(Shape::new(id.0, declared.ty(ty)))));
        let tables = Rules::new(
            list(rules),
            list(function_ids.iter().filter_map(|&id| functions[id])),
            list(derivations),
        );
        Self {
            rules: lasting(tables.with_shapes(shapes)),
            rule_sources: all.iter().map(|rule| rule.source).collect(),
            functions,
            shapes,
            function_ids,
        }
    }
}

fn owner(declared: &Declarations, rule: plan::Rule) -> RuleOwner {
    match rule.source {
        RuleSource::Where(plan::RuleOwner::Entity(id), _) => {
            RuleOwner::Entity(declared.entities[id])
        }
        RuleSource::Where(plan::RuleOwner::Defined(id), _)
        | RuleSource::Bounds(Bounded::Defined(id)) => RuleOwner::Type(declared.types[id]),
        RuleSource::Where(plan::RuleOwner::Global(_), _) => {
            RuleOwner::Global(list(rule.populations().iter().map(|&id| declared.entities[id])))
        }
        RuleSource::Bounds(Bounded::Attribute(id)) => RuleOwner::Bounds(declared.attributes[id]),
    }
}
