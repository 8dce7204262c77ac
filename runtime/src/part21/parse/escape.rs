//! The control directives of strings.

use encoding_rs::Encoding;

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

/// Carries out the directives. A backslash that starts none stands for itself, and a code that is
/// no character becomes U+FFFD.
pub(super) fn unescape(mut rest: &str) -> String {
    // Gathered as UTF-16, since writers split surrogate pairs across directives.
    let mut units = Vec::with_capacity(rest.len());
    let mut page = PAGES[0];
    while let Some((before, after)) = rest.split_once('\\') {
        units.extend(before.encode_utf16());
        let len = directive(after.as_bytes(), &mut page, &mut units).unwrap_or_else(|| {
            units.push(b'\\'.into());
            0
        });
        rest = &after[len..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units)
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
                let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
                match u16::try_from(code) {
                    Ok(unit) => units.push(unit),
                    Err(_) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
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
