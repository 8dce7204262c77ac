//! What stands between two semicolons.

use super::{Event, Marker, Parser, Stop};
use crate::part21::envelope::{Anchor, Outside};
use crate::part21::limits::MAX_DEPTH;
use crate::part21::token::{starts_name, without_breaks};
use crate::store::Tag;

impl<const SPLIT: bool> Parser<'_, SPLIT> {
    #[inline]
    pub(super) fn statement(&mut self) -> Result<(), Stop> {
        if !self.cursor.eat(b'#') {
            return self.other_statement();
        }
        let id = self.cursor.id()?;
        self.cursor.expect(b'=', Stop::ExpectedEquals)?;
        match self.cursor.token()? {
            b'<' => self.reference(Outside::Instance(id)),
            b'&' => self.scope(id),
            first => self.record(id, first),
        }
    }

    /// What follows `#id=`, and starts with the byte `first`.
    #[inline(always)]
    fn record(&mut self, id: u64, first: u8) -> Result<(), Stop> {
        let form = match first {
            b'(' => self.complex_record()?,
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
        self.note_case(keyword);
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
                let id = self.cursor.id()?;
                self.cursor.expect(b'=', Stop::ExpectedEquals)?;
                return self.reference(Outside::Value(id));
            }
            _ => {}
        }
        let before = self.cursor;
        self.cursor.word()?;
        let word = self.upper_case_since(before.at);
        let event = match (Marker::named(&word), word.as_str(), self.cursor.token()?) {
            (Some(marker), ..) => Event::Marker(marker),
            (_, "SIGNATURE", _) => return self.signature(),
            (_, "ENDSCOPE", _) => return self.end_scope(),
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
    fn scope(&mut self, owner: u64) -> Result<(), Stop> {
        let before = self.cursor;
        self.cursor.at += 1;
        if !self.cursor.word().is_ok_and(|word| word == "SCOPE") {
            self.cursor = before;
            return Err(Stop::ExpectedKeyword);
        }
        self.chunk.add_event(Event::Scope(owner));
        Ok(())
    }

    /// `/#1,#2/`, if there are exports, and then the record of the scope's owner.
    fn end_scope(&mut self) -> Result<(), Stop> {
        let (mut exports, mut separator) = (Vec::new(), b'/');
        while self.cursor.token()? == separator {
            self.cursor.at += 1;
            self.cursor.expect(b'#', Stop::ExpectedExport)?;
            exports.push(self.cursor.id()?);
            separator = b',';
        }
        if !exports.is_empty() {
            self.cursor.expect(b'/', Stop::ExpectedExport)?;
        }
        self.chunk.add_event(Event::EndScope(exports));
        let first = self.cursor.token()?;
        self.record(0, first)
    }

    #[cold]
    fn reference(&mut self, id: Outside) -> Result<(), Stop> {
        self.cursor.resource()?;
        let text = self.verbatim()?;
        self.chunk.add_event(Event::Reference(id, text));
        Ok(())
    }

    /// `<name>=item{tag:item};`
    fn anchor(&mut self) -> Result<(), Stop> {
        let start = self.cursor.at;
        self.cursor.resource()?;
        let name = String::from_utf8_lossy(&self.cursor.since(start)).into_owned();
        self.cursor.expect(b'=', Stop::ExpectedEquals)?;
        let mut targets = Vec::new();
        self.anchor_item(0, &mut targets)?;
        while self.cursor.token()? == b'{' {
            self.cursor.at += 1;
            self.cursor.token()?;
            self.cursor.keyword(Stop::ExpectedTag)?;
            self.cursor.expect(b':', Stop::ExpectedTag)?;
            self.anchor_item(0, &mut targets)?;
            self.cursor.expect(b'}', Stop::ExpectedTag)?;
        }
        self.chunk.arena.cells.truncate(self.chunk.first_cell);
        let text = self.verbatim()?;
        self.chunk.add_event(Event::Anchor(Anchor { text, name, targets, line: 0 }));
        Ok(())
    }

    fn anchor_item(&mut self, depth: usize, targets: &mut Vec<Outside>) -> Result<(), Stop> {
        match self.cursor.token()? {
            b'<' => self.cursor.resource(),
            b'(' if depth == MAX_DEPTH => Err(Stop::TooDeep),
            b'(' => {
                self.cursor.at += 1;
                let mut has_more = self.cursor.token()? != b')';
                while has_more {
                    self.anchor_item(depth + 1, targets)?;
                    has_more = self.cursor.token()? == b',' && self.cursor.eat(b',');
                }
                self.cursor.expect(b')', Stop::ExpectedSeparator)
            }
            first if starts_name(first) || first == b'*' => Err(Stop::ExpectedValue),
            _ => {
                let (cell, arena) = (self.value(depth)?, &self.chunk.arena);
                targets.extend(match cell.tag() {
                    Tag::Id => Some(Outside::Instance(cell.payload())),
                    Tag::WideId => Some(Outside::Instance(arena.wide_at(cell))),
                    Tag::External => Outside::named(arena.text(arena.text_at(cell))),
                    _ => None,
                });
                Ok(())
            }
        }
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
