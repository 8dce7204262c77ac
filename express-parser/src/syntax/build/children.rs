use pest::iterators::Pairs;

use crate::syntax::grammar::{Pair, Rule};

/// The children of a node, without the keywords and punctuation that its rule implies.
pub struct Children<'a> {
    next: Option<Pair<'a>>,
    rest: Pairs<'a, Rule>,
}

impl<'a> Children<'a> {
    pub fn of(pair: Pair<'a>) -> Self {
        let mut rest = pair.into_inner();
        Self { next: rest.find(matters), rest }
    }

    /// The next child, which the grammar guarantees.
    pub fn required(&mut self) -> Pair<'a> {
        self.next().expect("the grammar requires this child")
    }

    /// The next child, if it is a `rule`.
    pub fn optional(&mut self, rule: Rule) -> Option<Pair<'a>> {
        if self.next.as_ref()?.as_rule() == rule { self.next() } else { None }
    }

    /// Takes a keyword, if it is next.
    pub fn has(&mut self, keyword: Rule) -> bool {
        self.optional(keyword).is_some()
    }

    /// The next children, as long as each is a `rule`.
    pub fn repeated(&mut self, rule: Rule) -> impl Iterator<Item = Pair<'a>> {
        std::iter::from_fn(move || self.optional(rule))
    }

    /// The children of the next child, if it is a `rule`.
    pub fn inside(&mut self, rule: Rule) -> impl Iterator<Item = Pair<'a>> + use<'a> {
        let members = self.optional(rule).map(Self::of).into_iter().flatten();
        members.filter(|member| !member.as_rule().is_fixed())
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Pair<'a>;

    fn next(&mut self) -> Option<Pair<'a>> {
        std::mem::replace(&mut self.next, self.rest.find(matters))
    }
}

fn matters(pair: &Pair) -> bool {
    use Rule::*;
    match pair.as_rule() {
        USE | ABSTRACT | EXTENSIBLE | OPTIONAL | UNIQUE | FIXED | VAR | ESCAPE | SKIP | SELF
        | BOOLEAN | LOGICAL | INTEGER | NUMBER | REAL | STRING | BINARY | ARRAY | LIST | BAG
        | SET | AGGREGATE | GENERIC | GENERIC_ENTITY => true,
        other => !other.is_fixed(),
    }
}
