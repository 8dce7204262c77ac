//! The pest grammar, and the text that it reads.

mod canonical;
mod words;

pub use canonical::{Canonical, Failure};
pub use words::{KEYWORDS, Reserved, keyword};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/grammar/express.pest"]
#[grammar = "syntax/grammar/tokens.pest"]
struct Grammar;

/// A node of the concrete syntax tree. Its leaves are all the tokens of its text.
pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The canonical text of a node, without the spaces that its last token has taken.
pub fn spelling<'a>(pair: &Pair<'a>) -> &'a str {
    pair.as_str().trim_ascii_end()
}

impl Rule {
    /// Whether it is a keyword or a punctuation mark.
    pub fn is_fixed(self) -> bool {
        self >= Rule::semicolon
    }

    /// Whether it is a keyword.
    pub fn is_keyword(self) -> bool {
        self > Rule::close_brace
    }

    /// The keyword that ends what this keyword starts.
    pub fn closer(self) -> Option<Rule> {
        Some(match self {
            Rule::SCHEMA => Rule::END_SCHEMA,
            Rule::CONSTANT => Rule::END_CONSTANT,
            Rule::TYPE => Rule::END_TYPE,
            Rule::ENTITY => Rule::END_ENTITY,
            Rule::SUBTYPE_CONSTRAINT => Rule::END_SUBTYPE_CONSTRAINT,
            Rule::FUNCTION => Rule::END_FUNCTION,
            Rule::PROCEDURE => Rule::END_PROCEDURE,
            Rule::RULE => Rule::END_RULE,
            Rule::LOCAL => Rule::END_LOCAL,
            Rule::IF => Rule::END_IF,
            Rule::CASE => Rule::END_CASE,
            Rule::REPEAT => Rule::END_REPEAT,
            Rule::ALIAS => Rule::END_ALIAS,
            Rule::BEGIN => Rule::END,
            _ => return None,
        })
    }

    /// Whether it is `END` or one of the `END_` keywords.
    pub fn is_closer(self) -> bool {
        (Rule::END..=Rule::END_TYPE).contains(&self)
    }
}
