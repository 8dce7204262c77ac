//! `expressc validate`

use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use express_runtime::validate::{Kind, Summary};

use crate::checker::Checker;
use crate::checker::job::{Job, Options};
use crate::files::{self, Input};
use crate::output::{self, Format, count};
use crate::progress::Bar;
use crate::schemas::{SchemaOptions, Search};
use crate::status::{Outcome, Status};
use crate::threads;

#[derive(clap::Args)]
#[command(
    mut_arg("includes", |it| it.requires("express")),
    mut_arg("schema", |it| it.requires("express"))
)]
pub(crate) struct Validate {
    /// Part 21 files, folders of them, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Check against these schemas, not the bundled ones; the first run needs cargo
    #[arg(long, value_name = "FILE.exp")]
    express: Vec<PathBuf>,
    #[command(flatten)]
    search: Search,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Show every finding, not a few examples of each
    #[arg(long)]
    all: bool,
    /// The encoding of raw bytes in strings, such as gbk, shift_jis or windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// A table of short entity names, with LONG,SHORT on each line
    #[arg(long, value_name = "FILE")]
    short_names: Option<PathBuf>,
    /// Use at most this many threads [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    checks: Checks,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Choice of checks")]
struct Checks {
    /// Leave out WHERE rules and global rules
    #[arg(long)]
    no_rules: bool,
    /// Only checks of this kind
    #[arg(long, value_delimiter = ',', value_parser = kinds())]
    kind: Vec<Kind>,
    /// No checks of this kind
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = kinds())]
    #[arg(hide_possible_values = true)]
    skip_kind: Vec<Kind>,
    /// Only the instances of this entity and its subtypes
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    entity: Vec<String>,
    /// Only this rule (face.wr2), or the rules of this entity, type or global rule (face)
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    rule: Vec<String>,
    /// Not this rule, named as for --rule
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    skip_rule: Vec<String>,
    /// Also list the rules that came out UNKNOWN, which EXPRESS counts as passed
    #[arg(long)]
    unknown: bool,
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    let value = |kind: &Kind| PossibleValue::new(kind.name()).help(kind.summary());
    PossibleValuesParser::new(Kind::ALL.iter().map(value)).try_map(|name| name.parse::<Kind>())
}

impl Validate {
    pub(crate) fn run(self) -> Outcome {
        let Checks { no_rules, kind, mut skip_kind, entity, rule, skip_rule, unknown } =
            self.checks;
        if no_rules {
            skip_kind.extend([Kind::Where, Kind::Global]);
        }
        let options = Options {
            json: self.format == Format::Json,
            all: self.all,
            colour: output::has_colour(&io::stdout()),
            strict: !self.express.is_empty(),
            unknown,
            jobs: threads::affordable(self.jobs),
            kinds: kind,
            skipped_kinds: skip_kind,
            entities: entity,
            rules: rule,
            skipped_rules: skip_rule,
            encoding: self.encoding,
            short_names: self.short_names,
        };
        let checker = match self.express.is_empty() {
            true => Checker::Bundled,
            false => {
                Checker::for_schemas(&SchemaOptions { files: self.express, search: self.search })?
            }
        };
        validate(&checker, files::expand(&self.files), &options)
    }
}

/// Prints the report on each file as soon as it is ready.
fn validate(checker: &Checker, inputs: Vec<Input>, options: &Options) -> Outcome {
    let (files, bar) = (inputs.len(), Bar::new(inputs.len()));
    let (mut status, mut total, mut faulty) = (Status::Fine, Summary::default(), 0);
    let mut follows_findings = false;
    for (position, Input { path, fault }) in inputs.into_iter().enumerate() {
        let job = Job { path, options: options.clone() };
        let progress = |fraction| bar.show(position, &job.path.to_string_lossy(), fraction);
        progress(0.0);
        let done = match fault {
            Some(fault) => job.unopened(fault),
            None if position == 0 => checker.run(&job, &progress)?,
            // The document has begun, and must be finished.
            None => checker.run(&job, &progress).unwrap_or_else(|failure| job.unopened(failure)),
        };
        let has_findings = done.text.contains('\n');
        let lead = match (options.json, position) {
            (true, 0) => "{\"files\": [\n",
            (true, _) => ",\n",
            (false, 1..) if has_findings || follows_findings => "\n",
            (false, _) => "",
        };
        let end = if options.json { "" } else { "\n" };
        bar.aside(|| output::print(format_args!("{lead}{}{end}", done.text)))?;

        follows_findings = has_findings;
        total += done.summary;
        faulty += usize::from(done.summary.violations > 0);
        status = status.max(match done.was_opened {
            true => Status::faults_if(done.summary.violations > 0),
            false => Status::Failed,
        });
    }
    drop(bar);
    if options.json {
        output::print("\n]}\n")?;
    } else if files > 1 {
        output::print(format_args!(
            "\n{}, {faulty} with violations; {total}\n",
            count(files, "file")
        ))?;
    }
    Ok(status)
}
