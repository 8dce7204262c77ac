//! Words a syntax error in the terms of EXPRESS.

mod advice;
mod brackets;
mod expected;

use super::ast::Schema;
use super::grammar::Rule;
use super::lexer::{Kind, Token};
use super::outline::{Outline, Part};
use super::recovery::Site;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// How many characters of a token a message quotes.
const QUOTED_LENGTH: usize = 40;

/// The error for a token that the grammar cannot take.
pub fn unexpected(site: &Site) -> Diagnostic {
    if let Some(error) = bad_token(site.outline, site.found).or_else(|| brackets::unbalanced(site))
    {
        return error;
    }
    let mut error = expected_at(site.outline, site.found, &expected::describe(&site.expected));
    if let Some((opener, closer)) = brackets::unended_block(site) {
        error = error.with_related(site.outline.span(opener), format!("this has no `{closer:?}`"));
    }
    advice::add(site, error)
}

/// The error for text that starts no part.
pub fn misplaced(outline: &Outline, part: &Part) -> Diagnostic {
    let at = part.tokens.start;
    if !part.in_schema
        && let Some(message) = advice::other_format(outline.file.text())
    {
        return Diagnostic::error(Code::Syntax, place(outline, at), message);
    }
    bad_token(outline, at).unwrap_or_else(|| {
        let expected = if part.in_schema { "a declaration or `END_SCHEMA`" } else { "`SCHEMA`" };
        let mut error = expected_at(outline, at, expected);
        let token = outline.tokens[at];
        error.help = advice::for_remark_mark(&outline.file.text()[token.start()..])
            .map(str::to_owned)
            .or_else(|| advice::near_keyword(outline, token));
        error
    })
}

/// The error for a schema that is still open at a token, or at the end of the file.
pub fn unended_schema(outline: &Outline, schema: &Schema, at: usize) -> Diagnostic {
    expected_at(outline, at, "a declaration or `END_SCHEMA`")
        .with_related(schema.name.span, "this schema has no `END_SCHEMA`")
}

pub fn open_remark(outline: &Outline, remark: Token) -> Diagnostic {
    let mark = |at: usize, mark: &str| {
        Span::new(outline.file.id(), remark.start() + at..remark.start() + at + mark.len())
    };
    let error = Diagnostic::error(Code::Unbalanced, mark(0, "(*"), "unclosed remark")
        .with_label("this has no `*)`")
        .with_note("remarks nest, so each `(*` inside one needs its own `*)`");
    outline.text(remark).find("* )").into_iter().fold(error, |error, at| {
        error.with_related(mark(at, "* )"), "this would close it, but for the space")
    })
}

pub fn keyword_as_name(outline: &Outline, keyword: Token) -> Diagnostic {
    let word = outline.text(keyword);
    let message = format!("`{word}` is a reserved word, and cannot be a name");
    Diagnostic::error(Code::ReservedWord, outline.span(keyword), message)
        .with_help(format!("choose another name, such as `{}_`", word.to_ascii_lowercase()))
}

fn expected_at(outline: &Outline, at: usize, expected: &str) -> Diagnostic {
    let message = format!("expected {expected}, found {}", found(outline, at));
    let label = if expected.len() > QUOTED_LENGTH {
        "not expected here".to_owned()
    } else {
        format!("expected {expected}")
    };
    Diagnostic::error(Code::Syntax, place(outline, at), message).with_label(label)
}

/// The span of a token; past the last one, the empty span just after it.
fn place(outline: &Outline, at: usize) -> Span {
    match outline.tokens.get(at) {
        Some(&token) => outline.span(token),
        None => after(outline, outline.tokens[at - 1]),
    }
}

fn after(outline: &Outline, token: Token) -> Span {
    Span::new(outline.file.id(), token.end()..token.end())
}

fn found(outline: &Outline, at: usize) -> String {
    let Some(&token) = outline.tokens.get(at) else { return "the end of the file".to_owned() };
    let text = outline.text(token);
    match token.kind {
        Kind::String => "a string".to_owned(),
        _ if text.len() > QUOTED_LENGTH => format!("`{text:.QUOTED_LENGTH$}...`"),
        _ => format!("`{text}`"),
    }
}

/// The error for a token that is wrong wherever it stands.
fn bad_token(outline: &Outline, at: usize) -> Option<Diagnostic> {
    let token = *outline.tokens.get(at)?;
    let first = |length| Span::new(outline.file.id(), token.start()..token.start() + length);
    let text = outline.text(token);
    Some(match token.kind {
        Kind::Stray if outline.file.text()[token.start()..].starts_with("```") => {
            Diagnostic::error(
                Code::Syntax,
                first("```".len()),
                "a fence of Markdown is not EXPRESS",
            )
            .with_help("keep only the text between the fences")
        }
        Kind::OpenString => {
            let error = Diagnostic::error(Code::Unbalanced, first(1), "unclosed string");
            error.with_label(format!("this has no closing `{}`", &text[..1]))
        }
        Kind::Stray => {
            let c = text.chars().next()?;
            let shown = match c {
                _ if c.is_ascii_graphic() => format!("`{c}`"),
                _ if c.is_control() => format!("U+{:04X}", u32::from(c)),
                _ => format!("`{c}` (U+{:04X})", u32::from(c)),
            };
            let message = format!("the character {shown} may stand only in a string or a remark");
            let mut error = Diagnostic::error(Code::Syntax, outline.span(token), message);
            error.help = advice::for_character(c).map(str::to_owned);
            error
        }
        _ => return None,
    })
}

impl Site<'_> {
    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }
}
