//! Resolved, typed declarations. Everything is an id into an arena; names are kept only to be shown.

mod algorithm;
mod declaration;
mod expression;
mod long_form;
mod names;
mod spelling;
mod ty;
mod walk;

pub use algorithm::*;
pub use declaration::*;
pub use expression::*;
pub use la_arena::{self, Arena, Idx, RawIdx};
pub use long_form::*;
pub use ty::*;

/// The position of an id in its arena.
pub(crate) fn index<T>(id: la_arena::Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}
