//! The value of a node.

use std::ops::Bound::{Excluded, Included};

use express_parser::model::{AttributeId, NamedType};
use express_plan::{Literal, Node, Op, Slot, Tally, Unit};
use express_runtime::eval::Operand;
use express_runtime::schema::Attribute;
use smallvec::SmallVec;

use super::{Run, Scope, operation};

type Few<T> = SmallVec<[T; 4]>;

impl Run<'_> {
    #[inline]
    pub(crate) fn value(&self, node: &Node) -> Operand {
        match node.op {
            Op::Read(slot) | Op::Lend(slot) => self.variable(slot).get(),
            Op::This => self.this,
            _ => self.computed(node),
        }
    }

    /// What is frequent is here, and the rest is apart, which keeps this frame small.
    fn computed(&self, node: &Node) -> Operand {
        let (cx, declared) = (self.cx, &self.machine.tables.declared);
        let at = |position: usize| self.value(&node.operands[position]);
        match &node.op {
            Op::Literal(literal) => self.literal(*literal),
            Op::Get(ids) if ids.len() == 1 => cx.get(at(0), declared.attributes[ids[0]]),
            Op::Group(id) => cx.group(at(0), declared.entities[*id]),
            Op::HasType(NamedType::Entity(id)) => {
                Operand::boolean(cx.is(at(0), declared.entities[*id]))
            }
            Op::Apply(operation) => {
                let mut values = [Operand::INDETERMINATE; 4];
                values.iter_mut().zip(&node.operands).for_each(|(it, node)| *it = self.value(node));
                operation::apply(cx, *operation, &values)
            }
            Op::Not => Operand::logical(!at(0).truth()),
            Op::And => Operand::logical(at(0).truth().and(|| at(1).truth())),
            Op::Or => Operand::logical(at(0).truth().or(|| at(1).truth())),
            Op::Is(true) => Operand::boolean(at(0).is_true()),
            Op::Is(false) => Operand::boolean(at(0).is_false()),
            Op::Call(unit) => self.call(*unit, &node.operands),
            Op::Query(slot, tally) => self.query(*slot, *tally, at(0), &node.operands[1]),
            _ => self.seldom_computed(node),
        }
    }

    #[inline(never)]
    fn seldom_computed(&self, node: &Node) -> Operand {
        let (cx, tables) = (self.cx, self.machine.tables);
        let at = |position: usize| self.value(&node.operands[position]);
        let from = |position: usize| self.values(&node.operands[position..]);
        let entity = |id| tables.declared.entities[id];
        match &node.op {
            Op::Xor => Operand::logical(at(0).truth() ^ at(1).truth()),
            Op::Nvl => cx.nvl(at(0), &|| at(1)),
            Op::Within([has_low, has_high]) => {
                let limit = |is_within, it| if is_within { Included(it) } else { Excluded(it) };
                Operand::logical(cx.within(limit(*has_low, at(0)), at(1), limit(*has_high, at(2))))
            }
            Op::Aggregate => cx.aggregate(&from(0)),
            Op::Repeated => {
                cx.repeated(&from(0).chunks(2).map(|pair| (pair[0], pair[1])).collect::<Few<_>>())
            }
            Op::Population(id) => cx.population(entity(*id)),
            Op::Get(ids) => cx.get_any(at(0), &self.attributes(ids)),
            Op::WithAttribute(ids) => cx.with_attribute(at(0), &self.attributes(ids), at(1)),
            Op::Part(id) => cx.part(at(0), entity(*id)),
            Op::Construct(id) => cx.construct(entity(*id), &from(0)),
            Op::UsedIn(id, role) => {
                cx.used_in(at(0), entity(*id), tables.declared.attributes[*role])
            }
            Op::HasType(NamedType::Defined(id)) => {
                Operand::boolean(cx.has_type(at(0), tables.declared.types[*id]))
            }
            Op::CountEntities(ids) => {
                let entities: SmallVec<[_; 16]> = ids.iter().map(|&id| entity(id)).collect();
                cx.count_entities(at(0), &entities)
            }
            Op::Conform(id) => cx.conform(at(0), tables.shapes[id.0 as usize], &from(1)),
            Op::ConformArgument(id) => cx.conform_argument(at(0), tables.shapes[id.0 as usize]),
            Op::ConformWhole(id) => cx.conform_whole(at(0), tables.shapes[id.0 as usize]),
            Op::Referring(id, path) => cx.referring(entity(*id), &self.attributes(path), at(0)),
            Op::Probe(id) => cx.probe(entity(*id), &|| at(0)),
            Op::Scope(slot) => {
                let scope = Scope { slot: *slot, invariant: &cx.invariant(), outer: self.scope };
                Run { scope: Some(&scope), ..*self }.value(&node.operands[0])
            }
            Op::Invariant(slot) => {
                let mut scopes = std::iter::successors(self.scope, |scope| scope.outer);
                let scope = scopes.find(|scope| scope.slot == *slot);
                scope.map_or_else(|| at(0), |scope| scope.invariant.get(&|| at(0)))
            }
            Op::Literal(_)
            | Op::This
            | Op::Read(_)
            | Op::Lend(_)
            | Op::Apply(_)
            | Op::Not
            | Op::And
            | Op::Or
            | Op::Is(_)
            | Op::Group(_)
            | Op::HasType(NamedType::Entity(_))
            | Op::Call(_)
            | Op::Query(..) => self.value(node),
        }
    }

    #[inline]
    pub(crate) fn values(&self, nodes: &[Node]) -> Few<Operand> {
        let mut values = Few::new();
        nodes.iter().for_each(|node| values.push(self.value(node)));
        values
    }

    pub(crate) fn attributes(&self, ids: &[AttributeId]) -> Few<&'static Attribute> {
        ids.iter().map(|&id| self.machine.tables.declared.attributes[id]).collect()
    }

    #[inline(never)]
    fn call(&self, unit: Unit, operands: &[Node]) -> Operand {
        let (mut arguments, mut lent) = (Few::new(), Few::new());
        for (position, operand) in operands.iter().enumerate() {
            if let Op::Lend(slot) = operand.op {
                lent.resize(position, None);
                lent.push(Some(self.variable(slot)));
                arguments.push(Operand::INDETERMINATE);
            } else {
                arguments.push(self.value(operand));
            }
        }
        let code = self.machine.code(self.cx, unit);
        code.map(|code| super::call(self.machine, self.cx, code, &arguments, &lent)).into()
    }

    #[inline(never)]
    pub(crate) fn query(&self, slot: Slot, tally: Tally, source: Operand, test: &Node) -> Operand {
        let (cx, element) = (self.cx, self.variable(slot));
        let condition = &|it| {
            element.set(it);
            self.value(test).is_true()
        };
        match tally {
            Tally::Elements => cx.query(source, condition),
            Tally::Count => cx.count(source, condition),
            Tally::CountExpectingAll => cx.count_expecting_all(source, condition),
            Tally::CountUpTo(limit) => cx.count_up_to(source, limit, condition),
            Tally::Some => Operand::logical(cx.some(source, condition)),
            Tally::None => Operand::logical(cx.none(source, condition)),
        }
    }

    #[inline]
    fn literal(&self, literal: Literal) -> Operand {
        let declared = &self.machine.tables.declared;
        match literal {
            Literal::Indeterminate => Operand::INDETERMINATE,
            Literal::Integer(value) => Operand::integer(value),
            Literal::Real(value) => Operand::real(value),
            Literal::Pi => Operand::PI,
            Literal::ConstE => Operand::CONST_E,
            Literal::Probe => Operand::PROBE,
            Literal::Logical(Some(value)) => Operand::boolean(value),
            Literal::Logical(None) => Operand::UNKNOWN,
            Literal::Text(id) => self.cx.text(self.code.texts[id.0 as usize]),
            Literal::Binary(id) => self.cx.binary(self.code.texts[id.0 as usize]),
            Literal::Item(ty, item) => {
                Operand::item(declared.items[item]).typed(declared.types[ty])
            }
            Literal::Name(NamedType::Entity(id)) => Operand::entity_name(declared.entities[id]),
            Literal::Name(NamedType::Defined(id)) => Operand::type_name(declared.types[id]),
        }
    }
}
