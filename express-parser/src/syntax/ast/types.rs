use super::{Expr, Ident};
use crate::source::Span;

/// What a `TYPE` is defined as.
#[derive(Debug, Clone)]
pub enum Underlying {
    /// A simple, aggregation or named type.
    Type(Type),
    /// `ENUMERATION`
    Enumeration(Enumeration),
    /// `SELECT`
    Select(Select),
}

/// `[EXTENSIBLE] ENUMERATION [OF (items) | BASED_ON base [WITH (items)]]`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Enumeration {
    /// Whether it is `EXTENSIBLE`.
    pub extensible: bool,
    /// The enumeration that it extends.
    pub based_on: Option<Ident>,
    /// Its own items.
    pub items: Vec<EnumerationItem>,
}

/// An item of an enumeration.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct EnumerationItem {
    /// Its name.
    pub name: Ident,
    /// What documents it.
    pub remark: Option<String>,
}

/// `[EXTENSIBLE [GENERIC_ENTITY]] SELECT [(members) | BASED_ON base [WITH (members)]]`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Select {
    /// Whether it is `EXTENSIBLE`.
    pub extensible: bool,
    /// Whether it is `GENERIC_ENTITY`, so that only entities may extend it.
    pub generic_entity: bool,
    /// The select that it extends.
    pub based_on: Option<Ident>,
    /// Its own members.
    pub members: Vec<Ident>,
}

/// A type, where one is used. The grammar lets a generalized type stand wherever any other may.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Type {
    /// Which type.
    pub kind: TypeKind,
    /// Its whole text.
    pub span: Span,
}

/// The forms of a type.
#[derive(Debug, Clone)]
pub enum TypeKind {
    /// An entity or a defined type.
    Named(Ident),
    /// `BOOLEAN`
    Boolean,
    /// `LOGICAL`
    Logical,
    /// `INTEGER`
    Integer,
    /// `NUMBER`
    Number,
    /// `REAL`, with its precision.
    Real(Option<Box<Expr>>),
    /// `STRING`
    String(Option<Box<Width>>),
    /// `BINARY`
    Binary(Option<Box<Width>>),
    /// `ARRAY`, `LIST`, `BAG` or `SET`.
    Aggregation(Box<Aggregation>),
    /// `AGGREGATE : label OF element`
    Aggregate {
        /// Its type label.
        label: Option<Ident>,
        /// The type of its elements.
        element: Box<Type>,
    },
    /// `GENERIC`, with its type label.
    Generic(Option<Ident>),
    /// `GENERIC_ENTITY`, with its type label.
    GenericEntity(Option<Ident>),
}

/// `(width) FIXED`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Width {
    /// The greatest length.
    pub width: Expr,
    /// Whether it is also the least.
    pub fixed: bool,
}

/// `kind [lower:upper] OF OPTIONAL UNIQUE element`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Aggregation {
    /// Which of the four.
    pub kind: AggregationKind,
    /// Its lower and upper bound.
    pub bounds: Option<(Expr, Expr)>,
    /// Whether its elements are `OPTIONAL`.
    pub optional: bool,
    /// Whether its elements are `UNIQUE`.
    pub unique: bool,
    /// The type of its elements.
    pub element: Type,
}

/// The four aggregation types.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum AggregationKind {
    /// `ARRAY`
    Array,
    /// `LIST`
    List,
    /// `BAG`
    Bag,
    /// `SET`
    Set,
}

impl AggregationKind {
    /// Its keyword.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Array => "ARRAY",
            Self::List => "LIST",
            Self::Bag => "BAG",
            Self::Set => "SET",
        }
    }
}
