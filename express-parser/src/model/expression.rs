//! Expressions.

use super::{
    AlgorithmId, AttributeId, ConstantId, DefinedTypeId, EntityId, ItemId, Type, VariableId,
};
use crate::source::Span;

/// A typed expression. Parentheses are gone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expression {
    /// What it computes.
    pub kind: ExpressionKind,
    /// Its static type.
    pub ty: Type,
    /// Where it is written.
    pub span: Span,
}

/// The forms of expression.
#[derive(Clone, Debug)]
pub enum ExpressionKind {
    /// `?`, also in place of an expression whose fault was reported.
    Indeterminate,
    /// An integer literal.
    Integer(i64),
    /// A real literal.
    Real(f64),
    /// `PI`
    Pi,
    /// `CONST_E`
    ConstE,
    /// `TRUE`, `FALSE`, or `UNKNOWN` as `None`.
    Logical(Option<bool>),
    /// A string literal, decoded.
    String(String),
    /// A binary literal, as its digits.
    Binary(String),
    /// An enumeration item, and the enumeration that it is taken from.
    Item(DefinedTypeId, ItemId),
    /// `SELF`. A bare attribute name is an [`Attribute`](Self::Attribute) of this.
    SelfValue,
    /// A variable or parameter.
    Variable(VariableId),
    /// A constant.
    Constant(ConstantId),
    /// All instances of an entity, in a global rule.
    Population(EntityId),
    /// `base.name`: whichever of these first declarations the instance has. There are several
    /// where only subtypes or select members of the base's type have the name. Never empty.
    Attribute(Box<Expression>, Vec<AttributeId>),
    /// `base\entity`
    Group(Box<Expression>, EntityId),
    /// `base[index]`
    Index(Box<Expression>, Box<Expression>),
    /// `base[first : last]`
    Slice(Box<Expression>, Box<Expression>, Box<Expression>),
    /// An operator before its operand.
    Unary(UnaryOperator, Box<Expression>),
    /// An operator between its operands.
    Infix(Operator, Box<Expression>, Box<Expression>),
    /// `{low < item < high}`
    Interval(Box<Interval>),
    /// `[a, b : n]`
    Aggregate(Vec<Element>),
    /// `QUERY(variable <* source | condition)`
    Query(Box<Query>),
    /// A call of a built-in function, with the right number of arguments.
    BuiltIn(BuiltIn, Vec<Expression>),
    /// A call of a function, with one argument per parameter.
    Call(AlgorithmId, Vec<Expression>),
    /// An entity constructor, with a value for each explicit attribute that the entity itself
    /// first declares or, as published schemas also write, for the inherited ones before those.
    Construct(EntityId, Vec<Expression>),
}

/// `{low < item < high}`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interval {
    /// The lower limit.
    pub low: Expression,
    /// `<` or `<=`, between `low` and `item`.
    pub low_operator: Operator,
    /// What is tested.
    pub item: Expression,
    /// `<` or `<=`, between `item` and `high`.
    pub high_operator: Operator,
    /// The upper limit.
    pub high: Expression,
}

/// An element of an aggregate initializer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Element {
    /// Its value.
    pub value: Expression,
    /// How many times it stands, where that is written.
    pub repetition: Option<Expression>,
}

/// `QUERY(variable <* source | condition)`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Query {
    /// Stands for each element in turn.
    pub variable: VariableId,
    /// The aggregate.
    pub source: Expression,
    /// Elements for which this is TRUE are kept.
    pub condition: Expression,
}

/// The operators with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `NOT`
    Not,
}

/// The operators with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `DIV`
    Div,
    /// `MOD`
    Mod,
    /// `**`
    Power,
    /// `AND`
    And,
    /// `OR`
    Or,
    /// `XOR`
    Xor,
    /// `||`
    Join,
    /// `=`
    Equal,
    /// `<>`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// `:=:`
    Same,
    /// `:<>:`
    NotSame,
    /// `IN`
    In,
    /// `LIKE`
    Like,
}

/// The built-in functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltIn {
    /// `ABS`
    Abs,
    /// `ACOS`
    Acos,
    /// `ASIN`
    Asin,
    /// `ATAN`
    Atan,
    /// `BLENGTH`
    BLength,
    /// `COS`
    Cos,
    /// `EXISTS`
    Exists,
    /// `EXP`
    Exp,
    /// `FORMAT`
    Format,
    /// `HIBOUND`
    HiBound,
    /// `HIINDEX`
    HiIndex,
    /// `LENGTH`
    Length,
    /// `LOBOUND`
    LoBound,
    /// `LOINDEX`
    LoIndex,
    /// `LOG`
    Log,
    /// `LOG2`
    Log2,
    /// `LOG10`
    Log10,
    /// `NVL`
    Nvl,
    /// `ODD`
    Odd,
    /// `ROLESOF`
    RolesOf,
    /// `SIN`
    Sin,
    /// `SIZEOF`
    SizeOf,
    /// `SQRT`
    Sqrt,
    /// `TAN`
    Tan,
    /// `TYPEOF`
    TypeOf,
    /// `USEDIN`
    UsedIn,
    /// `VALUE`
    Value,
    /// `VALUE_IN`
    ValueIn,
    /// `VALUE_UNIQUE`
    ValueUnique,
}

impl Expression {
    pub(crate) fn indeterminate(span: Span) -> Self {
        Self { kind: ExpressionKind::Indeterminate, ty: Type::Generic(None), span }
    }

    /// The value of an integer literal with any sign.
    pub fn as_integer(&self) -> Option<i64> {
        match &self.kind {
            ExpressionKind::Integer(value) => Some(*value),
            ExpressionKind::Unary(UnaryOperator::Plus, operand) => operand.as_integer(),
            ExpressionKind::Unary(UnaryOperator::Minus, operand) => {
                operand.as_integer()?.checked_neg()
            }
            _ => None,
        }
    }
}
