//! Compiles EXPRESS (ISO 10303-11) schemas, rules included, to Rust.
//!
//! In a build script, [`compile`] takes one file and a [`Builder`] takes any options. The crate
//! then depends on `express-runtime`, and has the module by one macro:
//!
//! ```text
//! mod shapes {
//!     express_runtime::include_schema!("shapes");
//! }
//! ```
//!
//! [`Builder::package`] generates a whole crate instead. With the feature `command`, so does
//! `command::Gen`, which is the `gen` subcommand of `expressc`.

mod api;
mod build_script;
mod builder;
mod changes;
#[cfg(feature = "command")]
pub mod command;
mod docs;
mod error;
mod module;
mod names;
mod omissions;
mod output;
mod package;
mod render;
mod rules;
mod selection;
mod short_names;
mod split;
mod tables;
mod views;

pub use build_script::compile;
pub use builder::Builder;
pub use changes::{RustItems, compare};
pub use error::Error;
pub use express_parser::LintLevel;
pub use express_parser::diagnostic::Code;
pub use output::{Generated, Summary};
pub use package::{Package, RuntimeSource};
