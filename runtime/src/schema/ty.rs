//! Data types.

use std::fmt;
use std::ops::RangeInclusive;

use super::{Entity, Late};

/// The type of an attribute or of an aggregate's elements. `Display` writes it as EXPRESS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// `INTEGER`
    Integer,
    /// `REAL`
    Real,
    /// `NUMBER`
    Number,
    /// `BOOLEAN`
    Boolean,
    /// `LOGICAL`
    Logical,
    /// `STRING`
    String(Width),
    /// `BINARY`
    Binary(Width),
    /// An entity.
    Entity(&'static Entity),
    /// A type that a `TYPE` declaration names.
    Defined(&'static DefinedType),
    /// An aggregation.
    Aggregate(&'static Aggregate),
    /// `GENERIC`
    Generic,
    /// `GENERIC_ENTITY`
    GenericEntity,
}

impl Type {
    /// What this comes to when the types that only rename another are seen through. The result is
    /// [`Defined`](Self::Defined) only for an enumeration or a select.
    pub fn resolved(mut self) -> Type {
        while let Type::Defined(DefinedType { underlying: Underlying::Type(inner), .. }) = self {
            self = *inner;
        }
        self
    }

    pub(crate) fn is_select(self) -> bool {
        matches!(self, Type::Defined(defined) if defined.is_select())
    }
}

/// The length of a string or binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Width {
    /// Any length.
    Any,
    /// `(n)`
    AtMost(u32),
    /// `(n) FIXED`
    Fixed(u32),
    /// An expression, which is checked along with the rules.
    Computed,
}

impl Width {
    /// The lengths that it allows. One that is computed is left to the rules.
    pub(crate) fn lengths(self) -> RangeInclusive<usize> {
        match self {
            Self::AtMost(most) => 0..=most as usize,
            Self::Fixed(exactly) => exactly as usize..=exactly as usize,
            Self::Any | Self::Computed => 0..=usize::MAX,
        }
    }
}

/// An aggregation type.
#[derive(Debug, PartialEq, Eq)]
pub struct Aggregate {
    kind: AggregateKind,
    lower: Bound,
    upper: Bound,
    optional: bool,
    unique: bool,
    element: Type,
}

/// The kinds of aggregation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    /// `ARRAY`
    Array,
    /// `BAG`
    Bag,
    /// `LIST`, also for the `AGGREGATE` of an abstract entity's attribute.
    List,
    /// `SET`
    Set,
}

/// A bound of an aggregation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// An integer literal.
    Fixed(i64),
    /// `?`
    Open,
    /// Any other expression, which is checked along with the rules.
    Computed,
}

impl Aggregate {
    /// Which aggregation it is.
    pub fn kind(&self) -> AggregateKind {
        self.kind
    }

    /// The least size, or an array's first index.
    pub fn lower(&self) -> Bound {
        self.lower
    }

    /// The greatest size, or an array's last index.
    pub fn upper(&self) -> Bound {
        self.upper
    }

    /// Whether elements may be left out: `ARRAY OF OPTIONAL`.
    pub fn is_optional(&self) -> bool {
        self.optional
    }

    /// Whether no element may stand twice: a `SET`, or `OF UNIQUE`.
    pub fn is_unique(&self) -> bool {
        self.unique || self.kind == AggregateKind::Set
    }

    /// The type of the elements.
    pub fn element(&self) -> Type {
        self.element
    }

    /// The sizes that it allows. A bound that is computed is left to the rules.
    #[inline]
    pub(crate) fn sizes(&self) -> RangeInclusive<usize> {
        let size = |bound: i64| usize::try_from(bound).unwrap_or(0);
        match (self.kind, self.lower, self.upper) {
            (AggregateKind::Array, Bound::Fixed(first), Bound::Fixed(last)) => {
                let exactly = size(last.saturating_sub(first).saturating_add(1));
                exactly..=exactly
            }
            (AggregateKind::Array, ..) => 0..=usize::MAX,
            (_, lower, upper) => {
                let fixed =
                    |bound| if let Bound::Fixed(it) = bound { Some(size(it)) } else { None };
                fixed(lower).unwrap_or(0)..=fixed(upper).unwrap_or(usize::MAX)
            }
        }
    }
}

#[doc(hidden)]
impl Aggregate {
    /// The bounds start as `[0:?]`.
    pub const fn new(kind: AggregateKind, element: Type) -> Self {
        let (lower, upper) = (Bound::Fixed(0), Bound::Open);
        Self { kind, lower, upper, optional: false, unique: false, element }
    }

    pub const fn bounds(self, lower: Bound, upper: Bound) -> Self {
        Self { lower, upper, ..self }
    }

    pub const fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    pub const fn unique(self) -> Self {
        Self { unique: true, ..self }
    }
}

/// A `TYPE` declaration.
pub struct DefinedType {
    index: u32,
    name: &'static str,
    underlying: Underlying,
    /// `SCHEMA.NAME`, where the root does not declare it under its own name.
    pub(crate) origin: Option<&'static str>,
    late_members: Option<&'static dyn Late<Vec<Type>>>,
}

declaration!(DefinedType);

/// What a type is defined as.
#[derive(Clone, Copy, Debug)]
pub enum Underlying {
    /// A simple type, an aggregation or another defined type.
    Type(Type),
    /// An enumeration.
    Enumeration(&'static [&'static Item]),
    /// A select of entities and defined types, which may be selects too, even this one.
    Select(&'static [Type]),
}

impl DefinedType {
    #[doc(hidden)]
    pub const fn new(index: u32, name: &'static str, underlying: Underlying) -> Self {
        Self { index, name, underlying, origin: None, late_members: None }
    }

    /// A select whose members are yet to be built.
    #[doc(hidden)]
    pub const fn late_select(
        index: u32,
        name: &'static str,
        members: &'static dyn Late<Vec<Type>>,
    ) -> Self {
        Self { late_members: Some(members), ..Self::new(index, name, Underlying::Select(&[])) }
    }

    #[doc(hidden)]
    pub const fn declared_as(self, origin: &'static str) -> Self {
        Self { origin: Some(origin), ..self }
    }

    /// What it is defined as.
    #[inline]
    pub fn underlying(&self) -> Underlying {
        self.late_members
            .and_then(Late::filled)
            .map_or(self.underlying, |it| Underlying::Select(it))
    }

    /// Itself, then each defined type that it renames.
    pub fn lineage(&'static self) -> impl Iterator<Item = &'static DefinedType> {
        std::iter::successors(Some(self), |defined| match defined.underlying {
            Underlying::Type(Type::Defined(inner)) => Some(inner),
            _ => None,
        })
    }

    /// Whether it is defined as another type that is a select. A value of it is written with its name.
    pub(crate) fn renames_select(&self) -> bool {
        matches!(self.underlying, Underlying::Type(inner) if inner.is_select())
    }

    /// Whether it is a select, or renames one.
    pub(crate) fn is_select(&self) -> bool {
        match self.underlying {
            Underlying::Type(inner) => inner.is_select(),
            underlying => matches!(underlying, Underlying::Select(_)),
        }
    }
}

/// An enumeration item. Enumerations that list the same name share one.
pub struct Item {
    index: u32,
    name: &'static str,
}

declaration!(Item);

impl Item {
    #[doc(hidden)]
    pub const fn new(index: u32, name: &'static str) -> Self {
        Self { index, name }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Integer => f.write_str("INTEGER"),
            Type::Real => f.write_str("REAL"),
            Type::Number => f.write_str("NUMBER"),
            Type::Boolean => f.write_str("BOOLEAN"),
            Type::Logical => f.write_str("LOGICAL"),
            Type::String(width) => write!(f, "STRING{width}"),
            Type::Binary(width) => write!(f, "BINARY{width}"),
            Type::Entity(entity) => entity.fmt(f),
            Type::Defined(defined) => defined.fmt(f),
            Type::Aggregate(aggregate) => aggregate.fmt(f),
            Type::Generic => f.write_str("GENERIC"),
            Type::GenericEntity => f.write_str("GENERIC_ENTITY"),
        }
    }
}

impl fmt::Display for Width {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Width::Any => Ok(()),
            Width::AtMost(limit) => write!(f, "({limit})"),
            Width::Fixed(limit) => write!(f, "({limit}) FIXED"),
            Width::Computed => f.write_str("(...)"),
        }
    }
}

impl fmt::Display for Aggregate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let optional = if self.optional { "OPTIONAL " } else { "" };
        let unique = if self.unique { "UNIQUE " } else { "" };
        let Self { kind, lower, upper, element, .. } = self;
        write!(f, "{kind} [{lower}:{upper}] OF {optional}{unique}{element}")
    }
}

impl AggregateKind {
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            AggregateKind::Array => "ARRAY",
            AggregateKind::Bag => "BAG",
            AggregateKind::List => "LIST",
            AggregateKind::Set => "SET",
        }
    }
}

impl fmt::Display for AggregateKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.keyword())
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Bound::Fixed(bound) => bound.fmt(f),
            Bound::Open => f.write_str("?"),
            Bound::Computed => f.write_str("..."),
        }
    }
}
