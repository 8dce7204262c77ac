//! What may be given where a schema declares a type.

use std::marker::PhantomData;
use std::ops::Deref;

use super::{Instance, Origin, View};
use crate::schema::{DefinedType, Item, Underlying};
use crate::{Binary, Logical, Value};

/// A value that may be given where the schema declares the type `T`.
///
/// | Declared | Takes |
/// |---|---|
/// | an entity | a [`Handle`](super::Handle) or a view of it or of a subtype |
/// | a select | the select's enum, or a value of one of its members |
/// | an enumeration | its enum |
/// | a defined type | its newtype, or what the underlying type takes |
/// | an aggregation | an array, a slice or a `Vec` of what the element type takes |
/// | a simple type | `i64`, `f64`, `bool`, [`Logical`], `&str`, `String` or [`Binary`] |
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be given where the schema declares `{T}`",
    label = "not a `{T}`",
    note = "a select must be told the type of a plain value: in place of `true` or `2.5`, write one of its members, such as `IfcBoolean(true)` or `LengthMeasure(2.5)`",
    note = "a select takes only the entities that it lists: `upcast` a subtype to one of them first"
)]
pub trait Fits<T>: ToValue {}

/// A value of an EXPRESS type. One of a defined type keeps that type's name.
pub trait ToValue {
    /// Notes in `origin` the model of each instance in it.
    fn __value(&self, origin: &mut Origin) -> Value;
}

/// A generated struct around the value of an underlying type.
pub trait Newtype: Deref {}

/// Any value that [`Fits`] `T`, so that different ones can stand in one array.
#[derive(Debug)]
pub struct Given<T> {
    value: Value,
    origin: Origin,
    declared: PhantomData<fn() -> T>,
}

impl<T> Given<T> {
    /// Forgets which Rust type the value has.
    pub fn new(value: impl Fits<T>) -> Self {
        let mut origin = Origin::default();
        Self { value: value.__value(&mut origin), origin, declared: PhantomData }
    }

    /// Takes any value for a `T`, and leaves the check to the validator. This is how a typed
    /// instance refers to a foreign one.
    pub fn untyped(value: impl Fits<Value>) -> Self {
        let Given { value, origin, .. } = Given::<Value>::new(value);
        Self { value, origin, declared: PhantomData }
    }

    /// Says that the value is of a type that is defined as a select, as in
    /// `COMPUTED_MASS(FLOATING(14.5))`. That is needed where a select lists several such types.
    #[must_use]
    pub fn of_type(self, defined: &'static DefinedType) -> Self {
        Self { value: Value::Typed(defined, Box::new(self.value)), ..self }
    }
}

impl<T> Clone for Given<T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), origin: self.origin.clone(), declared: PhantomData }
    }
}

impl<T> Fits<T> for Given<T> {}

impl<T> ToValue for Given<T> {
    fn __value(&self, origin: &mut Origin) -> Value {
        origin.merge(&self.origin);
        self.value.clone()
    }
}

/// `variants` are in the order of the enumeration's items.
fn item<T: Eq>(enumeration: &DefinedType, variants: &[T], variant: &T) -> Option<&'static Item> {
    let Underlying::Enumeration(items) = enumeration.underlying() else { return None };
    items.iter().zip(variants).find(|(_, it)| *it == variant).map(|(item, _)| *item)
}

/// The name of the item that a variant stands for.
pub fn item_name<T: Eq>(enumeration: &DefinedType, variants: &[T], variant: &T) -> &'static str {
    item(enumeration, variants, variant).map_or("", Item::name)
}

/// The item that a variant stands for.
pub fn item_value<T: Eq>(enumeration: &'static DefinedType, variants: &[T], variant: &T) -> Value {
    let item = item(enumeration, variants, variant).map_or(Value::Absent, Value::Item);
    Value::Typed(enumeration, Box::new(item))
}

/// The value of a newtype around `inner`.
pub fn typed_value(
    defined: &'static DefinedType,
    inner: &dyn ToValue,
    origin: &mut Origin,
) -> Value {
    match inner.__value(origin) {
        // A type that renames an enumeration takes its place.
        Value::Typed(_, item) => Value::Typed(defined, item),
        value => Value::Typed(defined, Box::new(value)),
    }
}

/// Each Rust type, the declared types that it fits, and so the newtypes around those.
macro_rules! simple {
    ($($ty:ty: $declared:ty, |$it:ident| $value:expr;)*) => {$(
        impl ToValue for $ty {
            fn __value(&self, _: &mut Origin) -> Value {
                let $it = self;
                Value::from($value)
            }
        }

        impl Fits<$declared> for $ty {}
        impl Fits<Value> for $ty {}
        #[diagnostic::do_not_recommend]
        impl<N: Newtype<Target: Simple>> Fits<N> for $ty where Self: Fits<N::Target> {}
    )*};
}

simple! {
    i64: i64, |it| *it;
    f64: f64, |it| *it;
    bool: bool, |it| *it;
    Logical: Logical, |it| *it;
    Binary: Binary, |it| it.clone();
    &str: &str, |it| *it;
    String: &str, |it| it.as_str();
    &String: &str, |it| it.as_str();
}

impl Fits<Logical> for bool {}

/// The Rust type of a simple EXPRESS type.
pub trait Simple: Sized {}

impl Simple for i64 {}
impl Simple for f64 {}
impl Simple for bool {}
impl Simple for Logical {}
impl Simple for Binary {}
impl Simple for &str {}

macro_rules! aggregate {
    ($([$($generics:tt)*] $ty:ty;)*) => {$(
        impl<V: ToValue, $($generics)*> ToValue for $ty {
            fn __value(&self, origin: &mut Origin) -> Value {
                self.iter().map(|element| element.__value(origin)).collect()
            }
        }

        impl<V: Fits<T>, T, $($generics)*> Fits<Vec<T>> for $ty {}
        impl<V: Fits<Value>, $($generics)*> Fits<Value> for $ty {}
        #[diagnostic::do_not_recommend]
        impl<V: Fits<T>, T, N: Newtype<Target = Vec<T>>, $($generics)*> Fits<N> for $ty {}
    )*};
}

aggregate! {
    [] Vec<V>;
    [] &Vec<V>;
    [] &[V];
    [const LEN: usize] [V; LEN];
    [const LEN: usize] &[V; LEN];
}

impl<V: Fits<T>, T> Fits<Option<T>> for Option<V> {}

impl<V: ToValue> ToValue for Option<V> {
    fn __value(&self, origin: &mut Origin) -> Value {
        self.as_ref().map_or(Value::Absent, |value| value.__value(origin))
    }
}

impl Fits<Value> for Value {}

impl ToValue for Value {
    fn __value(&self, _: &mut Origin) -> Value {
        self.clone()
    }
}

impl Fits<Instance<'_>> for Instance<'_> {}
impl Fits<Value> for Instance<'_> {}

impl ToValue for Instance<'_> {
    fn __value(&self, origin: &mut Origin) -> Value {
        let value = self.to_value();
        value.each_reference(&mut |index| origin.note(self.store.stamps.of(index), index));
        value
    }
}

impl<'m, T: View<'m>> Fits<Instance<'_>> for T {}
impl<'m, T: View<'m>> Fits<Value> for T {}

impl<'m, T: View<'m>> ToValue for T {
    fn __value(&self, origin: &mut Origin) -> Value {
        self.as_instance().__value(origin)
    }
}
