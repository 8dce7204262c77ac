//! Entities and the constraints on their instances.

use super::{Attribute, AttributeKind, BitSet, Late};

/// An entity. What a `SUBTYPE_CONSTRAINT` says of it counts as its own.
pub struct Entity {
    index: u32,
    name: &'static str,
    is_abstract: bool,
    is_dependent: bool,
    supertypes: &'static [&'static Entity],
    attributes: &'static [&'static Attribute],
    constraints: &'static [SupertypeExpression],
    total_over: &'static [&'static [&'static Entity]],
    unique_rules: &'static [UniqueRule],
    /// `SCHEMA.NAME`, where the root does not declare it under its own name.
    pub(crate) origin: Option<&'static str>,
    late: Option<&'static dyn Late<Entity>>,
}

declaration!(Entity);

impl Entity {
    /// Whether each instance must also be of one of its subtypes.
    pub fn is_abstract(&self) -> bool {
        self.is_abstract
    }

    /// Whether it is only referenced or implicitly imported, and so not meant to stand alone.
    pub fn is_dependent(&self) -> bool {
        self.is_dependent
    }

    /// Its direct supertypes.
    pub fn supertypes(&self) -> &'static [&'static Entity] {
        self.supertypes
    }

    /// The attributes that it declares or redeclares, without the inherited ones.
    pub fn attributes(&self) -> &'static [&'static Attribute] {
        self.whole().attributes
    }

    /// The attributes that its own record in a complex instance holds, in order.
    pub fn stored_attributes(&self) -> impl Iterator<Item = &'static Attribute> + use<> {
        let is_stored =
            |a: &&Attribute| a.kind() == AttributeKind::Explicit && a.redeclares().is_none();
        self.attributes().iter().copied().filter(is_stored)
    }

    /// The attribute of that name, in any letter case, that it declares or inherits.
    pub fn attribute(&'static self, name: &str) -> Option<&'static Attribute> {
        let mut attributes = self.lineage().into_iter().rev().flat_map(Entity::attributes);
        attributes.find(|attribute| attribute.name().eq_ignore_ascii_case(name)).copied()
    }

    /// Which of its subtypes may be combined in one instance. All of these must hold.
    pub fn constraints(&self) -> &'static [SupertypeExpression] {
        self.whole().constraints
    }

    /// Its `TOTAL_OVER` lists: each instance is of at least one entity in each.
    pub fn total_over(&self) -> &'static [&'static [&'static Entity]] {
        self.whole().total_over
    }

    /// Its `UNIQUE` clause.
    pub fn unique_rules(&self) -> &'static [UniqueRule] {
        self.whole().unique_rules
    }

    /// Its supertypes at any remove and then itself, in the order in which Part 21 lists their
    /// attributes.
    pub fn lineage(&'static self) -> Vec<&'static Entity> {
        let mut lineage = Vec::new();
        self.extend_lineage(&mut lineage, &mut BitSet::default());
        lineage
    }

    /// Whether it is `other` or a subtype of it.
    pub fn is_a(&'static self, other: &Entity) -> bool {
        self == other || self.lineage().contains(&other)
    }

    fn whole(&self) -> &Self {
        self.late.and_then(Late::filled).unwrap_or(self)
    }

    pub(super) fn extend_lineage(
        &'static self,
        lineage: &mut Vec<&'static Entity>,
        seen: &mut BitSet,
    ) {
        if seen.insert(self.index()) {
            for supertype in self.supertypes {
                supertype.extend_lineage(lineage, seen);
            }
            lineage.push(self);
        }
    }
}

#[doc(hidden)]
impl Entity {
    pub const fn new(index: u32, name: &'static str) -> Self {
        Self {
            index,
            name,
            is_abstract: false,
            is_dependent: false,
            supertypes: &[],
            attributes: &[],
            constraints: &[],
            total_over: &[],
            unique_rules: &[],
            origin: None,
            late: None,
        }
    }

    pub const fn declared_as(self, origin: &'static str) -> Self {
        Self { origin: Some(origin), ..self }
    }

    /// Its attributes, constraints and unique rules are to be those of `whole`.
    pub const fn completed_by(self, whole: &'static dyn Late<Entity>) -> Self {
        Self { late: Some(whole), ..self }
    }

    pub const fn abstract_supertype(self) -> Self {
        Self { is_abstract: true, ..self }
    }

    pub const fn dependent(self) -> Self {
        Self { is_dependent: true, ..self }
    }

    pub const fn subtype_of(self, supertypes: &'static [&'static Entity]) -> Self {
        Self { supertypes, ..self }
    }

    pub const fn with_attributes(self, attributes: &'static [&'static Attribute]) -> Self {
        Self { attributes, ..self }
    }

    pub const fn supertype_of(self, constraints: &'static [SupertypeExpression]) -> Self {
        Self { constraints, ..self }
    }

    pub const fn with_total_over(self, total_over: &'static [&'static [&'static Entity]]) -> Self {
        Self { total_over, ..self }
    }

    pub const fn with_unique_rules(self, unique_rules: &'static [UniqueRule]) -> Self {
        Self { unique_rules, ..self }
    }
}

/// Which subtypes may be combined in one instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SupertypeExpression {
    /// A subtype.
    Entity(&'static Entity),
    /// `ONEOF (...)`. With one operand written twice, it says that no instance may be that.
    OneOf(&'static [SupertypeExpression]),
    /// `... AND ...`
    And(&'static [SupertypeExpression]),
    /// `... ANDOR ...`
    AndOr(&'static [SupertypeExpression]),
}

/// One rule of a `UNIQUE` clause.
#[derive(Debug)]
pub struct UniqueRule {
    label: &'static str,
    attributes: &'static [&'static Attribute],
    remark: Option<&'static str>,
}

impl UniqueRule {
    #[doc(hidden)]
    pub const fn new(label: &'static str, attributes: &'static [&'static Attribute]) -> Self {
        Self { label, attributes, remark: None }
    }

    #[doc(hidden)]
    pub const fn with_remark(self, remark: &'static str) -> Self {
        Self { remark: Some(remark), ..self }
    }

    /// The remark that documents it.
    pub fn remark(&self) -> Option<&'static str> {
        self.remark
    }

    /// Its label in lower case, or its position from 1 where it has none.
    pub fn label(&self) -> &'static str {
        self.label
    }

    /// The attributes that are jointly unique.
    pub fn attributes(&self) -> &'static [&'static Attribute] {
        self.attributes
    }
}
