//! Says what is wrong with a statement, and finds the next one.

use super::{Chunk, Cursor, Event, Lexicon, Marker, Stop};
use crate::part21::limits::{MAX_DEPTH, MAX_RECORD_VALUES};
use crate::part21::token::{continues_name, is_break, is_merge_marker, is_padding};

#[derive(Clone, Copy)]
pub(super) struct Failure {
    pub(super) stop: Stop,
    pub(super) at: usize,
}

/// The start of the next token or unclosed comment, or the end of the text.
#[inline]
pub(super) fn skip_blanks(text: &[u8], at: usize) -> usize {
    let mut cursor = Cursor::<false>::new(text, at);
    _ = cursor.token();
    cursor.at
}

/// Whether the first statement is one that Part 21 has, or may lie beyond a long comment.
pub(in crate::part21) fn opens_like_part21(head: &[u8], is_whole: bool) -> bool {
    let mut cursor = Cursor::<true>::new(head, 0);
    if cursor.token().is_err() || cursor.is_at_end() {
        return !is_whole;
    }
    starts_statement(head, cursor.at)
}

/// Passes `#12 =`, and returns the id.
fn instance_name(cursor: &mut Cursor<'_, true>) -> Option<u64> {
    let id = cursor.eat(b'#').then(|| cursor.id().ok())??;
    cursor.expect(b'=', Stop::ExpectedEquals).ok().map(|()| id)
}

/// Whether an instance or the keyword of a section starts here. It looks only a little way ahead.
fn starts_statement(text: &[u8], at: usize) -> bool {
    const REACH: usize = 256;
    let text = &text[..text.len().min(at + REACH)];
    let cursor = Cursor::<false>::new(text, at);
    instance_name(&mut cursor.split()).is_some()
        || is_section_keyword(cursor)
        || is_section_keyword(cursor.split())
}

fn is_section_keyword<const SPLIT: bool>(mut cursor: Cursor<'_, SPLIT>) -> bool {
    cursor.word().is_ok_and(|word| word == "DATA" || Marker::named(&word).is_some())
        && matches!(cursor.token(), Ok(b';' | b'(' | 0) | Err(_))
}

/// The first place after `at` where a statement most likely starts. Apostrophes are no guide, since
/// one too many or too few may be the very fault.
fn next_statement(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += text[at..].iter().position(|&byte| matches!(byte, b';' | b')') || is_break(byte))?;
        let (boundary, next) = (text[at], skip_blanks(text, at + 1));
        let ends_line = next == text.len() || text[at..next].iter().copied().any(is_break);
        if boundary == b';' && ends_line || starts_statement(text, next) {
            return Some(next);
        }
        // Passing each of many unclosed comments would take a search to the end for each.
        if text[next..].starts_with(b"/*") {
            return Some(next);
        }
        at = next;
    }
}

impl Chunk {
    /// Records the failure of the statement in hand and returns where to go on, or returns none if
    /// the rest of the file may yet complete it.
    #[cold]
    pub(super) fn recover(
        &mut self,
        text: &[u8],
        is_last: bool,
        failure: Failure,
    ) -> Option<usize> {
        let start = self.parsed;
        if is_last && text[start..].iter().all(|&byte| is_padding(byte)) {
            return Some(text.len());
        }
        let is_cut = failure.is_cut(text);
        if is_cut && !is_last {
            return None;
        }
        // If a statement follows, it is a missing apostrophe that led to the end of the file.
        let next =
            self.resumption(text, failure).filter(|&at| !is_cut || starts_statement(text, at));
        let end = next.or(is_last.then_some(text.len()))?;
        self.backtracked += failure.at.saturating_sub(end);
        self.faults += 1;

        let mut cursor = Cursor::<true>::new(&text[..end], start);
        let id = instance_name(&mut cursor);
        if let Some(id) = id {
            self.add_broken_instance(id, cursor);
        }
        let (at, event) = if let Some(marker) = find_merge_marker(&text[start..end]) {
            (start + marker, Event::MergeMarker)
        } else if is_cut && next.is_none() {
            match failure.stop {
                Stop::OpenComment => (failure.at, Event::Truncated(id, "a comment")),
                Stop::OpenString => (start, Event::Truncated(id, "a string")),
                _ => (start, Event::Truncated(id, "a record")),
            }
        } else {
            let (at, reason) = failure.explain(text, start, end);
            (at, Event::Broken(id, reason))
        };
        self.add_event_below(self.settings.count_lines(&text[start..at]), event);
        Some(end)
    }

    /// Where the statement after the broken one starts.
    fn resumption(&self, text: &[u8], failure: Failure) -> Option<usize> {
        if failure.stop == Stop::OpenComment {
            return None;
        }
        // What a stray apostrophe swallowed is parsed again, but not over and over.
        let from = if self.backtracked > 4 * text.len() { failure.at } else { self.parsed };
        // A statement that lacks only its semicolon fails at the start of the next.
        if failure.at > self.parsed && starts_statement(text, failure.at) {
            return next_statement(&text[..failure.at], from).or(Some(failure.at));
        }
        next_statement(text, from)
    }

    /// Keeps what the record seems to refer to, so that those instances do not look unused.
    fn add_broken_instance(&mut self, id: u64, mut rest: Cursor<'_, true>) {
        let mut references = Vec::new();
        while let Some(hash) = memchr::memchr(b'#', &rest.text[rest.at..]) {
            rest.at += hash + 1;
            if references.len() < MAX_RECORD_VALUES {
                references.extend(rest.id().ok().map(|id| self.arena.add_id(id)));
            }
        }
        let list = self.arena.add_list(&references);
        self.open.push(list);
        self.add_instance(id, Lexicon::BROKEN);
    }
}

fn find_merge_marker(text: &[u8]) -> Option<usize> {
    let line_starts = memchr::memchr2_iter(b'\n', b'\r', text).map(|end| end + 1);
    std::iter::once(0).chain(line_starts).find(|&start| is_merge_marker(&text[start..]))
}

impl Failure {
    /// Whether the parser only ran out of text.
    fn is_cut(self, text: &[u8]) -> bool {
        // A last slash is half of what opens a comment.
        let rest = text[self.at..].strip_prefix(b"/").unwrap_or(&text[self.at..]);
        self.stop == Stop::OpenComment || rest.iter().all(|&byte| is_padding(byte))
    }

    /// The place and the nature of the fault in the statement from `start` to `end`.
    fn explain(self, text: &[u8], start: usize, end: usize) -> (usize, String) {
        let statement = text[start..end].trim_ascii_end();
        let has_odd_apostrophe = memchr::memchr_iter(b'\'', statement).count() % 2 == 1;
        if self.at >= end && has_odd_apostrophe {
            return (start, "a string is not closed".to_owned());
        }
        if self.at > end {
            return (start, "the record is not closed".to_owned());
        }
        let mut reason = self.describe(text);
        if has_odd_apostrophe {
            reason += " (an apostrophe in a string must be doubled)";
        }
        // What is missing at the end of a statement is missing on its own last line.
        (self.at.min(start + statement.len()), reason)
    }

    fn describe(self, text: &[u8]) -> String {
        let expected = match self.stop {
            Stop::ExpectedStatement => "an instance such as `#1=...;` or the keyword of a section",
            Stop::ExpectedDigit => "a digit",
            Stop::ExpectedEquals => "`=`",
            Stop::ExpectedKeyword => "the name of an entity",
            Stop::ExpectedPart => "the name of an entity or `)`",
            Stop::ExpectedOpening => "`(`",
            Stop::ExpectedValue => "a value",
            Stop::ExpectedSeparator => "`,` or `)`",
            Stop::ExpectedClosing => "`)` after the one value of a type",
            Stop::ExpectedSemicolon => "`;`",
            Stop::ExpectedDot => "`.` at the end of an enumeration item",
            Stop::ExpectedHex => "a binary: a digit from 0 to 3, hexadecimal digits and `\"`",
            Stop::ExpectedResource => "an address between `<` and `>`",
            Stop::ExpectedTag => "a tag such as `{name:value}`",
            Stop::ExpectedExport => "a list of exports such as `/#1,#2/`",
            Stop::OpenString => "`'` at the end of a string",
            Stop::OpenComment => "`*/`",
            Stop::OpenSignature => "`ENDSEC;` at the end of the signature",
            Stop::NumberTooLarge => return "a number does not fit in 64 bits".to_owned(),
            Stop::TooDeep => {
                return format!("values are nested more than {MAX_DEPTH} deep, which is the limit");
            }
            Stop::TooManyValues => {
                return format!(
                    "the record has more than {MAX_RECORD_VALUES} values, which is the limit"
                );
            }
        };
        format!("expected {expected}, found {}", quote(&text[self.at..]))
    }
}

/// The token at the start of `text`, safe to print.
fn quote(text: &[u8]) -> String {
    const LONGEST: usize = 40;
    let text = &text[..text.len().min(LONGEST)];
    match text.first() {
        None => "the end of the file".to_owned(),
        Some(b' ') => "a space".to_owned(),
        Some(b'\'') => "a string".to_owned(),
        Some(&first) if first.is_ascii_graphic() => {
            let is_word = first == b'#' || first == b'&' || continues_name(first);
            let more =
                text[1..].iter().take_while(|&&byte| is_word && continues_name(byte)).count();
            format!("`{}`", String::from_utf8_lossy(&text[..=more]))
        }
        Some(first) => match text.utf8_chunks().next().and_then(|run| run.valid().chars().next()) {
            Some(character) => format!("the character U+{:04X}", u32::from(character)),
            None => format!("the byte 0x{first:02X}"),
        },
    }
}
