//! The options of `expressc gen` and `cargo xtask gen`, for an xtask of your own.

mod lints;
mod location;

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use express_parser::diagnostic::Style;

use crate::{Builder, Error, Package, RuntimeSource, Summary};
#[doc(hidden)]
pub use lints::Lints;
use location::{resolved, route, unaware_workspace};

/// Compile schemas to a Rust crate
#[derive(clap::Args, Clone, Debug)]
pub struct Gen {
    /// EXPRESS files
    #[arg(value_name = "FILE.exp", required = true)]
    files: Vec<PathBuf>,
    /// A file or folder in which to look for imported schemas; the earlier one wins
    #[arg(short = 'I', long = "include", value_name = "PATH")]
    includes: Vec<PathBuf>,
    /// The root schema [default: the one that no other imports]
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,
    /// An old name that strings use for the root schema, as in 'OLD.BOLT' IN TYPEOF(x)
    #[arg(long = "schema-alias", value_name = "NAME", value_delimiter = ',')]
    schema_aliases: Vec<String>,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    /// Write nothing, and exit with 1 if the folder is not up to date
    #[arg(long)]
    check: bool,
    /// Give Rust types only to these entities and what they need; the crate still reads every file
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    views: Vec<String>,
    /// Like --views, for the entities that these Part 21 files use
    #[arg(long, value_name = "FILE", num_args = 1..)]
    views_from: Vec<PathBuf>,
    /// Leave out constructors and setters
    #[arg(long)]
    read_only: bool,
    /// Add an enum of the subtypes of each of these entities, to match on
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    subtypes: Vec<String>,
    /// Cut the schema down to what this entity needs, so that all others are foreign; may be repeated
    #[arg(long = "entity", value_name = "NAME", value_delimiter = ',')]
    entities: Vec<String>,
    /// A table of LONG,SHORT entity names that Part 21 files may use
    #[arg(long, value_name = "FILE")]
    short_names: Vec<PathBuf>,
    /// Leave out rules, derived attributes and functions
    #[arg(long)]
    no_rules: bool,
    #[command(flatten)]
    lints: Lints,
    /// Write a module (mod.rs and the files below it) in place of a crate
    #[arg(long, conflicts_with_all = ["name", "runtime", "standalone", "license"])]
    module: bool,
    /// The name of the crate [default: that of the root schema]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
    /// Where the crate gets express-runtime from: a folder, a git URL, or `registry`
    #[arg(long, value_name = "SOURCE")]
    runtime: Option<PathBuf>,
    /// Make the crate a workspace of its own, for a folder below one that does not list it
    #[arg(long)]
    standalone: bool,
    /// The licence of the crate
    #[arg(long, value_name = "SPDX")]
    license: Option<String>,
}

impl Gen {
    /// Does the job and reports on it. `runtime` holds where `--runtime` is not given.
    ///
    /// The status is 0, or 1 for errors in the schemas or a stale folder, or 2 if the job could
    /// not be done.
    pub fn run(&self, runtime: RuntimeSource) -> ExitCode {
        match self.generate(runtime) {
            Ok(summary) if self.check && !summary.is_current() => {
                let out = self.out.display();
                say(
                    io::stdout(),
                    format_args!("{out} is not up to date\n{}", summary.differences()),
                );
                ExitCode::from(1)
            }
            Ok(_) if self.check => ExitCode::SUCCESS,
            Ok(summary) => {
                say(io::stdout(), format_args!("{}: {summary}", self.out.display()));
                self.advise(&summary);
                ExitCode::SUCCESS
            }
            Err(Error::Schema(diagnostics)) => {
                say(io::stderr(), diagnostics);
                ExitCode::from(1)
            }
            Err(Error::Request(diagnostics)) => {
                say(io::stderr(), diagnostics);
                ExitCode::from(2)
            }
            Err(error) => {
                say(io::stderr(), format_args!("error: {error}"));
                ExitCode::from(2)
            }
        }
    }

    fn generate(&self, runtime: RuntimeSource) -> Result<Summary, Error> {
        let generated = match self.module {
            true => self.builder().module()?,
            false => self.builder().package(&self.package(runtime)?)?,
        };
        if !generated.warnings().is_empty() {
            say(io::stderr(), generated.first_warnings());
        }
        if self.check { generated.compare(&self.out) } else { generated.write(&self.out) }
    }

    fn advise(&self, summary: &Summary) {
        if summary.written().iter().any(|path| path.as_os_str() == "Cargo.toml")
            && let Some(manifest) = resolved(&self.out).ok().and_then(|out| unaware_workspace(&out))
        {
            let manifest = manifest.display();
            let advice = "list it under `members` there, or generate it with --standalone";
            say(io::stderr(), format_args!("note: the crate is below {manifest}; {advice}"));
        }
    }

    fn builder(&self) -> Builder {
        let mut builder =
            Builder::new().rules(!self.no_rules).deny_warnings(self.lints.deny_warnings);
        builder = self.files.iter().fold(builder, Builder::file);
        builder = self.includes.iter().fold(builder, Builder::include);
        builder = self.schema.iter().fold(builder, Builder::schema);
        builder = self.schema_aliases.iter().fold(builder, Builder::schema_alias);
        builder = self.entities.iter().fold(builder, Builder::entity);
        builder = self.views.iter().fold(builder, Builder::view).read_only(self.read_only);
        builder = self.views_from.iter().fold(builder, Builder::views_from);
        builder = self.subtypes.iter().fold(builder, Builder::subtypes);
        builder = self.short_names.iter().fold(builder, Builder::short_names);
        builder = self.lints.levels().fold(builder, |it, (code, level)| it.lint(code, level));
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let is_dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        if io::stderr().is_terminal() && !is_set("NO_COLOR") && !is_dumb {
            builder.style = Style::Colour;
        }
        builder
    }

    fn package(&self, default: RuntimeSource) -> Result<Package, Error> {
        let out = resolved(&self.out)?;
        let runtime = match self.runtime.as_ref().map(|path| (path, path.to_string_lossy())) {
            None => default,
            Some((_, text)) if text == "registry" => RuntimeSource::Registry,
            Some((_, text)) if text.contains("://") => RuntimeSource::Git(text.into_owned()),
            Some((path, _)) => RuntimeSource::Path(path.clone()),
        };
        let runtime = match runtime {
            RuntimeSource::Path(path) => RuntimeSource::Path(route(&out, &path)?),
            other => other,
        };
        // No workspace has a member in its target folder, which Cargo marks as a cache.
        let is_scratch = out.ancestors().any(|folder| folder.join("CACHEDIR.TAG").exists());
        let package = Package::new().runtime(runtime).standalone(self.standalone || is_scratch);
        Ok(self
            .license
            .iter()
            .fold(self.name.iter().fold(package, Package::name), Package::license))
    }
}

/// A stream that has been closed is no reason to change the exit status.
fn say(mut stream: impl Write, text: impl Display) {
    _ = writeln!(stream, "{text}");
}
