//! Data types.

use std::sync::Arc;

use super::{DefinedTypeId, EntityId, Expression, NamedType};

/// The type of an attribute, a variable or an expression. Cheap to clone.
#[derive(Clone, Debug)]
pub enum Type {
    /// `INTEGER`
    Integer,
    /// `REAL`, with its precision.
    Real(Option<Arc<Expression>>),
    /// `NUMBER`
    Number,
    /// `BOOLEAN`
    Boolean,
    /// `LOGICAL`
    Logical,
    /// `STRING`
    String(Option<Width>),
    /// `BINARY`
    Binary(Option<Width>),
    /// An entity.
    Entity(EntityId),
    /// A type that a `TYPE` declaration names.
    Defined(DefinedTypeId),
    /// An aggregation.
    Aggregate(Arc<Aggregate>),
    /// `GENERIC`, with its label. Also the type of `?` and of whatever cannot be typed.
    Generic(Option<Arc<str>>),
    /// `GENERIC_ENTITY`, with its label.
    GenericEntity(Option<Arc<str>>),
}

impl From<NamedType> for Type {
    fn from(named: NamedType) -> Self {
        match named {
            NamedType::Entity(entity) => Self::Entity(entity),
            NamedType::Defined(defined) => Self::Defined(defined),
        }
    }
}

/// The width of a string or binary.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Width {
    /// The greatest length.
    pub limit: Arc<Expression>,
    /// Whether every value has exactly that length.
    pub fixed: bool,
}

/// An aggregation type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Aggregate {
    /// Which aggregation it is.
    pub kind: AggregateKind,
    /// The label of `AGGREGATE : label`.
    pub label: Option<Arc<str>>,
    /// The bounds, where they are written.
    pub bounds: Option<Bounds>,
    /// `ARRAY OF OPTIONAL`
    pub optional: bool,
    /// `OF UNIQUE`
    pub unique: bool,
    /// The type of the elements.
    pub element: Type,
}

/// The kinds of aggregation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    /// `ARRAY`
    Array,
    /// `BAG`
    Bag,
    /// `LIST`
    List,
    /// `SET`
    Set,
    /// `AGGREGATE`, and an aggregate initializer: any of the above.
    Any,
}

/// `[lower : upper]`. An open upper bound is the expression `?`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bounds {
    /// The least size, or an array's first index.
    pub lower: Expression,
    /// The greatest size, or an array's last index.
    pub upper: Expression,
}
