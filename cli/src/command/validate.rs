//! `expressc validate`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use express_runtime::validate::Kind;

use crate::checker::job::Options;
use crate::files::{self, Input};
use crate::progress::Bar;
use crate::status::{Outcome, Status};
use crate::validation::baseline::Baseline;
use crate::validation::choice::{Choice, ChoiceOptions};
use crate::validation::{self, EngineKind, Informal, Printer, ReportFormat, Settings, Validation};
use crate::{allocator, threads};

#[derive(clap::Args)]
pub(crate) struct Validate {
    /// Part 21 files, folders of them, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    /// Show every finding, not a few examples of each
    #[arg(long)]
    all: bool,
    /// Exit with 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,
    /// Accept the findings in this baseline, and report only new ones
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Accept all that is found, and write it to this baseline
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,
    /// How the rules are run
    #[arg(long, value_enum, default_value_t)]
    engine: EngineKind,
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
    choice: ChoiceOptions,
    #[command(flatten)]
    checks: Checks,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Choice of checks")]
struct Checks {
    /// Also check the shapes: are shells closed, do edges lie on faces, does anything cross itself
    #[arg(long)]
    informal: bool,
    /// For --informal, the widest gap in millimetres [default: 1,000 times the file's uncertainty]
    #[arg(long, value_name = "MM", value_parser = length)]
    tolerance: Option<f64>,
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

fn length(text: &str) -> Result<f64, &'static str> {
    let length = text.parse().ok().filter(|it: &f64| it.is_finite() && *it > 0.0);
    length.ok_or("give a number of millimetres that is more than 0, such as 0.01")
}

impl Validate {
    pub(crate) fn run(self) -> Outcome {
        let Checks {
            informal,
            tolerance,
            no_rules,
            kind,
            mut skip_kind,
            entity,
            rule,
            skip_rule,
            unknown,
        } = self.checks;
        if no_rules {
            skip_kind.extend([Kind::Where, Kind::Global]);
        }
        let mut options = Options {
            strict: false,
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
        let informal = Informal::chosen(informal, tolerance, &mut options);
        let (shown, shows_records) =
            (self.format.shown(self.all), self.format == ReportFormat::Html);
        let inputs = files::expand(&self.files);
        let is_one_file = inputs.len() == 1;
        if is_one_file {
            allocator::recycle();
        }
        let mut baseline =
            Baseline::new(self.baseline.as_deref(), self.write_baseline, is_one_file)?;
        let choice = Choice::new(self.choice)?;
        let validation = Validation::new(
            Settings { options, engine: self.engine, informal, shown, shows_records },
            &choice,
        )?;

        let (mut printer, bar) = (Printer::new(self.format, self.all), Bar::new(inputs.len()));
        let mut status = Status::Fine;
        for (position, Input { path, fault }) in inputs.into_iter().enumerate() {
            let progress = |fraction| bar.show(position, &path.to_string_lossy(), fraction);
            progress(0.0);
            let outcome = match fault.map_or_else(
                || validation.run(&path, &mut baseline, &progress),
                |it| Ok(validation::Outcome::failed(it)),
            ) {
                Err(failure) if position == 0 => return Err(failure),
                // The document has begun, and must be finished.
                outcome => outcome.unwrap_or_else(validation::Outcome::failed),
            };
            bar.aside(|| printer.file(&path, &outcome))?;
            let summary = outcome.report.summary();
            let fails = summary.violations > 0 || self.deny_warnings && summary.warnings > 0;
            status = status.max(if outcome.error.is_some() {
                Status::Failed
            } else {
                Status::faults_if(fails)
            });
        }
        drop(bar);
        printer.finish()?;
        // A run that could not check all its files would lose what is known of the others.
        if status != Status::Failed
            && let Err(failure) = baseline.finish()
        {
            crate::output::error(&failure.to_string());
            return Ok(Status::Failed);
        }
        Ok(status)
    }
}
