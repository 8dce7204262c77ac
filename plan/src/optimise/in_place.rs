//! A loop that only indexes an aggregate assigns to its elements in place.
//!
//! One copy before the loop makes sure that nothing else shares the aggregate, and the loop does
//! nothing that could share it again.

use crate::{Block, Node, Op, Operation, Routine, Slot, Step, Storage, Variable};

pub(super) fn run(routine: &mut Routine) {
    visit(&mut routine.body, &routine.variables);
}

fn visit(block: &mut Block, variables: &[Variable]) {
    for mut step in std::mem::take(block) {
        if let Step::Loop(_) = step {
            for slot in filled(&step, variables) {
                block.push(Step::Set(slot, Node::apply(Operation::Unshared, [Node::read(slot)])));
                Step::rewrite(std::slice::from_mut(&mut step), &mut |inner| {
                    if element_assigned(inner) == Some(slot) {
                        inner.nodes_mut()[0].op = Op::Apply(Operation::SetElement);
                    }
                });
            }
        }
        step.blocks_mut().into_iter().for_each(|inner| visit(inner, variables));
        block.push(step);
    }
}

/// `v[i] := x`
fn element_assigned(step: &Step) -> Option<Slot> {
    let Step::Set(slot, value) = step else { return None };
    value.operands_of::<3>(Operation::WithElement)?[0].as_read().filter(|read| read == slot)
}

fn filled(repeat: &Step, variables: &[Variable]) -> Vec<Slot> {
    let block = std::slice::from_ref(repeat);
    let (mut slots, mut replaced) = (Vec::new(), Vec::new());
    Step::walk(block, &mut |step| match (element_assigned(step), step) {
        (Some(slot), _) => slots.push(slot),
        (None, Step::Set(slot, _) | Step::Let(slot, _)) => replaced.push(*slot),
        (None, Step::Loop(inner)) => replaced.extend(inner.counter.as_ref().map(|it| it.slot)),
        _ => {}
    });
    let assignments = slots.clone();
    slots.sort_unstable();
    slots.dedup();
    slots.retain(|&slot| {
        use Operation::{HiIndex, Index, IsEmpty, LoIndex, SizeOf};
        let (mut uses, mut harmless) = (0, assignments.iter().filter(|&&it| it == slot).count());
        Step::walk_nodes(block, &mut |node| match node.op {
            Op::Apply(Index | SizeOf | IsEmpty | LoIndex | HiIndex) => {
                harmless += usize::from(node.operands[0].as_read() == Some(slot));
            }
            _ => uses += usize::from(node.as_read() == Some(slot)),
        });
        let is_own = variables[slot.0 as usize].storage == Storage::Assigned;
        is_own && uses == harmless && !replaced.contains(&slot)
    });
    slots
}
