//! What each algorithm and constant does besides yielding a value, along with all that it calls.

use express_parser::model::{
    AlgorithmId, AlgorithmKind, BuiltIn, Expression, ExpressionKind, LongForm, Operator, Procedure,
    Statement, VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::source;
use crate::{Unit, types};

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Effects {
    /// The variables of the algorithms around it that it needs. They follow its parameters.
    pub(crate) captures: Vec<VariableId>,
    /// Those of them that it may assign to.
    written: Vec<VariableId>,
    /// Whether it may loop or recurse, so that its result can be worth remembering.
    pub(crate) is_costly: bool,
    /// Whether it may build an instance.
    pub(crate) constructs: bool,
    /// Whether its result can hold one.
    pub(crate) yields_instances: bool,
}

impl Effects {
    pub(super) const NONE: &Self = &Self {
        captures: Vec::new(),
        written: Vec::new(),
        is_costly: false,
        constructs: false,
        yields_instances: false,
    };

    /// Whether it may assign to a variable that outlasts the call.
    pub(crate) fn assigns(&self) -> bool {
        !self.written.is_empty()
    }

    /// Takes on what is done on its behalf, but for what that does to its own variables.
    fn absorb(&mut self, other: &Self, declared: &FxHashSet<VariableId>) {
        for (own, more) in
            [(&mut self.captures, &other.captures), (&mut self.written, &other.written)]
        {
            for variable in more.iter().filter(|it| !declared.contains(it)) {
                if !own.contains(variable) {
                    own.push(*variable);
                }
            }
        }
        self.is_costly |= other.is_costly;
        self.constructs |= other.constructs;
    }
}

/// What the text of one unit says.
#[derive(Default)]
struct Summary {
    own: Effects,
    callees: Vec<Unit>,
    declared: FxHashSet<VariableId>,
    /// The variables that it passes for a `VAR` parameter, or has as one.
    lent: Vec<VariableId>,
}

/// The effects of each unit, and the variables that several algorithms may assign to.
pub(super) fn find(form: &LongForm) -> (FxHashMap<Unit, Effects>, FxHashSet<VariableId>) {
    let algorithms =
        form.algorithms.iter().map(|(id, _)| (Unit::Algorithm(id), Summary::of(form, id)));
    let constants = form.constants.iter().map(|(id, constant)| {
        let mut summary = Summary::default();
        source::bounds(&constant.ty, &mut |part| summary.note(part));
        constant.value.walk(&mut |part| summary.note(part));
        summary.own.yields_instances = types::can_hold_instance(form, &constant.ty);
        (Unit::Constant(id), summary)
    });
    let summaries: Vec<_> = algorithms.chain(constants).collect();

    let mut all = FxHashMap::default();
    for (unit, summary) in &summaries {
        let mut effects =
            Effects { yields_instances: summary.own.yields_instances, ..Effects::default() };
        effects.absorb(&summary.own, &summary.declared);
        effects.is_costly |= summary.callees.contains(unit);
        all.insert(*unit, effects);
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (unit, summary) in &summaries {
            let mut effects = all[unit].clone();
            summary
                .callees
                .iter()
                .for_each(|callee| effects.absorb(&all[callee], &summary.declared));
            // Such a constant is computed once, and is the same instance each time.
            effects.constructs &=
                !matches!(unit, Unit::Constant(_)) || !effects.captures.is_empty();
            has_changed |= effects != all[unit];
            all.insert(*unit, effects);
        }
    }
    let lent = summaries.iter().flat_map(|(_, summary)| &summary.lent);
    let shared = all.values().flat_map(|it| &it.written).chain(lent).copied().collect();
    (all, shared)
}

impl Summary {
    fn of(form: &LongForm, id: AlgorithmId) -> Self {
        let algorithm = &form[id];
        let mut summary = Self::default();
        summary.declared.extend(&algorithm.parameters);
        summary.declared.extend(algorithm.locals.iter().map(|local| local.variable));
        summary
            .lent
            .extend(algorithm.parameters.iter().filter(|&&it| source::is_var(form, id, it)));
        if let AlgorithmKind::Function(result) = &algorithm.kind {
            summary.own.yields_instances = types::can_hold_instance(form, result);
        }
        source::algorithm(form, algorithm, &mut |part| summary.note(part));

        let mut aliases = FxHashMap::default();
        Statement::walk(&algorithm.body, &mut |statement| {
            let root = |aliases: &FxHashMap<_, _>, target| {
                let variable = source::root_variable(target)?;
                aliases.get(&variable).copied().unwrap_or(Some(variable))
            };
            for target in source::targets(form, statement) {
                summary.own.written.extend(root(&aliases, target));
                // To assign to an attribute makes a new instance.
                summary.own.constructs |= !matches!(target.kind, ExpressionKind::Variable(_));
                if let Statement::Call(Procedure::Declared(_), _) = statement {
                    summary.lent.extend(root(&aliases, target));
                }
            }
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
                    summary.own.is_costly = true;
                }
                _ => {}
            }
        });
        summary
    }

    fn note(&mut self, expression: &Expression) {
        match &expression.kind {
            ExpressionKind::Variable(id) => self.own.captures.push(*id),
            ExpressionKind::Call(id, _) => self.callees.push(Unit::Algorithm(*id)),
            ExpressionKind::Constant(id) => self.callees.push(Unit::Constant(*id)),
            ExpressionKind::Query(query) => {
                self.declared.insert(query.variable);
                self.own.is_costly = true;
            }
            ExpressionKind::BuiltIn(BuiltIn::RolesOf, _) => self.own.is_costly = true,
            ExpressionKind::Construct(..) | ExpressionKind::Infix(Operator::Join, ..) => {
                self.own.constructs = true;
            }
            _ => {}
        }
    }
}
