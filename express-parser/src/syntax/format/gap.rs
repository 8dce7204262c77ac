//! What may stand between two tokens. Tokens are counted from the start of their part.

use std::ops::Range;

/// How a part is to be laid out, token by token.
pub struct Plan {
    /// What stands before each token.
    pub gaps: Vec<Gap>,
    /// Whether each token is a reserved word.
    pub is_reserved: Vec<bool>,
}

#[derive(Clone)]
pub enum Gap {
    Tight,
    Space,
    /// A line end to the margin, or a blank line where the source has one.
    Line,
    /// A blank line, to the margin.
    Paragraph,
    Break(Break),
}

/// A place where the line may end.
#[derive(Clone)]
pub struct Break {
    pub when: When,
    /// Whether it is a space if the line does not end here.
    pub is_spaced: bool,
    /// The token from whose line the next one is indented.
    pub anchor: usize,
    pub indent: Indent,
}

#[derive(Clone)]
pub enum When {
    Always,
    /// Always, keeping a blank line of the source.
    Member,
    /// If these tokens, and those up to the next break, do not fit on the line of the first.
    Overflow(Range<usize>),
    /// If the line would be too long even with every later break taken.
    LastResort,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Indent {
    Same,
    Deeper,
    /// As `Same`, but remarks before it belong to the block that it ends.
    Closing,
    /// `Same` if the anchor starts its line, else `Deeper`.
    Hanging,
}
