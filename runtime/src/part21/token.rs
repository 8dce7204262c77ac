//! The spelling of names.

#[inline]
pub(super) fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

#[inline]
pub(super) fn continues_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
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
