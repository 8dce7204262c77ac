//! What stands between two semicolons.

use super::{Event, Marker, Parser, Stop};
use crate::part21::token::{starts_name, without_breaks};

impl<const SPLIT: bool> Parser<'_, SPLIT> {
    #[inline]
    pub(super) fn statement(&mut self) -> Result<(), Stop> {
        if !self.cursor.eat(b'#') {
            return self.other_statement();
        }
        let id = self.cursor.id()?;
        self.cursor.expect(b'=', Stop::ExpectedEquals)?;
        let form = match self.cursor.token()? {
            b'(' => self.complex_record()?,
            b'<' => return self.reference(Some(id)),
            _ => {
                let part = self.simple_record(Stop::ExpectedKeyword)?;
                self.chunk.lexicon.simple_form(part)
            }
        };
        self.cursor.expect(b';', Stop::ExpectedSemicolon)?;
        self.chunk.add_instance(id, form);
        Ok(())
    }

    #[inline(always)]
    fn simple_record(&mut self, otherwise: Stop) -> Result<(u32, usize), Stop> {
        let keyword = match self.chunk.lexicon.leading(&self.cursor.text[self.cursor.at..]) {
            Some((keyword, len)) => {
                self.cursor.at += len;
                keyword
            }
            None => self.chunk.lexicon.number(&self.cursor.keyword(otherwise)?),
        };
        Ok((keyword, self.values(0)?))
    }

    fn complex_record(&mut self) -> Result<u32, Stop> {
        self.cursor.at += 1;
        self.chunk.lexicon.parts.clear();
        let mut otherwise = Stop::ExpectedKeyword;
        while self.cursor.token()? != b')' || otherwise == Stop::ExpectedKeyword {
            let part = self.simple_record(otherwise)?;
            self.chunk.lexicon.parts.push(part);
            otherwise = Stop::ExpectedPart;
        }
        self.cursor.at += 1;
        Ok(self.chunk.lexicon.complex_form())
    }

    #[cold]
    fn other_statement(&mut self) -> Result<(), Stop> {
        match self.cursor.token()? {
            b'<' => return self.anchor(),
            b'@' => {
                self.cursor.at += 1;
                self.cursor.id()?;
                self.cursor.expect(b'=', Stop::ExpectedEquals)?;
                return self.reference(None);
            }
            _ => {}
        }
        let before = self.cursor;
        let word = self.cursor.word()?;
        let event = match (Marker::named(&word), word.as_str(), self.cursor.token()?) {
            (Some(marker), ..) => Event::Marker(marker),
            (_, "SIGNATURE", _) => return self.signature(),
            (_, "DATA", b'(') => Event::Data(Some(self.list(0)?)),
            (_, "DATA", _) => Event::Data(None),
            (_, _, b'(') if !word.contains('-') => Event::HeaderEntity(word, self.list(0)?),
            _ => {
                if !self.cursor.is_at_end() {
                    self.cursor = before;
                }
                return Err(Stop::ExpectedStatement);
            }
        };
        self.cursor.expect(b';', Stop::ExpectedSemicolon)?;
        self.chunk.add_event(event);
        Ok(())
    }

    /// Passes the semicolon, and returns the whole statement on one line.
    fn verbatim(&mut self) -> Result<Box<[u8]>, Stop> {
        self.cursor.expect(b';', Stop::ExpectedSemicolon)?;
        Ok(without_breaks(&self.cursor.text[self.chunk.parsed..self.cursor.at]).collect())
    }

    #[cold]
    fn reference(&mut self, id: Option<u64>) -> Result<(), Stop> {
        self.cursor.resource()?;
        let text = self.verbatim()?;
        self.chunk.add_event(Event::Reference(id, text));
        Ok(())
    }

    /// An anchor is only kept, so it is enough to find that it is made of tokens.
    fn anchor(&mut self) -> Result<(), Stop> {
        self.cursor.resource()?;
        self.cursor.expect(b'=', Stop::ExpectedEquals)?;
        loop {
            match self.cursor.token()? {
                b';' => break,
                b'(' | b')' | b',' | b'{' | b':' | b'}' => self.cursor.at += 1,
                b'<' => self.cursor.resource()?,
                byte if starts_name(byte) => _ = self.cursor.word()?,
                _ => _ = self.value(0)?,
            }
        }
        self.chunk.arena.cells.truncate(self.chunk.first_cell);
        let text = self.verbatim()?;
        self.chunk.add_event(Event::Anchor(text));
        Ok(())
    }

    /// The grammar has no semicolon after `SIGNATURE`, but files have one.
    fn signature(&mut self) -> Result<(), Stop> {
        self.cursor.eat(b';');
        let start = self.cursor.at;
        self.cursor.skip_while(|byte| byte != b';' && byte != 0);
        let mut content = self.cursor.text[start..self.cursor.at].to_vec();
        content.retain(|byte| !byte.is_ascii_whitespace());
        let (content, end) = content.split_at(content.len().saturating_sub("ENDSEC".len()));
        if !(end.eq_ignore_ascii_case(b"ENDSEC") && self.cursor.eat(b';')) {
            return Err(Stop::OpenSignature);
        }
        self.chunk.add_event(Event::Signature(content.into()));
        Ok(())
    }
}
