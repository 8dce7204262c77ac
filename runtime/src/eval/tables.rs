//! What evaluation looks up about a schema, worked out once.

use std::sync::Mutex;

use super::construct::Layouts;
use crate::schema::{
    self, Aggregate, Attribute, BitSet, DefinedType, Derive, Entity, Rule, RuleOwner, Schema, Type,
    Underlying,
};

/// A declared type in 24 bits: none, then each defined type, then the unnamed aggregations, then
/// those that a context has met inside types that rename selects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ShapeId(pub(super) u32);

impl ShapeId {
    pub(super) const NONE: Self = Self(0);

    #[inline]
    pub(super) fn of(defined: &DefinedType) -> Self {
        Self(defined.index() as u32 + 1)
    }
}

/// What a value knows of the type that it was declared with.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub(super) defined: Option<&'static DefinedType>,
    pub(super) aggregate: Option<&'static Aggregate>,
    pub(super) element: ShapeId,
    /// The outermost type that renames a select, and the shape of the value without it.
    pub(super) around: Option<(&'static DefinedType, ShapeId)>,
    /// Whether its numbers are integers, even those that a file must write as reals.
    pub(super) is_integer: bool,
}

/// How to read one declaration of an attribute.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) shape: ShapeId,
    /// Computes a derived attribute, or the first index of an explicit array.
    pub(super) derivation: Option<Derive>,
}

pub(crate) struct Tables {
    shapes: Vec<Shape>,
    /// By the index of a [`schema::Shape`].
    declared: Vec<ShapeId>,
    readings: Vec<Reading>,
    entity_rules: Vec<Vec<&'static Rule>>,
    type_rules: Vec<Vec<&'static Rule>>,
    /// The defined types that have a rule, or hold a value that has one.
    constrained: BitSet,
    /// The derived attributes that are sure to be of the type of their own declaration.
    pub(super) promised: BitSet,
    pub(super) layouts: Mutex<Layouts>,
}

impl Tables {
    pub(crate) fn new(schema: &Schema) -> Self {
        let mut tables = Self {
            shapes: vec![Shape::default(); schema.types().len() + 1],
            declared: Vec::new(),
            readings: Vec::new(),
            entity_rules: vec![Vec::new(); schema.entities().len()],
            type_rules: vec![Vec::new(); schema.types().len()],
            constrained: BitSet::default(),
            promised: BitSet::default(),
            layouts: Mutex::default(),
        };
        for &defined in schema.types() {
            let shape = match Type::Defined(defined).resolved() {
                Type::Aggregate(aggregate) => tables.aggregate_shape(aggregate),
                ty => Shape { is_integer: ty == Type::Integer, ..Shape::default() },
            };
            tables.shapes[ShapeId::of(defined).0 as usize] =
                Shape { defined: Some(defined), ..shape };
        }
        for attribute in schema.attributes() {
            let shape = tables.intern_narrowed(attribute.ty(), attribute.original().ty());
            tables.readings.push(Reading { shape, derivation: None });
        }
        for derivation in schema.compiled.iter().flat_map(|compiled| compiled.derivations) {
            tables.readings[derivation.attribute.index()].derivation = Some(derivation.body);
            if derivation.is_promised {
                tables.promised.insert(derivation.attribute.index());
            }
        }
        for shape in schema.compiled.iter().flat_map(|compiled| compiled.shapes) {
            let id = tables.intern(shape.ty);
            tables.declared.push(id);
        }
        for &rule in schema.rules() {
            match rule.owner() {
                RuleOwner::Entity(entity) => tables.entity_rules[entity.index()].push(rule),
                RuleOwner::Bounds(of) => tables.entity_rules[of.entity().index()].push(rule),
                RuleOwner::Type(defined) => tables.type_rules[defined.index()].push(rule),
                RuleOwner::Global(_) => {}
            }
        }
        while tables.spread_constraints(schema) {}
        tables
    }

    fn intern(&mut self, ty: Type) -> ShapeId {
        self.intern_narrowed(ty, ty)
    }

    /// `first` is the type that values are written as.
    fn intern_narrowed(&mut self, ty: Type, first: Type) -> ShapeId {
        let shape = match (ty, first.resolved()) {
            // A value in a select names its own type.
            (Type::Defined(defined), _) if !defined.is_select() || defined.renames_select() => {
                return ShapeId::of(defined);
            }
            (Type::Aggregate(aggregate), Type::Aggregate(first)) => {
                let element = self.intern_narrowed(aggregate.element(), first.element());
                Shape { aggregate: Some(aggregate), element, ..Shape::default() }
            }
            (Type::Aggregate(aggregate), _) => self.aggregate_shape(aggregate),
            (Type::Integer, Type::Number | Type::Real) => {
                Shape { is_integer: true, ..Shape::default() }
            }
            _ => return ShapeId::NONE,
        };
        self.shapes.push(shape);
        ShapeId(self.shapes.len() as u32 - 1)
    }

    fn aggregate_shape(&mut self, aggregate: &'static Aggregate) -> Shape {
        let element = self.intern(aggregate.element());
        Shape { aggregate: Some(aggregate), element, ..Shape::default() }
    }

    /// Says whether it found another constrained type.
    fn spread_constraints(&mut self, schema: &Schema) -> bool {
        let mut changed = false;
        for defined in schema.types() {
            let holds_constrained = match defined.underlying() {
                Underlying::Type(inner) => self.is_constrained(inner),
                Underlying::Enumeration(_) => false,
                Underlying::Select(members) => members.iter().any(|&it| self.is_constrained(it)),
            };
            if holds_constrained || !self.rules_of_type(defined).is_empty() {
                changed |= self.constrained.insert(defined.index());
            }
        }
        changed
    }

    #[inline]
    pub(super) fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    #[inline]
    pub(super) fn declared(&self, shape: &schema::Shape) -> ShapeId {
        self.declared[shape.index as usize]
    }

    #[inline]
    pub(super) fn reading(&self, declaration: &Attribute) -> Reading {
        self.readings[declaration.index()]
    }

    pub(super) fn rules_of_entity(&self, entity: &Entity) -> &[&'static Rule] {
        &self.entity_rules[entity.index()]
    }

    pub(super) fn rules_of_type(&self, defined: &DefinedType) -> &[&'static Rule] {
        &self.type_rules[defined.index()]
    }

    /// Whether the rule of a defined type may apply to a value of `ty`, or to a part of one.
    pub(super) fn is_constrained(&self, ty: Type) -> bool {
        match ty {
            Type::Defined(defined) => self.constrained.contains(defined.index()),
            Type::Aggregate(aggregate) => self.is_constrained(aggregate.element()),
            _ => false,
        }
    }
}
