//! From EXPRESS to a plan that does just what is written. One file holds each kind of construct.

mod bounds;
mod built_in;
mod conversion;
mod expression;
mod operator;
mod place;
mod statement;

use express_parser::model::{
    AlgorithmId, AlgorithmKind, AttributeKind, ConstantId, Expression, ExpressionKind, LongForm,
    Type, VariableId,
};
use rustc_hash::FxHashMap;

use crate::facts::{Facts, source};
use crate::planner::{Program, computation};
use crate::shapes::Shapes;
use crate::{
    Block, Bounded, Frame, Node, Op, Parameter, Routine, RuleOwner, RuleSource, Slot, Step,
    Storage, Unit,
};
pub(crate) use operator::is;
use place::Place;

/// The state of lowering one routine.
struct Lowerer<'p> {
    form: &'p LongForm,
    facts: &'p Facts,
    shapes: &'p Shapes,
    routine: Routine,
    has_self: bool,
    /// The variables in scope.
    places: FxHashMap<VariableId, Place<'p>>,
    /// What `RETURN` converts to.
    result: &'p Type,
}

pub(crate) fn unit(program: Program, unit: Unit) -> Routine {
    let Program { form, facts, shapes } = program;
    let mut lowerer = Lowerer {
        form,
        facts,
        shapes,
        routine: Routine::default(),
        has_self: matches!(unit, Unit::Derivation(_) | Unit::Rule(_)),
        places: FxHashMap::default(),
        result: &Type::Generic(None),
    };
    lowerer.routine.body = match unit {
        Unit::Algorithm(id) => lowerer.algorithm(id),
        Unit::Constant(id) => lowerer.constant(id),
        Unit::Derivation(id) => {
            let attribute = &form[id];
            let value = computation(form, id).map_or_else(Node::indeterminate, |value| {
                match attribute.kind {
                    AttributeKind::Derived(_) => lowerer.derived(value, &attribute.ty),
                    _ => lowerer.expression(value),
                }
            });
            lowerer.result = &attribute.ty;
            vec![Step::Return(value)]
        }
        Unit::Rule(source) => lowerer.rule(source),
    };
    lowerer.routine.is_predicate = matches!(lowerer.result, Type::Boolean | Type::Logical);
    lowerer.routine
}

impl<'p> Lowerer<'p> {
    fn rule(&mut self, source: RuleSource) -> Block {
        self.result = &Type::Logical;
        let mut block = Block::new();
        let verdict = match source {
            RuleSource::Where(owner, position) => {
                if let RuleOwner::Global(id) = owner {
                    self.fill_locals(id, &mut block);
                }
                self.expression(&owner.clause(self.form)[position].condition)
            }
            RuleSource::Bounds(bounded) => {
                let this = Node::new(Op::This, []);
                let value = match bounded {
                    Bounded::Attribute(id) => Node::new(Op::Get(vec![id]), [this]),
                    Bounded::Defined(_) => this,
                };
                self.fits(value, bounded.ty(self.form))
            }
        };
        block.push(Step::Return(verdict));
        block
    }

    /// Has the statements of a global rule give its locals their values.
    fn fill_locals(&mut self, rule: AlgorithmId, block: &mut Block) {
        let mut lent = Vec::new();
        for local in &self.form[rule].locals {
            let slot = self.declare(local.variable, Storage::Shared);
            block.push(Step::Let(slot, Node::indeterminate()));
            lent.push(Node::new(Op::Lend(slot), []));
        }
        if !lent.is_empty() {
            block.push(Step::Run(Node::new(Op::Call(Unit::Algorithm(rule)), lent)));
        }
    }

    fn constant(&mut self, id: ConstantId) -> Block {
        let constant = &self.form[id];
        self.capture(Unit::Constant(id));
        // One that reads the variables around it is constant only within a call.
        if self.routine.parameters.is_empty() {
            let outer = std::iter::successors(constant.parent, |&id| self.form[id].parent);
            let name = outer.fold(constant.name.text.clone(), |inner, id| {
                format!("{}.{inner}", self.form[id].name.text)
            });
            self.routine.frame = Frame::Constant(self.routine.add_text(&name));
        }
        self.result = &constant.ty;
        vec![Step::Return(self.converted(&constant.value, &constant.ty))]
    }

    fn algorithm(&mut self, id: AlgorithmId) -> Block {
        let algorithm = &self.form[id];
        let is_rule = matches!(algorithm.kind, AlgorithmKind::Rule { .. });
        for &parameter in &algorithm.parameters {
            self.parameter(parameter, source::is_var(self.form, id, parameter));
        }
        for (position, &id) in algorithm.parameters.iter().enumerate() {
            let slot = Slot(position as u32);
            if self.routine.variable(slot).storage != Storage::Borrowed {
                self.routine.parameters[position].conversion =
                    self.argument(slot, &self.form[id].ty);
            }
        }
        let lent_locals = algorithm.locals.iter().filter(|_| is_rule);
        lent_locals.for_each(|local| self.parameter(local.variable, true));
        self.capture(Unit::Algorithm(id));
        match &algorithm.kind {
            AlgorithmKind::Function(result) => self.result = result,
            _ => self.routine.frame = Frame::WithEffects,
        }

        let mut block = Block::new();
        // An initializer may call something that assigns to a later local.
        for local in
            algorithm.locals.iter().filter(|it| !is_rule && self.facts.is_shared(it.variable))
        {
            block.push(Step::Let(
                self.declare(local.variable, Storage::Assigned),
                Node::indeterminate(),
            ));
        }
        for local in &algorithm.locals {
            let ty = &self.form[local.variable].ty;
            let value = match &local.initializer {
                Some(value) => self.converted(value, ty),
                None => self.unset(ty).unwrap_or_else(Node::indeterminate),
            };
            block.push(match self.places.get(&local.variable) {
                Some(place) => Step::Set(place.slot, value),
                None => Step::Let(self.declare(local.variable, Storage::Fixed), value),
            });
        }
        self.statements(&algorithm.body, &mut block);
        if !block.last().is_some_and(Step::leaves) {
            block.push(Step::Return(Node::indeterminate()));
        }
        block
    }

    fn parameter(&mut self, id: VariableId, is_borrowed: bool) {
        let slot = self.declare(id, if is_borrowed { Storage::Borrowed } else { Storage::Fixed });
        self.routine.parameters.push(Parameter { slot, conversion: None });
    }

    /// Declares what a unit needs of the algorithms around it, and frames it by what it does.
    fn capture(&mut self, unit: Unit) {
        let effects = self.facts.effects(unit);
        effects.captures.iter().for_each(|&id| self.parameter(id, self.facts.is_shared(id)));
        self.routine.frame = if effects.assigns() { Frame::WithEffects } else { Frame::Call };
    }

    /// The arguments that a call passes after its own.
    fn captures(&mut self, unit: Unit) -> impl Iterator<Item = Node> {
        self.facts.effects(unit).captures.iter().map(|&id| match self.places.get(&id) {
            Some(place) if self.facts.is_shared(id) => self.lend(place.slot),
            Some(place) => Node::read(place.slot),
            None => Node::indeterminate(),
        })
    }

    fn lend(&mut self, slot: Slot) -> Node {
        self.note_storage(slot, Storage::Shared);
        Node::new(Op::Lend(slot), [])
    }

    fn note_storage(&mut self, slot: Slot, storage: Storage) {
        let variable = &mut self.routine.variables[slot.0 as usize];
        variable.storage = variable.storage.max(storage);
    }

    /// Brings a variable into scope.
    fn declare(&mut self, id: VariableId, storage: Storage) -> Slot {
        let slot = self.routine.add_variable(&self.form[id].name.text, storage);
        self.places.insert(id, Place::whole(slot, &self.form[id].ty));
        slot
    }

    /// Whether all that an expression from a declaration names is in scope here.
    fn can_evaluate(&self, expression: &Expression) -> bool {
        (self.has_self || !source::any(expression, |it| matches!(it, ExpressionKind::SelfValue)))
            && source::free_variables(expression).iter().all(|id| self.places.contains_key(id))
    }
}
