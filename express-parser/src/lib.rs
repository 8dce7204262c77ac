//! Parses, resolves and checks EXPRESS (ISO 10303-11) schemas.

pub mod diagnostic;
pub mod source;
pub mod syntax;

pub mod model;
