//! Tells from its first bytes whether a file is Part 21, and if not, what it is.

use crate::part21::parse::opens_like_part21;
use crate::part21::token::{is_merge_marker, is_padding, starts_with_word};

/// How other files start, after any blanks and in any letter case.
const SIGNS: &[(&str, &str)] = &[
    ("<!doctype html", "it is an HTML page"),
    ("<html", "it is an HTML page"),
    ("<", "it is XML"),
    ("{", "it looks like JSON"),
    ("%PDF", "it is a PDF document"),
    ("version https://git-lfs", "it is a Git LFS pointer, whose content `git lfs pull` fetches"),
    ("solid ", "it looks like STL"),
    ("schema ", "it looks like an EXPRESS schema"),
    ("(*", "it looks like an EXPRESS schema"),
    ("**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "it is a Parasolid file"),
];

/// What else the file is, or none if it should be parsed. `is_whole` says that `head` is all of it.
pub(super) fn other_format(head: &[u8], is_whole: bool) -> Option<&'static str> {
    let text = head.trim_ascii_start();
    if head.iter().all(|&byte| is_padding(byte)) && is_whole {
        return Some("it is empty");
    }
    if opens_like_part21(head, is_whole) || is_merge_marker(text) {
        return None;
    }
    if let Some((_, what)) = SIGNS.iter().find(|(sign, _)| starts_with_word(text, sign)) {
        return Some(what);
    }
    // What stands above the first line is a fault for the parser to report.
    if head.split(|&byte| byte == b'\n').any(|line| starts_with_word(line, "ISO-10303-21;")) {
        return None;
    }
    Some(if is_iges(head) {
        "it is IGES"
    } else if head.starts_with(b"\xFF\xFE\0\0") || head.starts_with(b"\0\0\xFE\xFF") {
        "it is in UTF-32, which must be converted to UTF-8 first"
    } else if head.contains(&0) {
        "it holds binary data"
    } else {
        "it does not start with ISO-10303-21;"
    })
}

/// IGES has the letter of its start section in column 73, and then the line number.
fn is_iges(head: &[u8]) -> bool {
    matches!(head.get(72..80), Some([b'S', fill @ .., b'1']) if fill.iter().all(|b| b" 0".contains(b)))
}
