//! Compiles EXPRESS (ISO 10303-11) schemas, rules included, to Rust.
#![allow(dead_code, unused_imports)]

mod bounded;
mod builder;
mod docs;
mod error;
mod module;
mod names;
mod output;
mod package;
mod render;
mod rules;
mod short_names;
mod tables;
mod views;

pub use builder::Builder;
pub use error::Error;
pub use output::{Generated, Summary};
pub use package::{Package, RuntimeSource};
