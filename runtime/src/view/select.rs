//! What is alike for all selects, behind one `match` each: derives would need several, and large
//! schemas have thousands of variants.

use std::fmt;

use super::datum::FromDatum;
use super::{Instance, Origin, ToValue};
use crate::Value;
use crate::schema::Type;

/// The enum of a select.
pub trait Select<'m> {
    /// The variant that it is.
    fn __variant(&self) -> Variant<'_, 'm>;
}

/// What a variant can hold.
pub trait Member<'m>: fmt::Debug + ToValue {
    /// The instance, if this is a view.
    fn __instance(&self) -> Option<Instance<'m>>;
}

impl<'m, T: fmt::Debug + ToValue + FromDatum<'m>> Member<'m> for T {
    fn __instance(&self) -> Option<Instance<'m>> {
        self.held()
    }
}

/// The name of a variant, and what it holds.
pub struct Variant<'v, 'm>(pub &'static str, pub &'v dyn Member<'m>);

impl Variant<'_, '_> {
    fn value(&self) -> (Value, Origin) {
        let mut origin = Origin::default();
        (self.1.__value(&mut origin), origin)
    }
}

impl fmt::Debug for Variant<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(self.0).field(&self.1).finish()
    }
}

impl fmt::Display for Variant<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(instance) = self.1.__instance() {
            return instance.fmt(f);
        }
        let (value, _) = self.value();
        let is_boolean =
            matches!(value, Value::Typed(it, _) if Type::Defined(it).resolved() == Type::Boolean);
        match value.untyped() {
            Value::Integer(integer) => integer.fmt(f),
            Value::Real(real) => real.fmt(f),
            Value::Logical(logical) if is_boolean => logical.is_true().fmt(f),
            Value::Logical(logical) => logical.fmt(f),
            Value::String(text) => text.fmt(f),
            Value::Binary(bits) => bits.fmt(f),
            Value::Item(item) => item.fmt(f),
            _ => fmt::Debug::fmt(self.1, f),
        }
    }
}

impl PartialEq for Variant<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        let instances = self.1.__instance().zip(other.1.__instance());
        self.0 == other.0
            && instances.map_or_else(|| self.value() == other.value(), |(a, b)| a == b)
    }
}
