//! A diagnostic as text, with excerpts of the source.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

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

/// In bytes: how much of a long line is shown on each side of a mark, and how far apart the marks of
/// one excerpt may be.
const MARGIN: usize = 200;
const NEAR: usize = 4000;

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
            let (file, start) = (&sources[first.span.file()], first.span.start());
            let is_near = |it: &mut Mark| {
                it.span.file() == file.id() && it.span.start().abs_diff(start) < NEAR
            };
            group = excerpt(group, file, &Vec::from_iter(marks.extract_if(.., is_near)));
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

/// Only the text around the marks, so that the cost grows neither with the file nor with the line.
fn excerpt<'a>(group: Group<'a>, file: &SourceFile, marks: &[Mark]) -> Group<'a> {
    let (text, path) = (file.text(), printable(&file.path().to_string_lossy()));
    let whole = marks.iter().fold(marks[0].span, |whole, mark| whole.to(mark.span));
    let first_line = file.line_of(whole.start());
    let lines = file.line_start(first_line)..file.line_start(file.line_of(whole.end()) + 1);
    let boundary = |offset: usize| (0..=offset).rfind(|&it| text.is_char_boundary(it)).unwrap_or(0);
    let start = boundary(lines.start.max(whole.start().saturating_sub(MARGIN)));
    let end = boundary(lines.end.min(whole.end() + MARGIN));

    let shown_offset = |offset| text[start..offset].chars().map(|c| shown(c).len_utf8()).sum();
    let snippet: Snippet<Annotation> = Snippet::source(printable(&text[start..end]))
        .line_start(first_line)
        .annotations(marks.iter().map(|mark| {
            let range = shown_offset(mark.span.start())..shown_offset(mark.span.end());
            mark.kind.span(range).label(mark.label.map(printable))
        }));
    if start == lines.start {
        return group.element(snippet.path(path));
    }
    let place = file.location(marks[0].span.start());
    group.element(Origin::path(path).line(place.line).char_column(place.column)).element(snippet)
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
