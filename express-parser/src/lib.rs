//! Parses, resolves and checks EXPRESS (ISO 10303-11) schemas.
//!
//! A [`Compiler`] takes files and gives [`diagnostic`]s and the [`model`] of a long form: one root
//! schema and all that it needs, with every name resolved and every expression typed.
//!
//! ```
//! let text = "SCHEMA shapes; ENTITY circle; radius : REAL; END_ENTITY; END_SCHEMA;";
//! let form = express_parser::Compiler::new().text("shapes.exp", text).compile().long_form.unwrap();
//! let circle = form.entities.values().next().unwrap();
//! assert_eq!(form[circle.attributes[0]].name.text, "radius");
//! ```
//!
//! [`syntax`] parses and formats one file on its own, [`mod@print`] turns the model back into text,
//! and [`diff`] compares two editions.
//!
//! The enums that mirror the constructs of the language are exhaustive, since the standard fixes
//! them and a code generator should handle each. Everything else may gain fields or variants.

#![allow(clippy::result_large_err, reason = "no hot path has a diagnostic as its error")]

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
mod question;
mod report;
mod resolve;
mod restrictions;

pub use compiler::{Compilation, Compiler};
#[doc(hidden)]
pub use question::Question;
pub use report::LintLevel;
