//! One thing that validation has to say about a file.

use std::fmt;

use super::Kind;
use super::wording::Printable;

/// How much a [`Finding`] weighs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The file breaks the schema or Part 21.
    Violation,
    /// The file is valid in this respect, but probably not what its author meant.
    Warning,
    /// The check could not be decided. The message gives the reason.
    Undecided,
    /// A rule came out UNKNOWN, which EXPRESS counts as a pass. Reported only
    /// [on request](super::Validator::list_unknown).
    Unknown,
}

impl Severity {
    /// The name of the severity in reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Violation => "violation",
            Self::Warning => "warning",
            Self::Undecided => "undecided",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// An instance as a reader of the file would look for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The id of the instance.
    pub id: u64,
    /// Its entity in lower case; for a complex instance, its leaf entities joined by `+`.
    pub entity: String,
    /// The line on which it starts, unless it was not read from a file.
    pub line: Option<u32>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} {}", self.id, Printable(&self.entity))?;
        self.line.map_or(Ok(()), |line| write!(f, " (line {line})"))
    }
}

/// A fault, a doubt or a warning, and where it is.
///
/// It displays as one line that is safe to print on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How much it weighs.
    pub severity: Severity,
    /// The check that it comes from.
    pub kind: Kind,
    /// The instance that it is about. `None` for a global rule, the header and the file as a whole.
    pub instance: Option<u64>,
    /// The entity of that instance, as in [`Place::entity`].
    pub entity: Option<String>,
    /// The line of that instance, or of the fault in the text.
    pub line: Option<u32>,
    /// The rule or INVERSE attribute in lower case, such as `face.wr2`.
    pub rule: Option<String>,
    /// The attribute whose value is at fault.
    pub attribute: Option<&'static str>,
    /// What is wrong, in words. For a rule this is its remark in the schema, else its text.
    pub message: String,
    /// The instances that lead from this one down to the one at fault.
    pub trail: Vec<Place>,
    /// If it stands for many records, the lines of those after the first: at most 99.
    pub more_lines: Vec<u32>,
}

impl Finding {
    pub(crate) fn new(severity: Severity, kind: Kind, message: impl Into<String>) -> Self {
        Self {
            severity,
            kind,
            instance: None,
            entity: None,
            line: None,
            rule: None,
            attribute: None,
            message: message.into(),
            trail: Vec::new(),
            more_lines: Vec::new(),
        }
    }

    pub(crate) fn violation(kind: Kind, message: impl Into<String>) -> Self {
        Self::new(Severity::Violation, kind, message)
    }

    pub(crate) fn at(self, place: Place) -> Self {
        Self { instance: Some(place.id), entity: Some(place.entity), line: place.line, ..self }
    }

    pub(crate) fn on_line(self, line: Option<u32>) -> Self {
        Self { line, ..self }
    }

    /// The rule if there is one, else the kind: what reports group findings by.
    pub fn check(&self) -> &str {
        self.rule.as_deref().unwrap_or(self.kind.name())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        match (self.instance, &self.entity) {
            (Some(id), Some(entity)) => write!(f, "#{id} {}: ", Printable(entity))?,
            (Some(id), None) => write!(f, "#{id}: ")?,
            (None, _) => {}
        }
        write!(f, "{} [{}]: {}", self.severity, self.check(), Printable(&self.message))?;
        for place in &self.trail {
            write!(f, " -> {place}")?;
        }
        Ok(())
    }
}
