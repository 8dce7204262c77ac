//! What can be assigned to. Values never change: `a.b[i] := x` gives `a` a new value that shares
//! the rest with the old.

use express_parser::model::{AttributeId, EntityId, Expression, ExpressionKind, Type, VariableId};

use super::Lowerer;
use crate::{Block, Node, Op, Operation, Slot, Step, Storage};

/// A variable with any qualifiers.
#[derive(Clone)]
pub(super) struct Place<'p> {
    pub(super) slot: Slot,
    /// What the variable is declared as. One that is only inferred is `GENERIC`.
    ty: &'p Type,
    /// Each with the type of what it leads to.
    path: Vec<(Qualifier<'p>, &'p Type)>,
}

#[derive(Clone)]
enum Qualifier<'p> {
    Attribute(&'p [AttributeId]),
    Group(EntityId),
    Index(Node),
    Slice(Node, Node),
}

/// When the indices of a place are computed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Indices {
    /// Wherever the place is used, within one statement.
    InPlace,
    /// Once, before statements that could change them.
    Beforehand,
}

impl<'p> Place<'p> {
    pub(super) fn whole(slot: Slot, ty: &'p Type) -> Self {
        Self { slot, ty, path: Vec::new() }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.path.is_empty()
    }

    /// The type that a value is converted to before it is assigned.
    pub(super) fn declared_type(&self) -> &'p Type {
        match self.path.iter().rfind(|(it, _)| !matches!(it, Qualifier::Group(_))) {
            // The runtime converts to the type that the instance's own entity declares.
            Some((Qualifier::Attribute(_), _)) => &Type::Generic(None),
            Some(&(_, ty)) => ty,
            None => self.ty,
        }
    }
}

impl<'p> Lowerer<'p> {
    /// Brings into scope a variable whose type is not declared, so that nothing converts to it.
    pub(super) fn declare_inferred(&mut self, id: VariableId) -> Slot {
        let slot = self.declare(id, Storage::Fixed);
        self.places.insert(id, Place::whole(slot, &Type::Generic(None)));
        slot
    }

    /// The type that the value in a place is sure to have been converted to.
    pub(super) fn held_type(&self, place: &Place<'p>) -> Option<&'p Type> {
        let is_parameter = (place.slot.0 as usize) < self.routine.parameters.len();
        (place.is_whole() && !is_parameter).then_some(place.ty)
    }

    /// What is no variable, of which the semantic pass has warned, gets one of its own.
    pub(super) fn place(
        &mut self,
        target: &'p Expression,
        indices: Indices,
        block: &mut Block,
    ) -> Place<'p> {
        let base = match &target.kind {
            ExpressionKind::Variable(id) if self.places.contains_key(id) => {
                return self.places[id].clone();
            }
            ExpressionKind::Attribute(base, _)
            | ExpressionKind::Group(base, _)
            | ExpressionKind::Index(base, _)
            | ExpressionKind::Slice(base, ..) => base,
            _ => {
                let value = self.expression(target);
                return Place::whole(self.temporary("value", value, block), &Type::Generic(None));
            }
        };
        let mut place = self.place(base, indices, block);
        let mut index = |index: &'p Expression| {
            let node = self.expression(index);
            let must_wait = indices == Indices::Beforehand || self.facts.has_effects(&node);
            match must_wait && node.as_integer().is_none() {
                true => Node::read(self.temporary("index", node, block)),
                false => node,
            }
        };
        let qualifier = match &target.kind {
            ExpressionKind::Attribute(_, attributes) => Qualifier::Attribute(attributes),
            ExpressionKind::Group(_, entity) => Qualifier::Group(*entity),
            ExpressionKind::Index(_, at) => Qualifier::Index(index(at)),
            ExpressionKind::Slice(_, first, last) => Qualifier::Slice(index(first), index(last)),
            _ => return place,
        };
        place.path.push((qualifier, &target.ty));
        place
    }

    pub(super) fn temporary(&mut self, name: &str, value: Node, block: &mut Block) -> Slot {
        let slot = self.routine.add_variable(name, Storage::Fixed);
        block.push(Step::Let(slot, value));
        slot
    }

    pub(super) fn read(&self, place: &Place) -> Node {
        let variable = Node { kind: self.certain_kind(place.ty), ..Node::read(place.slot) };
        place.path.iter().fold(variable, |base, (qualifier, _)| match qualifier.clone() {
            Qualifier::Attribute(attributes) => Node::new(Op::Get(attributes.to_vec()), [base]),
            Qualifier::Group(entity) => Node::new(Op::Group(entity), [base]),
            Qualifier::Index(index) => Node::apply(Operation::Index, [base, index]),
            Qualifier::Slice(first, last) => Node::apply(Operation::Slice, [base, first, last]),
        })
    }

    /// `value` has been converted.
    pub(super) fn assign(&mut self, mut place: Place<'p>, mut value: Node, block: &mut Block) {
        if !place.is_whole() && self.facts.has_effects(&value) {
            value = Node::read(self.temporary("value", value, block));
        }
        while let Some((qualifier, _)) = place.path.pop() {
            while place.path.pop_if(|(it, _)| matches!(it, Qualifier::Group(_))).is_some() {}
            let base = self.read(&place);
            value = match qualifier {
                Qualifier::Attribute(it) => {
                    Node::new(Op::WithAttribute(it.to_vec()), [base, value])
                }
                Qualifier::Group(_) => value,
                Qualifier::Index(index) => {
                    // An array within another is made when it gets its first element.
                    let unset = place.path.last().and_then(|&(_, ty)| self.unset(ty));
                    let base =
                        unset.into_iter().fold(base, |base, it| Node::new(Op::Nvl, [base, it]));
                    Node::apply(Operation::WithElement, [base, index, value])
                }
                Qualifier::Slice(first, last) => {
                    Node::apply(Operation::WithSlice, [base, first, last, value])
                }
            };
        }
        self.note_storage(place.slot, Storage::Assigned);
        block.push(Step::Set(place.slot, value));
    }
}
