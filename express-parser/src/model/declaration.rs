//! Schemas, entities, defined types and constraints.

use la_arena::Idx;

use super::{AlgorithmId, Expression, Type};
use crate::source::Span;

/// Identifies a [`Schema`].
pub type SchemaId = Idx<Schema>;
/// Identifies an [`Entity`].
pub type EntityId = Idx<Entity>;
/// Identifies an [`Attribute`].
pub type AttributeId = Idx<Attribute>;
/// Identifies a [`DefinedType`].
pub type DefinedTypeId = Idx<DefinedType>;
/// Identifies an [`Item`].
pub type ItemId = Idx<Item>;
/// Identifies a [`Constant`].
pub type ConstantId = Idx<Constant>;
/// Identifies a [`SubtypeConstraint`].
pub type SubtypeConstraintId = Idx<SubtypeConstraint>;

/// What every named thing has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Name {
    /// The name as it is written, such as `IfcWall`. EXPRESS ignores its case.
    pub text: String,
    /// Where it is declared.
    pub span: Span,
    /// The remark that documents it, without its delimiters.
    pub remark: Option<String>,
}

/// A schema.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Schema {
    /// Its name.
    pub name: Name,
    /// Its `USE FROM` and `REFERENCE FROM` clauses.
    pub interfaces: Vec<Interface>,
}

/// A `USE FROM` or `REFERENCE FROM` clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interface {
    /// Which of the two it is.
    pub kind: InterfaceKind,
    /// The schema that it names.
    pub from: SchemaId,
    /// The entities and types that it brings in, also where it names a whole schema.
    pub imports: Vec<Import>,
}

/// The two kinds of interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum InterfaceKind {
    /// `USE FROM`
    Use,
    /// `REFERENCE FROM`
    Reference,
}

/// An entity or type that an interface brings in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// What is imported.
    pub target: NamedType,
    /// The name that it goes by, where `AS` changed it.
    pub alias: Option<String>,
}

/// An entity or a defined type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NamedType {
    /// An entity.
    Entity(EntityId),
    /// A defined type.
    Defined(DefinedTypeId),
}

/// How a declaration came to be in a long form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Provenance {
    /// The root schema declares it.
    Declared,
    /// The root has it by `USE FROM`.
    Used,
    /// The root has it by `REFERENCE FROM`.
    Referenced,
    /// Something else needs it.
    Implicit,
}

/// An entity.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entity {
    /// Its name.
    pub name: Name,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// How the root schema comes to have it.
    pub provenance: Provenance,
    /// Whether its own declaration says `ABSTRACT`.
    pub is_abstract: bool,
    /// Its direct supertypes, in the order of `SUBTYPE OF`.
    pub supertypes: Vec<EntityId>,
    /// Its direct subtypes.
    pub subtypes: Vec<EntityId>,
    /// Its `SUPERTYPE OF` expression.
    pub supertype_of: Option<SupertypeExpression>,
    /// The attributes that it declares or redeclares, in order.
    pub attributes: Vec<AttributeId>,
    /// Its `UNIQUE` clause.
    pub unique_rules: Vec<UniqueRule>,
    /// Its `WHERE` clause.
    pub where_rules: Vec<WhereRule>,
}

/// Which subtypes may be combined in one instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SupertypeExpression {
    /// A subtype.
    Entity(EntityId),
    /// `ONEOF (...)`
    OneOf(Vec<SupertypeExpression>),
    /// `... AND ...`
    And(Vec<SupertypeExpression>),
    /// `... ANDOR ...`
    AndOr(Vec<SupertypeExpression>),
}

impl SupertypeExpression {
    pub(crate) fn operands(&self) -> &[Self] {
        match self {
            Self::Entity(_) => &[],
            Self::OneOf(operands) | Self::And(operands) | Self::AndOr(operands) => operands,
        }
    }

    pub(crate) fn entities(&self) -> Vec<EntityId> {
        match self {
            Self::Entity(entity) => vec![*entity],
            _ => self.operands().iter().flat_map(Self::entities).collect(),
        }
    }
}

/// A `SUBTYPE_CONSTRAINT`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SubtypeConstraint {
    /// Its name.
    pub name: Name,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// The supertype that it constrains.
    pub entity: EntityId,
    /// `ABSTRACT SUPERTYPE`
    pub is_abstract: bool,
    /// `TOTAL_OVER (...)`; empty where there is none.
    pub total_over: Vec<EntityId>,
    /// Its supertype expression.
    pub expression: Option<SupertypeExpression>,
}

/// The declaration or a redeclaration of an attribute.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// Its name in this entity, which `RENAMED` may have changed.
    pub name: Name,
    /// The entity that this declaration stands in.
    pub entity: EntityId,
    /// For `SELF\e.a`, the first declaration, which identifies the attribute.
    pub redeclares: Option<AttributeId>,
    /// Its type. That of an inverse attribute is an entity, or a set or bag of one.
    pub ty: Type,
    /// Where its value comes from.
    pub kind: AttributeKind,
}

/// Where an attribute's value comes from.
#[derive(Clone, Debug)]
pub enum AttributeKind {
    /// The instance holds it.
    Explicit {
        /// Whether it may be left out.
        optional: bool,
    },
    /// It is computed.
    Derived(Expression),
    /// It is the instances that refer to this one through an attribute (its first declaration).
    Inverse(AttributeId),
}

/// One rule of a `UNIQUE` clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UniqueRule {
    /// Its label.
    pub label: Option<String>,
    /// The remark that documents it.
    pub remark: Option<String>,
    /// The attributes (first declarations) that are jointly unique.
    pub attributes: Vec<AttributeId>,
}

/// One rule of a `WHERE` clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WhereRule {
    /// Its label.
    pub label: Option<String>,
    /// The remark that documents it.
    pub remark: Option<String>,
    /// What must not be FALSE.
    pub condition: Expression,
}

/// A `TYPE` declaration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DefinedType {
    /// Its name.
    pub name: Name,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// How the root schema comes to have it.
    pub provenance: Provenance,
    /// What it is defined as.
    pub underlying: Underlying,
    /// Its `WHERE` clause.
    pub where_rules: Vec<WhereRule>,
}

/// What a type is defined as.
#[derive(Clone, Debug)]
pub enum Underlying {
    /// A simple type, an aggregation or another defined type.
    Type(Type),
    /// An enumeration of every item that it admits, those of its bases and extensions included.
    Enumeration(Vec<ItemId>),
    /// A select of every member that it admits, those of its bases and extensions included.
    /// Nested selects are not flattened. Pruning may leave it empty.
    Select(Vec<NamedType>),
}

/// An enumeration item. Enumerations that list the same name share one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    /// Its name.
    pub name: Name,
}

/// A constant of a schema.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Constant {
    /// Its name.
    pub name: Name,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// The algorithm that it is local to.
    pub parent: Option<AlgorithmId>,
    /// Its type.
    pub ty: Type,
    /// Its value.
    pub value: Expression,
}
