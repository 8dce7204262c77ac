//! What the crates that expressc generates stand on.

#[doc(hidden)]
pub mod eval;
mod logical;
pub mod schema;

pub use logical::Logical;
