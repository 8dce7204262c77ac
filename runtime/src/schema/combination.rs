//! The entities that one instance is of, and where it keeps its values.

use super::{Attribute, AttributeKind, BitSet, DefinedType, Entity, Schema};

/// A set of entities, closed under supertypes, with the layout of an instance's values.
#[derive(Clone, Debug)]
pub(crate) struct Combination {
    entities: Vec<&'static Entity>,
    members: BitSet,
    /// The selects that admit an instance.
    selects: BitSet,
    /// The stored attributes in order, then all others.
    slots: Vec<Slot>,
    stored: usize,
    /// By attribute index, for redeclarations too.
    positions: Vec<u32>,
}

/// One attribute of a combination.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    /// The first declaration.
    pub(crate) original: &'static Attribute,
    /// The most specific declaration. If it is derived, a stored value is written `*`.
    pub(crate) declaration: &'static Attribute,
    /// All further redeclarations, which hold too.
    pub(crate) others: Vec<&'static Attribute>,
}

impl Slot {
    /// Every declaration: the most specific, and last the first. One may come twice.
    pub(crate) fn declarations(&self) -> impl Iterator<Item = &'static Attribute> {
        [self.declaration].into_iter().chain(self.others.iter().copied()).chain([self.original])
    }
    /// Whether the instance itself holds the value.
    #[inline]
    pub(crate) fn is_explicit(&self) -> bool {
        self.declaration.kind() == AttributeKind::Explicit
    }
}

const ABSENT: u32 = u32::MAX;

impl Combination {
    /// The layout of a simple instance: inherited attributes first.
    pub(crate) fn simple(schema: &Schema, entity: &'static Entity) -> Self {
        Self::new(schema, &entity.lineage())
    }

    /// The layout in which each part's own attributes follow those of the part before. A supertype
    /// that is not among the parts counts as a member, but its attributes are not stored.
    pub(crate) fn new(schema: &Schema, parts: &[&'static Entity]) -> Self {
        let (mut entities, mut members) = (Vec::new(), BitSet::default());
        for part in parts {
            part.extend_lineage(&mut entities, &mut members);
        }
        let mut combination = Self {
            selects: admitting_selects(schema, &entities),
            entities: entities.clone(),
            members,
            slots: Vec::new(),
            stored: 0,
            positions: Vec::new(),
        };
        for attribute in parts.iter().flat_map(|part| part.stored_attributes()) {
            combination.add_slot(attribute);
        }
        combination.stored = combination.slots.len();
        for attribute in entities.iter().flat_map(|entity| entity.attributes()) {
            match combination.position(attribute.original()) {
                None => combination.add_slot(attribute),
                Some(position) => combination.redeclare(position, attribute),
            }
        }
        combination
    }

    fn add_slot(&mut self, attribute: &'static Attribute) {
        self.locate(attribute, self.slots.len());
        self.slots.push(Slot { original: attribute, declaration: attribute, others: Vec::new() });
    }

    fn locate(&mut self, attribute: &Attribute, position: usize) {
        if self.positions.len() <= attribute.index() {
            self.positions.resize(attribute.index() + 1, ABSENT);
        }
        self.positions[attribute.index()] = position as u32;
    }

    /// Supertypes come first, so `attribute` is never less specific than the slot's declaration.
    fn redeclare(&mut self, position: usize, attribute: &'static Attribute) {
        self.locate(attribute, position);
        let slot = &mut self.slots[position];
        let earlier = slot.declaration;
        let prevails = attribute.kind() == AttributeKind::Derived
            || attribute.entity().is_a(earlier.entity())
                && earlier.kind() != AttributeKind::Derived;
        let other =
            if prevails { std::mem::replace(&mut slot.declaration, attribute) } else { attribute };
        if other != slot.original && other != slot.declaration {
            slot.others.push(other);
        }
    }

    /// Every entity, supertypes before their subtypes.
    pub(crate) fn entities(&self) -> &[&'static Entity] {
        &self.entities
    }

    #[inline]
    pub(crate) fn contains(&self, entity: &Entity) -> bool {
        self.members.contains(entity.index())
    }

    pub(crate) fn has_same_entities(&self, other: &Self) -> bool {
        self.members == other.members
    }

    /// Whether the type is a select that admits an instance of this combination.
    #[inline]
    pub(crate) fn is_selected_by(&self, select: &DefinedType) -> bool {
        self.selects.contains(select.index())
    }

    /// All attributes: first those that are [`stored`](Self::stored), then the others.
    #[inline]
    pub(crate) fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// The attributes that an instance has a value for, in the order of its values.
    #[inline]
    pub(crate) fn stored(&self) -> &[Slot] {
        &self.slots[..self.stored]
    }

    /// Where an attribute, by any of its declarations, stands among the [`slots`](Self::slots).
    #[inline]
    pub(crate) fn position(&self, attribute: &Attribute) -> Option<usize> {
        let position = *self.positions.get(attribute.index())?;
        (position != ABSENT).then_some(position as usize)
    }
}

fn admitting_selects(schema: &Schema, entities: &[&'static Entity]) -> BitSet {
    let mut selects = BitSet::default();
    for defined in schema.types() {
        let members = &schema.members(defined).entities;
        if entities.iter().any(|entity| members.contains(entity.index())) {
            selects.insert(defined.index());
        }
    }
    selects
}
