//! An expression on its own, compiled as if it stood in a global rule of the root schema.

use std::fmt::Write;
use std::ops::Range;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Sources, Span};
use crate::syntax::lexer;

/// What diagnostics call the text.
const NAME: &str = "<expression>";

/// An expression in which `#12` is an instance. It becomes a function of those instances.
#[derive(Clone, Debug)]
pub struct Question {
    written: String,
    instances: Vec<u64>,
    /// A schema that holds the function, and where in that the expression is.
    schema: String,
    place: Range<usize>,
}

impl Question {
    /// The name of the function.
    pub const FUNCTION: &str = "expressc_question";

    /// Nothing is checked until it is compiled.
    pub fn new(expression: &str) -> Self {
        let written = crate::source::decode(expression.as_bytes());
        let lower = written.to_ascii_lowercase();
        let is_free = |letter: &char| {
            !lower.split(*letter).skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        };
        // A name of the same length stands for each instance, so that no position changes.
        let letter = ('a'..='z').rev().find(is_free).unwrap_or('z');
        let (mut text, mut instances, mut parameters) = (written.clone(), Vec::new(), Vec::new());
        let signs = lexer::tokens(&written).filter(|token| &written[token.range()] == "#");
        for start in signs.map(|token| token.start()) {
            let digits = written[start + 1..].split(|c: char| !c.is_ascii_digit()).next();
            let Some((digits, Ok(id))) = digits.map(|it| (it, it.parse())) else { continue };
            text.replace_range(start..=start, letter.encode_utf8(&mut [0; 4]));
            let parameter = format!("{letter}{digits} : GENERIC_ENTITY");
            if !parameters.contains(&parameter) {
                parameters.push(parameter);
                instances.push(id);
            }
        }
        let mut schema = format!("SCHEMA question; FUNCTION {}", Self::FUNCTION);
        if !parameters.is_empty() {
            _ = write!(schema, "({})", parameters.join("; "));
        }
        schema += " : GENERIC; RETURN (";
        let place = schema.len()..schema.len() + text.len();
        _ = write!(schema, "{text}\n); END_FUNCTION; END_SCHEMA;");
        Self { written, instances, schema, place }
    }

    /// The numbers of the instances that the function is to be given, in order.
    pub fn instances(&self) -> &[u64] {
        &self.instances
    }

    pub(crate) fn schema(&self) -> (&'static str, &str) {
        (NAME, &self.schema)
    }

    /// Keeps the errors and what is said of the expression, and has that point into what was written.
    pub(crate) fn present(&self, file: FileId, sources: &mut Sources, all: &mut Vec<Diagnostic>) {
        let is_own = |it: &Diagnostic| it.span.is_some_and(|span| span.file() == file);
        all.retain(|it| it.is_error() || is_own(it) && it.code != Code::NotImported);
        let written = sources.add(NAME, &self.written);
        let offset = |at: usize| at.clamp(self.place.start, self.place.end) - self.place.start;
        let moved = |span: Span| match span.file() == file {
            true => Span::new(written, offset(span.start())..offset(span.end())),
            false => span,
        };
        for diagnostic in all.iter_mut() {
            if is_own(diagnostic) && diagnostic.span.is_some_and(|it| it.start() >= self.place.end)
            {
                *diagnostic = Diagnostic::error(
                    Code::Syntax,
                    diagnostic.span,
                    "the expression is not complete",
                );
            }
            diagnostic.span = diagnostic.span.map(moved);
            diagnostic
                .related
                .retain(|it| it.span.file() != file || self.place.contains(&it.span.start()));
            diagnostic.related.iter_mut().for_each(|related| related.span = moved(related.span));
        }
        all.dedup();
    }
}
