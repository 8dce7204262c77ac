//! The call graph, and what follows from it for variables and costs.

use express_parser::model::{
    AlgorithmId, AlgorithmKind, BuiltIn, Expression, ExpressionKind, LongForm, Procedure,
    Statement, VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Unit, walk};

#[derive(Default)]
pub(super) struct Calls {
    pub(super) captures: FxHashMap<Unit, Vec<VariableId>>,
    pub(super) captured: FxHashSet<VariableId>,
    pub(super) assigned: FxHashSet<VariableId>,
    pub(super) shared: FxHashSet<VariableId>,
    pub(super) costly: FxHashSet<AlgorithmId>,
}

/// What one unit does by itself.
#[derive(Default)]
struct Summary {
    callees: Vec<Unit>,
    declared: FxHashSet<VariableId>,
    read: Vec<VariableId>,
    assigned: Vec<VariableId>,
    loops: bool,
}

impl Calls {
    pub(super) fn new(form: &LongForm) -> Self {
        let algorithms =
            form.algorithms.iter().map(|(id, _)| (Unit::Algorithm(id), Summary::of(form, id)));
        let constants = form.constants.iter().map(|(id, constant)| {
            let mut summary = Summary::default();
            constant.value.walk(&mut |part| summary.note(part));
            (Unit::Constant(id), summary)
        });
        let summaries: Vec<_> = algorithms.chain(constants).collect();

        let mut calls = Self::default();
        for (unit, summary) in &summaries {
            calls.assigned.extend(&summary.assigned);
            calls
                .shared
                .extend(summary.assigned.iter().filter(|it| !summary.declared.contains(it)));
            calls.capture(*unit, summary, summary.read.clone());
            if let Unit::Algorithm(id) = *unit {
                if matches!(form[id].kind, AlgorithmKind::Procedure) {
                    calls.shared.extend(form[id].parameters.iter().filter(|it| form[**it].is_var));
                }
                if summary.loops || summary.callees.contains(unit) {
                    calls.costly.insert(id);
                }
            }
        }
        while calls.propagate(&summaries) {}
        calls
    }

    /// Passes what callees need and cost on to their callers, and says whether anything changed.
    fn propagate(&mut self, summaries: &[(Unit, Summary)]) -> bool {
        let mut changed = false;
        for (unit, summary) in summaries {
            for callee in &summary.callees {
                let needed = self.captures.get(callee).cloned().unwrap_or_default();
                changed |= self.capture(*unit, summary, needed);
                if let (Unit::Algorithm(caller), Unit::Algorithm(callee)) = (unit, callee)
                    && self.costly.contains(callee)
                {
                    changed |= self.costly.insert(*caller);
                }
            }
        }
        changed
    }

    fn capture(&mut self, unit: Unit, summary: &Summary, variables: Vec<VariableId>) -> bool {
        let mut changed = false;
        for variable in variables.into_iter().filter(|it| !summary.declared.contains(it)) {
            let captures = self.captures.entry(unit).or_default();
            if !captures.contains(&variable) {
                captures.push(variable);
                self.captured.insert(variable);
                changed = true;
            }
        }
        changed
    }
}

impl Summary {
    fn of(form: &LongForm, id: AlgorithmId) -> Self {
        let algorithm = &form[id];
        let mut summary = Self::default();
        summary.declared.extend(&algorithm.parameters);
        summary.declared.extend(algorithm.locals.iter().map(|local| local.variable));
        walk::algorithm(form, algorithm, &mut |part| summary.note(part));

        let mut aliases = FxHashMap::default();
        Statement::walk(&algorithm.body, &mut |statement| {
            let root = |aliases: &FxHashMap<_, _>, target| {
                let variable = walk::root_variable(target)?;
                aliases.get(&variable).copied().unwrap_or(Some(variable))
            };
            let targets = walk::targets(form, statement);
            summary.assigned.extend(targets.into_iter().filter_map(|it| root(&aliases, it)));
            match statement {
                Statement::Alias { variable, target, .. } => {
                    summary.declared.insert(*variable);
                    aliases.insert(*variable, root(&aliases, target));
                }
                Statement::Call(Procedure::Declared(callee), _) => {
                    summary.callees.push(Unit::Algorithm(*callee));
                }
                Statement::Repeat(repeat) => {
                    summary.declared.extend(repeat.increment.iter().map(|it| it.variable));
                    summary.loops = true;
                }
                _ => {}
            }
        });
        summary
    }

    fn note(&mut self, expression: &Expression) {
        match &expression.kind {
            ExpressionKind::Variable(id) => self.read.push(*id),
            ExpressionKind::Call(id, _) => self.callees.push(Unit::Algorithm(*id)),
            ExpressionKind::Constant(id) => self.callees.push(Unit::Constant(*id)),
            ExpressionKind::Query(query) => {
                self.declared.insert(query.variable);
                self.loops = true;
            }
            ExpressionKind::BuiltIn(BuiltIn::RolesOf, _) => self.loops = true,
            _ => {}
        }
    }
}
