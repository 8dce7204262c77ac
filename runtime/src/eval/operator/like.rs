//! `LIKE`

use crate::Logical;
use crate::eval::{Context, Operand};

impl Context<'_> {
    /// `text LIKE pattern`
    pub fn like(&self, text: Operand, pattern: Operand) -> Logical {
        match self.string(text).zip(self.string(pattern)) {
            Some((text, pattern))
                if self.budget.spend(text.len().saturating_mul(pattern.len()) / 4) =>
            {
                matches(&text, &pattern).into()
            }
            _ => Logical::Unknown,
        }
    }
}

/// Tracks every position that the pattern so far can have reached, so nothing is tried twice.
fn matches(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    let mut symbols = pattern.chars();
    while let Some(mut symbol) = symbols.next() {
        let is_negated = symbol == '!';
        if is_negated {
            symbol = symbols.next().unwrap_or('!');
        }
        let escaped = (symbol == '\\').then(|| symbols.next().unwrap_or('\\'));
        let mut next = vec![false; reached.len()];
        let (mut is_open, mut has_word) = (false, false);
        for (at, &is_reached) in reached.iter().enumerate() {
            let character = text.get(at).copied();
            is_open |= is_reached;
            match (symbol, character) {
                ('*', _) | ('&', None) => next[at] = is_open,
                // A word ends before its space or after it.
                ('$', _) => {
                    let is_end =
                        character.is_none_or(|it| it == ' ') && std::mem::take(&mut is_open);
                    next[at] = std::mem::replace(&mut has_word, is_end) || is_end;
                }
                ('&', _) | (_, None) => {}
                (_, Some(character)) => {
                    next[at + 1] = is_reached && admits(symbol, escaped, character) != is_negated;
                }
            }
        }
        reached = next;
    }
    reached[text.len()]
}

fn admits(symbol: char, escaped: Option<char>, character: char) -> bool {
    match symbol {
        '@' => character.is_alphabetic(),
        '^' => character.is_uppercase(),
        '#' => character.is_ascii_digit(),
        '?' => true,
        _ => character == escaped.unwrap_or(symbol),
    }
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn each_symbol_matches_its_class() {
        for (text, pattern, expected) in [
            ("aB3-", "@^#?", true),
            ("ab", "@^", false),
            ("\\AAAA", "\\\\?A*", true),
            ("a*", "a\\*", true),
            ("ab", "a\\*", false),
            ("The quick red fox", "$ $ $ $", true),
            ("one two three", "$$$", true),
            ("one two three", "$$", false),
            ("The quick", "$", false),
            ("The quick", "Th&", true),
            ("The quick", "&k", false),
            ("ax", "a!#", true),
            ("a1", "a!#", false),
            ("", "*", true),
            ("", "?", false),
        ] {
            assert_eq!(matches(text, pattern), expected, "{text:?} LIKE {pattern:?}");
        }
    }

    #[test]
    fn many_stars_do_not_backtrack() {
        assert!(!matches(&"a".repeat(200), &("*a".repeat(50) + "b")));
    }
}
