//! Work on STEP shapes that EXPRESS cannot state, on the models of [`step_aic`].
//!
//! - [`informal`] checks what the standard demands only in words: that a closed shell is closed,
//!   that a surface does not pass through itself, that an edge lies on its faces.

mod doubt;
mod geometry;
pub mod informal;
mod read;
