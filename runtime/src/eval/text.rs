//! Strings and binaries. A binary is the text of its digits.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::heap::{Handle, Lifetime};
use super::operand::Kind;
use super::{Context, Operand};
use crate::store::Text;

impl<'p> Context<'p> {
    /// A string literal.
    pub fn text(&self, text: &'static str) -> Operand {
        self.new_text(Kind::Text, text.into())
    }

    /// A binary literal.
    pub fn binary(&self, digits: &'static str) -> Operand {
        self.new_text(Kind::Binary, digits.into())
    }

    /// `LENGTH(value)` and `BLENGTH(value)`
    pub fn length(&self, value: Operand) -> Operand {
        self.characters(value).map(|text| Operand::size(text.chars().count())).into()
    }

    /// `value[first : last]`
    pub fn slice(&self, value: Operand, first: Operand, last: Operand) -> Operand {
        let Some(text) = self.characters(value) else { return Operand::INDETERMINATE };
        self.budget.spend(text.len() / 16);
        byte_range(&text, first, last)
            .map(|range| self.text_like(value, text[range].to_owned()))
            .into()
    }

    /// The string or binary after `value[first : last] := part`.
    pub fn with_slice(
        &self,
        value: Operand,
        first: Operand,
        last: Operand,
        part: Operand,
    ) -> Operand {
        let changed = self.characters(value).zip(self.characters(part)).and_then(|(text, part)| {
            let range = byte_range(&text, first, last)?;
            Some([&text[..range.start], &part, &text[range.end..]].concat())
        });
        changed.map_or(value, |text| self.text_like(value, text))
    }

    pub(super) fn concatenate(&self, left: Operand, right: Operand) -> Operand {
        let parts = self.characters(left).zip(self.characters(right));
        parts.map(|(first, second)| self.text_like(left, [first, second].concat())).into()
    }

    pub(super) fn owned_text(&self, text: String) -> Operand {
        self.new_text(Kind::Text, text.into())
    }

    /// A binary if `model` is one, else a string.
    fn text_like(&self, model: Operand, text: String) -> Operand {
        let kind = if model.is_binary() { Kind::Binary } else { Kind::Text };
        self.reserve(text.len() / size_of::<Operand>())
            .then(|| self.new_text(kind, text.into()))
            .into()
    }

    pub(super) fn new_text(&self, kind: Kind, text: Cow<'static, str>) -> Operand {
        Operand::run(kind, self.heap.borrow_mut().add_text(Lifetime::Scratch, text).0, 0)
    }

    pub(super) fn string(&self, value: Operand) -> Option<Cow<'p, str>> {
        self.characters(value).filter(|_| value.is_string())
    }

    /// The text of a string or a binary.
    pub(super) fn characters(&self, value: Operand) -> Option<Cow<'p, str>> {
        Some(match value.kind() {
            Kind::StoredText | Kind::StoredBinary => {
                self.population.text(Text { start: value.start(), len: value.len() as u32 }).into()
            }
            Kind::Text | Kind::Binary => self.heap.borrow().text(Handle(value.start())).clone(),
            _ => self.spelling(value)?,
        })
    }

    /// Reads a string or a binary without copying it. `read` must not add to the heap.
    pub(super) fn with_text<T>(&self, value: Operand, read: impl FnOnce(&str) -> T) -> T {
        match value.kind() {
            Kind::Text | Kind::Binary => read(self.heap.borrow().text(Handle(value.start()))),
            _ => read(&self.characters(value).unwrap_or_default()),
        }
    }

    pub(super) fn compare_texts(&self, left: Operand, right: Operand) -> Ordering {
        self.with_text(left, |left| self.with_text(right, |right| left.cmp(right)))
    }
}

/// Where the characters from `first` to `last`, counted from 1, stand.
fn byte_range(text: &str, first: Operand, last: Operand) -> Option<std::ops::Range<usize>> {
    let first = usize::try_from(first.as_integer()?).ok()?.checked_sub(1)?;
    let more = usize::try_from(last.as_integer()?).ok()?.checked_sub(first + 1)?;
    let mut boundaries = text.char_indices().map(|(at, _)| at).chain([text.len()]);
    Some(boundaries.nth(first)?..boundaries.nth(more)?)
}
