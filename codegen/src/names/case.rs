//! One EXPRESS name in each of Rust's cases.

use heck::{ToSnakeCase, ToUpperCamelCase};

/// The strict and reserved keywords of every edition.
const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// How a kind of Rust item is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    Snake,
    Shouting,
    Camel,
}

impl Case {
    /// `name` in this case. The result may be a keyword.
    pub(super) fn apply(self, name: &str) -> String {
        let name = fold_suffixes(name);
        match self {
            Self::Snake => name.to_snake_case(),
            Self::Shouting => name.to_snake_case().to_ascii_uppercase(),
            Self::Camel => name.to_upper_camel_case(),
        }
    }
}

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.binary_search(&word).is_ok()
}

/// Keeps the `D` of `Placement3D` from becoming a word of its own.
fn fold_suffixes(name: &str) -> String {
    let bytes = name.as_bytes();
    let is_suffix = |at: usize| {
        at > 0
            && bytes[at - 1].is_ascii_digit()
            && !bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase)
    };
    if !bytes.iter().any(u8::is_ascii_lowercase) {
        return name.to_ascii_lowercase();
    }
    name.char_indices()
        .map(|(at, c)| if is_suffix(at) { c.to_ascii_lowercase() } else { c })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_are_sorted() {
        assert!(KEYWORDS.is_sorted());
    }

    #[test]
    fn words_are_found_in_any_spelling() {
        for (name, snake, camel) in [
            ("axis2_placement_3d", "axis2_placement_3d", "Axis2Placement3d"),
            ("AXIS2_PLACEMENT_3D", "axis2_placement_3d", "Axis2Placement3d"),
            ("IfcAxis2Placement3D", "ifc_axis2_placement3d", "IfcAxis2Placement3d"),
            ("IfcSIUnit", "ifc_si_unit", "IfcSiUnit"),
            ("a__b_", "a_b", "AB"),
        ] {
            assert_eq!(Case::Snake.apply(name), snake);
            assert_eq!(Case::Camel.apply(name), camel);
        }
    }
}
