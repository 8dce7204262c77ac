//! Text to tokens: enough to find remarks, declarations and brackets without parsing.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr2};

use super::ast::{Ident, Name};
use super::grammar::{Rule, keyword};
use crate::source::{SourceFile, Span};

/// What a token is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Keyword(Rule),
    Number,
    String,
    /// Punctuation or an operator of one character.
    Mark(u8),
    /// An operator of several characters.
    Symbol,
    Remark,
    /// A character that EXPRESS has no use for.
    Stray,
    /// A string with no closing quote, to the end of its line.
    OpenString,
    /// A remark with no `*)`, up to the next line that looks like EXPRESS.
    OpenRemark,
    /// A space that is not ASCII, as text pasted from a document has.
    ForeignSpace,
}

pub const SEMICOLON: Kind = Kind::Mark(b';');

/// Each costs a search to the end of the file, so the one after these takes the rest of it.
const MOST_OPEN_REMARKS: usize = 32;

#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    start: u32,
    end: u32,
}

impl Token {
    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn ident(self, file: &SourceFile) -> Ident {
        let name = Name::new(&file.text()[self.range()]);
        Ident { name, span: Span::new(file.id(), self.range()) }
    }

    pub fn keyword(self) -> Option<Rule> {
        match self.kind {
            Kind::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    /// The mark that closes it, if it is an opening bracket.
    pub fn closing_bracket(self) -> Option<u8> {
        match self.kind {
            Kind::Mark(b'(') => Some(b')'),
            Kind::Mark(b'[') => Some(b']'),
            Kind::Mark(b'{') => Some(b'}'),
            _ => None,
        }
    }

    pub fn is_closing_bracket(self) -> bool {
        matches!(self.kind, Kind::Mark(b')' | b']' | b'}'))
    }
}

/// The tokens of a text, remarks included. Every byte but white space is in one.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let (mut end, mut open_remarks) = (0, 0);
    std::iter::from_fn(move || {
        let start = end + run(&text.as_bytes()[end..], is_space);
        let (kind, mut length) = first_token(&text[start..])?;
        if kind == Kind::OpenRemark && open_remarks < MOST_OPEN_REMARKS {
            open_remarks += 1;
            length = prose(&text[start..]);
        }
        end = start + length;
        Some(Token { kind, start: start as u32, end: end as u32 })
    })
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let bytes = text.as_bytes();
    Some(match bytes {
        [b'a'..=b'z' | b'A'..=b'Z', ..] => {
            let length = run(bytes, is_word_byte);
            (keyword(&text[..length]).map_or(Kind::Name, Kind::Keyword), length)
        }
        [b'0'..=b'9', ..] => (Kind::Number, number(bytes)),
        [b'%', b'0' | b'1', ..] => (Kind::Number, 1 + run(&bytes[1..], |b| b == b'0' || b == b'1')),
        [b'\'', ..] => simple_string(text),
        [b'"', rest @ ..] => match memchr2(b'"', b'\n', rest) {
            Some(at) if rest[at] == b'"' => (Kind::String, at + 2),
            _ => open_string(bytes),
        },
        [b'-', b'-', ..] => (Kind::Remark, line(bytes)),
        [b'(', b'*', ..] => embedded_remark(bytes),
        [b':', b'<', b'>', b':', ..] => (Kind::Symbol, 4),
        [b':', b'=', b':', ..] => (Kind::Symbol, 3),
        [b':' | b'>', b'=', ..]
        | [b'<', b'=' | b'>' | b'*', ..]
        | [b'*', b'*', ..]
        | [b'|', b'|', ..] => (Kind::Symbol, 2),
        [mark @ (b'('..=b'/' | b':'..=b'?' | b'['..=b']' | b'{'..=b'}'), ..] => {
            (Kind::Mark(*mark), 1)
        }
        _ => {
            let c = text.chars().next()?;
            let is_space = c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}');
            (if is_space { Kind::ForeignSpace } else { Kind::Stray }, c.len_utf8())
        }
    })
}

fn number(bytes: &[u8]) -> usize {
    let digits = |from: usize| from + run(&bytes[from..], |byte| byte.is_ascii_digit());
    let mut end = digits(0);
    if bytes.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

fn simple_string(text: &str) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let mut end = 0;
    while bytes.get(end) == Some(&b'\'') {
        match memchr(b'\'', &bytes[end + 1..]) {
            Some(at) => end += at + 2,
            None => return open_string(bytes),
        }
    }
    // A string may span lines, but no name can follow it. If one does, the closing quote is
    // missing and this one opens the next string; saying so keeps the rest of the file readable.
    let word = &text[end..end + run(&bytes[end..], is_word_byte)];
    let runs_on = bytes.get(end) == Some(&b'.') || !word.is_empty() && keyword(word).is_none();
    if runs_on && bytes[..end].contains(&b'\n') { open_string(bytes) } else { (Kind::String, end) }
}

fn open_string(bytes: &[u8]) -> (Kind, usize) {
    (Kind::OpenString, line(bytes))
}

fn embedded_remark(bytes: &[u8]) -> (Kind, usize) {
    let mut depth = 0_usize;
    for star in memchr_iter(b'*', bytes) {
        if bytes[star - 1] == b'(' {
            depth += 1;
        } else if bytes.get(star + 1) == Some(&b')') {
            depth -= 1;
            if depth == 0 {
                return (Kind::Remark, star + 2);
            }
        }
    }
    (Kind::OpenRemark, bytes.len())
}

/// The length of a first line and of those after it that do not look like EXPRESS.
fn prose(text: &str) -> usize {
    let mut ends = memchr_iter(b'\n', text.as_bytes());
    ends.find(|&end| looks_like_code(&text[end + 1..])).unwrap_or(text.len())
}

fn looks_like_code(text: &str) -> bool {
    let line = text[..line(text.as_bytes())].trim_ascii();
    let (word, rest) = line.split_at(run(line.as_bytes(), is_word_byte));
    let has_end = rest.contains(';');
    match keyword(word) {
        Some(Rule::DERIVE | Rule::INVERSE | Rule::UNIQUE | Rule::WHERE) if rest.is_empty() => true,
        Some(keyword) => {
            let is_upper = !word.bytes().any(|byte| byte.is_ascii_lowercase());
            is_upper && (has_end || keyword.closer().is_some() || keyword == Rule::WHERE)
                || has_end && (keyword.closer().is_some() || keyword.is_closer())
        }
        None => {
            has_end
                && rest.split_once(':').is_some_and(|(names, _)| {
                    names.trim().is_empty() || names.trim().starts_with([',', '.', '['])
                })
        }
    }
}

fn line(bytes: &[u8]) -> usize {
    memchr(b'\n', bytes).unwrap_or(bytes.len())
}

fn run(bytes: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    bytes.iter().position(|&byte| !belongs(byte)).unwrap_or(bytes.len())
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\x08'..=b'\r')
}

fn is_word_byte(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}
