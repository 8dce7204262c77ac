//! The AsciiDoc in which ISO writes its remarks, as far as it bears on running text.
//!
//! A mark counts only at the edge of a word, so `x**2` and `face_bound` stay as they are.

/// What starts a paragraph that a tag such as `__note` has added to a remark.
pub(super) const NOTE: &str = "NOTE: ";
pub(super) const EXAMPLE: &str = "EXAMPLE: ";
pub(super) const PROPOSITION: &str = "Informal proposition ";

/// A mark that is not closed within this many bytes is text.
const LONGEST: usize = 1000;

/// A run of a remark's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// Text with no markup.
    Text(&'a str),
    /// `**text**` or `*text*`, which may hold more markup.
    Strong(&'a str),
    /// `__text__` or `_text_`, which may hold more markup.
    Emphasis(&'a str),
    /// `` `text` `` or `stem:[text]`
    Literal(&'a str),
    /// `<<express:schema.entity,text>>`, or a reference to a clause or a figure.
    Link {
        /// The dotted path, if it is to something in a schema.
        path: Option<&'a str>,
        /// What it shows, which may hold more markup.
        text: &'a str,
    },
}

/// The pieces of some text, in order.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut taken) = (Vec::new(), 0);
    for (at, _) in text.match_indices(['*', '_', '`', '<', 's', 'l']) {
        if at < taken {
            continue;
        }
        if let Some((piece, length)) = marked(&text[at..], text[..at].chars().next_back()) {
            pieces.extend((taken < at).then(|| Piece::Text(&text[taken..at])));
            pieces.push(piece);
            taken = at + length;
        }
    }
    pieces.extend((taken < text.len()).then(|| Piece::Text(&text[taken..])));
    pieces
}

/// A remark without the lines that only arrange its blocks. A formula on lines of its own becomes
/// one in the text.
pub fn without_blocks(remark: &str) -> String {
    let mut lines = Vec::new();
    let mut rest = remark.lines();
    while let Some(line) = rest.next() {
        let line = line.trim_end();
        if line == "++++" {
            let formula: Vec<_> =
                rest.by_ref().map(str::trim).take_while(|&it| it != "++++").collect();
            lines.push(format!("`{}`", formula.join(" ").replace('`', "'")));
        } else if !arranges(line) {
            lines.push(line.to_owned());
        }
    }
    lines.join("\n")
}

/// A remark as plain text.
pub fn plain(remark: &str) -> String {
    fn write(text: &str, to: &mut String) {
        for piece in pieces(text) {
            match piece {
                Piece::Text(text) | Piece::Literal(text) => to.push_str(text),
                Piece::Strong(text) | Piece::Emphasis(text) | Piece::Link { text, .. } => {
                    write(text, to);
                }
            }
        }
    }
    let mut text = String::with_capacity(remark.len());
    write(&without_blocks(remark), &mut text);
    text
}

/// A remark as plain text on one line, without its notes, examples and informal propositions.
pub fn summary(remark: &str) -> Option<String> {
    let is_aside =
        |it: &str| [NOTE, EXAMPLE, PROPOSITION].iter().any(|start| it.starts_with(start));
    let main: Vec<_> = remark.split("\n\n").take_while(|it| !is_aside(it)).collect();
    let text = plain(&main.join("\n\n"));
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    (!lines.is_empty()).then(|| lines.join(" "))
}

/// Whether the stars that start a line are markup, and not a margin.
pub(super) fn starts_strong(line: &str) -> bool {
    matches!(marked(line, None), Some((Piece::Strong(_), _)))
}

/// An anchor, an image, or the style of the block that follows.
fn arranges(line: &str) -> bool {
    const STYLES: [&str; 7] = ["[stem", "[NOTE", "[example", "[source", "[quote", "[%", "[cols="];
    let is_bracketed = line.ends_with(']')
        && (STYLES.iter().any(|style| line.starts_with(style))
            || line.starts_with("image::")
            || line.starts_with("[[") && !line.contains([' ', ',']));
    is_bracketed || line == "+"
}

/// The piece that `text` starts with, and its length.
fn marked(text: &str, before: Option<char>) -> Option<(Piece<'_>, usize)> {
    let text = &text[..(0..=LONGEST.min(text.len())).rfind(|&at| text.is_char_boundary(at))?];
    if let Some(rest) = text.strip_prefix("<<") {
        let inner = rest.split_once(">>")?.0;
        return Some((link(inner)?, inner.len() + "<<>>".len()));
    }
    if before.is_some_and(|c| is_word(c) || c == '*') {
        return None;
    }
    if let Some(rest) = text.strip_prefix("stem:[").or_else(|| text.strip_prefix("latexmath:[")) {
        let length = bracketed(rest)?;
        return Some((Piece::Literal(&rest[..length]), text.len() - rest.len() + length + 1));
    }
    let mark = ["**", "__", "*", "_", "`"].into_iter().find(|mark| text.starts_with(mark))?;
    let rest = &text[mark.len()..];
    if rest.starts_with(|c: char| c.is_whitespace() || mark.starts_with(c)) {
        return None;
    }
    let rest = rest.split("\n\n").next()?;
    let closes = |&at: &usize| {
        let after = rest[at + mark.len()..].chars().next();
        // A plural is written `**bed**s`.
        !rest[..at].ends_with(char::is_whitespace) && (mark == "**" || !after.is_some_and(is_word))
    };
    let inner = &rest[..rest.match_indices(mark).map(|(at, _)| at).find(closes)?];
    let piece = match mark {
        "`" => Piece::Literal(inner),
        "*" | "**" => Piece::Strong(inner),
        _ => Piece::Emphasis(inner),
    };
    Some((piece, inner.len() + 2 * mark.len()))
}

fn link(inner: &str) -> Option<Piece<'_>> {
    let (target, text) = inner.split_once(',').unwrap_or((inner, ""));
    if !target.starts_with(char::is_alphabetic) || target.trim_end().contains(char::is_whitespace) {
        return None;
    }
    let path = target.trim_end().strip_prefix("express:");
    let last = path.and_then(|path| path.rsplit(['.', ':']).next());
    // A reference to a document is followed by a place in it, such as `clause=4.2`.
    let text =
        Some(text.trim()).filter(|it| !it.is_empty() && (path.is_some() || !it.contains('=')));
    Some(Piece::Link { path, text: text.or(last).unwrap_or(inner) })
}

/// The length of the text before the `]` that closes a formula.
fn bracketed(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut marks = text.match_indices(['[', ']']);
    let end = marks.find(|&(at, mark)| {
        let is_escaped = text[..at].ends_with('\\');
        depth += if mark == "[" { 1 } else { -1 };
        depth = if is_escaped { depth.max(0) } else { depth };
        depth < 0
    });
    end.map(|(at, _)| at)
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_left_out_of_plain_text() {
        for (marked, expected) in [
            ("**Bed**s are *wide*, _very_ `w`.", "Beds are wide, very w."),
            ("A <<express:s.bed,**raised** bed>> or <<express:s.pot>>.", "A raised bed or pot."),
            ("See <<express:s.bed.wr:WR1>>, <<figure2>>.", "See WR1, figure2."),
            ("So stem:[a[1] * b_1 > 0].", "So a[1] * b_1 > 0."),
            ("[[anchor]]\nAs\n[stem]\n++++\na *b*\n++++\nimage::a.svg[]", "As\na *b*"),
        ] {
            assert_eq!(plain(marked), expected);
        }
    }

    #[test]
    fn arithmetic_and_names_are_no_markup() {
        for text in
            ["x**2 + y**2", "a * b * c", "a*b*c", "face_bound of_", "a << b >> c", "é *", "**"]
        {
            assert_eq!(pieces(text), [Piece::Text(text)]);
        }
    }

    #[test]
    fn a_summary_ends_at_the_first_aside() {
        assert_eq!(summary("One\n*two*.\n\nThree.\n\nNOTE: Four.").unwrap(), "One two. Three.");
        assert_eq!(summary("EXAMPLE: One."), None);
    }
}
