//! A diagnostic as text, with excerpts of the source.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::source::{SourceFile, Sources, Span};

/// Whether rendered text may use the colours of a terminal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Style {
    /// No escape sequences.
    #[default]
    Plain,
    /// ANSI colours.
    Colour,
}

struct Mark<'a> {
    kind: AnnotationKind,
    span: Span,
    label: Option<&'a str>,
}

impl Diagnostic {
    /// Renders it in the manner of rustc, with no final line break.
    /// No control character of a file or its path reaches the result.
    pub fn render(&self, sources: &Sources, style: Style) -> String {
        let level = match self.severity {
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let title = level.primary_title(printable(&self.message)).id(self.code.name());
        let mut group = Group::with_title(title);

        let mut marks = self.marks();
        while let Some(first) = marks.first() {
            let file = &sources[first.span.file()];
            let in_file: Vec<_> = marks.extract_if(.., |m| m.span.file() == file.id()).collect();
            group = group.element(excerpt(file, &in_file));
        }
        let group = group
            .elements(self.notes.iter().map(|note| Level::NOTE.message(printable(note))))
            .elements(self.help.iter().map(|help| Level::HELP.message(printable(help))));

        let renderer = match style {
            Style::Plain => Renderer::plain(),
            Style::Colour => Renderer::styled(),
        };
        renderer.render(&[group])
    }

    fn marks(&self) -> Vec<Mark<'_>> {
        let label = self.label.as_deref();
        let own = self.span.map(|span| Mark { kind: AnnotationKind::Primary, span, label });
        let related = self.related.iter().map(|related| Mark {
            kind: AnnotationKind::Context,
            span: related.span,
            label: Some(&related.message),
        });
        own.into_iter().chain(related).collect()
    }
}

/// Only the lines that the marks span, so that the cost does not grow with the file.
fn excerpt(file: &SourceFile, marks: &[Mark]) -> Snippet<'static, Annotation<'static>> {
    let whole = marks.iter().fold(marks[0].span, |whole, mark| whole.to(mark.span));
    let first_line = file.location(whole.start()).line;
    let start = file.line_start(first_line);
    let end = file.line_start(file.location(whole.end()).line + 1);
    let shown_offset =
        |offset| file.text()[start..offset].chars().map(|c| shown(c).len_utf8()).sum();

    Snippet::source(printable(&file.text()[start..end]))
        .line_start(first_line)
        .path(printable(&file.path().to_string_lossy()))
        .annotations(marks.iter().map(|mark| {
            let range = shown_offset(mark.span.start())..shown_offset(mark.span.end());
            mark.kind.span(range).label(mark.label.map(printable))
        }))
}

fn printable(text: &str) -> String {
    text.chars().map(shown).collect()
}

fn shown(c: char) -> char {
    let reorders_text = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    match c {
        '\n' | '\t' => c,
        _ if c.is_control() || reorders_text => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}
