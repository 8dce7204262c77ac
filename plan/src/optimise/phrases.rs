//! Small shapes of nodes and steps, from which the walks of graphs are recognised.
//!
//! A walk is given up unless it meets only aggregates of stored instances. So these may pass over
//! what matters only to `?` or to the order of a set.

use rustc_hash::FxHashMap;

use crate::{Node, Op, Operation, Routine, Slot, Step};

/// `REPEAT i := 1 TO SIZEOF(a);`, where `a` is indexed from 1.
pub(super) struct Each<'a> {
    pub(super) aggregate: &'a Node,
    index: Slot,
    pub(super) body: &'a [Step],
}

impl<'a> Each<'a> {
    pub(super) fn of(step: &'a Step) -> Option<Self> {
        let Step::Loop(repeat) = step else { return None };
        let counter = repeat.counter.as_ref()?;
        let [aggregate] = counter.to.operands_of(Operation::SizeOf)?;
        let is_whole = counter.from.as_integer() == Some(1)
            && aggregate.kind.is_some()
            && [&counter.step, &repeat.condition, &repeat.until].iter().all(|it| it.is_none());
        is_whole.then_some(Self { aggregate, index: counter.slot, body: &repeat.body })
    }

    /// `a[i]`
    pub(super) fn is_element(&self, node: &Node) -> bool {
        node.operands_of(Operation::Index).is_some_and(|[whole, index]| {
            whole == self.aggregate && index.as_read() == Some(self.index)
        })
    }
}

/// The values that a routine gives its locals before it does anything else.
pub(super) struct Opening<'a> {
    values: FxHashMap<Slot, &'a Node>,
    /// The steps after those.
    pub(super) rest: &'a [Step],
}

impl<'a> Opening<'a> {
    /// It ends before a local gets a second value, or one that an earlier value has read.
    pub(super) fn of(routine: &'a Routine) -> Self {
        let (mut values, mut rest) = (FxHashMap::<_, &Node>::default(), &routine.body[..]);
        while let [Step::Let(slot, value) | Step::Set(slot, value), later @ ..] = rest {
            let is_parameter = (slot.0 as usize) < routine.parameters.len();
            let is_new = !values.contains_key(slot) && !value.uses(*slot);
            if is_parameter || !is_new || values.values().any(|it| it.uses(*slot)) {
                break;
            }
            if *value != Node::indeterminate() {
                values.insert(*slot, value);
            }
            rest = later;
        }
        Self { values, rest }
    }

    pub(super) fn first_value(&self, slot: Slot) -> Option<&'a Node> {
        self.values.get(&slot).map(|value| unconverted(value))
    }

    /// The node, or the first value of the local that it reads.
    pub(super) fn resolve(&self, node: &'a Node) -> &'a Node {
        node.as_read().and_then(|slot| self.values.get(&slot).copied()).unwrap_or(node)
    }

    pub(super) fn starts_empty(&self, slot: Slot) -> bool {
        self.first_value(slot).is_some_and(is_empty)
    }
}

/// Without the conversions to a kind of aggregate, which change no member.
pub(super) fn unconverted(node: &Node) -> &Node {
    match (&node.op, &node.operands[..]) {
        (Op::Apply(Operation::AsSet | Operation::AsBag | Operation::AsList), [inner])
        | (Op::Conform(_) | Op::ConformWhole(_), [inner]) => unconverted(inner),
        _ => node,
    }
}

/// `[]`
pub(super) fn is_empty(node: &Node) -> bool {
    let node = unconverted(node);
    node.op == Op::Aggregate && node.operands.is_empty()
}

/// The terms of a union, in any order. An element that is itself an aggregate makes it none.
pub(super) fn terms(node: &Node) -> Vec<&Node> {
    let node = unconverted(node);
    match node.op {
        Op::Apply(Operation::Add) => node.operands.iter().flat_map(terms).collect(),
        _ => vec![node],
    }
}

/// The element that a term `x` or `[x]` adds.
pub(super) fn single(term: &Node) -> &Node {
    match (&term.op, &term.operands[..]) {
        (Op::Aggregate, [only]) => only,
        _ => term,
    }
}

/// The further terms of some steps `total := total + ...`, which do not read the total.
pub(super) fn added(steps: &[Step], total: Slot) -> Option<Vec<&Node>> {
    let mut all = Vec::new();
    for step in steps {
        let Step::Set(target, value) = step else { return None };
        let (own, others): (Vec<_>, Vec<_>) =
            terms(value).into_iter().partition(|it| it.as_read() == Some(total));
        if *target != total || own.len() != 1 || others.iter().any(|it| it.uses(total)) {
            return None;
        }
        all.extend(others);
    }
    Some(all)
}

/// The variable, if the test is that it has an element.
pub(super) fn has_element(test: &Node) -> Option<Slot> {
    let asked = test.operands.first().filter(|_| test.op == Op::Is(false))?;
    asked.operands_of::<1>(Operation::IsEmpty)?[0].as_read()
}

/// `IF NOT (element IN whole) THEN body END_IF;`
pub(super) fn unless_in(step: &Step) -> Option<(&Node, &Node, &[Step])> {
    let Step::If(test, then, otherwise) = step else { return None };
    let asked = match (&test.op, &test.operands[..]) {
        (Op::Is(false), [asked]) => asked,
        (Op::Not, [inner]) if inner.op == Op::Is(true) => &inner.operands[0],
        _ => return None,
    };
    let [element, whole] = asked.operands_of(Operation::IsIn)?;
    otherwise.is_empty().then_some((element, whole, then))
}

/// `RETURN (v);`, where `v` is a set.
pub(super) fn returned_set(step: &Step) -> Option<Slot> {
    let Step::Return(value) = step else { return None };
    let variable = unconverted(value);
    variable.as_read().filter(|_| is_set(variable))
}

pub(super) fn is_set(node: &Node) -> bool {
    node.kind == Some(express_parser::model::AggregateKind::Set)
}
