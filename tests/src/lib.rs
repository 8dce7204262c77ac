//! Tests that cross crates. Each file of `tests/schemas` is a module here, named after the file.

#![allow(missing_docs)]

include!(concat!(env!("OUT_DIR"), "/modules.rs"));

/// The name of each, with its optimised and its literal tables.
pub static ALL: &[(&str, [&express_runtime::schema::Schema; 2])] =
    include!(concat!(env!("OUT_DIR"), "/all.rs"));

/// The tables and rules of the same schemas, and of `aic_shapes`, with no optimisation.
pub mod literal {
    include!(concat!(env!("OUT_DIR"), "/literal.rs"));
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/generated-api.md")]
mod generated_api {}

#[cfg(doctest)]
#[allow(rustdoc::invalid_codeblock_attributes, reason = "`title` is for the tests of `expressc`")]
#[doc = include_str!("../../docs/build-routes.md")]
mod build_routes {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/run-time-schemas.md")]
mod run_time_schemas {}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
mod readme {}
