//! A place in the text, and the tokens that need no memory.

use std::borrow::Cow;

use super::Stop;
use crate::part21::token::{
    continues_name, is_break, may_lead_to_token, starts_name, without_breaks,
};

/// With `SPLIT` it passes over line breaks as if they were not there, even inside a token.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a, const SPLIT: bool> {
    pub(super) text: &'a [u8],
    pub(super) at: usize,
}

impl<'a, const SPLIT: bool> Cursor<'a, SPLIT> {
    pub(super) fn new(text: &'a [u8], at: usize) -> Self {
        Self { text, at }
    }

    /// A cursor at the same place that passes over line breaks.
    pub(super) fn split(self) -> Cursor<'a, true> {
        Cursor { text: self.text, at: self.at }
    }

    /// The next byte, or at the end 0, which no token has.
    #[inline(always)]
    pub(super) fn peek(&mut self) -> u8 {
        loop {
            let byte = self.text.get(self.at).copied().unwrap_or(0);
            if !(SPLIT && is_break(byte)) {
                return byte;
            }
            self.at += 1;
        }
    }

    pub(super) fn is_at_end(&mut self) -> bool {
        self.peek();
        self.at >= self.text.len()
    }

    #[inline(always)]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == byte;
        if is_next {
            self.at += 1;
        }
        is_next
    }

    /// Passes all of `bytes` or nothing.
    pub(super) fn eat_all(&mut self, bytes: &[u8]) -> bool {
        let mut ahead = *self;
        let is_next = bytes.iter().all(|&byte| ahead.eat(byte));
        if is_next {
            *self = ahead;
        }
        is_next
    }

    /// `wanted` does not hold for 0.
    #[inline(always)]
    pub(super) fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        // A copy stays in registers.
        let mut ahead = *self;
        while wanted(ahead.peek()) {
            ahead.at += 1;
        }
        self.at = ahead.at;
    }

    /// Passes blanks and comments, and peeks at the first byte of the next token.
    #[inline(always)]
    pub(super) fn token(&mut self) -> Result<u8, Stop> {
        loop {
            match self.peek() {
                byte if !may_lead_to_token(byte) => return Ok(byte),
                b' ' | b'\t'..=b'\r' => self.at += 1,
                byte @ (b'/' | b'\\') => match self.split().after_aside() {
                    Some(Ok(end)) => self.at = end,
                    Some(Err(stop)) => return Err(stop),
                    None => return Ok(byte),
                },
                byte => return Ok(byte),
            }
        }
    }

    /// Passes the next token, which must be `byte`.
    #[inline(always)]
    pub(super) fn expect(&mut self, byte: u8, otherwise: Stop) -> Result<(), Stop> {
        if self.peek() != byte && self.token()? != byte {
            return Err(otherwise);
        }
        self.at += 1;
        Ok(())
    }

    /// The token that started at `start` and ends here.
    #[inline(always)]
    pub(super) fn since(&self, start: usize) -> Cow<'a, [u8]> {
        let bytes = &self.text[start..self.at];
        if SPLIT { without_breaks(bytes).collect() } else { Cow::Borrowed(bytes) }
    }

    /// Passes a name, or with `!` before it a user-defined keyword.
    #[inline(always)]
    pub(super) fn keyword(&mut self, otherwise: Stop) -> Result<Cow<'a, [u8]>, Stop> {
        let start = self.at;
        self.eat(b'!');
        if !starts_name(self.peek()) {
            return Err(otherwise);
        }
        self.skip_while(continues_name);
        Ok(self.since(start))
    }

    /// Passes a keyword that may have hyphens, and returns it in upper case.
    pub(super) fn word(&mut self) -> Result<String, Stop> {
        let start = self.at;
        self.keyword(Stop::ExpectedStatement)?;
        self.skip_while(|byte| byte == b'-' || continues_name(byte));
        Ok(String::from_utf8_lossy(&self.since(start)).to_ascii_uppercase())
    }

    /// Passes `<...>`.
    pub(super) fn resource(&mut self) -> Result<(), Stop> {
        self.expect(b'<', Stop::ExpectedResource)?;
        self.skip_while(|byte| byte > b' ' && byte != b'<' && byte != b'>');
        if self.eat(b'>') { Ok(()) } else { Err(Stop::ExpectedResource) }
    }
}

impl Cursor<'_, true> {
    /// The end of the comment or print directive that starts here, if one does.
    #[cold]
    fn after_aside(mut self) -> Option<Result<usize, Stop>> {
        if self.eat_all(br"\N\") || self.eat_all(br"\F\") {
            return Some(Ok(self.at));
        }
        if !self.eat_all(b"/*") {
            return None;
        }
        while let Some(star) = memchr::memchr(b'*', &self.text[self.at..]) {
            self.at += star + 1;
            if self.eat(b'/') {
                return Some(Ok(self.at));
            }
        }
        Some(Err(Stop::OpenComment))
    }
}
