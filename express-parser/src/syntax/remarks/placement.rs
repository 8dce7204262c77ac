//! Which remarks stand with which tokens. The formatter keeps all that this depends on.

use super::text::{Content, content};
use crate::source::Span;
use crate::syntax::ast::Ident;
use crate::syntax::lexer::SEMICOLON;
use crate::syntax::outline::Outline;

#[derive(Clone, Copy)]
pub struct Remark<'a> {
    /// With its delimiters.
    pub text: &'a str,
    pub span: Span,
    /// The index of the token after it.
    pub next_token: usize,
    /// Whether it starts on the line of the token before it, or continues a remark that does.
    pub trails: bool,
    /// How many line ends lie between it and the token or remark before it.
    pub lines_before: usize,
    /// The same, up to the token or remark after it.
    pub lines_after: usize,
}

impl Remark<'_> {
    /// Whether it is a `--` remark, which runs to the end of its line.
    pub fn is_tail(&self) -> bool {
        self.text.starts_with("--")
    }
}

pub struct Remarks<'a> {
    outline: &'a Outline<'a>,
    all: Vec<Remark<'a>>,
}

impl<'a> Remarks<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        let source = outline.file.text();
        let lines = |from: usize, to: usize| source[from..to].matches('\n').count();
        let column = |at: usize| source[..at].chars().rev().take_while(|&c| c != '\n').count();
        let mut all: Vec<Remark> = Vec::with_capacity(outline.remarks.len());
        for (index, &span) in outline.remarks.iter().enumerate() {
            let text = &source[span.range()];
            let next_token = outline.index_at(span.start());
            let neighbour = all.last().filter(|remark| remark.next_token == next_token);
            let token_end = outline.tokens[..next_token].last().map(|token| token.end());
            let start = neighbour.map(|remark| remark.span.end()).or(token_end);
            let lines_before = start.map_or(0, |start| lines(start, span.start()));
            let trails = match neighbour {
                None => token_end.is_some() && lines_before == 0,
                Some(earlier) if lines_before == 0 => earlier.trails,
                Some(earlier) => {
                    let both_tail = earlier.is_tail() && text.starts_with("--");
                    let is_aligned = || column(earlier.span.start()) == column(span.start());
                    earlier.trails && both_tail && lines_before == 1 && is_aligned()
                }
            };
            let token_start = outline.tokens.get(next_token).map_or(source.len(), |t| t.start());
            let next_start = outline.remarks.get(index + 1).map_or(source.len(), |r| r.start());
            let lines_after = lines(span.end(), token_start.min(next_start));
            all.push(Remark { text, span, next_token, trails, lines_before, lines_after });
        }
        Self { outline, all }
    }

    pub fn all(&self) -> &[Remark<'a>] {
        &self.all
    }

    /// The remarks between a token and the one before it: those that trail, then the others.
    pub fn before(&self, token: usize) -> (&[Remark<'a>], &[Remark<'a>]) {
        let rest = &self.all[self.all.partition_point(|remark| remark.next_token < token)..];
        let gap = &rest[..rest.iter().take_while(|remark| remark.next_token == token).count()];
        gap.split_at(gap.partition_point(|remark| remark.trails))
    }

    /// What documents a schema or declaration: the remarks above it, and those that trail its
    /// name or its head. One after its `END_` only repeats its name.
    pub(super) fn of_head(&self, span: Span, name: Span) -> Option<String> {
        if self.all.is_empty() {
            return None;
        }
        let name = self.outline.index_at(name.start());
        let mut open = 0_isize;
        let mut head = self.outline.tokens[name..].iter().take_while(|t| t.end() <= span.end());
        let length = head.position(|token| {
            open += isize::from(token.closing_bracket().is_some());
            open -= isize::from(token.is_closing_bracket());
            token.kind == SEMICOLON && open == 0
        });
        self.documentation(span, [name].into_iter().chain(length.map(|length| name + length)))
    }

    /// What documents an attribute or rule: the remarks above it, and those that trail its name,
    /// the mark after its name, or its end.
    pub(super) fn of_member(&self, span: Span, name: Option<&Ident>) -> Option<String> {
        if self.all.is_empty() {
            return None;
        }
        let name = name.map(|name| self.outline.index_at(name.span.start()));
        let last = self.outline.index_at(span.end()) - 1;
        self.documentation(span, name.into_iter().flat_map(|name| [name, name + 1]).chain([last]))
    }

    /// The remarks above `span`, and those that trail `name` or one of the `marks` tokens after it.
    pub(super) fn of_item(&self, span: Span, name: Span, marks: usize) -> Option<String> {
        let name = self.outline.index_at(name.start());
        self.documentation(span, name..=name + marks)
    }

    fn documentation(&self, span: Span, trailed: impl Iterator<Item = usize>) -> Option<String> {
        let (_, above) = self.before(self.outline.index_at(span.start()));
        let adjoining = above.iter().rev().take_while(|remark| remark.lines_after < 2).count();
        let groups = std::iter::once(&above[above.len() - adjoining..])
            .chain(trailed.map(|token| self.before(token + 1).0));
        let lines: Vec<String> = groups
            .flatten()
            .map(|remark| content(remark.text))
            .filter_map(|Content { tag, text }| tag.is_none().then_some(text))
            .collect();
        Some(lines.join("\n").trim().to_owned()).filter(|text| !text.is_empty())
    }
}
