//! What does not vary within a `QUERY` is computed once, when it is first needed.
//!
//! Nothing leaves a query whose condition has an effect, which could change what it reads. Nor does
//! what yields a new instance each time.

use crate::planner::Program;
use crate::shapes::Conversion;
use crate::tables::Kind;
use crate::{Literal, Node, Op, Operation, Routine, Slot, Storage, Unit};

/// A query around the node in hand.
struct Level {
    element: Slot,
    has_effects: bool,
    /// What is computed once for all its elements.
    invariants: Vec<Slot>,
}

struct Hoister<'a> {
    program: Program<'a>,
    routine: &'a mut Routine,
    /// The outermost first.
    levels: Vec<Level>,
}

pub(super) fn run(program: Program, routine: &mut Routine, root: &mut Node) {
    Hoister { program, routine, levels: Vec::new() }.visit(root);
}

impl Hoister<'_> {
    fn visit(&mut self, node: &mut Node) {
        if !self.levels.is_empty() {
            self.convert_sets_of_names(node);
        }
        let last_varying =
            self.levels.iter().rposition(|it| it.has_effects || node.uses(it.element));
        let first_fixed = last_varying.map_or(0, |last| last + 1);
        if first_fixed == self.levels.len() || !self.is_worth_keeping(node) {
            return self.visit_operands(node);
        }
        let mut inner = self.levels.split_off(first_fixed);
        self.visit_operands(node);
        let slot = self.routine.add_variable("invariant", Storage::Fixed);
        inner[0].invariants.push(slot);
        self.levels.append(&mut inner);
        *node = Node::new(Op::Invariant(slot), [node.take()]);
    }

    /// Makes a set of the strings that a callee would make one of, so that this is done once.
    fn convert_sets_of_names(&self, call: &mut Node) {
        let Op::Call(Unit::Algorithm(callee)) = call.op else { return };
        let Program { form, shapes, .. } = self.program;
        for (&parameter, argument) in form[callee].parameters.iter().zip(&mut call.operands) {
            if is_strings(argument)
                && shapes.conversion(form, &form[parameter].ty) == Conversion::Kind(Kind::Set)
            {
                *argument = Node::apply(Operation::AsSet, [argument.take()]);
            }
        }
    }

    fn visit_operands(&mut self, node: &mut Node) {
        let (&Op::Query(element, _), [source, condition]) = (&node.op, &mut node.operands[..])
        else {
            return node.operands.iter_mut().for_each(|operand| self.visit(operand));
        };
        self.visit(source);
        let has_effects = self.program.facts.has_effects(condition);
        self.levels.push(Level { element, has_effects, invariants: Vec::new() });
        self.visit(condition);
        for slot in self.levels.pop().into_iter().flat_map(|level| level.invariants).rev() {
            *node = Node::new(Op::Scope(slot), [node.take()]);
        }
    }

    fn is_worth_keeping(&self, node: &Node) -> bool {
        let is_costly = |it: &Node| match it.op {
            Op::Call(Unit::Constant(_)) => false,
            Op::Apply(Operation::Users | Operation::UsedInRoleNamed | Operation::RolesOf) => true,
            Op::Apply(Operation::AsSet) => is_strings(&it.operands[0]),
            _ => matches!(it.op, Op::Query(..) | Op::Call(_) | Op::UsedIn(..)),
        };
        // A test stays a test, and only what it asks of is kept.
        node.sort() != crate::Sort::Bool
            && node.any(&is_costly)
            && !self.program.facts.is_fresh(node)
    }
}

fn is_strings(node: &Node) -> bool {
    let is_string = |it: &Node| matches!(it.op, Op::Literal(Literal::Text(_)));
    node.op == Op::Aggregate && node.operands.len() > 1 && node.operands.iter().all(is_string)
}
