//! Values that own their contents.

use std::fmt;

use crate::schema::{Attribute, DefinedType, Entity, Item};
use crate::{InstanceIndex, Logical};

/// Any value that a file can hold or a function can return.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// No value: `$` in a file, `?` in EXPRESS.
    #[default]
    Absent,
    /// `*`, which stands in a file for an attribute that a subtype derives.
    Derived,
    /// An integer.
    Integer(i64),
    /// A real.
    Real(f64),
    /// A logical or a boolean.
    Logical(Logical),
    /// A string.
    String(String),
    /// A binary.
    Binary(Binary),
    /// An enumeration item.
    Item(&'static Item),
    /// An instance in the population.
    Instance(InstanceIndex),
    /// An instance that a function built, which is in no population.
    Constructed(Constructed),
    /// An aggregate of any kind.
    List(Vec<Value>),
    /// A value with the name of its type, as a select holds it: `LENGTH_MEASURE(2.5)`.
    Typed(&'static DefinedType, Box<Value>),
    /// A reference to an id that no instance has.
    Dangling(u64),
    /// A name that is defined outside the file, as edition 3 of Part 21 allows: `#12` if the
    /// `REFERENCE` section lists it, `@12`, `#ORIGIN` or `@PI`.
    External(String),
    /// An enumeration item that the schema lacks, in upper case.
    ForeignItem(String),
    /// A value of a type that the schema lacks, with the type's name in upper case.
    ForeignTyped(String, Box<Value>),
}

impl Value {
    /// The real or integer that it is, also inside the name of a type.
    pub fn as_f64(&self) -> Option<f64> {
        match *self.untyped() {
            Self::Real(real) => Some(real),
            Self::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    /// The string that it is, also inside the name of a type.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self.untyped() { Some(text) } else { None }
    }

    /// Itself without the names of types around it.
    pub(crate) fn untyped(&self) -> &Self {
        match self {
            Self::Typed(_, inner) | Self::ForeignTyped(_, inner) => inner.untyped(),
            bare => bare,
        }
    }

    /// Visits each instance of the population that it refers to, at any depth.
    pub(crate) fn each_reference(&self, visit: &mut dyn FnMut(InstanceIndex)) {
        match self {
            Self::Instance(index) => visit(*index),
            Self::List(all) => all.iter().for_each(|it| it.each_reference(visit)),
            Self::Typed(_, inner) | Self::ForeignTyped(_, inner) => inner.each_reference(visit),
            Self::Constructed(built) => {
                built.values.iter().for_each(|(_, it)| it.each_reference(visit));
            }
            _ => {}
        }
    }
}

/// An instance that a function built.
#[derive(Clone, Debug, PartialEq)]
pub struct Constructed {
    pub(crate) entities: Vec<&'static Entity>,
    pub(crate) values: Vec<(&'static Attribute, Value)>,
}

impl Constructed {
    /// An instance of these entities, with values for their explicit attributes.
    pub fn new(entities: Vec<&'static Entity>, values: Vec<(&'static Attribute, Value)>) -> Self {
        Self { entities, values }
    }

    /// The entities that it was built from.
    pub fn entities(&self) -> &[&'static Entity] {
        &self.entities
    }

    /// Its explicit attributes and their values.
    pub fn values(&self) -> &[(&'static Attribute, Value)] {
        &self.values
    }

    /// The value of an explicit attribute, by any of its declarations.
    pub fn get(&self, attribute: &'static Attribute) -> Option<&Value> {
        let found = self.values.iter().find(|(own, _)| own.original() == attribute.original());
        found.map(|(_, value)| value)
    }
}

/// A sequence of bits, of any length. It is collected from `bool`s, and displayed as EXPRESS
/// writes it: `%0110`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Binary(String);

impl Binary {
    /// The bits of these bytes, the most significant first.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1)).collect()
    }

    /// Its bits as bytes. Zeros fill the first byte from the left, as they do in Part 21.
    pub fn to_bytes(&self) -> Vec<u8> {
        let byte = |digits: &[u8]| digits.iter().fold(0, |byte, digit| byte << 1 | digit & 1);
        self.0.as_bytes().rchunks(8).rev().map(byte).collect()
    }

    /// Its bits, from the left.
    pub fn bits(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator {
        self.0.bytes().map(|digit| digit == b'1')
    }

    /// How many bits it has.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no bits.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `digits` holds only `0` and `1`.
    pub(crate) fn from_digits(digits: &str) -> Self {
        Self(digits.to_owned())
    }

    pub(crate) fn digits(&self) -> &str {
        &self.0
    }
}

impl FromIterator<bool> for Binary {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Self(bits.into_iter().map(|bit| if bit { '1' } else { '0' }).collect())
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "%{}", self.0)
    }
}

impl fmt::Debug for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! value_from {
    ($($source:ty => $variant:ident,)*) => {$(
        impl From<$source> for Value {
            fn from(source: $source) -> Self {
                Value::$variant(source.into())
            }
        }
    )*};
}

value_from! {
    i64 => Integer,
    f64 => Real,
    bool => Logical,
    Logical => Logical,
    &str => String,
    String => String,
    Binary => Binary,
    &'static Item => Item,
    InstanceIndex => Instance,
}

/// `None` is [`Value::Absent`].
impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Value::Absent, Into::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        Self::from_iter(elements)
    }
}

impl<T: Into<Value>, const LEN: usize> From<[T; LEN]> for Value {
    fn from(elements: [T; LEN]) -> Self {
        Self::from_iter(elements)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Value::List(elements.into_iter().map(Into::into).collect())
    }
}
