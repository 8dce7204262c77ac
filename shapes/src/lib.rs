//! Work on STEP shapes that EXPRESS cannot state, on the models of [`step_aic`].
//!
//! - [`Part`] makes a shape a named part with units and a header, so that CAD systems open it.
//! - [`informal`] checks what the standard demands only in words: that a closed shell is closed,
//!   that a surface does not pass through itself, that an edge lies on its faces.

#![allow(clippy::mutable_key_type, reason = "a view hashes by its identity, not by its model")]

mod doubt;
mod geometry;
pub mod informal;
mod part;
mod read;

pub use part::{Part, PartError, Unit};

#[cfg(doctest)]
#[doc = include_str!("../../docs/informal.md")]
mod manual {}
