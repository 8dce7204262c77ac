//! What is wrong with a schema, and where: plain data, returned beside a result.

mod code;
mod render;

pub use code::{Code, UnknownCode};
pub use render::Style;

use crate::source::Span;

/// How much a diagnostic matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The schema can be compiled, but probably does not do what its author meant.
    Warning,
    /// The schema cannot be compiled.
    Error,
}

impl Severity {
    /// `warning` or `error`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// One fault.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops compilation.
    pub severity: Severity,
    /// The kind of fault.
    pub code: Code,
    /// One line that stands on its own, in lower case and with no full stop.
    pub message: String,
    /// Where the fault is. `None` if it is in no file, as when the root schema is not found.
    pub span: Option<Span>,
    /// A few words to show under `span`.
    pub label: Option<String>,
    /// Other places that explain it, in any file.
    pub related: Vec<Label>,
    /// The other places that have the same fault. They are counted in the text, and not shown.
    pub repeats: Vec<Span>,
    /// Facts that explain it.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
}

/// A place, with a few words about it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// The words.
    pub message: String,
}

impl Diagnostic {
    /// An error at a span, or at `None`.
    pub(crate) fn error(
        code: Code,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            span: span.into(),
            label: None,
            related: Vec::new(),
            repeats: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    /// A warning at a span, or at `None`.
    pub(crate) fn warning(
        code: Code,
        span: impl Into<Option<Span>>,
        message: impl Into<String>,
    ) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    /// Sets the words under its own span.
    #[must_use]
    pub(crate) fn with_label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    /// Marks another place.
    #[must_use]
    pub(crate) fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Label { span, message: message.into() });
        self
    }

    /// Adds a note.
    #[must_use]
    pub(crate) fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Sets the advice.
    #[must_use]
    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Whether it stops compilation.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
