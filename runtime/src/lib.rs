//! What the crates that expressc generates stand on.

#[doc(hidden)]
pub mod eval;
mod jobs;
mod logical;
pub mod part21;
pub mod schema;
#[cfg(feature = "serde")]
mod serialize;
mod store;
pub mod validate;
mod value;
pub mod view;

#[doc(inline)]
pub use eval::{Reason, Verdict};
pub use logical::Logical;
pub use store::{EditError, InstanceIndex, Population};
pub use value::{Binary, Constructed, Value};

/// The path and text of each file of this crate, so that it can be built where no registry has it.
#[cfg(feature = "source")]
#[doc(hidden)]
pub static SOURCE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/source.rs"));
