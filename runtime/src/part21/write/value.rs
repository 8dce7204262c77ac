//! The spelling of values.

use std::fmt;
use std::io::Write;

use crate::store::{Cell, Data, Tag};
use crate::{Logical, Population};

impl Population {
    pub(super) fn put_values(&self, out: &mut Vec<u8>, cells: &[Cell]) {
        out.push(b'(');
        for (position, &cell) in cells.iter().enumerate() {
            if position > 0 {
                out.push(b',');
            }
            self.put_value(out, cell);
        }
        out.push(b')');
    }

    pub(super) fn put_value(&self, out: &mut Vec<u8>, cell: Cell) {
        match self.decode(cell) {
            Data::Absent => out.push(b'$'),
            Data::Derived => out.push(b'*'),
            Data::Integer(integer) => put(out, format_args!("{integer}")),
            Data::Real(real) => put_real(out, real),
            Data::Logical(Logical::False) => out.extend(b".F."),
            Data::Logical(Logical::Unknown) => out.extend(b".U."),
            Data::Logical(Logical::True) => out.extend(b".T."),
            Data::Text(text) => self.put_string(out, cell, self.text(text)),
            Data::Binary(bits) => put_binary(out, self.text(bits)),
            Data::Instance(index) => put_id(out, self.id(index)),
            Data::Dangling(id) => put_id(out, id),
            Data::External(name) => out.extend(self.text(name).as_bytes()),
            Data::List(list) => self.put_values(out, self.list(list)),
            Data::Item(_) | Data::ForeignItem(_) => {
                put(out, format_args!(".{}.", self.name_in(cell)))
            }
            Data::Typed(_, inner) | Data::ForeignTyped(_, inner) => {
                out.extend(self.name_in(self.arena.pair_at(cell)[0]).as_bytes());
                self.put_values(out, &[inner]);
            }
        }
    }

    fn name_in(&self, cell: Cell) -> &str {
        self.name(crate::store::NameId(cell.low()))
    }

    /// Text that may not be what the file meant is written as the file had it.
    fn put_string(&self, out: &mut Vec<u8>, cell: Cell, text: &str) {
        let is_doubtful =
            || self.envelope.has_legacy_text || text.contains(char::REPLACEMENT_CHARACTER);
        out.push(b'\'');
        if cell.is(Tag::RawText) && is_doubtful() {
            let raw = self.arena.text_at(self.arena.pair_at(cell)[1]);
            out.extend(self.text(raw).chars().map(|latin1| latin1 as u8));
        } else {
            put_escaped(out, text);
        }
        out.push(b'\'');
    }
}

fn put(out: &mut Vec<u8>, text: fmt::Arguments<'_>) {
    // A vector takes all that it is given.
    _ = out.write_fmt(text);
}

pub(super) fn put_id(out: &mut Vec<u8>, id: u64) {
    put(out, format_args!("#{id}"));
}

/// The fewest digits that read back to the same bits, and the point that Part 21 insists on.
fn put_real(out: &mut Vec<u8>, real: f64) {
    let start = out.len();
    if real == 0.0 || (1e-4..1e15).contains(&real.abs()) {
        put(out, format_args!("{real}"));
    } else {
        put(out, format_args!("{real:E}"));
    }
    if !out[start..].contains(&b'.') {
        let exponent = out[start..].iter().position(|&byte| byte == b'E');
        out.insert(exponent.map_or(out.len(), |offset| start + offset), b'.');
    }
}

fn put_escaped(out: &mut Vec<u8>, text: &str) {
    // The bytes per character of the directive that is open, or 0.
    let mut open = 0;
    for character in text.chars() {
        let width = if matches!(character, ' '..='~') { 0 } else { 2 * character.len_utf16() };
        if open != 0 && open != width {
            out.extend(br"\X0\");
        }
        if width != 0 && open != width {
            put(out, format_args!(r"\X{width}\"));
        }
        open = width;
        match character {
            '\'' | '\\' => out.extend([character as u8; 2]),
            ' '..='~' => out.push(character as u8),
            _ => put(out, format_args!("{:01$X}", u32::from(character), 2 * width)),
        }
    }
    if open != 0 {
        out.extend(br"\X0\");
    }
}

fn put_binary(out: &mut Vec<u8>, bits: &str) {
    put(out, format_args!("\"{}", bits.len().next_multiple_of(4) - bits.len()));
    for digits in bits.as_bytes().rchunks(4).rev() {
        let digit = digits.iter().fold(0, |digit, bit| digit << 1 | usize::from(bit & 1));
        out.push(b"0123456789ABCDEF"[digit]);
    }
    out.push(b'"');
}
