//! Dividing a long module among files, which editors and code review can then open.
//!
//! Items go by the first letters of their names, so that a new item moves no other.

/// The most lines that a file is left with.
const LONGEST: usize = 20_000;

/// The text of one declaration's items, and its name in lower case.
pub(crate) type Piece = (String, String);

pub(crate) fn is_too_long<'a>(texts: impl Iterator<Item = &'a String>) -> bool {
    texts.map(|text| text.bytes().filter(|&byte| byte == b'\n').count()).sum::<usize>() > LONGEST
}

/// The text of each part, with the letters that all its names begin with.
pub(crate) fn parts(mut pieces: Vec<Piece>) -> Vec<Piece> {
    pieces.sort_by(|a, b| a.0.cmp(&b.0));
    let mut parts = Vec::new();
    divide(&pieces, 1, &mut parts);
    parts
}

fn divide(pieces: &[Piece], letters: usize, parts: &mut Vec<Piece>) {
    fn prefix((name, _): &Piece, letters: usize) -> &str {
        name.get(..letters).unwrap_or(name)
    }
    for group in pieces.chunk_by(|a, b| prefix(a, letters) == prefix(b, letters)) {
        let texts = || group.iter().map(|(_, text)| text);
        if group[0].0 != group[group.len() - 1].0 && is_too_long(texts()) {
            divide(group, letters + 1, parts);
        } else {
            parts.push((
                prefix(&group[0], letters).to_owned(),
                texts().map(String::as_str).collect(),
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_takes_as_few_letters_as_keep_it_short() {
        let piece = |name: &str| (name.to_owned(), "\n".repeat(LONGEST / 2));
        let parts = parts(["ifcb", "ifcab", "ifc", "ifcaa", "x", "x", "x"].map(piece).into());
        let sizes: Vec<_> =
            parts.iter().map(|(name, text)| (&**name, text.len() / 10_000)).collect();
        assert_eq!(sizes, [("ifc", 1), ("ifca", 2), ("ifcb", 1), ("x", 3)]);
    }
}
