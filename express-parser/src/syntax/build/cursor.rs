//! Reading tokens, and the shapes that many constructs share.

use super::Builder;
use crate::source::Span;
use crate::syntax::ast::Ident;
use crate::syntax::grammar::Rule;
use crate::syntax::lexer::{Kind, Token};

impl From<Rule> for Kind {
    fn from(keyword: Rule) -> Self {
        Self::Keyword(keyword)
    }
}

impl From<u8> for Kind {
    fn from(mark: u8) -> Self {
        Self::Mark(mark)
    }
}

impl<'a> Builder<'a> {
    pub(super) fn peek(&self) -> Option<Token> {
        self.tokens.get(self.at).copied()
    }

    /// The kind of the token after the next.
    pub(super) fn second(&self) -> Option<Kind> {
        self.tokens.get(self.at + 1).map(|token| token.kind)
    }

    pub(super) fn keyword(&self) -> Option<Rule> {
        self.peek()?.keyword()
    }

    pub(super) fn next(&mut self) -> Option<Token> {
        self.peek().inspect(|_| self.at += 1)
    }

    pub(super) fn sees(&self, kind: impl Into<Kind>) -> bool {
        self.peek().is_some_and(|token| token.kind == kind.into())
    }

    /// The next token, if it is of that kind.
    pub(super) fn take(&mut self, kind: impl Into<Kind>) -> Option<Token> {
        if self.sees(kind) { self.next() } else { None }
    }

    pub(super) fn has(&mut self, kind: impl Into<Kind>) -> bool {
        self.take(kind).is_some()
    }

    pub(super) fn need(&mut self, kind: impl Into<Kind>) -> Option<()> {
        self.take(kind).map(drop)
    }

    /// Takes a symbol, or a word that was still a name in 1994, if it is next.
    pub(super) fn has_text(&mut self, text: &str) -> bool {
        let is_next = self.peek().is_some_and(|token| self.text(token).eq_ignore_ascii_case(text));
        self.at += usize::from(is_next);
        is_next
    }

    pub(super) fn need_text(&mut self, text: &str) -> Option<()> {
        self.has_text(text).then_some(())
    }

    /// A closing keyword and its `;`.
    pub(super) fn end(&mut self, closer: Rule) -> Option<()> {
        self.need(closer)?;
        self.need(b';')
    }

    pub(super) fn text(&self, token: Token) -> &'a str {
        &self.file.text()[token.range()]
    }

    pub(super) fn span(&self, token: Token) -> Span {
        Span::new(self.file.id(), token.range())
    }

    /// From the token at an index through the last that was taken.
    pub(super) fn since(&self, start: usize) -> Span {
        Span::new(self.file.id(), self.tokens[start].start()..self.tokens[self.at - 1].end())
    }

    pub(super) fn ident(&mut self) -> Option<Ident> {
        Some(self.take(Kind::Name)?.ident(self.file))
    }

    /// `(a b)?`, where `a` is one token.
    pub(super) fn after<T>(
        &mut self,
        opener: impl Into<Kind>,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<Option<T>> {
        if self.has(opener) { read(self).map(Some) } else { Some(None) }
    }

    /// `a (separator a)*`
    pub(super) fn separated<T>(
        &mut self,
        separator: impl Into<Kind> + Copy,
        mut read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.has(separator) {
            all.push(read(self)?);
        }
        Some(all)
    }

    /// `open a close`
    pub(super) fn within<T>(
        &mut self,
        [open, close]: [u8; 2],
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.need(open)?;
        let inner = read(self)?;
        self.need(close).map(|()| inner)
    }

    /// `( a (, a)* )`
    pub(super) fn list<T>(&mut self, read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.within(*b"()", |this| this.separated(b',', read))
    }
}
