use super::{Ident, Name};
use crate::source::Span;

/// An expression.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Expr {
    /// Which expression.
    pub kind: ExprKind,
    /// Its whole text.
    pub span: Span,
}

impl Expr {
    /// What stands inside any parentheses around it.
    pub fn unparenthesized(&self) -> &Expr {
        match &self.kind {
            ExprKind::Parenthesized(inner) => inner.unparenthesized(),
            _ => self,
        }
    }
}

/// The forms of an expression.
#[derive(Debug, Clone)]
pub enum ExprKind {
    /// `12`
    Integer(i64),
    /// `1.5E3`
    Real(f64),
    /// `'it''s'` or `"00000041"`, decoded.
    String(String),
    /// `%0101`, as its digits.
    Binary(String),
    /// `TRUE`, `FALSE`, or `None` for `UNKNOWN`.
    Logical(Option<bool>),
    /// `?`
    Indeterminate,
    /// `SELF`
    SelfValue,
    /// `PI`
    Pi,
    /// `CONST_E`
    ConstE,
    /// A variable, attribute, constant, enumeration item, population, type, or a function
    /// called without parameters.
    Name(Name),
    /// A call of a declared or built-in function, or an entity constructor.
    Call {
        /// The function or entity.
        callee: Ident,
        /// Its actual parameters.
        arguments: Vec<Expr>,
    },
    /// `base.name`: an attribute, or an item of the enumeration `base`.
    Attribute {
        /// What is qualified.
        base: Box<Expr>,
        /// The attribute or item.
        name: Ident,
    },
    /// `base\entity`
    Group {
        /// What is qualified.
        base: Box<Expr>,
        /// The entity.
        entity: Ident,
    },
    /// `base[index]` or `base[index:end]`
    Index {
        /// What is indexed.
        base: Box<Expr>,
        /// The first index.
        index: Box<Expr>,
        /// The last index of a substring.
        end: Option<Box<Expr>>,
    },
    /// `operator operand`
    Unary {
        /// The operator.
        operator: UnaryOp,
        /// Its operand.
        operand: Box<Expr>,
    },
    /// `left operator right`
    Operation {
        /// The operator.
        operator: BinaryOp,
        /// Its left operand.
        left: Box<Expr>,
        /// Its right operand.
        right: Box<Expr>,
    },
    /// `[a, b : 3]`
    Aggregate(Vec<Element>),
    /// `{low <= item < high}`
    Interval(Box<Interval>),
    /// `QUERY(variable <* source | condition)`
    Query(Box<Query>),
    /// `(inner)`
    Parenthesized(Box<Expr>),
    /// The condition of a `WHERE` rule that has a syntax error, which has been reported.
    Error,
}

/// An element of an aggregate initializer.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Element {
    /// Its value.
    pub value: Expr,
    /// How many times it stands.
    pub repetition: Option<Box<Expr>>,
}

/// `{low <= item < high}`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Interval {
    /// The lower bound.
    pub low: Expr,
    /// Whether `<=` follows the lower bound.
    pub low_inclusive: bool,
    /// What is tested.
    pub item: Expr,
    /// Whether `<=` precedes the upper bound.
    pub high_inclusive: bool,
    /// The upper bound.
    pub high: Expr,
}

/// `QUERY(variable <* source | condition)`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Query {
    /// What stands for each element.
    pub variable: Ident,
    /// The aggregate.
    pub source: Expr,
    /// What an element must meet.
    pub condition: Expr,
}

/// An operator with one operand. It binds more tightly than any with two.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `NOT`
    Not,
}

impl UnaryOp {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "NOT",
        }
    }
}

/// How tightly an operator binds, from the loosest (ISO 10303-11, 12.1).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Precedence {
    /// Comparisons, `IN` and `LIKE`.
    Relation,
    /// `+`, `-`, `OR` and `XOR`.
    Addition,
    /// `*`, `/`, `DIV`, `MOD`, `AND` and `||`.
    Multiplication,
    /// `**`
    Power,
}

macro_rules! binary_operators {
    ($($precedence:ident: $($variant:ident = $symbol:literal),*;)*) => {
        /// An operator with two operands.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum BinaryOp {
            $($(#[doc = concat!("`", $symbol, "`")] $variant,)*)*
        }

        impl BinaryOp {
            /// How it is written.
            pub fn symbol(self) -> &'static str {
                match self {
                    $($(Self::$variant => $symbol,)*)*
                }
            }

            /// How tightly it binds.
            pub(crate) fn precedence(self) -> Precedence {
                match self {
                    $($(Self::$variant)|* => Precedence::$precedence,)*
                }
            }

            /// The operator that is written so, in any case.
            pub(crate) fn from_symbol(symbol: &str) -> Option<Self> {
                $($(if symbol.eq_ignore_ascii_case($symbol) {
                    return Some(Self::$variant);
                })*)*
                None
            }
        }
    };
}

binary_operators! {
    Relation: Equal = "=", NotEqual = "<>", Less = "<", LessOrEqual = "<=", Greater = ">",
        GreaterOrEqual = ">=", Same = ":=:", NotSame = ":<>:", In = "IN", Like = "LIKE";
    Addition: Add = "+", Subtract = "-", Or = "OR", Xor = "XOR";
    Multiplication: Multiply = "*", Divide = "/", Div = "DIV", Mod = "MOD", And = "AND",
        Combine = "||";
    Power: Power = "**";
}
