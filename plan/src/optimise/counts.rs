//! The size of a `QUERY` needs no aggregate, and a comparison of it stops when it is settled.
//!
//! To stop early leaves conditions uncomputed, so those must have no effect.

use super::normal::{mirrored, negation};
use crate::planner::Program;
use crate::{Node, Op, Operation, Routine, Step, Tally};

/// What it means for the rule if a node is TRUE. A trail leads to an element only if being selected
/// can be its fault.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sense {
    Helps,
    Hurts,
    Either,
}

impl Sense {
    fn flipped(self) -> Self {
        match self {
            Self::Helps => Self::Hurts,
            Self::Hurts => Self::Helps,
            Self::Either => Self::Either,
        }
    }
}

pub(super) fn run(program: Program, routine: &mut Routine) {
    let is_predicate = routine.is_predicate;
    Step::rewrite(&mut routine.body, &mut |step| {
        let is_verdict = is_predicate && matches!(step, Step::Return(_));
        let sense = if is_verdict { Sense::Helps } else { Sense::Either };
        step.nodes_mut().into_iter().for_each(|node| visit(program, node, sense));
    });
}

pub(super) fn in_value(program: Program, node: &mut Node) {
    visit(program, node, Sense::Either);
}

fn visit(program: Program, node: &mut Node, sense: Sense) {
    if emptiness(program, node, sense).or_else(|| comparison(program, node, sense)).is_some() {
        return;
    }
    if let Some(query) = sized_query(node) {
        let count = tallied(program, query.take(), Tally::Count, Sense::Either);
        return node.become_(count);
    }
    let sense = match node.op {
        Op::Not | Op::Is(false) => sense.flipped(),
        Op::And | Op::Or | Op::Is(true) => sense,
        _ => Sense::Either,
    };
    node.operands.iter_mut().for_each(|operand| visit(program, operand, sense));
    negation(node);
}

/// `selection` is what it means for the rule that an element is selected.
fn tallied(program: Program, mut query: Node, tally: Tally, selection: Sense) -> Node {
    if let (Op::Query(_, own), [source, condition]) = (&mut query.op, &mut query.operands[..]) {
        *own = tally;
        visit(program, source, Sense::Either);
        visit(program, condition, selection);
    }
    Node { span: None, kind: None, ..query }
}

fn is_query(node: &Node) -> bool {
    matches!(node.op, Op::Query(_, Tally::Elements))
}

fn sized_query(node: &mut Node) -> Option<&mut Node> {
    node.operands.first_mut().filter(|it| node.op == Op::Apply(Operation::SizeOf) && is_query(it))
}

fn emptiness(program: Program, node: &mut Node, sense: Sense) -> Option<()> {
    node.operands_of(Operation::IsEmpty)
        .filter(|[it]| is_query(it) && !program.facts.has_effects(it))?;
    let (query, selection) = (node.operands[0].take(), sense.flipped());
    node.become_(match selection {
        Sense::Helps => tallied(program, query, Tally::Some, selection).not(),
        _ => tallied(program, query, Tally::None, selection),
    });
    Some(())
}

fn comparison(program: Program, node: &mut Node, sense: Sense) -> Option<()> {
    let Op::Apply(operation) = node.op else { return None };
    mirrored(operation).filter(|_| !program.facts.has_effects(node))?;
    let [left, right] = &mut node.operands[..] else { return None };
    let is_size = |it: &Node| matches!(it.op, Op::Apply(Operation::SizeOf | Operation::HiIndex));
    let (size, other) = if sized_query(left).is_some() { (left, right) } else { (right, left) };
    let query = sized_query(size)?;
    let (tally, selection) = match other.as_integer().filter(|it| (0..i64::MAX).contains(it)) {
        Some(number) => {
            // In the normal form the number is on the right.
            let more = match operation {
                Operation::Greater | Operation::GreaterOrEqual => sense,
                Operation::Less | Operation::LessOrEqual => sense.flipped(),
                _ => Sense::Either,
            };
            (if more == Sense::Helps { Tally::Count } else { Tally::CountUpTo(number + 1) }, more)
        }
        // `SIZEOF(QUERY(x <* a | ...)) = SIZEOF(a)` says "all", so the fault is with one left out.
        None if operation == Operation::Equal && is_size(other) => {
            (Tally::CountExpectingAll, Sense::Helps)
        }
        None => return None,
    };
    let count = tallied(program, query.take(), tally, selection);
    size.become_(count);
    visit(program, other, Sense::Either);
    Some(())
}
