//! From a block of text to a [`Chunk`].
//!
//! Each statement says by its own first token what it is. So a block is parsed without knowing
//! what section it is in or what came before, and blocks can be parsed side by side.

mod chunk;
mod cursor;
mod escape;
mod lexicon;
mod masks;
mod number;
mod recover;
mod statement;
mod string;
mod value;

pub(super) use chunk::{Chunk, Event, Instance, Marker, Placed};
use cursor::Cursor;
pub(super) use lexicon::Lexicon;
pub(super) use recover::opens_like_part21;

use super::Encoding;
use super::limits::MAX_FAULTS;

/// Why a statement could not be parsed. The cursor stands at the place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stop {
    ExpectedStatement,
    ExpectedDigit,
    ExpectedEquals,
    ExpectedKeyword,
    ExpectedPart,
    ExpectedOpening,
    ExpectedValue,
    ExpectedSeparator,
    ExpectedClosing,
    ExpectedSemicolon,
    ExpectedDot,
    ExpectedHex,
    ExpectedResource,
    ExpectedTag,
    ExpectedExport,
    OpenString,
    OpenComment,
    OpenSignature,
    NumberTooLarge,
    TooDeep,
    TooManyValues,
}

/// What holds for a whole file.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub(super) encoding: Option<Encoding>,
    pub(super) line_end: u8,
}

impl Settings {
    fn count_lines(self, text: &[u8]) -> u32 {
        memchr::memchr_iter(self.line_end, text).count() as u32
    }
}

/// Parses one statement. Nearly all have no line break inside a token, so they are first tried
/// without `SPLIT`, which looks for one before every byte.
struct Parser<'a, const SPLIT: bool> {
    cursor: Cursor<'a, SPLIT>,
    chunk: &'a mut Chunk,
}

impl Chunk {
    /// Replaces the contents with those of `text`. Unless it is the last of the file, it ends in a
    /// semicolon, and a statement that goes on beyond it is left for later.
    pub(super) fn parse(&mut self, text: &[u8], is_last: bool) {
        self.clear();
        let mut at = 0;
        while self.faults <= MAX_FAULTS {
            let start = recover::skip_blanks(text, at);
            self.line += masks::count(text, self.parsed..start, self.settings.line_end);
            self.parsed = start;
            if start == text.len() {
                return;
            }
            let outcome = self.attempt::<false>(text).or_else(|_| self.attempt::<true>(text));
            match outcome.map_or_else(|failure| self.recover(text, is_last, failure), Some) {
                Some(next) => at = next,
                None => return,
            }
        }
    }

    /// Parses the statement at `self.parsed` and returns its end, or leaves no trace of it.
    #[inline]
    fn attempt<const SPLIT: bool>(&mut self, text: &[u8]) -> Result<usize, recover::Failure> {
        let before = self.checkpoint();
        let mut parser = Parser::<SPLIT> { cursor: Cursor::new(text, self.parsed), chunk: self };
        let outcome = parser.statement();
        let at = parser.cursor.at;
        outcome.map(|()| at).map_err(|stop| {
            self.roll_back(before);
            recover::Failure { stop, at }
        })
    }
}
