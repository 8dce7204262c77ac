//! What the crates that expressc generates stand on.

#[doc(hidden)]
pub mod eval;
mod logical;
pub mod schema;

pub use logical::Logical;

/// The path and text of each file of this crate, so that it can be built where no registry has it.
#[cfg(feature = "source")]
#[doc(hidden)]
pub static SOURCE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/source.rs"));
