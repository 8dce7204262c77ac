//! Text to a syntax tree.

pub mod ast;

/// How deeply expressions, statements, types and declarations may nest. Each operator or
/// qualifier of a chain counts as a level.
pub const MAX_DEPTH: usize = 256;
