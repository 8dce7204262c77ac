//! Loads an EXPRESS schema while a program runs, to read, check and write Part 21 files with it.
//!
//! A generated crate is quicker and has a Rust type for each entity. This crate is for programs
//! that do not know their schema when they are built. Both give the same verdicts.
//!
//! ```
//! use express_dynamic::LoadedSchema;
//! use express_runtime::{Value, validate::Validator};
//!
//! let text = "SCHEMA shapes;
//!               ENTITY circle; radius : REAL; WHERE positive : radius > 0; END_ENTITY;
//!             END_SCHEMA;";
//! let schema = LoadedSchema::from_text("shapes.exp", text)?;
//! let circle = schema.tables().entity("circle").unwrap();
//! let radius = circle.attribute("radius").unwrap();
//!
//! let mut population = schema.new_population();
//! let instance = population.create(&[circle], [(radius, Value::Real(-1.0))])?;
//! let report = Validator::new().validate(&population);
//! assert_eq!(report.findings()[0].check(), "circle.positive");
//!
//! population.set(instance, radius, Value::Real(2.0))?;
//! let file = population.to_bytes()?;
//! let population = schema.reader().read_bytes(&file)?;
//! assert!(Validator::new().validate(&population).findings().is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Memory
//!
//! The text of a schema, its long form and the plans of its rules are freed with the last
//! [`LoadedSchema`], reader or population that has them. Its tables stay until the program ends,
//! since the runtime hands out `&'static` references to them. Loading the same text again finds
//! those tables, so only schemas that differ add up. `docs/run-time-schemas.md` has the sizes.

mod error;
mod explain;
mod loaded;
mod machine;
mod run;
mod tables;

pub use error::LoadError;
pub use express_parser::Compiler;
pub use loaded::LoadedSchema;
