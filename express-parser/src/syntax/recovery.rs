//! Parses one part, and goes on past its errors.
//!
//! After an error, the clause that holds it is written over in the canonical text and the part is
//! parsed again. A repair counts only if the parser then gets past that clause, so that one fault
//! gives one error.

use std::ops::Range;

use super::build::{self, Item};
use super::grammar::{Canonical, Failure, Rule};
use super::lexer::{Kind, SEMICOLON, Token};
use super::outline::{Outline, Part};
use super::{complaint, nesting};
use crate::diagnostic::Diagnostic;

/// Each error costs more parses of its part, and a part with more than these is not EXPRESS.
const MOST_ERRORS: usize = 32;
/// What the grammar reads as [`Rule::damaged`].
const DAMAGED: &str = "#";

pub struct Parsed {
    /// `None` if an error left too little of it.
    pub item: Option<Item>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn parse(outline: &Outline, part: &Part) -> Parsed {
    let lost = |diagnostics| Parsed { item: None, diagnostics };
    if part.opener.is_none() {
        return lost(vec![complaint::misplaced(outline, part)]);
    }
    if let Some(token) = nesting::first_too_deep(outline.tokens_of(part)) {
        return lost(vec![nesting::too_deep(outline.span(token))]);
    }

    let mut text = outline.canonical(part);
    let mut diagnostics = Vec::new();
    let mut is_whole = true;
    let mut repaired_to = part.tokens.start;
    loop {
        let failure = match text.parse() {
            Ok(_) if !is_whole => return lost(diagnostics),
            Ok(pair) => {
                let item = build::item(outline.file, &text, pair, &mut diagnostics);
                return Parsed { item, diagnostics };
            }
            Err(failure) => failure,
        };
        let site = Site::new(outline, part, repaired_to, failure);
        let repair = site.repairs().into_iter().find_map(|repair| repair.apply(&site, &text));
        diagnostics.push(match &repair {
            Some((Repair { kind: RepairKind::Name, tokens }, _)) => {
                complaint::keyword_as_name(outline, outline.tokens[tokens.start])
            }
            _ => complaint::unexpected(&site),
        });
        let Some((repair, repaired)) = repair else { return lost(diagnostics) };
        if diagnostics.len() == MOST_ERRORS {
            let note = "the rest of this declaration was not read, as it has too many errors";
            diagnostics[MOST_ERRORS - 1].notes.push(note.to_owned());
            return lost(diagnostics);
        }
        is_whole &= match repair.kind {
            RepairKind::Name | RepairKind::Rule => true,
            // Anywhere else, it may be an operator or a comma that is missing.
            RepairKind::Semicolon => {
                site.found == part.tokens.end || delimits(&outline.tokens[site.found])
            }
            RepairKind::Clause(_) => false,
        };
        if repair.kind != RepairKind::Name {
            repaired_to = repair.tokens.end;
        }
        text = repaired;
    }
}

/// The place of a syntax error.
pub struct Site<'a> {
    pub outline: &'a Outline<'a>,
    pub part: &'a Part,
    /// The index of the token that was not expected; the end of the part if it is cut short.
    pub found: usize,
    pub expected: Vec<Rule>,
    /// The index of the first token after all earlier repairs.
    pub sound_from: usize,
}

impl<'a> Site<'a> {
    fn new(outline: &'a Outline, part: &'a Part, sound_from: usize, failure: Failure) -> Self {
        let found = outline.index_at(failure.offset);
        Self { outline, part, found, expected: failure.expected, sound_from: sound_from.min(found) }
    }

    /// What may mend the part, the least change first.
    fn repairs(&self) -> Vec<Repair> {
        let tokens = &self.outline.tokens[..self.part.tokens.end];
        let mut repairs = Vec::new();
        // A keyword that is meant as a name may be taken as the keyword, and fail a token later.
        for at in [self.found, self.found.saturating_sub(1)] {
            if at > self.sound_from && may_be_name(tokens, at) {
                repairs.push(Repair { kind: RepairKind::Name, tokens: at..at + 1 });
            }
        }

        let before = &tokens[self.sound_from..self.found];
        let start = self.sound_from + before.iter().rposition(delimits).map_or(0, |at| at + 1);
        let in_where = tokens[self.part.tokens.start..start]
            .iter()
            .rev()
            .filter_map(|token| token.keyword())
            .find(|&keyword| keyword == Rule::WHERE || keyword.is_closer())
            == Some(Rule::WHERE);
        let next_rule = |at| in_where && at > start && self.starts_labelled_line(at);
        let end = (self.found..tokens.len())
            .find(|&at| delimits(&tokens[at]) || next_rule(at))
            .unwrap_or(tokens.len());
        let end = match tokens.get(end) {
            // A rule that lacks its `;` is noticed at the colon after the next label.
            _ if self.found > start + 1 && next_rule(self.found - 1) => self.found - 1,
            Some(token) if token.kind == SEMICOLON => end + 1,
            _ => end,
        };

        let mut offer = |kind, tokens: Range<usize>| {
            repairs.extend((!tokens.is_empty()).then_some(Repair { kind, tokens }));
        };
        if in_where {
            offer(RepairKind::Rule, start + if is_label(tokens, start) { 2 } else { 0 }..end);
        }
        if self.expected.contains(&Rule::semicolon) && self.found > self.sound_from {
            offer(RepairKind::Semicolon, self.found - 1..self.found);
        }
        offer(RepairKind::Clause(""), start..end);
        offer(RepairKind::Clause(";"), start..end);
        offer(RepairKind::Clause(DAMAGED), start..end);
        repairs
    }

    fn starts_labelled_line(&self, at: usize) -> bool {
        let tokens = &self.outline.tokens;
        is_label(tokens, at)
            && self.outline.file.text()[tokens[at - 1].end()..tokens[at].start()].contains('\n')
    }
}

fn is_label(tokens: &[Token], at: usize) -> bool {
    let kind = |at: usize| tokens.get(at).map(|token| token.kind);
    kind(at) == Some(Kind::Name) && kind(at + 1) == Some(Kind::Mark(b':'))
}

/// Whether a keyword stands between tokens that a name could stand between.
fn may_be_name(tokens: &[Token], at: usize) -> bool {
    let Some(keyword) = tokens.get(at).and_then(|token| token.keyword()) else { return false };
    let next = tokens.get(at + 1).map(|token| token.kind);
    let before_mark = matches!(next, Some(Kind::Mark(b':' | b',' | b')' | b'.' | b'=')));
    let after_opener = match tokens[at - 1].kind {
        Kind::Keyword(previous) => previous.closer().is_some() && previous != Rule::IF,
        previous => matches!(previous, Kind::Mark(b'.' | b'\\')),
    };
    !keyword.is_closer() && (before_mark || after_opener)
}

/// Whether a token is the edge of a clause that can be replaced on its own.
fn delimits(token: &Token) -> bool {
    use Rule::*;
    match token.kind {
        Kind::Keyword(THEN | ELSE | DERIVE | INVERSE | WHERE) | SEMICOLON => true,
        Kind::Keyword(keyword) => keyword.is_closer() || keyword.closer().is_some(),
        _ => false,
    }
}

#[derive(PartialEq)]
enum RepairKind {
    /// A keyword becomes a name.
    Name,
    /// The condition of a `WHERE` rule becomes an error node.
    Rule,
    /// A `;` is put after a token.
    Semicolon,
    /// A clause becomes this text. The part is then read only for its other errors.
    Clause(&'static str),
}

struct Repair {
    kind: RepairKind,
    tokens: Range<usize>,
}

impl Repair {
    /// The repaired text, if the parser gets further in it.
    fn apply(self, site: &Site, text: &Canonical) -> Option<(Self, Canonical)> {
        let Site { outline, .. } = site;
        let (first, last) =
            (outline.tokens[self.tokens.start], outline.tokens[self.tokens.end - 1]);
        let range = first.start()..last.end();
        let length = range.len();
        let over = |replacement: &str| text.overwritten(range, replacement);
        let repaired = match self.kind {
            RepairKind::Name => over(&outline.text(first).to_ascii_lowercase()),
            RepairKind::Rule => over(&format!("{DAMAGED}{};", " ".repeat(length.checked_sub(2)?))),
            RepairKind::Semicolon => text.with_semicolon_after(last)?,
            RepairKind::Clause(text) => over(text),
        };
        // Almost any name can start the clause after a `;`, so that alone is no progress.
        let passed = site.found + usize::from(self.kind == RepairKind::Semicolon);
        let is_better = match repaired.parse() {
            Ok(_) => true,
            Err(failure) => outline.index_at(failure.offset) > self.tokens.end.max(passed),
        };
        is_better.then_some((self, repaired))
    }
}
