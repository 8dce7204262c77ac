//! What a schema declares, as static tables: the means of reflection for generic tools.
//!
//! Generated crates fill these tables through `const` constructors, which are hidden here. Each
//! declaration is one `static`, so two are equal when they are the same one.

/// Gives a kind of declaration its name and identity. It may be part of a cycle, so `Debug` shows
/// the name alone.
macro_rules! declaration {
    ($kind:ident) => {
        impl $kind {
            /// Its name, as the schema spells it.
            pub fn name(&self) -> &'static str {
                self.name
            }

            /// Its position among the declarations of its kind, which changes with the schema.
            #[inline]
            pub fn index(&self) -> usize {
                self.index as usize
            }
        }

        impl PartialEq for $kind {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self, other)
            }
        }

        impl Eq for $kind {}

        impl std::hash::Hash for $kind {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.index.hash(state);
            }
        }

        impl std::fmt::Debug for $kind {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, concat!(stringify!($kind), "({})"), self.name)
            }
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name)
            }
        }
    };
}

mod attribute;
mod bit_set;
mod catalog;
mod combination;
mod entity;
mod late;
mod rule;
mod ty;

pub use attribute::{Attribute, AttributeKind};
pub(crate) use bit_set::BitSet;
pub use catalog::{Bindings, Schema};
pub(crate) use combination::{Combination, Slot};
pub use entity::{Entity, SupertypeExpression, UniqueRule};
pub(crate) use late::{Code, Lease};
#[doc(hidden)]
pub use late::{Interpreter, Late, Residence};
pub(crate) use rule::Derive;
#[doc(hidden)]
pub use rule::{Derivation, Rules, Shape};
pub use rule::{Function, Rule, RuleOwner};
pub use ty::{Aggregate, AggregateKind, Bound, DefinedType, Item, Type, Underlying, Width};
