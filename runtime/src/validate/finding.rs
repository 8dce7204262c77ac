//! One thing that validation has to say about a file.

use std::fmt;

use super::wording::Printable;
use super::{Kind, Place, Title};
use crate::{InstanceIndex, Population};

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

/// One of the values that made a rule FALSE. It displays as `LengthValue is -2.0`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// 0 for a part of the rule. A fact is there to account for the last one of less depth.
    pub depth: u8,
    /// An attribute, an element or a part of an expression, in EXPRESS.
    pub expression: String,
    /// Its value, cut short if it is long.
    pub value: String,
    /// What else there is to say, such as `not an IfcCurve`.
    pub remark: Option<String>,
}

impl Fact {
    #[doc(hidden)]
    pub fn new(expression: String, value: String) -> Self {
        Self { depth: 0, expression, value, remark: None }
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is {}", Printable(&self.expression), Printable(&self.value))?;
        self.remark.iter().try_for_each(|remark| write!(f, ", {}", Printable(remark)))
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
    /// What the schema and the file call the instance.
    pub title: Option<Title>,
    /// If the instance has no name, the nearest that has one and leads to it.
    pub named_user: Option<Place>,
    /// If a rule of a type fails on an element of the attribute, its index at each depth.
    pub element: Vec<i64>,
    /// For a violated rule, the values that it read. `expressc validate` and `express-dynamic`
    /// narrow these to what decided it.
    pub facts: Vec<Fact>,
    /// What else a reader should know, such as that the rule itself is at fault.
    pub notes: Vec<String>,
}

impl Finding {
    /// A finding of a check of one's own, which is about no instance yet.
    pub fn new(severity: Severity, kind: Kind, message: impl Into<String>) -> Self {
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
            title: None,
            named_user: None,
            element: Vec::new(),
            facts: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// The same finding, about an instance.
    #[must_use]
    pub fn about(self, population: &Population, instance: InstanceIndex) -> Self {
        let mut finding = self.at(Place::of(population, instance));
        finding.find_named_user(population);
        finding
    }

    pub(super) fn find_named_user(&mut self, population: &Population) {
        let nameless =
            self.instance.filter(|_| self.title.as_ref().is_some_and(Title::is_nameless));
        let user = nameless.and_then(|id| population.named_user(population.find(id)?));
        self.named_user = user.map(|user| Place::of(population, user));
    }

    /// Whether it says that the file is for another schema, which accounts for all else.
    #[doc(hidden)]
    pub fn is_about_the_schema(&self) -> bool {
        (self.severity, self.kind, self.attribute)
            == (Severity::Warning, Kind::Header, Some("schema_identifiers"))
    }

    pub(crate) fn violation(kind: Kind, message: impl Into<String>) -> Self {
        Self::new(Severity::Violation, kind, message)
    }

    pub(crate) fn at(self, place: Place) -> Self {
        let Place { id, entity, line, title } = place;
        Self { instance: Some(id), entity: Some(entity), line, title: Some(title), ..self }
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
        match (self.instance, &self.title) {
            (Some(id), Some(title)) => write!(f, "#{id} {title}: ")?,
            (Some(id), None) => write!(f, "#{id}: ")?,
            (None, _) => {}
        }
        write!(f, "{} [{}]: {}", self.severity, self.check(), Printable(&self.message))?;
        for (position, fact) in self.facts.iter().enumerate() {
            write!(f, "{}{fact}", if position == 0 { " (" } else { "; " })?;
        }
        f.write_str(if self.facts.is_empty() { "" } else { ")" })?;
        for place in &self.trail {
            write!(f, " -> {place}")?;
        }
        Ok(())
    }
}
