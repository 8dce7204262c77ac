//! `expressc fmt`

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use express_parser::source::Sources;
use express_parser::syntax;

use crate::diagnostics::Diagnostics;
use crate::output;
use crate::status::{Failure, Outcome, Status};

#[derive(clap::Args)]
pub(crate) struct Fmt {
    /// EXPRESS files to rewrite, or folders of them; `-` formats standard input to standard output
    #[arg(value_name = "FILE.exp", required = true)]
    files: Vec<PathBuf>,
    /// Change nothing; list the files that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub(crate) fn run(self) -> Outcome {
        let mut worst = Status::Fine;
        let mut record = |outcome: Outcome| {
            let status = outcome.unwrap_or_else(|failure| {
                output::error(&failure.to_string());
                Status::Failed
            });
            worst = worst.max(status);
        };
        for argument in &self.files {
            match expand(argument) {
                Ok(paths) => paths.iter().for_each(|path| record(self.format(path))),
                Err(failure) => record(Err(failure)),
            }
        }
        Ok(worst)
    }

    fn format(&self, path: &Path) -> Outcome {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { Path::new("<stdin>") } else { path };
        let old = if is_stdin { read_stdin() } else { fs::read(path) };
        let old = old.map_err(Failure::at(name))?;
        let mut sources = Sources::new();
        let id = sources.add(name, &old);
        let file = &sources[id];
        let text = match syntax::format(file) {
            Ok(text) => text,
            Err(errors) => {
                Diagnostics::new(&sources, &errors).note_errors();
                return Ok(Status::Faults);
            }
        };
        let new = file.encode(&text);
        if self.check && new != old {
            let line = first_difference(file.text(), &text);
            output::print(format_args!("{}:{line}: not formatted\n", output::shown(name)))?;
            return Ok(Status::Faults);
        }
        if is_stdin && !self.check {
            output::print_bytes(&new)?;
        } else if new != old {
            output::replace_file(path, &new)?;
        }
        Ok(Status::Fine)
    }
}

/// A file stands for itself, and a folder for the `.exp` files directly in it, as with `-I`.
fn expand(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).map_err(Failure::at(path))?;
    let paths: io::Result<Vec<_>> = entries.map(|entry| Ok(entry?.path())).collect();
    let mut paths = paths.map_err(Failure::at(path))?;
    paths.retain(|it| {
        !it.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
            && it.is_file()
            && it.extension().is_some_and(|it| it.eq_ignore_ascii_case("exp"))
    });
    paths.sort();
    if paths.is_empty() {
        return Err(Failure::at(path)("the folder has no file named *.exp"));
    }
    Ok(paths)
}

fn read_stdin() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map(|_| bytes)
}

/// The number of the first line that differs, or of the last if only line ends do.
fn first_difference(old: &str, new: &str) -> usize {
    let same = old.lines().zip(new.lines()).take_while(|(old, new)| old == new).count();
    old.lines().count().clamp(1, same + 1)
}
