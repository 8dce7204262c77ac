//! A `QUERY` over a whole population that ties its elements to a given instance looks only at the
//! instances that are linked with that one. Its condition, which must have no effect, is still
//! tested on each of them.

use express_parser::model::{AttributeId, EntityId};

use super::probes;
use crate::planner::Program;
use crate::{Literal, Node, Op, Operation, Slot};

pub(super) fn run(program: Program, root: &mut Node) {
    root.rewrite(&mut |node| {
        let (&Op::Query(element, _), [source, condition]) = (&node.op, &mut node.operands[..])
        else {
            return;
        };
        let Op::Population(entity) = source.op else { return };
        if program.facts.has_effects(condition) {
            return;
        }
        let join = Join { program, element, entity };
        let mut conjuncts = Vec::new();
        split(condition, &mut conjuncts);
        let found = conjuncts.iter().enumerate().find_map(|(position, conjunct)| {
            let tested = conjunct.operands.first().filter(|_| conjunct.op == Op::Is(true))?;
            Some((position, join.by_reference(tested).or_else(|| join.by_probe(tested))?))
        });
        let Some((position, linked)) = found else { return };
        // It holds for most of the candidates, so the others settle more.
        conjuncts[position..].rotate_left(1);
        let all = conjuncts.into_iter().cloned().reduce(|a, b| Node::new(Op::And, [a, b]));
        *condition = all.unwrap_or_else(Node::indeterminate);
        source.become_(linked);
    });
}

fn split<'n>(condition: &'n Node, conjuncts: &mut Vec<&'n Node>) {
    match condition.op {
        Op::And => condition.operands.iter().for_each(|it| split(it, conjuncts)),
        _ => conjuncts.push(condition),
    }
}

struct Join<'a> {
    program: Program<'a>,
    element: Slot,
    entity: EntityId,
}

impl Join<'_> {
    /// `x :=: element.a.b` or `x IN element.a.b`
    fn by_reference(&self, tested: &Node) -> Option<Node> {
        let (target, path) = match (&tested.op, &tested.operands[..]) {
            (Op::Apply(Operation::Same), [path, target]) if !target.uses(self.element) => {
                (target, path)
            }
            (Op::Apply(Operation::Same | Operation::IsIn), [target, path]) => (target, path),
            _ => return None,
        };
        let path =
            self.stored_path(path).filter(|it| !it.is_empty() && !target.uses(self.element))?;
        Some(Node::new(Op::Referring(self.entity, path), [target.clone()]))
    }

    /// The attributes that lead from the element, if the file holds them all.
    fn stored_path(&self, path: &Node) -> Option<Vec<AttributeId>> {
        match &path.op {
            Op::Read(slot) => (*slot == self.element).then(Vec::new),
            Op::Group(_) | Op::Apply(Operation::Index) => self.stored_path(&path.operands[0]),
            Op::Get(attributes) => {
                let [only] = attributes[..] else { return None };
                let mut path = self.stored_path(&path.operands[0])?;
                path.push(only);
                self.program.facts.is_always_stored(only).then_some(path)
            }
            _ => None,
        }
    }

    /// `f(x, element)`, where `f` can be probed for that parameter.
    fn by_probe(&self, call: &Node) -> Option<Node> {
        let Op::Call(callee) = call.op else { return None };
        let mut varying = call.operands.iter().enumerate().filter(|(_, it)| it.uses(self.element));
        let (position, argument) = varying.next().filter(|_| varying.next().is_none())?;
        argument.as_read()?;
        let probed = probes::probed_entity(self.program, callee, position)?;
        self.program.form.lineage(self.entity).contains(&probed).then(|| {
            let mut call = call.clone();
            call.operands[position] = Node::literal(Literal::Probe);
            Node::new(Op::Probe(self.entity), [call])
        })
    }
}
