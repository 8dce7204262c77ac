//! The outcome of validating one file, and its two renderings.

mod groups;
mod json;
mod text;

use std::fmt;
use std::ops::AddAssign;

pub use groups::Group;
pub use text::Text;

use super::wording::{Count, Grouped};
use super::{Finding, Kind, Severity};

/// Everything that validation found in one file, in the order of the file.
///
/// It displays as [`Report::text`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    findings: Vec<Finding>,
    instances: usize,
    evaluations: usize,
}

impl Report {
    #[doc(hidden)]
    pub fn new(mut findings: Vec<Finding>, instances: usize, evaluations: usize) -> Self {
        sort(&mut findings);
        Self { findings, instances, evaluations }
    }

    #[doc(hidden)]
    pub fn findings_mut(&mut self) -> &mut Vec<Finding> {
        &mut self.findings
    }

    /// The report on a file that could not be read at all.
    pub fn unreadable(cause: impl fmt::Display, line: Option<u32>) -> Self {
        Self::new(vec![Finding::violation(Kind::Syntax, cause.to_string()).on_line(line)], 0, 0)
    }

    /// Whether there is no violation. Some checks may still be [undecided](Self::undecided).
    pub fn is_valid(&self) -> bool {
        self.violations().next().is_none()
    }

    /// All findings, whatever their severity.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The places where the file breaks the schema or Part 21.
    pub fn violations(&self) -> impl Iterator<Item = &Finding> {
        self.with_severity(Severity::Violation)
    }

    /// The checks that could not be decided.
    pub fn undecided(&self) -> impl Iterator<Item = &Finding> {
        self.with_severity(Severity::Undecided)
    }

    /// What is valid but doubtful.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        self.with_severity(Severity::Warning)
    }

    fn with_severity(&self, severity: Severity) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(move |finding| finding.severity == severity)
    }

    /// How much was checked, and how much was found.
    pub fn summary(&self) -> Summary {
        Summary {
            instances: self.instances,
            evaluations: self.evaluations,
            violations: self.violations().count(),
            undecided: self.undecided().count(),
            warnings: self.warnings().count(),
            unknown: self.with_severity(Severity::Unknown).count(),
        }
    }

    /// The findings for a person to read: grouped by check, with a few examples of each.
    pub fn text(&self) -> Text<'_> {
        Text::new(self)
    }

    /// The report as the JSON object that `expressc validate` prints for the file at `path`.
    pub fn json<'a>(&'a self, path: &'a str) -> impl fmt::Display + 'a {
        self.json_with(path, "")
    }

    /// The same with more fields, each of which has a comma before it.
    #[doc(hidden)]
    pub fn json_with<'a>(&'a self, path: &'a str, fields: &'a str) -> impl fmt::Display + 'a {
        json::File { report: self, path, fields }
    }
}

/// Instances that were never in a file have no line, and come after those that were.
fn sort(findings: &mut [Finding]) {
    let place = |it: &Finding| {
        (it.kind == Kind::Global, it.line.is_none() && it.instance.is_some(), it.line, it.instance)
    };
    if !findings.is_sorted_by_key(place) {
        findings.sort_by_cached_key(place);
    }
}

/// Adds findings of other checks, each in its place.
impl Extend<Finding> for Report {
    fn extend<I: IntoIterator<Item = Finding>>(&mut self, findings: I) {
        self.findings.extend(findings);
        sort(&mut self.findings);
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text().fmt(f)
    }
}

/// Takes the findings.
impl IntoIterator for Report {
    type Item = Finding;
    type IntoIter = std::vec::IntoIter<Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.findings.into_iter()
    }
}

/// The counts of one [`Report`], or the sum of several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Instances in the file.
    pub instances: usize,
    /// Times that a WHERE rule or a global rule was evaluated.
    pub evaluations: usize,
    /// Findings that are violations.
    pub violations: usize,
    /// Findings that are undecided.
    pub undecided: usize,
    /// Findings that are warnings.
    pub warnings: usize,
    /// Rules listed as UNKNOWN.
    pub unknown: usize,
}

impl AddAssign for Summary {
    fn add_assign(&mut self, other: Self) {
        self.instances += other.instances;
        self.evaluations += other.evaluations;
        self.violations += other.violations;
        self.undecided += other.undecided;
        self.warnings += other.warnings;
        self.unknown += other.unknown;
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}, {}: {}, {} undecided",
            Count(self.instances, "instance"),
            Count(self.evaluations, "rule check"),
            Count(self.violations, "violation"),
            Grouped(self.undecided),
        )?;
        if self.warnings > 0 {
            write!(f, ", {}", Count(self.warnings, "warning"))?;
        }
        if self.unknown > 0 {
            write!(f, ", {} unknown", Grouped(self.unknown))?;
        }
        Ok(())
    }
}
