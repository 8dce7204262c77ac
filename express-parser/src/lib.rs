//! Parses, resolves and checks EXPRESS (ISO 10303-11) schemas.
