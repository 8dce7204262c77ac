//! Strings and binaries.

use std::borrow::Cow;

use super::escape::unescape;
use super::{Cursor, Event, Parser, Stop};
use crate::part21::spelling::Liberty;
use crate::part21::token::{is_plain, without_breaks};
use crate::store::{Cell, Tag};

impl<const SPLIT: bool> Parser<'_, SPLIT> {
    /// The cursor stands after the opening apostrophe.
    #[inline(always)]
    pub(super) fn string(&mut self) -> Result<Cell, Stop> {
        let rest = &self.cursor.text[self.cursor.at..];
        // Most strings are empty names.
        if !SPLIT && rest.starts_with(b"',") {
            self.cursor.at += 1;
            return Ok(Cell::new(Tag::Text, 0));
        }
        let (plain, after) = rest.split_at(rest.iter().take_while(|&&byte| is_plain(byte)).count());
        match after {
            [b'\'', next, ..] if *next != b'\'' && !SPLIT => {
                self.cursor.at += plain.len() + 1;
                Ok(self.chunk.arena.add_text(Tag::Text, str::from_utf8(plain).unwrap_or_default()))
            }
            _ => self.encoded_string(),
        }
    }

    #[cold]
    fn encoded_string(&mut self) -> Result<Cell, Stop> {
        let (start, mut cursor) = (self.cursor.at, self.cursor.split());
        let content = cursor.string_content();
        self.cursor.at = cursor.at;
        let content = content.ok_or(Stop::OpenString)?;
        let settings = self.chunk.settings;
        let decoded = match settings.encoding {
            Some(encoding) => encoding.decode(&content),
            None => str::from_utf8(&content).ok().map(Cow::Borrowed),
        };
        // Legacy bytes can be valid UTF-8 by chance. Only the rest of the file can tell.
        let is_certain = content.is_ascii() || decoded.is_some() && settings.encoding.is_some();
        self.chunk.taken.add_if(content.iter().any(u8::is_ascii_control), Liberty::ControlByte);
        let (text, taken) = unescape(&decoded.unwrap_or_else(|| {
            self.chunk.add_event(Event::LegacyString);
            content.iter().copied().map(char::from).collect()
        }));
        self.chunk.taken.add_all(taken);
        let arena = &mut self.chunk.arena;
        let cell = arena.add_text(Tag::Text, &text);
        if is_certain && !text.contains(char::REPLACEMENT_CHARACTER) {
            return Ok(cell);
        }
        let raw: String =
            without_breaks(&cursor.text[start..cursor.at - 1]).map(char::from).collect();
        let raw = arena.add_text(Tag::Text, &raw);
        Ok(arena.add_pair(Tag::RawText, [cell, raw]))
    }

    /// The cursor stands after the opening quotation mark.
    #[cold]
    pub(super) fn binary(&mut self) -> Result<Cell, Stop> {
        let unused @ 0..=3 = self.cursor.after_print_directives().wrapping_sub(b'0') else {
            return Err(Stop::ExpectedHex);
        };
        self.cursor.at += 1;
        let mut bits = String::new();
        while let Some(digit) = char::from(self.cursor.after_print_directives()).to_digit(16) {
            self.chunk.taken.add_if(self.cursor.peek().is_ascii_lowercase(), Liberty::LowerCase);
            bits.extend((0..4).rev().map(|bit| if digit >> bit & 1 == 1 { '1' } else { '0' }));
            self.cursor.at += 1;
        }
        match bits.get(unused.into()..) {
            Some(bits) if self.cursor.eat(b'"') => Ok(self.chunk.arena.add_text(Tag::Binary, bits)),
            _ => Err(Stop::ExpectedHex),
        }
    }
}

impl<const SPLIT: bool> Cursor<'_, SPLIT> {
    fn after_print_directives(&mut self) -> u8 {
        while self.eat_all(br"\N\") || self.eat_all(br"\F\") {}
        self.peek()
    }
}

impl Cursor<'_, true> {
    /// Passes the rest of a string, and returns it with single apostrophes and no line breaks.
    fn string_content(&mut self) -> Option<Vec<u8>> {
        let mut content = Vec::new();
        while !self.is_at_end() {
            let byte = self.peek();
            if byte == b'\\' {
                self.directive(&mut content);
                continue;
            }
            self.at += 1;
            let end = self.at;
            if byte == b'\'' && !self.eat(b'\'') {
                self.at = end;
                return Some(content);
            }
            content.push(byte);
        }
        None
    }

    /// Passes as much of a directive as it takes to know what the next backslash or apostrophe is.
    fn directive(&mut self, content: &mut Vec<u8>) {
        if self.eat_all(br"\S\'") {
            content.extend(br"\S\'");
            // The standard does not double this apostrophe, but some writers do. That shows when a
            // lone one follows, after which a string cannot end.
            let mut ahead = *self;
            if ahead.eat(b'\'') && ahead.peek() != b'\'' {
                let second = ahead.at;
                if !matches!(ahead.token(), Ok(b',' | b')' | b';' | b'}' | b'{') | Err(_)) {
                    self.at = second;
                }
            }
            return;
        }
        let mut ahead = *self;
        ahead.eat_all(br"\P");
        let alphabet = [b'\\', b'P', ahead.peek().clamp(b'A', b'I'), b'\\'];
        let heads: [&[u8]; 8] =
            [br"\\", br"\S\\", br"\S\", br"\X0\", br"\N\", br"\F\", &alphabet, br"\"];
        content.extend(heads.into_iter().find(|head| self.eat_all(head)).unwrap_or_default());
    }
}
