//! Standard output and files for results, and standard error for everything else.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use express_runtime::validate::Printable;
use serde_json::json;

use crate::status::Failure;

/// The form of a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON document, whatever the exit status
    Json,
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no failure: the
/// job runs on, so that the exit status stays true.
pub(crate) fn print(text: impl Display) -> Result<(), Failure> {
    print_bytes(text.to_string().as_bytes())
}

pub(crate) fn print_bytes(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn print_json(document: &serde_json::Value) -> Result<(), Failure> {
    print(format_args!("{document:#}\n"))
}

/// `list` is the field that readers of the subcommand's JSON count on.
pub(crate) fn failure(failure: Failure, format: Format, list: &str) {
    error(&failure.to_string());
    if format == Format::Json {
        let mut document = json!({ list: [], "error": failure.to_string() });
        document["diagnostics"] = failure.diagnostics.into();
        // The failure is on standard error already, and there is nowhere else to say more.
        _ = print_json(&document);
    }
}

/// A path that is safe to print on a terminal.
pub(crate) fn shown(path: &Path) -> String {
    Printable(&path.to_string_lossy()).to_string()
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub(crate) fn note(line: impl Display) {
    _ = writeln!(io::stderr().lock(), "{line}");
}

pub(crate) fn error(message: &str) {
    titled(if has_colour(&io::stderr()) { "\x1b[1;31merror\x1b[0m" } else { "error" }, message);
}

pub(crate) fn warning(message: &str) {
    titled(if has_colour(&io::stderr()) { "\x1b[1;33mwarning\x1b[0m" } else { "warning" }, message);
}

/// The message may quote a file or its name.
fn titled(title: &str, message: &str) {
    let lines: Vec<_> = message.split('\n').map(|line| Printable(line).to_string()).collect();
    note(format_args!("{title}: {}", lines.join("\n")));
}

/// Whether the stream is a terminal whose user has not turned colour off.
pub(crate) fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// `1 file`, `2 files`
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Replaces a file whole or not at all. It keeps its permissions, and a link to it stays a link.
pub(crate) fn replace_file(path: &Path, content: &[u8]) -> Result<(), Failure> {
    express_runtime::part21::replace_file(path, |file| file.write_all(content))
        .map_err(Failure::at(path))
}
