//! Keeps the recursion of the parser bounded.

use super::MAX_DEPTH;
use super::grammar::Rule;
use super::lexer::{Kind, SEMICOLON, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// The first token that lies inside more than [`MAX_DEPTH`] constructs that the grammar recurses on.
/// Chains of operators do not make it recurse, and are left to the tree builder.
pub fn first_too_deep(tokens: &[Token]) -> Option<Token> {
    first_deeper_than(MAX_DEPTH, tokens)
}

pub fn first_deeper_than(limit: usize, tokens: &[Token]) -> Option<Token> {
    let mut blocks = 0_usize;
    // The depth inside each open bracket, counted from the enclosing block.
    let mut brackets: Vec<usize> = Vec::new();
    let mut aggregations = 0;
    let mut prefixes = 0;
    tokens.iter().copied().find(|token| {
        let before = std::mem::take(&mut prefixes);
        match token.kind {
            Kind::Mark(b'(' | b'[' | b'{') => {
                brackets.push(brackets.last().unwrap_or(&0) + before + 1)
            }
            Kind::Mark(b')' | b']' | b'}') => drop(brackets.pop()),
            Kind::Mark(b'+' | b'-') | Kind::Keyword(Rule::NOT) => prefixes = before + 1,
            SEMICOLON => {
                brackets.clear();
                aggregations = 0;
            }
            Kind::Keyword(Rule::ARRAY | Rule::LIST | Rule::BAG | Rule::SET | Rule::AGGREGATE) => {
                aggregations += 1;
            }
            Kind::Keyword(keyword) if keyword.is_closer() => blocks = blocks.saturating_sub(1),
            Kind::Keyword(keyword) if keyword.closer().is_some() => blocks += 1,
            _ => {}
        }
        blocks + aggregations + brackets.last().copied().unwrap_or(0) + prefixes > limit
    })
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(Code::TooDeep, span, format!("nesting is deeper than {MAX_DEPTH} levels"))
        .with_label("the limit is passed here")
        .with_note("each bracket and block is a level, as is each operator or qualifier of a chain")
        .with_help("move a part of it into a function or a type of its own")
}
