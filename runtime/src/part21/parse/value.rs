//! The values of a record.

use super::number::Number;
use super::{Parser, Stop};
use crate::part21::limits::{MAX_DEPTH, MAX_RECORD_VALUES};
use crate::part21::spelling::Liberty;
use crate::part21::token::{continues_name, starts_name};
use crate::store::{Cell, Tag};

impl<const SPLIT: bool> Parser<'_, SPLIT> {
    /// Parses `(...)` onto the open values, and returns how many it held.
    pub(super) fn values(&mut self, depth: usize) -> Result<usize, Stop> {
        self.cursor.expect(b'(', Stop::ExpectedOpening)?;
        let first = self.chunk.open.len();
        if self.cursor.token()? != b')' {
            loop {
                let cell = self.value(depth)?;
                let chunk = &mut *self.chunk;
                chunk.open.push(cell);
                if chunk.open.len() + chunk.arena.cells.len() > chunk.first_cell + MAX_RECORD_VALUES
                {
                    return Err(Stop::TooManyValues);
                }
                if !self.cursor.eat(b',') {
                    match self.cursor.token()? {
                        b',' => self.cursor.at += 1,
                        b')' => break,
                        _ => return Err(Stop::ExpectedSeparator),
                    }
                }
            }
        }
        self.cursor.at += 1;
        Ok(self.chunk.open.len() - first)
    }

    /// Parses `(...)` as one value. `depth` counts the lists and typed values around it.
    #[inline]
    pub(super) fn list(&mut self, depth: usize) -> Result<Cell, Stop> {
        if depth == MAX_DEPTH {
            return Err(Stop::TooDeep);
        }
        let first = self.chunk.open.len();
        self.values(depth + 1)?;
        let cell = self.chunk.arena.add_list(&self.chunk.open[first..]);
        self.chunk.open.truncate(first);
        Ok(cell)
    }

    #[inline(always)]
    pub(super) fn value(&mut self, depth: usize) -> Result<Cell, Stop> {
        let first = self.cursor.token()?;
        let start = self.cursor.at;
        match first {
            b'0'..=b'9' | b'-' | b'+' => return self.number(),
            b'(' => return self.list(depth),
            b'#' | b'\'' | b'$' | b'*' | b'.' | b'"' | b'@' => self.cursor.at += 1,
            _ => return self.typed(depth),
        }
        match first {
            b'#' if self.cursor.peek().is_ascii_digit() => {
                Ok(self.chunk.arena.add_id(self.cursor.id()?))
            }
            b'\'' => self.string(),
            b'$' => Ok(Cell::ABSENT),
            b'*' => Ok(Cell::DERIVED),
            b'.' => self.item(start),
            b'"' => self.binary(),
            _ => self.external(start),
        }
    }

    #[inline(always)]
    fn number(&mut self) -> Result<Cell, Stop> {
        Ok(match self.cursor.number()? {
            Number::Real(real) => Cell::real(real),
            Number::LooseReal(real) => {
                self.chunk.taken.add(Liberty::LooseReal);
                Cell::real(real)
            }
            Number::Integer(integer) => {
                self.chunk.has_integer = true;
                self.chunk.arena.add_integer(integer)
            }
        })
    }

    /// The cursor stands after the dot at `start`.
    #[inline(never)]
    fn item(&mut self, start: usize) -> Result<Cell, Stop> {
        if !starts_name(self.cursor.peek()) {
            self.cursor.at = start;
            return self.number();
        }
        self.cursor.skip_while(continues_name);
        let name = self.cursor.since(start + 1);
        if !self.cursor.eat(b'.') {
            return Err(Stop::ExpectedDot);
        }
        let logical = match *name {
            [b'T' | b't'] => Cell::TRUE,
            [b'F' | b'f'] => Cell::FALSE,
            [b'U' | b'u'] => Cell::UNKNOWN,
            _ => return Ok(Cell::new(Tag::Item, self.name(&name).into())),
        };
        self.chunk.taken.add_if(name[0].is_ascii_lowercase(), Liberty::LowerCase);
        self.chunk.has_logical = true;
        Ok(logical)
    }

    /// The number of a keyword or an item.
    #[inline]
    fn name(&mut self, token: &[u8]) -> u32 {
        let number = self.chunk.lexicon.number(token);
        self.note_case(number);
        number
    }

    #[inline]
    pub(super) fn note_case(&mut self, name: u32) {
        self.chunk.taken.add_if(self.chunk.lexicon.is_lower(name), Liberty::LowerCase);
    }

    #[inline(never)]
    fn typed(&mut self, depth: usize) -> Result<Cell, Stop> {
        let before = self.cursor;
        let name = self.cursor.keyword(Stop::ExpectedValue)?;
        if self.cursor.token()? != b'(' {
            // A bare word such as NaN: it is the word that is wrong, not what follows.
            if !self.cursor.is_at_end() {
                self.cursor = before;
            }
            return Err(Stop::ExpectedValue);
        }
        if depth == MAX_DEPTH {
            return Err(Stop::TooDeep);
        }
        self.cursor.at += 1;
        let keyword = Cell::new(Tag::Keyword, self.name(&name).into());
        let value = self.value(depth + 1)?;
        self.cursor.expect(b')', Stop::ExpectedClosing)?;
        Ok(self.chunk.arena.add_pair(Tag::Typed, [keyword, value]))
    }

    /// The token that started at `start`, as it should have been written.
    pub(super) fn upper_case_since(&mut self, start: usize) -> String {
        let token = self.cursor.since(start);
        self.chunk.taken.add_if(token.iter().any(u8::is_ascii_lowercase), Liberty::LowerCase);
        String::from_utf8_lossy(&token).to_ascii_uppercase()
    }

    /// The cursor stands after the `#` or `@` at `start`.
    #[cold]
    fn external(&mut self, start: usize) -> Result<Cell, Stop> {
        if starts_name(self.cursor.peek()) {
            self.cursor.skip_while(continues_name);
        } else {
            self.cursor.id()?;
        }
        let name = self.upper_case_since(start);
        Ok(self.chunk.arena.add_text(Tag::External, &name))
    }
}
