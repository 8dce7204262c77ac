//! Compiles EXPRESS (ISO 10303-11) schemas, rules included, to Rust.
