//! The spelling of tokens.

/// A table of the bytes for which an expression holds: one load in place of several comparisons.
macro_rules! byte_class {
    (|$byte:ident| $test:expr) => {{
        let mut table = [false; 256];
        let mut index = 0;
        while index < table.len() {
            let $byte = index as u8;
            table[index] = $test;
            index += 1;
        }
        table
    }};
}

#[inline]
pub(super) fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

#[inline]
pub(super) fn continues_name(byte: u8) -> bool {
    static CLASS: [bool; 256] = byte_class!(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    CLASS[usize::from(byte)]
}

/// Whether it stands for itself in a string.
#[inline]
pub(super) fn is_plain(byte: u8) -> bool {
    static CLASS: [bool; 256] =
        byte_class!(|byte| matches!(byte, b' '..=b'~') && byte != b'\'' && byte != b'\\');
    CLASS[usize::from(byte)]
}

/// Whether it is blank, or may open a comment or a print directive.
#[inline]
pub(super) fn may_lead_to_token(byte: u8) -> bool {
    static CLASS: [bool; 256] =
        byte_class!(|byte| matches!(byte, b' ' | b'\t'..=b'\r' | b'/' | b'\\'));
    CLASS[usize::from(byte)]
}

/// A line break means nothing, wherever it stands.
#[inline]
pub(super) fn is_break(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

pub(super) fn without_breaks(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().copied().filter(|&byte| !is_break(byte))
}

/// Whether it is blank, or what some systems fill the end of a file with: NUL or Ctrl-Z.
pub(super) fn is_padding(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0 || byte == 0x1A
}

pub(super) fn starts_with_word(bytes: &[u8], word: &str) -> bool {
    bytes.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
}

/// Whether a line that starts so is one that version control puts around a conflict.
pub(super) fn is_merge_marker(line: &[u8]) -> bool {
    let is_marker = |mark| starts_with_word(line, mark);
    ["<<<<<<<", "|||||||", "=======", ">>>>>>>"].into_iter().any(is_marker)
        && line.get(7).is_none_or(u8::is_ascii_whitespace)
}

fn is_name(text: &str) -> bool {
    text.bytes().next().is_some_and(starts_name) && text.bytes().all(continues_name)
}

/// Whether it is a standard keyword or a user-defined one, in any letter case.
pub(crate) fn is_keyword(text: &str) -> bool {
    is_name(text.strip_prefix('!').unwrap_or(text))
}

/// Whether it is `#` or `@` and then a number or a name.
pub(crate) fn is_external_name(text: &str) -> bool {
    let is_number = |rest: &str| !rest.starts_with('+') && rest.parse::<u64>().is_ok();
    text.strip_prefix(['#', '@']).is_some_and(|rest| is_name(rest) || is_number(rest))
}
