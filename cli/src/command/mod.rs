//! The subcommands, one to a file.

mod check;
mod diff;
mod format;
mod generate;
mod graph;
mod longform;
mod query;
mod rewrite;
mod schemas;
mod validate;

use express_codegen::command::Gen;

use crate::allocator;
use crate::status::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Find errors and doubtful rules in schemas
    Check(check::Check),
    /// Compile schemas to a Rust crate
    Gen(Gen),
    /// Write a schema and all that it needs as one schema
    Longform(longform::Longform),
    /// Check STEP, IFC and other Part 21 files against a schema
    Validate(validate::Validate),
    /// Evaluate an EXPRESS expression on a Part 21 file
    Query(query::Query),
    /// Keep the library of schemas from which validate and query choose
    #[command(subcommand)]
    Schemas(schemas::Schemas),
    /// Read a Part 21 file of any schema and write it again
    Rewrite(rewrite::Rewrite),
    /// Show what changed between two editions of a schema, and what that breaks
    Diff(diff::Diff),
    /// Draw a schema in EXPRESS-G
    Graph(graph::Graph),
    /// Lay schemas out in one style
    Fmt(format::Fmt),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        if !matches!(self, Self::Validate(_) | Self::Schemas(_) | Self::Rewrite(_) | Self::Fmt(_)) {
            allocator::recycle();
        }
        match self {
            Self::Check(check) => check.run(),
            Self::Gen(options) => generate::run(&options),
            Self::Longform(longform) => longform.run(),
            Self::Validate(validate) => validate.run(),
            Self::Query(query) => query.run(),
            Self::Schemas(schemas) => schemas.run(),
            Self::Rewrite(rewrite) => rewrite.run(),
            Self::Diff(diff) => diff.run(),
            Self::Graph(graph) => graph.run(),
            Self::Fmt(format) => format.run(),
        }
    }
}

/// The list that the JSON document of a subcommand always has.
pub(crate) fn json_list(command: &str) -> &'static str {
    match command {
        "validate" => "files",
        "diff" => "changes",
        "schemas" => "schemas",
        _ => "diagnostics",
    }
}
