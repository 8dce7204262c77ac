//! One value, stored or computed, on its way to a Rust type.

use std::fmt;

use super::instance::Place;
use super::model::Store;
use super::{Error, ErrorKind, Instance, View};
use crate::schema::{Attribute, DefinedType, Item, Underlying};
use crate::store::{Cell, Data};
use crate::{Binary, Logical, Value};

/// A value that borrows from a model.
#[derive(Clone, Copy)]
pub struct Datum<'m> {
    store: &'m Store,
    source: Source<'m>,
    /// Whether its attribute is first declared as a wider type, so that an integer is written as a real.
    is_narrowed: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Source<'m> {
    Cell(Cell),
    Value(&'m Value),
}

/// A datum without the names of types around it.
pub(super) enum Shape<'m> {
    Absent,
    Integer(i64),
    Real(f64),
    Logical(Logical),
    Text(&'m str),
    Bits(&'m str),
    Item(&'static Item),
    Instance(Instance<'m>),
    Cells(&'m [Cell]),
    Values(&'m [Value]),
    /// What no Rust type but [`Value`] can hold.
    Other,
}

/// The error is the value, or the part of it, that does not fit.
pub type Read<'m, T> = Result<T, Datum<'m>>;

/// A Rust type that values can be read as.
pub trait FromDatum<'m>: Sized {
    /// Reads it.
    fn from_datum(datum: Datum<'m>) -> Read<'m, Self>;

    /// The instance, if this is a view.
    fn held(&self) -> Option<Instance<'m>> {
        None
    }
}

impl<'m> Datum<'m> {
    pub(super) fn new(store: &'m Store, source: Source<'m>) -> Self {
        Self { store, source, is_narrowed: false }
    }

    pub(super) fn of_attribute(self, attribute: &'static Attribute) -> Self {
        Self { is_narrowed: attribute.redeclares().is_some(), ..self }
    }

    /// The type that it is written with, and the value inside.
    pub(super) fn typed(self) -> Option<(&'static DefinedType, Self)> {
        let (defined, source) = match self.source {
            Source::Value(Value::Typed(defined, inner)) => (*defined, Source::Value(inner)),
            Source::Value(_) => return None,
            Source::Cell(cell) => match self.store.population.decode(cell) {
                Data::Typed(defined, inner) => (defined, Source::Cell(inner)),
                _ => return None,
            },
        };
        Some((defined, Self { source, ..self }))
    }

    pub(super) fn shape(self) -> Shape<'m> {
        let Self { store, source, .. } = self;
        let population = &store.population;
        let inside = |source| Self { source, ..self }.shape();
        let instance = |place| Shape::Instance(Instance::new(store, place));
        match source {
            Source::Cell(cell) => match population.decode(cell) {
                Data::Absent => Shape::Absent,
                Data::Integer(integer) => Shape::Integer(integer),
                Data::Real(real) => Shape::Real(real),
                Data::Logical(logical) => Shape::Logical(logical),
                Data::Text(text) => Shape::Text(population.text(text)),
                Data::Binary(bits) => Shape::Bits(population.text(bits)),
                Data::Item(item) => Shape::Item(item),
                Data::Instance(index) => instance(Place::Stored(index)),
                Data::List(list) => Shape::Cells(population.list(list)),
                Data::Typed(_, inner) => inside(Source::Cell(inner)),
                _ => Shape::Other,
            },
            Source::Value(value) => match value {
                Value::Absent => Shape::Absent,
                Value::Integer(integer) => Shape::Integer(*integer),
                Value::Real(real) => Shape::Real(*real),
                Value::Logical(logical) => Shape::Logical(*logical),
                Value::String(text) => Shape::Text(text),
                Value::Binary(bits) => Shape::Bits(bits.digits()),
                Value::Item(item) => Shape::Item(item),
                Value::Instance(index) => instance(Place::Stored(*index)),
                Value::Constructed(built) => instance(Place::Constructed(built)),
                Value::List(values) => Shape::Values(values),
                Value::Typed(_, inner) => inside(Source::Value(inner)),
                _ => Shape::Other,
            },
        }
    }

    pub(super) fn to_value(self) -> Value {
        match self.source {
            Source::Cell(cell) => self.store.population.value(cell),
            Source::Value(value) => value.clone(),
        }
    }

    /// Reads it as a `T`, and puts that into a newtype or a variant.
    pub fn read_as<T: FromDatum<'m>, U>(self, wrap: fn(T) -> U) -> Read<'m, U> {
        T::from_datum(self).map(wrap)
    }

    /// The variant for its item. `variants` are in the order of the enumeration's items.
    pub fn variant<T: Copy>(
        self,
        enumeration: &'static DefinedType,
        variants: &[T],
    ) -> Read<'m, T> {
        let (Shape::Item(item), Underlying::Enumeration(items)) =
            (self.shape(), enumeration.underlying())
        else {
            return Err(self);
        };
        items.iter().position(|&it| it == item).map(|at| variants[at]).ok_or(self)
    }

    /// Why it is no part of a value of type `expected`.
    #[cold]
    pub(super) fn misfit(self, expected: impl fmt::Display) -> Error {
        let mut bare = self;
        while let Some((_, inner)) = bare.typed() {
            bare = inner;
        }
        let kind = match (bare.shape(), bare.to_value()) {
            (Shape::Instance(instance), _) if instance.is_broken() => ErrorKind::BrokenRecord,
            (Shape::Instance(instance), _) if instance.is_foreign() => ErrorKind::Foreign,
            (_, Value::Absent | Value::Derived) => ErrorKind::Missing,
            (_, Value::Dangling(_)) => ErrorKind::Dangling,
            (_, Value::External(_) | Value::ForeignItem(_) | Value::ForeignTyped(..)) => {
                ErrorKind::Foreign
            }
            _ => ErrorKind::WrongType,
        };
        match (kind, bare.shape()) {
            (ErrorKind::Dangling, _) => Error::new(kind, format_args!("no instance is {bare:?}")),
            (_, Shape::Absent) => {
                Error::new(kind, format_args!("expected {expected}, found no value"))
            }
            (_, Shape::Instance(it)) => {
                Error::new(kind, format_args!("expected {expected}, found {it}"))
            }
            (_, Shape::Cells(_) | Shape::Values(_)) => {
                Error::new(kind, format_args!("expected {expected}, found an aggregate"))
            }
            _ => Error::new(kind, format_args!("expected {expected}, found {self:?}")),
        }
    }

    fn elements(self) -> Option<impl Iterator<Item = Datum<'m>>> {
        let (cells, values) = match self.shape() {
            Shape::Cells(cells) => (cells, &[][..]),
            Shape::Values(values) => (&[][..], values),
            _ => return None,
        };
        let sources =
            cells.iter().copied().map(Source::Cell).chain(values.iter().map(Source::Value));
        Some(sources.map(move |source| Self { source, ..self }))
    }
}

/// Much as Part 21 writes it.
impl fmt::Debug for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((defined, inner)) = self.typed() {
            return write!(f, "{defined}({inner:?})");
        }
        match self.shape() {
            Shape::Absent => f.write_str("$"),
            Shape::Integer(integer) => write!(f, "{integer}"),
            Shape::Real(real) => write!(f, "{real:?}"),
            Shape::Logical(logical) => write!(f, "{logical}"),
            Shape::Text(text) => write!(f, "{text:?}"),
            Shape::Bits(bits) => write!(f, "%{bits}"),
            Shape::Item(item) => write!(f, ".{item}."),
            Shape::Instance(instance) if instance.index().is_some() => {
                write!(f, "#{}", instance.id())
            }
            Shape::Instance(instance) => fmt::Debug::fmt(&instance, f),
            Shape::Cells(_) | Shape::Values(_) => {
                f.debug_list().entries(self.elements().into_iter().flatten()).finish()
            }
            Shape::Other => match self.to_value() {
                Value::Dangling(id) => write!(f, "#{id}"),
                Value::External(name) => f.write_str(&name),
                Value::ForeignItem(name) => write!(f, ".{name}."),
                Value::ForeignTyped(name, _) => write!(f, "{name}(..)"),
                _ => f.write_str("*"),
            },
        }
    }
}

macro_rules! from_shape {
    ($($ty:ty { $($shape:pat => $value:expr),* })*) => {$(
        impl<'m> FromDatum<'m> for $ty {
            fn from_datum(datum: Datum<'m>) -> Read<'m, Self> {
                match datum.shape() {
                    $($shape => Ok($value),)*
                    _ => Err(datum),
                }
            }
        }
    )*};
}

from_shape! {
    f64 { Shape::Real(real) => real, Shape::Integer(integer) => integer as f64 }
    bool { Shape::Logical(Logical::True) => true, Shape::Logical(Logical::False) => false }
    Logical { Shape::Logical(logical) => logical }
    &'m str { Shape::Text(text) => text }
    Binary { Shape::Bits(bits) => Binary::from_digits(bits) }
    Instance<'m> { Shape::Instance(instance) => instance }
}

impl<'m> FromDatum<'m> for i64 {
    fn from_datum(datum: Datum<'m>) -> Read<'m, Self> {
        match datum.shape() {
            Shape::Integer(integer) => Ok(integer),
            Shape::Real(real) if datum.is_narrowed && real as i64 as f64 == real => Ok(real as i64),
            _ => Err(datum),
        }
    }
}

impl<'m> FromDatum<'m> for Value {
    fn from_datum(datum: Datum<'m>) -> Read<'m, Self> {
        Ok(datum.to_value())
    }
}

/// The schema cannot tell what a foreign instance is, so the file is taken at its word.
impl<'m, T: View<'m>> FromDatum<'m> for T {
    fn from_datum(datum: Datum<'m>) -> Read<'m, Self> {
        let instance = Instance::from_datum(datum)?;
        let fits = instance.is_a(T::entity()) || instance.is_foreign();
        if fits { Ok(T::__wrap(instance)) } else { Err(datum) }
    }

    fn held(&self) -> Option<Instance<'m>> {
        Some(self.as_instance())
    }
}

impl<'m, T: FromDatum<'m>> FromDatum<'m> for Option<T> {
    fn from_datum(datum: Datum<'m>) -> Read<'m, Self> {
        match datum.shape() {
            Shape::Absent => Ok(None),
            _ => T::from_datum(datum).map(Some),
        }
    }
}

impl<'m, T: FromDatum<'m>> FromDatum<'m> for Vec<T> {
    fn from_datum(datum: Datum<'m>) -> Read<'m, Self> {
        let elements = datum.elements().ok_or(datum)?;
        let mut all = Vec::with_capacity(elements.size_hint().0);
        for element in elements {
            all.push(T::from_datum(element)?);
        }
        Ok(all)
    }
}
