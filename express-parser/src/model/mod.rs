//! Resolved, typed declarations. Everything is an id into an arena; names are kept only to be shown.

mod algorithm;
mod declaration;
mod expression;
mod long_form;
mod ty;

pub use algorithm::*;
pub use declaration::*;
pub use expression::*;
pub use long_form::*;
pub use ty::*;
