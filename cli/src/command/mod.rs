//! The subcommands, one to a file.

use crate::status::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {}
    }
}

/// The list that the JSON document of a subcommand always has.
pub(crate) fn json_list(command: &str) -> &'static str {
    match command {
        "validate" => "files",
        "diff" => "changes",
        _ => "diagnostics",
    }
}
