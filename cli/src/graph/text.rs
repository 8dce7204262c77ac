//! The size of text. It is set in a fixed-width font, so that no font file need be read.

/// The advance of a character at 12 px is at most 7.23 px in the common fixed-width fonts.
const TENTHS_PER_CHARACTER: usize = 73;
pub(super) const LINE_HEIGHT: i32 = 14;
/// From the top of a line of text to its baseline.
pub(super) const ASCENT: i32 = 11;
/// The length above which the text of a box is broken.
const BOX_COLUMNS: usize = 24;

pub(super) fn width(text: &str) -> i32 {
    (text.chars().count() * TENTHS_PER_CHARACTER).div_ceil(10) as i32
}

/// Breaks a name between its words, be they `snake_case` or `CamelCase`, into lines of like length.
pub(super) fn wrap(text: &str) -> Vec<&str> {
    let bytes = text.as_bytes();
    let starts_word = |&at: &usize| match (bytes[at - 1], bytes[at]) {
        (b'_', _) => true,
        (before, here) => before.is_ascii_lowercase() && here.is_ascii_uppercase(),
    };
    let mut lines = Vec::new();
    let mut start = 0;
    while text.len() - start > BOX_COLUMNS {
        let rest = text.len() - start;
        let ideal = start + rest / rest.div_ceil(BOX_COLUMNS);
        let breaks = (start + 1..text.len()).filter(starts_word);
        let Some(end) = breaks.min_by_key(|at| at.abs_diff(ideal)) else { break };
        lines.push(&text[start..end]);
        start = end;
    }
    lines.push(&text[start..]);
    lines
}

#[cfg(test)]
mod tests {
    use super::wrap;

    #[test]
    fn long_names_break_between_words() {
        assert_eq!(wrap("advanced_face"), ["advanced_face"]);
        assert_eq!(wrap("geometric_representation_item"), ["geometric_", "representation_item"]);
        assert_eq!(
            wrap("IfcRelContainedInSpatialStructure"),
            ["IfcRelContained", "InSpatialStructure"]
        );
        assert_eq!(wrap(&"x".repeat(40)), ["x".repeat(40)]);
    }
}
