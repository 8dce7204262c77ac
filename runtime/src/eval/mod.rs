//! What compiled rules stand on: EXPRESS values, operators and built-in functions.
//!
//! Generated code calls methods of a [`Context`] on [`Operand`]s. No method fails: what has no
//! value is `?`, and what cannot be known leaves a [`Reason`] for doubt in the context.

mod aggregate;
mod attribute;
mod budget;
mod built_in;
mod call;
mod construct;
mod context;
mod declaration;
mod deep;
mod derived;
mod describe;
mod dispatch;
mod graph_walk;
mod heap;
mod identity;
mod join;
mod judge;
mod key;
mod memory;
mod name;
mod operand;
mod operator;
mod owned;
mod query;
mod reason;
mod soundness;
mod tables;
mod text;
mod trail;
mod type_rules;
mod users;

pub(crate) use budget::Allowance;
pub use budget::{Range, STACK_SIZE, chunk_size};
pub use context::Context;
pub(crate) use derived::{DerivedFinding, Fault, Misfit};
pub use judge::{Judgement, Verdict};
pub use key::Key;
pub use operand::Operand;
pub use owned::{attribute, call, check};
pub use query::Invariant;
pub use reason::Reason;
pub(crate) use tables::Tables;

/// What each module of generated rules imports.
pub mod prelude {
    pub use std::cell::Cell;
    pub use std::ops::Bound::{Excluded, Included};

    pub use super::{Context, Operand};
    pub use crate::Logical;
    pub use crate::schema::{Function, Rule, RuleOwner};
}
pub(crate) use soundness::Soundness;
