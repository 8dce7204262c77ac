//! The names and forms that one thread has met, numbered so that it need not ask the others.

use rustc_hash::FxHashMap;

use super::masks;
use crate::store::Notation;

/// The bytes of a keyword that [`Recent`] holds.
const HEAD: usize = 32;
const RECENT: usize = 256;

/// A keyword by its number, and how many values follow it.
pub(super) type Part = (u32, usize);

pub(in crate::part21) struct Lexicon {
    numbers: FxHashMap<Box<[u8]>, u32>,
    recent: Box<[Recent; RECENT]>,
    names: Vec<Name>,
    simple: FxHashMap<Part, u32>,
    complex: FxHashMap<Box<[Part]>, u32>,
    forms: Vec<(Notation, Box<[Part]>)>,
    /// The parts of the complex record in hand.
    pub(super) parts: Vec<Part>,
}

/// A short keyword with what follows it up to `(`, which is compared without a call.
#[derive(Clone, Copy, Default)]
struct Recent {
    /// Zeros follow the `(`. All are zeros in a place that is not used yet.
    bytes: [u128; 2],
    number: u32,
}

struct Name {
    /// In upper case.
    text: Box<str>,
    /// Whether the file has it otherwise.
    is_lower: bool,
    /// The length and form of the last simple record with this keyword, as the next will have.
    last_form: Option<(usize, u32)>,
}

impl Lexicon {
    /// The form of a record that could not be parsed.
    pub(in crate::part21) const BROKEN: u32 = 0;

    pub(super) fn new() -> Self {
        Self {
            numbers: FxHashMap::default(),
            recent: Box::new([Recent::default(); RECENT]),
            names: Vec::new(),
            simple: FxHashMap::default(),
            complex: FxHashMap::default(),
            forms: vec![(Notation::Complex, Box::default())],
            parts: Vec::new(),
        }
    }

    /// `token` is ASCII.
    #[inline]
    pub(super) fn number(&mut self, token: &[u8]) -> u32 {
        self.numbers.get(token).copied().unwrap_or_else(|| self.add_name(token))
    }

    /// The number of a known name that `text` starts with, and how far it is to the `(` after it. A
    /// search for that is quicker than a test of each letter.
    #[inline]
    pub(super) fn leading(&mut self, text: &[u8]) -> Option<(u32, usize)> {
        let head = text.first_chunk::<HEAD>()?;
        let Some(len) = masks::find(head, b'(') else { return self.long_leading(text) };
        let halves = head.as_chunks().0;
        let kept = |half: usize| {
            let bits = 8 * (len + 1).saturating_sub(16 * half) as u32;
            u128::from_le_bytes(halves[half]) & !u128::MAX.unbounded_shl(bits)
        };
        let bytes = [kept(0), kept(1)];
        let mixed = bytes[0] ^ bytes[1];
        let hash = (mixed as u64 ^ (mixed >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let recent = &mut self.recent[(hash >> 56) as usize];
        if recent.bytes != bytes {
            *recent = Recent { bytes, number: *self.numbers.get(head[..len].trim_ascii_end())? };
        }
        Some((recent.number, len))
    }

    #[cold]
    fn long_leading(&self, text: &[u8]) -> Option<(u32, usize)> {
        const REACH: usize = 128;
        let name = text[..memchr::memchr(b'(', text.get(..REACH)?)?].trim_ascii_end();
        Some((*self.numbers.get(name)?, name.len()))
    }

    #[cold]
    fn add_name(&mut self, token: &[u8]) -> u32 {
        let number = self.names.len() as u32;
        let text = String::from_utf8_lossy(token).to_ascii_uppercase().into();
        let is_lower = token.iter().any(u8::is_ascii_lowercase);
        self.names.push(Name { text, is_lower, last_form: None });
        self.numbers.insert(token.into(), number);
        number
    }

    #[inline]
    pub(super) fn is_lower(&self, number: u32) -> bool {
        self.names[number as usize].is_lower
    }

    #[inline]
    pub(super) fn simple_form(&mut self, (keyword, len): Part) -> u32 {
        let name = &mut self.names[keyword as usize];
        match name.last_form {
            Some((last_len, form)) if last_len == len => form,
            _ => {
                let form = *self.simple.entry((keyword, len)).or_insert_with(|| {
                    self.forms.push((Notation::Simple, [(keyword, len)].into()));
                    self.forms.len() as u32 - 1
                });
                name.last_form = Some((len, form));
                form
            }
        }
    }

    /// The form with the [`parts`](Self::parts).
    pub(super) fn complex_form(&mut self) -> u32 {
        self.complex.get(&self.parts[..]).copied().unwrap_or_else(|| {
            let form = self.forms.len() as u32;
            self.forms.push((Notation::Complex, self.parts[..].into()));
            self.complex.insert(self.parts[..].into(), form);
            form
        })
    }

    pub(in crate::part21) fn name(&self, number: u32) -> &str {
        &self.names[number as usize].text
    }

    pub(in crate::part21) fn form(
        &self,
        number: u32,
    ) -> (Notation, impl Iterator<Item = (&str, usize)>) {
        let (notation, parts) = &self.forms[number as usize];
        (*notation, parts.iter().map(|&(keyword, len)| (self.name(keyword), len)))
    }
}
