//! Namespaces, in which no two things get the same identifier.

use proc_macro2::{Ident, Span};
use rustc_hash::FxHashSet;

use super::case::{Case, is_keyword};

/// Clippy takes variables of these names for placeholders.
const PLACEHOLDERS: [&str; 3] = ["foo", "baz", "quux"];

/// The methods that every view has, its own and those of the prelude's traits.
const VIEW_METHODS: &[&str] = &[
    "as_ref",
    "borrow",
    "borrow_mut",
    "clone",
    "clone_from",
    "clone_into",
    "deref",
    "downcast",
    "eq",
    "fmt",
    "from",
    "handle",
    "hash",
    "id",
    "instance",
    "into",
    "is",
    "ne",
    "new",
    "part",
    "to_owned",
    "to_string",
    "try_from",
    "try_into",
    "type_id",
    "upcast",
    "users",
];

/// An identifier that, unlike an [`Ident`], can cross threads.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word(String);

impl Word {
    pub(crate) fn ident(&self) -> Ident {
        Ident::new(&self.0, Span::call_site())
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}

/// The identifiers that are taken in one Rust namespace.
#[derive(Clone, Debug)]
pub(crate) struct Scope {
    case: Case,
    taken: FxHashSet<String>,
}

impl Scope {
    /// A scope of variables, none of which will be called like one of `reserved`.
    pub(crate) fn new(reserved: &[&str]) -> Self {
        let mut scope = Self::of(Case::Snake, reserved);
        scope.taken.extend(PLACEHOLDERS.map(String::from));
        scope
    }

    /// The methods of a view that already has `taken`.
    pub(crate) fn of_accessors<'a>(taken: impl IntoIterator<Item = &'a Word>) -> Self {
        Self::of(Case::Snake, VIEW_METHODS).with(taken)
    }

    /// The constants of a type that already has `taken`.
    pub(crate) fn of_constants<'a>(taken: impl IntoIterator<Item = &'a Word>) -> Self {
        Self::of(Case::Shouting, &[]).with(taken)
    }

    /// The variants of an enumeration, in the order of its items.
    pub(crate) fn variants(items: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<Word> {
        let mut variants = Self::of(Case::Camel, &[]).settle(items.into_iter().enumerate());
        variants.sort();
        variants.into_iter().map(|(_, variant)| variant).collect()
    }

    fn with<'a>(mut self, taken: impl IntoIterator<Item = &'a Word>) -> Self {
        self.taken.extend(taken.into_iter().map(|word| word.0.clone()));
        self
    }

    pub(crate) fn of(case: Case, reserved: &[&str]) -> Self {
        Self { case, taken: reserved.iter().map(|&word| word.to_owned()).collect() }
    }

    /// An identifier for `name` that this scope has not given out before.
    pub(crate) fn fresh(&mut self, name: &str) -> Ident {
        self.claim(name).ident()
    }

    /// `name`, else `name_`, else `name_2` and so on.
    pub(crate) fn claim(&mut self, name: &str) -> Word {
        let plain = self.case.apply(name);
        let joint = if self.case == Case::Camel { "" } else { "_" };
        let mut word = plain.clone();
        let mut attempt = 1;
        while !self.take(&word) {
            word = match attempt {
                1 => format!("{plain}_"),
                _ => format!("{plain}{joint}{attempt}"),
            };
            attempt += 1;
        }
        Word(word)
    }

    /// Names all of `claims`, whatever their order: where several want one identifier, it goes to
    /// the shortest EXPRESS name, then to the first in the alphabet.
    pub(super) fn settle<K, N: AsRef<str>>(
        &mut self,
        claims: impl IntoIterator<Item = (K, N)>,
    ) -> Vec<(K, Word)> {
        let mut claims: Vec<_> = claims.into_iter().collect();
        claims.sort_by_cached_key(|(_, name)| {
            (name.as_ref().len(), name.as_ref().to_ascii_lowercase())
        });
        // Suffixes come second, so that none takes what is another name's plain form.
        let mut settled = Vec::with_capacity(claims.len());
        let mut beaten = Vec::new();
        for (key, name) in claims {
            let plain = self.case.apply(name.as_ref());
            if self.take(&plain) {
                settled.push((key, Word(plain)))
            } else {
                beaten.push((key, name))
            }
        }
        settled.extend(beaten.into_iter().map(|(key, name)| (key, self.claim(name.as_ref()))));
        settled
    }

    fn take(&mut self, word: &str) -> bool {
        !is_keyword(word) && self.taken.insert(word.to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_reserved_words_and_repeats_get_a_suffix() {
        let mut scope = Scope::new(&["cx"]);
        let given =
            ["Loop", "loop_", "cx", "x", "X", "x", "foo"].map(|n| scope.fresh(n).to_string());
        assert_eq!(given, ["loop_", "loop_2", "cx_", "x", "x_", "x_2", "foo_"]);
    }

    #[test]
    fn the_order_of_declarations_does_not_decide_a_collision() {
        for names in [["point_2d", "point2d"], ["point2d", "point_2d"]] {
            let settled = Scope::of(Case::Camel, &[]).settle(names.map(|name| (name, name)));
            let settled: Vec<_> = settled.iter().map(|(k, word)| (*k, word.as_str())).collect();
            assert_eq!(settled, [("point2d", "Point2d"), ("point_2d", "Point2d_")]);
        }
    }
}
