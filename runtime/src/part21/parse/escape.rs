//! The control directives of strings.

use encoding_rs::Encoding;

use crate::part21::spelling::{Liberty, Taken};

/// The parts of ISO 8859 that `\PA\` to `\PI\` choose. Windows' code pages stand in for parts 1
/// and 9, from which they do not differ in the upper range that `\S\` reaches.
static PAGES: [&Encoding; 9] = [
    &encoding_rs::WINDOWS_1252_INIT,
    &encoding_rs::ISO_8859_2_INIT,
    &encoding_rs::ISO_8859_3_INIT,
    &encoding_rs::ISO_8859_4_INIT,
    &encoding_rs::ISO_8859_5_INIT,
    &encoding_rs::ISO_8859_6_INIT,
    &encoding_rs::ISO_8859_7_INIT,
    &encoding_rs::ISO_8859_8_INIT,
    &encoding_rs::WINDOWS_1254_INIT,
];

/// Stands for a code beyond Unicode: half of a surrogate pair is no character either.
const NO_CHARACTER: u16 = 0xD800;

/// Carries out the directives. A backslash that starts none stands for itself, and a code that is
/// no character becomes U+FFFD.
pub(super) fn unescape(text: &str) -> (String, Taken) {
    match unescape_with(text, true) {
        // Among bare backslashes, `\F\` is a folder and no form feed.
        (_, taken) if taken.has(Liberty::BareBackslash) => unescape_with(text, false),
        unescaped => unescaped,
    }
}

fn unescape_with(mut rest: &str, has_print_directives: bool) -> (String, Taken) {
    // Gathered as UTF-16, since writers split surrogate pairs across directives.
    let mut units = Vec::with_capacity(rest.len());
    let (mut page, mut taken, mut is_in_broken_run) = (PAGES[0], Taken::default(), false);
    while let Some((before, after)) = rest.split_once('\\') {
        units.extend(before.encode_utf16());
        let len = match after.as_bytes() {
            [b'N' | b'F', b'\\', ..] if has_print_directives => Some(2),
            text => directive(text, &mut page, &mut units),
        };
        match len {
            Some(len) => {
                let is_lower = after.starts_with('X') && after[..len].contains(char::is_lowercase);
                taken.add_if(is_lower, Liberty::LowerCase);
            }
            None => {
                units.push(b'\\'.into());
                is_in_broken_run |=
                    ["X\\", "X0\\", "X2\\", "X4\\", "S\\"].iter().any(|it| after.starts_with(it));
                taken.add(if is_in_broken_run {
                    Liberty::BrokenEscape
                } else {
                    Liberty::BareBackslash
                });
            }
        }
        rest = &after[len.unwrap_or(0)..];
    }
    units.extend(rest.encode_utf16());
    let text = String::from_utf16(&units).unwrap_or_else(|_| {
        taken.add(Liberty::BrokenEscape);
        String::from_utf16_lossy(&units)
    });
    (text, taken)
}

/// Carries out the directive that follows a backslash, and returns its length.
fn directive(text: &[u8], page: &mut &'static Encoding, units: &mut Vec<u16>) -> Option<usize> {
    match *text {
        [b'\\', ..] => {
            units.push(b'\\'.into());
            Some(1)
        }
        [b'S', b'\\', low @ b' '..=b'~', ..] => {
            units.extend(page.decode_without_bom_handling(&[low | 0x80]).0.encode_utf16());
            Some(3)
        }
        [b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            *page = PAGES[usize::from(letter - b'A')];
            Some(3)
        }
        [b'X', b'\\', high, low, ..] => {
            units.push(hex(&[high, low])? as u16);
            Some(4)
        }
        [b'X', bytes @ (b'2' | b'4'), b'\\', ref rest @ ..] => {
            let width = 2 * usize::from(bytes - b'0');
            let (digits, end) = rest.split_at(rest.iter().position(|b| !b.is_ascii_hexdigit())?);
            if digits.len() % width != 0 || !end.starts_with(br"\X0\") {
                return None;
            }
            for code in digits.chunks(width).filter_map(hex) {
                match (u16::try_from(code), char::from_u32(code)) {
                    (Ok(unit), _) => units.push(unit),
                    (_, Some(wide)) => units.extend_from_slice(wide.encode_utf16(&mut [0; 2])),
                    _ => units.push(NO_CHARACTER),
                }
            }
            Some(3 + digits.len() + 4)
        }
        _ => None,
    }
}

fn hex(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))
}
