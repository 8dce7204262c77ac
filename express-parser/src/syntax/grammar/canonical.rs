use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::{Grammar, Pair, Rule, spelling};
use crate::syntax::lexer::{Kind, Token};

/// A run of tokens as the grammar reads it: keywords in upper case, names in lower case, and
/// spaces between. Every token keeps its offset, so that spans need no mapping.
#[derive(Clone)]
pub struct Canonical {
    text: String,
    start: usize,
}

/// The furthest place that the grammar reached, and what it would have taken there.
pub struct Failure {
    pub offset: usize,
    pub expected: Vec<Rule>,
}

impl Canonical {
    /// The canonical form of some consecutive tokens of `source`.
    pub fn new(source: &str, tokens: &[Token]) -> Self {
        let start = tokens.first().map_or(0, |token| token.start());
        let end = tokens.last().map_or(0, |token| token.end());
        let mut bytes = vec![b' '; end - start];
        for token in tokens {
            let place = &mut bytes[token.start() - start..token.end() - start];
            place.copy_from_slice(&source.as_bytes()[token.range()]);
            match token.kind {
                Kind::Name => place.make_ascii_lowercase(),
                Kind::Keyword(_) => place.make_ascii_uppercase(),
                Kind::Stray | Kind::OpenString => place.fill(b'@'),
                _ => {}
            }
        }
        Self { text: String::from_utf8(bytes).expect("tokens hold whole characters"), start }
    }

    /// Parses it as one part of a schema.
    pub fn parse(&self) -> Result<Pair<'_>, Failure> {
        self.parse_as(Rule::part)
    }

    /// Parses it by a silent rule that matches one node.
    pub fn parse_as(&self, start: Rule) -> Result<Pair<'_>, Failure> {
        match Grammar::parse(start, &self.text) {
            Ok(mut pairs) => Ok(pairs.next().expect("the rule matches one node")),
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                let expected = match error.variant {
                    ErrorVariant::ParsingError { positives, .. } => positives,
                    ErrorVariant::CustomError { .. } => Vec::new(),
                };
                Err(Failure { offset: self.start + at, expected })
            }
        }
    }

    /// Where a node of this text lies in the source.
    pub fn range(&self, pair: &Pair) -> Range<usize> {
        let start = self.start + pair.as_span().start();
        start..start + spelling(pair).len()
    }

    /// A copy with a `;` after a token, if there is room for one.
    pub fn with_semicolon_after(&self, token: Token) -> Option<Self> {
        let at = token.end() - self.start;
        let room = match self.text.as_bytes().get(at) {
            Some(b' ') => 1,
            Some(_) => return None,
            None => 0,
        };
        let mut copy = self.clone();
        copy.text.replace_range(at..at + room, ";");
        Some(copy)
    }

    /// A copy with `text`, padded with spaces, written over some tokens.
    pub fn overwritten(&self, range: Range<usize>, text: &str) -> Self {
        let mut copy = self.clone();
        let padded = text.to_owned() + &" ".repeat(range.len() - text.len());
        copy.text.replace_range(range.start - self.start..range.end - self.start, &padded);
        copy
    }
}
