//! Splits a file into the parts that are parsed on their own: schema heads and ends, interfaces
//! and declarations. So a fault spoils one part only, and parts can be parsed in parallel.

use std::ops::Range;

use super::grammar::{Canonical, Rule};
use super::lexer::{self, Kind, SEMICOLON, Token};
use crate::source::{SourceFile, Span};

/// A file as tokens and parts.
pub struct Outline<'a> {
    pub file: &'a SourceFile,
    /// Every token but remarks and spaces.
    pub tokens: Vec<Token>,
    pub remarks: Vec<Span>,
    /// The remarks that are never closed.
    pub open_remarks: Vec<Token>,
    /// The first space that is not ASCII.
    pub foreign_space: Option<Span>,
    /// They cover `tokens`, in order.
    pub parts: Vec<Part>,
}

pub struct Part {
    /// The keyword that starts it; `None` for text that starts nothing that may stand there.
    pub opener: Option<Rule>,
    /// Indices of tokens. Never empty.
    pub tokens: Range<usize>,
    pub in_schema: bool,
}

impl<'a> Outline<'a> {
    pub fn new(file: &'a SourceFile) -> Self {
        let mut tokens = Vec::with_capacity(file.text().len() / 6);
        let (mut remarks, mut open_remarks) = (Vec::new(), Vec::new());
        let mut foreign_space = None;
        for token in lexer::tokens(file.text()) {
            let span = Span::new(file.id(), token.range());
            match token.kind {
                Kind::Remark => remarks.push(span),
                Kind::OpenRemark => open_remarks.push(token),
                Kind::ForeignSpace => foreign_space = foreign_space.or(Some(span)),
                _ => tokens.push(token),
            }
        }
        let parts = split(&tokens);
        Self { file, tokens, remarks, open_remarks, foreign_space, parts }
    }

    pub fn span(&self, token: Token) -> Span {
        Span::new(self.file.id(), token.range())
    }

    pub fn text(&self, token: Token) -> &'a str {
        &self.file.text()[token.range()]
    }

    pub fn tokens_of(&self, part: &Part) -> &[Token] {
        &self.tokens[part.tokens.clone()]
    }

    pub fn span_of(&self, part: &Part) -> Span {
        self.span(self.tokens[part.tokens.start]).to(self.span(self.tokens[part.tokens.end - 1]))
    }

    pub fn canonical(&self, part: &Part) -> Canonical {
        Canonical::new(self.file.text(), self.tokens_of(part))
    }

    /// The index of the first token that ends after `offset`.
    pub fn index_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.end() <= offset)
    }
}

fn split(tokens: &[Token]) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut in_schema = false;
    let mut start = 0;
    while let Some(first) = tokens.get(start) {
        let opener = first.keyword().filter(|&keyword| match keyword {
            Rule::SCHEMA => true,
            Rule::END_SCHEMA | Rule::USE | Rule::REFERENCE => in_schema,
            _ => in_schema && declares(keyword),
        });
        let rest = &tokens[start..];
        let length = match opener {
            Some(Rule::FUNCTION | Rule::PROCEDURE | Rule::RULE) => algorithm(rest),
            Some(keyword) if declares(keyword) => through(rest, keyword.closer()),
            Some(_) => through(rest, None),
            None => (1..rest.len())
                .find(|&at| opens(&rest[at..]).is_some_and(|k| in_schema || k == Rule::SCHEMA))
                .unwrap_or(rest.len()),
        };
        parts.push(Part { opener, tokens: start..start + length, in_schema });
        in_schema = opener.map_or(in_schema, |keyword| keyword != Rule::END_SCHEMA);
        start += length;
    }
    parts
}

fn declares(keyword: Rule) -> bool {
    use Rule::*;
    matches!(keyword, CONSTANT | TYPE | ENTITY | SUBTYPE_CONSTRAINT | FUNCTION | PROCEDURE | RULE)
}

/// The keyword that these tokens start a part with. One that is misused as a name starts none.
fn opens(tokens: &[Token]) -> Option<Rule> {
    let keyword = tokens[0].keyword()?;
    let next = tokens.get(1).map(|token| token.kind);
    let opens = match keyword {
        Rule::END_SCHEMA => true,
        Rule::USE | Rule::REFERENCE => next == Some(Kind::Keyword(Rule::FROM)),
        _ => (keyword == Rule::SCHEMA || declares(keyword)) && next == Some(Kind::Name),
    };
    opens.then_some(keyword)
}

/// The length of a part that holds no other: through `closer;`, or the first `;` if it has no
/// closer, but never into the next part.
fn through(tokens: &[Token], closer: Option<Rule>) -> usize {
    for (at, token) in tokens.iter().enumerate().skip(1) {
        match token.kind {
            SEMICOLON if closer.is_none() => return at + 1,
            Kind::Keyword(keyword) if Some(keyword) == closer => return past_closer(tokens, at),
            Kind::Keyword(_) if opens(&tokens[at..]).is_some() => return at,
            _ => {}
        }
    }
    tokens.len()
}

fn past_closer(tokens: &[Token], at: usize) -> usize {
    at + 1 + usize::from(tokens.get(at + 1).is_some_and(|token| token.kind == SEMICOLON))
}

/// The length of a function, procedure or rule. Declarations nest in it only before its locals
/// and statements; one that comes later shows that its end is missing.
fn algorithm(tokens: &[Token]) -> usize {
    #[derive(PartialEq)]
    enum Place {
        Head { parentheses: usize },
        Declarations,
        Body,
    }

    let mut place = Place::Head { parentheses: 0 };
    let mut depth = 1;
    let mut at = 1;
    while let Some(token) = tokens.get(at) {
        let mut next = at + 1;
        match (opens(&tokens[at..]), token.kind) {
            // In a head, it follows a `;` that is missing.
            (Some(Rule::FUNCTION | Rule::PROCEDURE), _)
                if matches!(place, Place::Declarations | Place::Head { parentheses: 0 }) =>
            {
                depth += 1;
                place = Place::Head { parentheses: 0 };
            }
            (Some(keyword @ (Rule::TYPE | Rule::ENTITY | Rule::SUBTYPE_CONSTRAINT)), _)
                if place == Place::Declarations =>
            {
                next = at + through(&tokens[at..], keyword.closer());
            }
            (Some(Rule::CONSTANT), _) => {
                next = at + through(&tokens[at..], Some(Rule::END_CONSTANT));
            }
            (Some(_), _) => return at,
            (_, Kind::Keyword(Rule::END_FUNCTION | Rule::END_PROCEDURE | Rule::END_RULE)) => {
                next = past_closer(tokens, at);
                depth -= 1;
                if depth == 0 {
                    return next;
                }
                place = Place::Declarations;
            }
            (_, kind) => match (&mut place, kind) {
                (Place::Head { parentheses: 0 }, SEMICOLON) => place = Place::Declarations,
                (Place::Head { parentheses }, Kind::Mark(b'(')) => *parentheses += 1,
                (Place::Head { parentheses: open @ 1.. }, Kind::Mark(b')')) => *open -= 1,
                (Place::Declarations, _) => place = Place::Body,
                _ => {}
            },
        }
        at = next;
    }
    tokens.len()
}
