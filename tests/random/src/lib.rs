//! Seeded random populations around the rules of a schema, and a comparison of engines on them.

mod compare;
mod generator;
mod mentions;

pub use compare::{Tally, compare};
pub use generator::around;
pub use mentions::Mentions;
