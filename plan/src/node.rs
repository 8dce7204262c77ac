//! Expressions: each node is one operation of the runtime, with its operands.

use express_parser::model::{
    AggregateKind, AttributeId, DefinedTypeId, EntityId, ItemId, NamedType,
};
use express_parser::source::Span;

use crate::{ShapeId, Slot, TextId, Unit};

/// An operation and its operands, which are computed from left to right.
#[derive(Clone, Debug)]
pub struct Node {
    /// What is done.
    pub op: Op,
    /// What it is done to.
    pub operands: Vec<Node>,
    /// The EXPRESS whose value this is, unless the plan added it.
    pub span: Option<Span>,
    /// Whether that EXPRESS has the opposite value, since a `NOT` was taken off it.
    pub is_negated: bool,
    /// The kind of aggregate that it yields if it yields one, where that is certain.
    pub(crate) kind: Option<AggregateKind>,
    /// Whether its declared type has no aggregate among its values.
    pub(crate) is_single: bool,
}

/// What a node does. Its operands are named in brackets.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// A value that is known here.
    Literal(Literal),
    /// `SELF`
    This,
    /// The value of a variable.
    Read(Slot),
    /// A variable itself, as an argument that the callee may assign to.
    Lend(Slot),
    /// A method of the runtime that takes values alone.
    Apply(Operation),
    /// `NOT` (x)
    Not,
    /// (left, right), of which the right is not computed after FALSE.
    And,
    /// (left, right), of which the right is not computed after TRUE.
    Or,
    /// (left, right)
    Xor,
    /// Whether (x) is TRUE, or whether it is FALSE.
    Is(bool),
    /// (value, substitute), of which the second is computed only after `?`.
    Nvl,
    /// (low, item, high), and whether each limit is itself within.
    Within([bool; 2]),
    /// (elements...)
    Aggregate,
    /// (element, count, element, count...)
    Repeated,
    /// All instances of an entity.
    Population(EntityId),
    /// (instance): the first of these attributes that it has.
    Get(Vec<AttributeId>),
    /// (instance, value): a copy with another value for that attribute.
    WithAttribute(Vec<AttributeId>),
    /// (instance), if it is of the entity.
    Group(EntityId),
    /// (instance): that part of it alone, for `||`.
    Part(EntityId),
    /// (values...)
    Construct(EntityId),
    /// (instance): its users in one role.
    UsedIn(EntityId, AttributeId),
    /// Whether (value) has the type.
    HasType(NamedType),
    /// How many of these entities (value) is of.
    CountEntities(Vec<EntityId>),
    /// (value, first indices...) as a variable or a result of that shape.
    Conform(ShapeId),
    /// (value) as a parameter of that shape.
    ConformArgument(ShapeId),
    /// (aggregate), whose elements conform already, as a variable of that shape.
    ConformWhole(ShapeId),
    /// (arguments..., captured variables...)
    Call(Unit),
    /// (source, condition), where the condition reads each element from the slot.
    Query(Slot, Tally),
    /// (target): the instances of the entity from which the attributes may lead to it.
    Referring(EntityId, Vec<AttributeId>),
    /// (call with [`Literal::Probe`]): the instances of the entity for which it may be TRUE.
    Probe(EntityId),
    /// (body), within which each `Invariant` of this slot is computed once.
    Scope(Slot),
    /// (value), which is computed when it is first needed.
    Invariant(Slot),
}

/// A value that needs no computing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "they are the literals of EXPRESS")]
pub enum Literal {
    Indeterminate,
    Integer(i64),
    Real(f64),
    Pi,
    ConstE,
    Logical(Option<bool>),
    Text(TextId),
    Binary(TextId),
    Item(DefinedTypeId, ItemId),
    /// The string that `TYPEOF` has for a type.
    Name(NamedType),
    /// Stands for each instance that makes no difference to a call.
    Probe,
}

/// What a query yields of the elements that it selects, and which of them a trail leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tally {
    /// The elements.
    Elements,
    /// Their number.
    Count,
    /// Their number, where one that is not selected is a fault.
    CountExpectingAll,
    /// Their number or this one, whichever is less, where that many are too many.
    CountUpTo(i64),
    /// Whether there is one, where one is wanted.
    Some,
    /// Whether there is none, where one is a fault.
    None,
}

/// How few values a node can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// TRUE or FALSE.
    Bool,
    /// Those or UNKNOWN.
    Logical,
    /// Any, and `?`.
    Value,
}

macro_rules! operations {
    ($($sort:ident { $($variant:ident $name:literal,)* })*) => {
        /// A method of the runtime's context that takes values alone.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operation {
            $($(#[doc = concat!("`", $name, "`")] $variant,)*)*
        }

        impl Operation {
            /// The name of the method.
            pub fn name(self) -> &'static str {
                match self {
                    $($(Self::$variant => $name,)*)*
                }
            }

            fn sort(self) -> Sort {
                match self {
                    $($(Self::$variant)|* => Sort::$sort,)*
                }
            }
        }
    };
}

operations! {
    Bool {
        Exists "exists", HasUndeclaredType "has_undeclared_type",
    }
    Logical {
        Both "both", Either "either", Equal "equal", Greater "greater",
        GreaterOrEqual "greater_or_equal", HasIndices "has_indices", HasSize "has_size",
        HasTypeNamed "has_type_named", IsEmpty "is_empty", IsIn "is_in", Less "less",
        LessOrEqual "less_or_equal", Like "like", Odd "odd", Same "same", ValueIn "value_in",
        ValueUnique "value_unique",
    }
    Value {
        Abs "abs", Acos "acos", Add "add", Append "append", AsArray "as_array", AsBag "as_bag",
        Asin "asin", AsList "as_list", AsSet "as_set", Atan "atan", Cos "cos", Divide "divide",
        Exp "exp", Format "format", HiBound "hi_bound", HiIndex "hi_index", Index "index",
        Insert "insert", Join "join", Length "length", LoBound "lo_bound", Log "log",
        Log10 "log10", Log2 "log2", LoIndex "lo_index", Modulo "modulo", Multiply "multiply",
        Negate "negate", OrElse "or_else", Power "power", Prepend "prepend", Quotient "quotient",
        Remove "remove", RolesOf "roles_of", SetElement "set_element", Sin "sin",
        SizeOf "size_of", Slice "slice", Sqrt "sqrt", Subtract "subtract", Tan "tan",
        TypeOf "type_of", TypesAmong "types_among", UnsetArray "unset_array", Unshared "unshared",
        UsedInRoleNamed "used_in_role_named", Users "users", Value "value",
        WithElement "with_element", Without "without", WithSlice "with_slice",
    }
}

impl Tally {
    /// The name of the runtime's method.
    pub fn name(self) -> &'static str {
        match self {
            Self::Elements => "query",
            Self::Count => "count",
            Self::CountExpectingAll => "count_expecting_all",
            Self::CountUpTo(_) => "count_up_to",
            Self::Some => "some",
            Self::None => "none",
        }
    }
}

impl Node {
    pub(crate) fn new(op: Op, operands: impl Into<Vec<Node>>) -> Self {
        Self {
            op,
            operands: operands.into(),
            span: None,
            is_negated: false,
            kind: None,
            is_single: false,
        }
    }

    pub(crate) fn apply(operation: Operation, operands: impl Into<Vec<Node>>) -> Self {
        Self::new(Op::Apply(operation), operands)
    }

    pub(crate) fn literal(literal: Literal) -> Self {
        Self::new(Op::Literal(literal), [])
    }

    pub(crate) fn indeterminate() -> Self {
        Self::literal(Literal::Indeterminate)
    }

    pub(crate) fn integer(value: i64) -> Self {
        Self::literal(Literal::Integer(value))
    }

    pub(crate) fn read(slot: Slot) -> Self {
        Self::new(Op::Read(slot), [])
    }

    pub(crate) fn not(self) -> Self {
        Self::new(Op::Not, [self])
    }

    /// The operand of a `NOT`. If the plan added that, it now stands for the text of the `NOT`.
    pub(crate) fn without_not(mut self) -> Self {
        let operand = self.operands.remove(0);
        match operand.span {
            Some(_) => operand,
            None => Self { span: self.span, is_negated: !self.is_negated, ..operand },
        }
    }

    /// Moves it out, and leaves `?`.
    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::indeterminate())
    }

    /// Has it compute the same value in another way.
    pub(crate) fn become_(&mut self, other: Self) {
        (self.op, self.operands) = (other.op, other.operands);
    }

    /// How few values it can have.
    pub fn sort(&self) -> Sort {
        let of_bools = || self.operands.iter().all(|it| it.sort() == Sort::Bool);
        match &self.op {
            Op::Apply(operation) => operation.sort(),
            Op::Is(_) | Op::HasType(_) => Sort::Bool,
            Op::Not | Op::And | Op::Or if of_bools() => Sort::Bool,
            Op::Not | Op::And | Op::Or | Op::Xor | Op::Within(_) => Sort::Logical,
            Op::Query(_, Tally::Some | Tally::None) => Sort::Logical,
            Op::Scope(_) => self.operands[0].sort(),
            _ => Sort::Value,
        }
    }

    /// Its operands, if it is that operation.
    pub fn operands_of<const N: usize>(&self, operation: Operation) -> Option<&[Node; N]> {
        self.operands.first_chunk().filter(|_| self.op == Op::Apply(operation))
    }

    /// The variable, if it only reads one.
    pub fn as_read(&self) -> Option<Slot> {
        if let Op::Read(slot) = self.op { Some(slot) } else { None }
    }

    /// Its value, if it is an integer literal.
    pub fn as_integer(&self) -> Option<i64> {
        if let Op::Literal(Literal::Integer(value)) = self.op { Some(value) } else { None }
    }

    /// Visits it, then each node within it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        visit(self);
        self.operands.iter().for_each(|operand| operand.walk(visit));
    }

    /// Whether it, or any node within it, passes a test.
    pub fn any(&self, test: &impl Fn(&Node) -> bool) -> bool {
        test(self) || self.operands.iter().any(|operand| operand.any(test))
    }

    /// Whether it reads or lends the variable.
    pub fn uses(&self, slot: Slot) -> bool {
        self.any(&|it| matches!(it.op, Op::Read(own) | Op::Lend(own) if own == slot))
    }

    /// Visits each node within it, then itself.
    pub(crate) fn rewrite(&mut self, visit: &mut impl FnMut(&mut Node)) {
        self.operands.iter_mut().for_each(|operand| operand.rewrite(visit));
        visit(self);
    }
}

/// Where a node was written does not count.
impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.op == other.op && self.operands == other.operands
    }
}
