//! Finds the bracket or block that a syntax error leaves open.

use super::{found, place};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::grammar::Rule;
use crate::syntax::lexer::{Kind, SEMICOLON, Token};
use crate::syntax::recovery::Site;

/// The error for a bracket that is never closed, or a closing one that matches none.
pub fn unbalanced(site: &Site) -> Option<Diagnostic> {
    let Site { outline, .. } = site;
    let mut open: Vec<Token> = Vec::new();
    for &token in &outline.tokens[site.sound_from..site.found] {
        if token.closing_bracket().is_some() {
            open.push(token);
        } else if token.is_closing_bracket() {
            open.pop();
        }
    }
    let here = place(outline, site.found);
    let rest = &outline.tokens[site.found..site.part.tokens.end];
    let closing = rest.first().filter(|token| token.is_closing_bracket());
    let Some(&opener) = open.last() else {
        let message = format!("unmatched `{}`", outline.text(*closing?));
        return Some(
            Diagnostic::error(Code::Unbalanced, here, message).with_label("nothing is open here"),
        );
    };

    let closer = opener.closing_bracket()?;
    let could_close = [Rule::close_paren, Rule::close_bracket, Rule::close_brace];
    if !could_close.iter().any(|&rule| site.expects(rule)) {
        return None;
    }
    if closing.is_none() && are_closed(open.len(), rest) {
        return None;
    }
    let closer = char::from(closer);
    let message = format!("unclosed `{}`", outline.text(opener));
    let expected = format!("expected `{closer}`, found {}", found(outline, site.found));
    let error = Diagnostic::error(Code::Unbalanced, outline.span(opener), message);
    Some(error.with_label(format!("this has no `{closer}`")).with_related(here, expected))
}

/// Whether `open` brackets are all closed before the clause ends.
fn are_closed(mut open: usize, rest: &[Token]) -> bool {
    for (at, token) in rest.iter().enumerate() {
        match token.kind {
            // A `;` at the error itself may be a slip for a `,`.
            SEMICOLON if at > 0 => return false,
            // An unclosed string hides the brackets on its line.
            Kind::OpenString => return true,
            _ if token.closing_bracket().is_some() => open += 1,
            _ if token.is_closing_bracket() => open -= 1,
            _ => {}
        }
        if open == 0 {
            return true;
        }
    }
    false
}

/// The keyword whose `END_` was expected where another block ends or starts, and that `END_`.
pub fn unended_block(site: &Site) -> Option<(Token, Rule)> {
    let tokens = &site.outline.tokens;
    let found = tokens[..site.part.tokens.end].get(site.found);
    if found.is_some_and(|token| !token.keyword().is_some_and(Rule::is_closer)) {
        return None;
    }
    let closer = site.expected.iter().copied().find(|rule| rule.is_closer())?;
    let mut ended = 0_usize;
    for &token in tokens[site.part.tokens.start..site.found].iter().rev() {
        match token.keyword() {
            Some(keyword) if keyword == closer => ended += 1,
            Some(keyword) if keyword.closer() == Some(closer) => match ended.checked_sub(1) {
                Some(fewer) => ended = fewer,
                None => return Some((token, closer)),
            },
            _ => {}
        }
    }
    None
}
