//! What is wrong with schemas, as text and as JSON.

use std::io::{self, IsTerminal};

use express_parser::Compilation;
use express_parser::diagnostic::{Diagnostic, Style};
use express_parser::source::{Sources, Span};
use serde_json::{Value, json};

use crate::output::{self, Format};
use crate::status::Failure;

/// Diagnostics with the files that they point into.
#[derive(Clone, Copy)]
pub(crate) struct Diagnostics<'a> {
    sources: &'a Sources,
    list: &'a [Diagnostic],
}

impl<'a> Diagnostics<'a> {
    pub(crate) fn new(sources: &'a Sources, list: &'a [Diagnostic]) -> Self {
        Self { sources, list }
    }

    pub(crate) fn of(compilation: &'a Compilation) -> Self {
        Self::new(&compilation.sources, &compilation.diagnostics)
    }

    pub(crate) fn errors(self) -> usize {
        self.list.iter().filter(|diagnostic| diagnostic.is_error()).count()
    }

    /// Prints them as the result of the run.
    pub(crate) fn print(self, format: Format) -> Result<(), Failure> {
        match format {
            Format::Text => output::print(self.text(&io::stdout(), |_| true)),
            Format::Json => output::print_json(&json!({ "diagnostics": self.json() })),
        }
    }

    /// Shows the errors on standard error, for a run whose result is something else.
    pub(crate) fn note_errors(self) {
        if self.errors() > 0 {
            output::note(self.text(&io::stderr(), Diagnostic::is_error).trim_end());
        }
    }

    pub(crate) fn note_all(self) {
        if !self.list.is_empty() {
            output::note(self.text(&io::stderr(), |_| true).trim_end());
        }
    }

    /// Shows the errors, and makes them the reason why the job cannot be done.
    pub(crate) fn into_failure(self) -> Failure {
        self.note_errors();
        Failure::new("the schemas could not be compiled").with_diagnostics(self.json())
    }

    fn text(self, stream: &impl IsTerminal, is_shown: fn(&Diagnostic) -> bool) -> String {
        let style = if output::has_colour(stream) { Style::Colour } else { Style::Plain };
        let shown = self.list.iter().filter(|diagnostic| is_shown(diagnostic));
        shown.map(|diagnostic| diagnostic.render(self.sources, style) + "\n\n").collect()
    }

    fn json(self) -> Vec<Value> {
        let place = |span: Option<Span>, message: &str| {
            let location = span.map(|span| self.sources.location(span));
            json!({
                "file": span.map(|span| self.sources[span.file()].path().to_string_lossy()),
                "line": location.map(|location| location.line),
                "column": location.map(|location| location.column),
                "message": message,
            })
        };
        let object = |diagnostic: &Diagnostic| {
            let related = diagnostic.related.iter();
            let mut object = place(diagnostic.span, &diagnostic.message);
            object["severity"] = diagnostic.severity.name().into();
            object["code"] = diagnostic.code.name().into();
            object["related"] = related.map(|it| place(Some(it.span), &it.message)).collect();
            object["repeats"] = diagnostic.repeats.iter().map(|&it| place(Some(it), "")).collect();
            object["notes"] = json!(diagnostic.notes);
            object["help"] = json!(diagnostic.help);
            object
        };
        self.list.iter().map(object).collect()
    }
}
