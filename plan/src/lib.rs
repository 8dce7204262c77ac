//! The rules, functions and declarations of a long form, as the runtime is to have them.
//!
//! All that EXPRESS means is decided here or in the runtime. `express-codegen` prints a plan as
//! Rust and `express-dynamic` runs one, and neither decides anything.
//!
//! This crate is internal to those two, which pin its version. It has no stable interface.

#![doc(hidden)]

pub mod tables;

mod facts;
mod lower;
mod node;
mod optimise;
mod planner;
mod print;
mod promise;
mod routine;
mod rule;
mod shapes;
mod types;

pub use node::{Literal, Node, Op, Operation, Sort, Tally};
pub use planner::{Planner, Unit};
pub use routine::{
    Block, CaseAction, Counter, Frame, Loop, Parameter, Routine, Slot, Step, Storage, TextId,
    Variable, Walk, WalkStep,
};
pub use rule::{Bounded, Rule, RuleOwner, RuleSource, rule_label};
pub use shapes::ShapeId;
