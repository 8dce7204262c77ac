//! Statements.

use express_parser::model::{AlgorithmId, Expression, Procedure, Repeat, Statement, Type};

use super::Lowerer;
use super::place::Indices;
use crate::facts::source;
use crate::shapes::computed_firsts;
use crate::{Block, CaseAction, Counter, Loop, Node, Op, Operation, Step, Unit, types};

impl<'p> Lowerer<'p> {
    /// Adds the statements that can be reached.
    pub(super) fn statements(&mut self, statements: &'p [Statement], block: &mut Block) {
        for statement in statements {
            if !block.last().is_some_and(Step::leaves) {
                self.statement(statement, block);
            }
        }
    }

    fn block(&mut self, statements: &'p [Statement]) -> Block {
        let mut block = Block::new();
        self.statements(statements, &mut block);
        block
    }

    fn statement(&mut self, statement: &'p Statement, block: &mut Block) {
        let step = match statement {
            Statement::Alias { variable, target, body } => {
                let place = self.place(target, Indices::Beforehand, block);
                self.places.insert(*variable, place);
                return self.statements(body, block);
            }
            Statement::Assign { target, value } => {
                let place = self.place(target, Indices::InPlace, block);
                let value = self.converted(value, place.declared_type());
                return self.assign(place, value, block);
            }
            Statement::Compound(body) => return self.statements(body, block),
            Statement::Call(Procedure::Declared(id), arguments) => {
                return self.run(*id, arguments, block);
            }
            Statement::Call(procedure, arguments) => {
                return self.change_list(*procedure, arguments, block);
            }
            Statement::Case { selector, actions, otherwise } => {
                let selector = self.expression(selector);
                let actions = actions.iter().map(|action| CaseAction {
                    labels: self.expressions(&action.labels),
                    body: self.block(&action.body),
                });
                Step::Case(selector, actions.collect(), self.block(otherwise))
            }
            Statement::If { condition, then, otherwise } => {
                Step::If(self.test(condition), self.block(then), self.block(otherwise))
            }
            Statement::Repeat(repeat) => Step::Loop(Box::new(self.repeat(repeat))),
            Statement::Return(Some(value)) => Step::Return(self.converted(value, self.result)),
            Statement::Return(None) => Step::Return(Node::indeterminate()),
            Statement::Escape => Step::Escape,
            Statement::Skip => Step::Skip,
        };
        block.push(step);
    }

    fn repeat(&mut self, repeat: &'p Repeat) -> Loop {
        let counter = repeat.increment.as_ref().map(|it| Counter {
            from: self.expression(&it.from),
            to: self.expression(&it.to),
            step: it.step.as_ref().map(|step| self.expression(step)),
            slot: self.declare_inferred(it.variable),
        });
        let condition = repeat.while_condition.as_ref().map(|it| self.test(it));
        let body = self.block(&repeat.body);
        let reaches_end = !body.last().is_some_and(Step::leaves) || body.iter().any(Step::skips);
        let until = repeat.until_condition.as_ref().filter(|_| reaches_end).map(|it| self.test(it));
        Loop { counter, condition, body, until }
    }

    /// `INSERT` or `REMOVE`.
    fn change_list(
        &mut self,
        procedure: Procedure,
        arguments: &'p [Expression],
        block: &mut Block,
    ) {
        let place = self.place(&arguments[0], Indices::InPlace, block);
        let list = self.read(&place);
        let changed = match (procedure, arguments) {
            (Procedure::Insert, [_, element, after]) => {
                let declared = types::aggregate(self.form, place.declared_type());
                let element = self
                    .converted(element, declared.map_or(&Type::Generic(None), |it| &it.element));
                Node::apply(Operation::Insert, [list, element, self.expression(after)])
            }
            _ => Node::apply(Operation::Remove, [list, self.expression(&arguments[1])]),
        };
        self.assign(place, changed, block);
    }

    /// A variable is lent for a `VAR` parameter of its own type. Anything else is copied in, and
    /// copied back to where it stood before the call.
    fn run(&mut self, id: AlgorithmId, arguments: &'p [Expression], block: &mut Block) {
        let (mut passed, mut copies) = (Vec::new(), Vec::new());
        for (&parameter, argument) in self.form[id].parameters.iter().zip(arguments) {
            if !source::is_var(self.form, id, parameter) {
                passed.push(self.expression(argument));
                continue;
            }
            let (place, ty) =
                (self.place(argument, Indices::Beforehand, block), &self.form[parameter].ty);
            let mut slot = place.slot;
            if !place.is_whole() || !self.converts_alike(place.declared_type(), ty) {
                slot = self.temporary(&self.form[parameter].name.text, self.read(&place), block);
                block.extend(self.argument(slot, ty).map(|value| Step::Set(slot, value)));
                copies.push((place, slot));
            }
            passed.push(self.lend(slot));
        }
        passed.extend(self.captures(Unit::Algorithm(id)));
        block.push(Step::Run(Node::new(Op::Call(Unit::Algorithm(id)), passed)));
        for (place, slot) in copies {
            let value = self.convert(Node::read(slot), place.declared_type());
            self.assign(place, value, block);
        }
    }

    fn converts_alike(&self, a: &Type, b: &Type) -> bool {
        let first = |ty| types::aggregate(self.form, ty)?.bounds.as_ref()?.lower.as_integer();
        self.shapes.conversion(self.form, a) == self.shapes.conversion(self.form, b)
            && first(a) == first(b)
            && computed_firsts(self.form, b).is_empty()
    }
}
