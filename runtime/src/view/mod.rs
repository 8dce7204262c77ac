//! What the typed API of a generated crate stands on.
//!
//! A [`Model`] holds instances. Each entity is a [`View`] into it, which dereferences to the view
//! of its first supertype and in the end to [`Instance`]. A view borrows its model, so edits go by
//! [`Handle`], and take whatever [`Fits`] an attribute's type.

mod choice;
mod computed;
mod datum;
mod edit;
mod error;
mod fits;
mod graph;
mod handle;
mod instance;
mod macros;
mod model;
mod new;
mod read;
mod record;
mod rule;
mod select;
mod spell;
mod stamp;
mod value_macros;

pub use edit::{Aggregation, Field, ReadOnly};
pub use error::{Error, ErrorKind, Result};
pub use fits::{Fits, Given};
pub use handle::Handle;
pub use instance::{Instance, View};
pub use model::Model;
pub use new::{New, Part};
pub use record::Record;
pub use rule::WhereRule;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use serde;
#[doc(hidden)]
pub use {
    crate::{__entity as entity, __enumeration as enumeration},
    crate::{
        __entity_value as entity_value, __newtype_value as newtype_value,
        __select_value as select_value,
    },
    crate::{__newtype as newtype, __select as select},
    choice::{Choice, Named, offer},
    datum::{Datum, FromDatum, Read},
    fits::{Newtype, ToValue, item_name, item_value, typed_value},
    instance::{is_same, upcast},
    read::{inverse, read},
    rule::call,
    select::{Select, Variant},
    stamp::Origin,
    value_macros::sum,
};
