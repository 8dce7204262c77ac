//! Rules, derivations and functions: the tables that lead to compiled code.

use super::{Attribute, Code, DefinedType, Entity, Type};
use crate::Logical;
use crate::eval::{Context, Operand};

/// One rule of a `WHERE` clause. Its name is in lower case: the declaring entity, type or global
/// rule, a dot, and the label (its position from 1 where it has none).
pub struct Rule {
    index: u32,
    name: &'static str,
    owner: RuleOwner,
    remark: &'static str,
    text: &'static str,
    pub(crate) check: Code<fn(&Context<'_>, Operand) -> Logical>,
}

declaration!(Rule);

/// What a rule belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleOwner {
    /// An entity: the rule holds for each instance.
    Entity(&'static Entity),
    /// A defined type: the rule holds for each value.
    Type(&'static DefinedType),
    /// An attribute whose bounds or width are expressions: the rule checks those. It is
    /// named after the entity and the attribute.
    Bounds(&'static Attribute),
    /// A global rule, for these entities.
    Global(&'static [&'static Entity]),
}

impl Rule {
    /// What it belongs to.
    pub fn owner(&self) -> RuleOwner {
        self.owner
    }

    /// The remark that documents it.
    pub fn remark(&self) -> Option<&'static str> {
        Some(self.remark).filter(|remark| !remark.is_empty())
    }

    /// Its condition, in EXPRESS.
    pub fn text(&self) -> &'static str {
        self.text
    }
}

#[doc(hidden)]
impl Rule {
    pub const fn new(
        index: u32,
        name: &'static str,
        owner: RuleOwner,
        check: fn(&Context<'_>, Operand) -> Logical,
    ) -> Self {
        Self { check: Code::Compiled(check), ..Self::interpreted(index, name, owner) }
    }

    pub const fn interpreted(index: u32, name: &'static str, owner: RuleOwner) -> Self {
        Self { index, name, owner, remark: "", text: "", check: Code::Interpreted }
    }

    pub const fn with_remark(self, remark: &'static str) -> Self {
        Self { remark, ..self }
    }

    pub const fn with_text(self, text: &'static str) -> Self {
        Self { text, ..self }
    }
}

/// An outermost `FUNCTION` of the schema.
pub struct Function {
    index: u32,
    name: &'static str,
    arity: usize,
    pub(crate) body: Code<fn(&Context<'_>, &[Operand]) -> Operand>,
}

declaration!(Function);

impl Function {
    #[doc(hidden)]
    pub const fn new(
        index: u32,
        name: &'static str,
        arity: usize,
        body: fn(&Context<'_>, &[Operand]) -> Operand,
    ) -> Self {
        Self { index, name, arity, body: Code::Compiled(body) }
    }

    #[doc(hidden)]
    pub const fn interpreted(index: u32, name: &'static str, arity: usize) -> Self {
        Self { index, name, arity, body: Code::Interpreted }
    }

    /// How many parameters it has.
    pub fn arity(&self) -> usize {
        self.arity
    }
}

pub(crate) type Derive = Code<fn(&Context<'_>, Operand) -> Operand>;

/// The code that computes a derived attribute.
pub struct Derivation {
    pub(crate) attribute: &'static Attribute,
    pub(crate) body: Derive,
    pub(crate) is_promised: bool,
}

impl Derivation {
    /// `attribute` is the declaration that has the expression.
    pub const fn new(
        attribute: &'static Attribute,
        body: fn(&Context<'_>, Operand) -> Operand,
    ) -> Self {
        Self { attribute, body: Code::Compiled(body), is_promised: false }
    }

    /// One that the schema's interpreter computes.
    pub const fn interpreted(attribute: &'static Attribute) -> Self {
        Self { attribute, body: Code::Interpreted, is_promised: false }
    }

    /// Says that the value is sure to be of the attribute's type, and so needs no check.
    pub const fn promised(self) -> Self {
        Self { is_promised: true, ..self }
    }
}

/// A type that code gives to a variable, an argument or a result.
pub struct Shape {
    pub(crate) index: u32,
    pub(crate) ty: Type,
}

impl Shape {
    /// `index` is its position among the shapes of the [`Rules`].
    pub const fn new(index: u32, ty: Type) -> Self {
        Self { index, ty }
    }
}

/// All the code of a schema.
pub struct Rules {
    pub(crate) rules: &'static [&'static Rule],
    pub(crate) functions: &'static [&'static Function],
    pub(crate) derivations: &'static [Derivation],
    pub(crate) shapes: &'static [&'static Shape],
}

impl Rules {
    /// Rules and functions stand in the order of their indices.
    pub const fn new(
        rules: &'static [&'static Rule],
        functions: &'static [&'static Function],
        derivations: &'static [Derivation],
    ) -> Self {
        Self { rules, functions, derivations, shapes: &[] }
    }

    /// These too stand in the order of their indices.
    pub const fn with_shapes(self, shapes: &'static [&'static Shape]) -> Self {
        Self { shapes, ..self }
    }
}

/// The static of a rule, with its text both in it and in its documentation.
#[doc(hidden)]
#[macro_export]
macro_rules! __rule {
    (
        $ident:ident, $name:literal, $kind:ident($owner:expr), $check:ident, $text:literal
        $(, $remark:literal)?
    ) => {
        #[doc = ::core::concat!("The rule `", $name, "`.\n\n````````text\n", $text, "\n````````")]
        pub static $ident: $crate::schema::Rule =
            $crate::schema::Rule::new(Index::$ident as u32, $name, RuleOwner::$kind(&$owner), $check)
                $(.with_remark($remark))?
                .with_text($text);
    };
}
