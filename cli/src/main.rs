//! The `expressc` command: arguments in, text out.

mod allocator;
mod checker;
mod command;
mod diagnostics;
mod files;
mod folders;
mod graph;
mod library;
mod output;
mod progress;
mod schemas;
mod status;
mod threads;
mod validation;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use crate::command::Command;
use crate::output::Format;
use crate::status::{Failure, Status};

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

/// An EXPRESS (ISO 10303-11) compiler, and a validator for STEP and IFC files.
#[derive(Parser)]
#[command(version, max_term_width = 100, after_help = status::HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    let outcome = match Arguments::try_parse_from(&words) {
        Ok(arguments) => Failure::catch(|| arguments.command.run()),
        Err(error) if error.use_stderr() && format(&words) == Format::Json => {
            Err(Failure::new(error.render().to_string().trim_start_matches("error: ").trim_end()))
        }
        Err(error) => error.exit(),
    };
    let status = outcome.unwrap_or_else(|failure| {
        let command = words.get(1).and_then(|word| word.to_str()).unwrap_or_default();
        output::failure(failure, format(&words), command::json_list(command));
        Status::Failed
    });
    status.into()
}

/// Read from the bare words, since even a usage error is due in the format asked for.
fn format(words: &[OsString]) -> Format {
    let options = words.split(|word| word == "--").next().unwrap_or_default();
    let asks_for_json = options.iter().any(|word| word == "--format=json")
        || options.windows(2).any(|pair| pair == ["--format", "json"]);
    if asks_for_json { Format::Json } else { Format::Text }
}
