//! Guesses at what the author of a syntax error meant.

use super::after;
use crate::diagnostic::Diagnostic;
use crate::syntax::grammar::{KEYWORDS, Rule};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::outline::Outline;
use crate::syntax::recovery::Site;

/// Adds the likeliest cause to an error, if one stands out.
pub fn add(site: &Site, mut error: Diagnostic) -> Diagnostic {
    let Site { outline, .. } = site;
    let (Some(&found), Some(&previous)) =
        (outline.tokens.get(site.found), outline.tokens[..site.found].last())
    else {
        return error;
    };
    error.help = habit(site, outline.text(previous), outline.text(found))
        .map(str::to_owned)
        .or_else(|| near_keyword(outline, found))
        .or_else(|| near_keyword(outline, previous));
    if error.help.is_some() {
        return error;
    }

    let starts_line = outline.file.text()[previous.end()..found.start()].contains('\n');
    let missing =
        match found.kind {
            _ if starts_line && site.expects(Rule::semicolon) => "`;`",
            Kind::Name | Kind::String
                if site.expects(Rule::comma) && !site.expects(Rule::colon) =>
            {
                if site.expects(Rule::addition) { "a `,` or an operator" } else { "`,`" }
            }
            _ => return error,
        };
    error.with_related(after(outline, previous), format!("{missing} may be missing here"))
}

/// Advice on what is right in other languages, or in other places.
fn habit(site: &Site, previous: &str, found: &str) -> Option<&'static str> {
    Some(match (previous, found) {
        ("=", "=") => "equality is written `=`",
        ("/", "/" | "*") | (";", "/") => "a remark is written `-- ...` or `(* ... *)`",
        (",", ")" | "]") => "remove the last `,`",
        (_, "=") if site.expects(Rule::assign) => "assignment is written `:=`",
        (_, ":=") if site.expects(Rule::relation) => "a comparison is written `=` or `:=:`",
        _ if previous.eq_ignore_ascii_case("return") => "write `RETURN (value);`",
        _ if found.eq_ignore_ascii_case("supertype") && site.expects(Rule::semicolon) => {
            "`SUPERTYPE OF` comes before `SUBTYPE OF`"
        }
        _ if site.expects(Rule::END_ENTITY) && is_entity_clause(found) => {
            "an entity has at most one each of DERIVE, INVERSE, UNIQUE and WHERE, in that order"
        }
        _ => return None,
    })
}

fn is_entity_clause(word: &str) -> bool {
    ["derive", "inverse", "unique", "where"].iter().any(|clause| word.eq_ignore_ascii_case(clause))
}

/// Suggests the keyword that a name is one slip away from.
pub fn near_keyword(outline: &Outline, token: Token) -> Option<String> {
    // Short words are all close to one another.
    if token.kind != Kind::Name || !(4..32).contains(&token.range().len()) {
        return None;
    }
    let word = outline.text(token);
    let upper = word.to_ascii_uppercase();
    let keyword = KEYWORDS
        .iter()
        .find(|keyword| keyword.len() > 3 && strsim::osa_distance(keyword, &upper) == 1)?;
    Some(format!("did you mean `{keyword}` for `{word}`?"))
}

/// The standards print their prose as remarks, so a listing copied from one has stray marks.
pub fn for_remark_mark(text: &str) -> Option<&'static str> {
    match text.as_bytes() {
        [b'*', b')', ..] => Some("no remark is open here: remove the `*)`"),
        [b'(', b' ', b'*', ..] | [b'*', b' ', b')', ..] => {
            Some("the marks of a remark, `(*` and `*)`, have no space in them")
        }
        _ => None,
    }
}

pub fn for_character(c: char) -> Option<&'static str> {
    Some(match c {
        '‘' | '’' | '“' | '”' | '`' | '´' => "a string is written between two `'`",
        '–' | '—' | '−' => "a minus is written `-`, and a remark starts with `--`",
        '!' => "write `NOT a` or `a <> b`",
        '&' => "write `AND`",
        '^' => "a power is written `**`",
        '%' => "a remainder is written `MOD`, and a binary literal as in `%0101`",
        '_' => "a name starts with a letter",
        _ if c.is_alphabetic() => "a name has only ASCII letters, digits and `_`",
        _ => return None,
    })
}

/// Names the format of a file that is not EXPRESS at all.
pub fn other_format(text: &str) -> Option<&'static str> {
    let text = text.trim_start();
    Some(match text.as_bytes() {
        _ if text.starts_with("ISO-10303-21") => "this is a Part 21 data file, not a schema",
        _ if text.starts_with("%PDF") => "this is a PDF document, not a schema",
        [b'<', b'?' | b'!' | b'a'..=b'z' | b'A'..=b'Z', ..] => "this is XML or HTML, not a schema",
        [b'P', b'K', 3, 4, ..] | [0x1F, 0xC2, 0x8B, ..] => "this is a compressed file: unpack it",
        _ => return None,
    })
}
