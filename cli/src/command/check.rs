//! `expressc check`

use express_codegen::command::Lints;

use crate::diagnostics::Diagnostics;
use crate::output::{self, Format, count};
use crate::schemas::SchemaOptions;
use crate::status::{Outcome, Status};

#[derive(clap::Args)]
pub(crate) struct Check {
    #[command(flatten)]
    schemas: SchemaOptions,
    /// Only parse the files; resolve no names
    #[arg(long)]
    syntax_only: bool,
    #[command(flatten)]
    lints: Lints,
    /// Show every warning about imported schemas, not just the first few
    #[arg(long)]
    imported_warnings: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Check {
    pub(crate) fn run(self) -> Outcome {
        let compilation = self
            .lints
            .levels()
            .fold(self.schemas.compiler(), |compiler, (code, level)| compiler.lint(code, level))
            .check_only(true)
            .syntax_only(self.syntax_only)
            .deny_warnings(self.lints.deny_warnings)
            .imported_warnings(self.imported_warnings)
            .compile();
        let diagnostics = Diagnostics::of(&compilation);
        if compilation.could_not_start() {
            return Err(diagnostics.into_failure());
        }
        diagnostics.print(self.format)?;
        if self.format == Format::Text {
            let errors = diagnostics.errors();
            let warnings = compilation.diagnostics.len() - errors;
            let hidden = match compilation.hidden_warnings {
                0 => String::new(),
                more => format!(", and {more} more in imported schemas (--imported-warnings)"),
            };
            let (errors, warnings) = (count(errors, "error"), count(warnings, "warning"));
            output::print(format_args!("{errors}, {warnings}{hidden}\n"))?;
        }
        Ok(Status::faults_if(compilation.has_errors()))
    }
}
