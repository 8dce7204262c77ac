//! Small pieces of English that messages share.

use std::fmt::{self, Write};

use crate::schema::Schema;

/// Displays text from a file with everything escaped that a terminal would act on.
#[derive(Clone, Copy, Debug)]
pub struct Printable<'a>(pub &'a str);

/// Control characters, and the marks that reorder or break a line as it is shown.
pub(super) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            return f.write_str(self.0);
        }
        self.0.chars().try_for_each(|c| match is_unprintable(c) {
            true => write!(f, "{}", c.escape_default()),
            false => f.write_char(c),
        })
    }
}

/// Displays a number with its noun: `1 face`, `12,000 faces`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Count<'a>(pub(super) usize, pub(super) &'a str);

impl fmt::Display for Count<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(number, noun) = *self;
        write!(f, "{} ", Grouped(number))?;
        match (number, noun.strip_suffix('y')) {
            (1, _) => f.write_str(noun),
            (_, Some(stem)) => write!(f, "{stem}ies"),
            (_, None) => write!(f, "{noun}s"),
        }
    }
}

/// Displays a number with commas between the thousands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grouped(pub(super) usize);

impl fmt::Display for Grouped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            small @ ..1000 => write!(f, "{small}"),
            large => write!(f, "{},{:03}", Grouped(large / 1000), large % 1000),
        }
    }
}

/// `a`, `a or b`, `a, b or c`; past `limit` names, `a, b or 7 more`.
pub(super) fn series<T: fmt::Display>(
    names: impl IntoIterator<Item = T>,
    conjunction: &str,
    limit: usize,
) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names.by_ref().take(limit).map(|name| name.to_string()).collect();
    match (names.next(), names.count()) {
        (None, _) => {}
        (Some(last), 0) => shown.push(last.to_string()),
        (Some(_), rest) => shown.push(format!("{} more", Grouped(rest + 1))),
    }
    match shown.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => shown.concat(),
    }
}

/// The text on one line, cut to `limit` characters.
pub(super) fn abridged(text: &str, limit: usize) -> String {
    let words = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars()));
    let mut characters = words.skip(1);
    let mut line: String = characters.by_ref().take(limit).collect();
    if characters.next().is_some() {
        line.push_str("...");
    }
    line
}

/// EXPRESS with `'WALL'` for `'IFC4.WALL'` and for `'IFC4.' + 'WALL'`. A prefix that is not the
/// schema's stays, since it is a fault.
pub fn without_prefixes(schema: &Schema, text: &str) -> String {
    let (mut shorter, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, string)) = rest.split_once('\'') {
        shorter.extend([before, "'"]);
        let prefixed = string.split_once('.').filter(|(prefix, _)| schema.reaches(prefix));
        let string = match prefixed.map(|(_, name)| (name, name.strip_prefix('\''))) {
            Some((name, None)) => name,
            Some((_, Some(after))) => {
                let added = after.trim_start().strip_prefix('+');
                added.and_then(|it| it.trim_start().strip_prefix('\'')).unwrap_or(string)
            }
            None => string,
        };
        let end = string.find('\'').map_or(string.len(), |quote| quote + 1);
        shorter += &string[..end];
        rest = &string[end..];
    }
    shorter + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_schemas_own_prefix_is_left_out() {
        let schema = Schema::new("shop");
        for (long, short) in [
            ("'SHOP.BOLT' IN TYPEOF(x.y)", "'BOLT' IN TYPEOF(x.y)"),
            ("USEDIN(x, 'SHOP.' + 'BOX.HOLDS')", "USEDIN(x, 'BOX.HOLDS')"),
            ("'SHOP.' + name", "'SHOP.' + name"),
            ("['OLD.BOLT', 'a''b', 'shop.nut']", "['OLD.BOLT', 'a''b', 'nut']"),
            ("'' + shop.x", "'' + shop.x"),
        ] {
            assert_eq!(without_prefixes(&schema, long), short);
        }
    }

    #[test]
    fn terminal_controls_are_escaped() {
        let shown = Printable("a\x1b[2J\u{9b}\u{202e}\né").to_string();
        assert_eq!(shown, r"a\u{1b}[2J\u{9b}\u{202e}\né");
    }

    #[test]
    fn counts_agree_with_their_noun() {
        assert_eq!(Count(1, "entity").to_string(), "1 entity");
        assert_eq!(Count(0, "entity").to_string(), "0 entities");
        assert_eq!(Count(1_002_003, "face").to_string(), "1,002,003 faces");
    }

    #[test]
    fn a_series_never_hides_just_one_name() {
        assert_eq!(series(["a"], "or", 2), "a");
        assert_eq!(series(["a", "b", "c"], "or", 2), "a, b or c");
        assert_eq!(series(["a", "b", "c", "d"], "and", 2), "a, b and 2 more");
    }

    #[test]
    fn abridging_joins_lines_and_cuts_at_a_character() {
        assert_eq!(abridged(" a\n  b ", 3), "a b");
        assert_eq!(abridged("ééé é", 2), "éé...");
    }
}
