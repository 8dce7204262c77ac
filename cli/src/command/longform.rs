//! `expressc longform`

use std::path::PathBuf;

use crate::diagnostics::Diagnostics;
use crate::output;
use crate::schemas::SchemaOptions;
use crate::status::{Outcome, Status};

#[derive(clap::Args)]
pub(crate) struct Longform {
    #[command(flatten)]
    schemas: SchemaOptions,
    /// Keep only what this entity needs
    #[arg(long = "entity", value_name = "NAME", value_delimiter = ',')]
    entities: Vec<String>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE.exp")]
    out: Option<PathBuf>,
}

impl Longform {
    pub(crate) fn run(self) -> Outcome {
        let compiler =
            self.entities.iter().fold(self.schemas.compiler(), |it, name| it.entity(name));
        let compilation = compiler.lints(false).compile();
        let diagnostics = Diagnostics::of(&compilation);
        if compilation.could_not_start() {
            return Err(diagnostics.into_failure());
        }
        let Some(form) = &compilation.long_form else {
            diagnostics.note_errors();
            return Ok(Status::Faults);
        };
        match &self.out {
            Some(path) => output::replace_file(path, form.to_express().as_bytes())?,
            None => output::print(form.to_express())?,
        }
        Ok(Status::Fine)
    }
}
