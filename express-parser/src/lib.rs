//! Parses, resolves and checks EXPRESS (ISO 10303-11) schemas.

pub mod diagnostic;
pub mod diff;
pub mod source;
pub mod syntax;

pub mod model;
pub mod print;

mod compiler;
mod lint;
mod load;
mod phrase;
mod report;
mod resolve;

pub use compiler::{Compilation, Compiler};
pub use report::LintLevel;
