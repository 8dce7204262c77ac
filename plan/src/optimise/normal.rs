//! One spelling for what can be written in several ways. Each rewrite keeps every value, `?` too.

use express_parser::model::{AggregateKind, ExpressionKind, Type};

use crate::lower::is;
use crate::planner::Program;
use crate::{Block, Literal, Loop, Node, Op, Operation, Routine, Step, Unit};

pub(super) fn run(program: Program, routine: &mut Routine) {
    routine.change_nodes(&mut |routine, root| {
        root.rewrite(&mut |node| {
            if let Some(other) =
                string(program, routine, node).or_else(|| role(program, routine, node))
            {
                node.become_(other);
            }
            operand_order(program, node);
            indices(program, node);
            emptiness(node);
            negation(node);
        });
    });
    block(&mut routine.body);
}

pub(super) fn as_text<'r>(routine: &'r Routine, node: &Node) -> Option<&'r str> {
    if let Op::Literal(Literal::Text(id)) = node.op { Some(routine.text(id)) } else { None }
}

/// Literals that are joined by `+`, and constants that are a plain literal, are one literal.
fn string(program: Program, routine: &mut Routine, node: &Node) -> Option<Node> {
    let text = match (&node.op, &node.operands[..]) {
        (Op::Apply(Operation::Add), [left, right]) => {
            [as_text(routine, left)?, as_text(routine, right)?].concat()
        }
        (Op::Call(Unit::Constant(id)), []) => {
            match (&program.form[*id].value.kind, &program.form[*id].ty) {
                (ExpressionKind::String(text), Type::String(_)) => text.clone(),
                _ => return None,
            }
        }
        _ => return None,
    };
    Some(Node::literal(Literal::Text(routine.add_text(&text))))
}

/// A role that is a literal is an entity and an attribute.
fn role(program: Program, routine: &Routine, node: &Node) -> Option<Node> {
    let [instance, role] = node.operands_of(Operation::UsedInRoleNamed)?;
    let op = match as_text(routine, role)? {
        "" => Op::Apply(Operation::Users),
        role => program
            .form
            .role_named(role)
            .map(|(entity, attribute)| Op::UsedIn(entity, attribute))?,
    };
    Some(Node::new(op, [instance.clone()]))
}

/// A number stands on the right of a comparison, and an element on the right of a set or bag.
fn operand_order(program: Program, node: &mut Node) {
    let (Op::Apply(operation), [left, right]) = (&node.op, &node.operands[..]) else { return };
    let is_unordered = matches!(right.kind, Some(AggregateKind::Set | AggregateKind::Bag));
    let swapped = match *operation {
        Operation::Add if left.is_single && is_unordered => Some(Operation::Add),
        Operation::Prepend if is_unordered => Some(Operation::Append),
        comparison if left.as_integer().is_some() => mirrored(comparison),
        _ => None,
    };
    if let Some(operation) = swapped.filter(|_| !program.facts.has_effects(node)) {
        node.op = Op::Apply(operation);
        node.operands.reverse();
    }
}

/// The comparison that says the same with its operands swapped.
pub(super) fn mirrored(operation: Operation) -> Option<Operation> {
    Some(match operation {
        Operation::Equal => Operation::Equal,
        Operation::Less => Operation::Greater,
        Operation::LessOrEqual => Operation::GreaterOrEqual,
        Operation::Greater => Operation::Less,
        Operation::GreaterOrEqual => Operation::LessOrEqual,
        _ => return None,
    })
}

/// Of anything but an array, the last index is the size and the first is 1.
fn indices(program: Program, node: &mut Node) {
    if node.operands_of(Operation::HiIndex).is_some_and(|[whole]| whole.kind.is_some()) {
        node.op = Op::Apply(Operation::SizeOf);
    } else if let Some([whole, index]) = node.operands_of(Operation::Index)
        && is_first_index(index, whole)
        && !program.facts.has_effects(whole)
    {
        node.operands[1] = Node::integer(1);
    }
}

/// `LOINDEX(whole)` is `?` where `whole` is, so it is 1 only beside something that is `?` then too.
fn is_first_index(index: &Node, whole: &Node) -> bool {
    index.operands_of(Operation::LoIndex).is_some_and(|[of]| of == whole && of.kind.is_some())
}

/// Each comparison of a size with 0 or 1 that asks whether there is an element.
fn emptiness(node: &mut Node) {
    use Operation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
    let (Op::Apply(operation), [size, number]) = (&node.op, &mut node.operands[..]) else { return };
    let is_empty = match (operation, number.as_integer()) {
        _ if size.op != Op::Apply(Operation::SizeOf) => return,
        (Equal | LessOrEqual, Some(0)) | (Less, Some(1)) => true,
        (Greater, Some(0)) | (GreaterOrEqual, Some(1)) => false,
        _ => return,
    };
    let test = Node::apply(Operation::IsEmpty, size.take().operands);
    node.become_(if is_empty { test } else { test.not() });
}

/// A test asks of no `NOT`, and `NOT` of no other.
pub(super) fn negation(node: &mut Node) {
    match (&node.op, &mut node.operands[..]) {
        (&Op::Is(wanted), [operand]) => *node = is(operand.take(), wanted),
        (Op::Not, [Node { op: Op::Not, operands, .. }])
            if operands[0].sort() != crate::Sort::Value =>
        {
            let outer = (node.span, node.is_negated);
            *node = node.take().without_not().without_not();
            if outer.0.is_some() {
                (node.span, node.is_negated) = outer;
            }
        }
        _ => {}
    }
}

fn block(steps: &mut Block) {
    for step in steps {
        step.blocks_mut().into_iter().for_each(block);
        match step {
            Step::Loop(repeat) => repeat_(repeat),
            Step::If(test, then, otherwise) if then.is_empty() => {
                *test = is(test.take(), false);
                std::mem::swap(then, otherwise);
            }
            _ => {}
        }
        if let Step::If(test, then, otherwise) = step
            && let ([Step::Loop(repeat)], []) = (&then[..], &otherwise[..])
            && is_guard(test, repeat)
        {
            *step = then.remove(0);
        }
    }
}

/// A loop counts from 1 and by nothing, and has no `SKIP` that an `IF` around the rest can replace.
fn repeat_(repeat: &mut Loop) {
    if let Some(counter) = &mut repeat.counter {
        counter.step.take_if(|step| step.as_integer() == Some(1));
        if let Some([whole]) = counter.to.operands_of(Operation::SizeOf)
            && whole.as_read().is_some()
            && is_first_index(&counter.from, whole)
        {
            counter.from = Node::integer(1);
        }
    }
    let only_skips = |step: &Step| matches!(step, Step::If(_, then, otherwise) if matches!(then[..], [Step::Skip]) && otherwise.is_empty());
    if let Some(position) = repeat.body.iter().position(only_skips) {
        let rest = repeat.body.split_off(position + 1);
        if let Some(Step::If(test, then, _)) = repeat.body.last_mut() {
            (*test, *then) = (is(test.take(), false), rest);
        }
    }
}

/// `IF SIZEOF(a) > 0` says nothing new around `REPEAT i := 1 TO SIZEOF(a)`.
fn is_guard(test: &Node, repeat: &Loop) -> bool {
    let counted =
        repeat.counter.as_ref().filter(|it| it.from.as_integer() == Some(1) && it.step.is_none());
    let counted = counted.and_then(|it| it.to.operands_of::<1>(Operation::SizeOf)?[0].as_read());
    counted.is_some() && counted == super::phrases::has_element(test)
}
