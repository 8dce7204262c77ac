//! The outcomes of a run as text, JSON or a page, each printed as soon as it can be.

use std::fmt::Write;
use std::io;
use std::path::Path;

use express_runtime::validate::{Finding, Summary};
use serde_json::{Value, json};

use super::file::Outcome;
use super::html;
use crate::output::{self, count};
use crate::status::Failure;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ReportFormat {
    /// For people
    #[default]
    Text,
    /// One JSON document, whatever the exit status
    Json,
    /// One page for a browser, which needs no network
    Html,
}

/// What the table of files says of one.
pub(super) struct Row {
    pub(super) name: String,
    pub(super) schema: String,
    /// `None` if it has no verdict.
    pub(super) summary: Option<Summary>,
}

pub(crate) struct Printer {
    format: ReportFormat,
    all: bool,
    rows: Vec<Row>,
    follows_findings: bool,
    sections: String,
}

impl ReportFormat {
    /// How many findings of each check it shows in full. `None` is the examples.
    pub(crate) fn shown(self, all: bool) -> Option<usize> {
        match self {
            Self::Text if !all => None,
            Self::Html if !all => Some(100),
            _ => Some(usize::MAX),
        }
    }
}

impl Printer {
    pub(crate) fn new(format: ReportFormat, all: bool) -> Self {
        Self { format, all, rows: Vec::new(), follows_findings: false, sections: String::new() }
    }

    pub(crate) fn file(&mut self, path: &Path, outcome: &Outcome) -> Result<(), Failure> {
        let row = Row {
            name: output::shown(path),
            schema: outcome.candidate.map(schema_name).unwrap_or_default(),
            summary: outcome.error.is_none().then(|| outcome.report.summary()),
        };
        match self.format {
            ReportFormat::Text => self.text(&row, outcome)?,
            ReportFormat::Json => self.json(path, outcome)?,
            ReportFormat::Html => {
                let shown = self.format.shown(self.all).unwrap_or_default();
                _ = html::section(&mut self.sections, self.rows.len(), &row, outcome, shown);
            }
        }
        if let Some(error) = &outcome.error {
            output::error(&format!("{}: {error}", row.name));
        }
        self.rows.push(row);
        Ok(())
    }

    fn text(&mut self, row: &Row, outcome: &Outcome) -> Result<(), Failure> {
        let Outcome { report, error, known, .. } = outcome;
        if error.is_some() && report.is_valid() {
            return Ok(());
        }
        let has_findings = !report.findings().is_empty();
        let mut text = String::new();
        if !self.rows.is_empty() && (has_findings || self.follows_findings) {
            text.push('\n');
        }
        let choice = outcome.candidate.and_then(|it| it.origin.as_ref().zip(it.identity.as_ref()));
        let is_said = report.findings().iter().any(Finding::is_about_the_schema);
        if let Some((origin, identity)) = choice.filter(|_| has_findings && !is_said) {
            let other = outcome.wanted.first().filter(|it| it.schema != identity.schema);
            let other = other.map(|it| format!("is for {it}, and ")).unwrap_or_default();
            _ = writeln!(text, "{} {other}is checked against {identity} ({origin})\n", row.name);
        }
        let colour = output::has_colour(&io::stdout());
        _ = write!(text, "{}", report.text().path(&row.name).all(self.all).colour(colour));
        if *known > 0 {
            _ = write!(text, ", {known} known from the baseline");
        }
        if let Some((origin, identity)) = choice.filter(|_| !has_findings || is_said) {
            _ = write!(text, "; checked against {identity} ({origin})");
        }
        self.follows_findings = has_findings;
        output::print_bytes((text + "\n").as_bytes())
    }

    fn json(&self, path: &Path, outcome: &Outcome) -> Result<(), Failure> {
        let identity = outcome.candidate.and_then(|it| it.identity.as_ref());
        let fields = [
            ("schema", json!(identity.map(|it| &it.schema))),
            ("edition", json!(identity.and_then(|it| it.edition))),
            ("bundled", json!(outcome.candidate.map(|it| it.schemas.is_none()))),
            ("known", json!(Some(outcome.known).filter(|&it| it > 0))),
            ("error", json!(outcome.error)),
        ];
        let fields = fields.iter().filter(|(_, value)| *value != Value::Null);
        let fields: String = fields.map(|(name, value)| format!(", \"{name}\": {value}")).collect();
        let lead = if self.rows.is_empty() { "{\"files\": [\n" } else { ",\n" };
        output::print(format_args!(
            "{lead}{}",
            outcome.report.json_with(&path.to_string_lossy(), &fields)
        ))
    }

    pub(crate) fn finish(self) -> Result<(), Failure> {
        match self.format {
            ReportFormat::Json => output::print("\n]}\n"),
            ReportFormat::Html => output::print(html::Page {
                rows: &self.rows,
                total: &total(&self.rows),
                sections: &self.sections,
            }),
            ReportFormat::Text if self.rows.len() > 1 => {
                output::print(format_args!("\n{}\n{}\n", table(&self.rows), total(&self.rows)))
            }
            ReportFormat::Text => Ok(()),
        }
    }
}

fn schema_name(candidate: &super::choice::Candidate) -> String {
    match (&candidate.schemas, &candidate.identity) {
        (None, _) => "bundled".to_owned(),
        (_, identity) => identity.as_ref().map(ToString::to_string).unwrap_or_default(),
    }
}

/// The worst come last, where the reader is looking.
fn table(rows: &[Row]) -> String {
    let mut rows: Vec<_> = rows.iter().collect();
    rows.sort_by_key(|row| row.summary.map_or(usize::MAX, |it| it.violations));
    let mut table = String::from("By file:\n  violations  undecided  warnings\n");
    for Row { name, schema, summary } in rows {
        _ = match summary {
            Some(it) => write!(
                table,
                "  {:10}  {:9}  {:8}  {name}",
                it.violations, it.undecided, it.warnings
            ),
            None => write!(table, "  {:>31}  {name}", "not checked"),
        };
        _ = if schema.is_empty() || summary.is_none() {
            writeln!(table)
        } else {
            writeln!(table, " ({schema})")
        };
    }
    table
}

fn total(rows: &[Row]) -> String {
    let mut sum = Summary::default();
    rows.iter().filter_map(|row| row.summary).for_each(|it| sum += it);
    let faulty = rows.iter().filter(|row| row.summary.is_some_and(|it| it.violations > 0)).count();
    let unchecked = match rows.iter().filter(|row| row.summary.is_none()).count() {
        0 => String::new(),
        unchecked => format!(", {unchecked} not checked"),
    };
    format!("{}, {faulty} with violations{unchecked}; {sum}", count(rows.len(), "file"))
}
