use super::{Expr, Ident, Stmt, Type, Underlying};
use crate::source::Span;

/// A named thing in a schema or an algorithm.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Declaration {
    /// Its name.
    pub name: Ident,
    /// What it declares.
    pub kind: DeclarationKind,
    /// What documents it.
    pub remark: Option<String>,
    /// Its whole text; for a constant, its own line of the `CONSTANT` block.
    pub span: Span,
}

/// What a declaration declares.
#[derive(Debug, Clone)]
pub enum DeclarationKind {
    /// One member of a `CONSTANT` block.
    Constant(Constant),
    /// `TYPE`
    Type(DefinedType),
    /// `ENTITY`
    Entity(Entity),
    /// `SUBTYPE_CONSTRAINT`
    SubtypeConstraint(SubtypeConstraint),
    /// `FUNCTION`
    Function(Function),
    /// `PROCEDURE`
    Procedure(Procedure),
    /// `RULE`
    Rule(Rule),
}

impl DeclarationKind {
    pub(crate) fn body(&self) -> Option<&Algorithm> {
        match self {
            Self::Function(Function { body, .. })
            | Self::Procedure(Procedure { body, .. })
            | Self::Rule(Rule { body, .. }) => Some(body),
            _ => None,
        }
    }

    pub(crate) fn body_mut(&mut self) -> Option<&mut Algorithm> {
        match self {
            Self::Function(Function { body, .. })
            | Self::Procedure(Procedure { body, .. })
            | Self::Rule(Rule { body, .. }) => Some(body),
            _ => None,
        }
    }
}

/// `name : type := value;`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Constant {
    /// Its type.
    pub ty: Type,
    /// Its value.
    pub value: Expr,
}

/// `TYPE name = underlying; WHERE ... END_TYPE;`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DefinedType {
    /// What follows the `=`.
    pub underlying: Underlying,
    /// Its `WHERE` rules.
    pub rules: Vec<DomainRule>,
}

impl DefinedType {
    /// The type that it extends.
    pub(crate) fn based_on(&self) -> Option<&Ident> {
        match &self.underlying {
            Underlying::Select(select) => select.based_on.as_ref(),
            Underlying::Enumeration(enumeration) => enumeration.based_on.as_ref(),
            Underlying::Type(_) => None,
        }
    }
}

/// `ENTITY name ...; ... END_ENTITY;`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Entity {
    /// Whether it is `ABSTRACT` or an `ABSTRACT SUPERTYPE`.
    pub is_abstract: bool,
    /// What follows `SUPERTYPE OF`.
    pub subtypes: Option<SupertypeExpr>,
    /// What follows `SUBTYPE OF`.
    pub supertypes: Vec<Ident>,
    /// Its explicit, then derived, then inverse attributes. `a, b : T;` gives two.
    pub attributes: Vec<Attribute>,
    /// Its `UNIQUE` rules.
    pub unique: Vec<UniqueRule>,
    /// Its `WHERE` rules.
    pub rules: Vec<DomainRule>,
}

/// An attribute, declared or redeclared.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Attribute {
    /// Its name in this entity: the one after `RENAMED`, if there is one.
    pub name: Ident,
    /// `SELF\entity.attribute`, if it is a redeclaration.
    pub redeclares: Option<QualifiedAttribute>,
    /// Its type. That of an inverse attribute is a name, or a `SET` or `BAG` of one.
    pub ty: Type,
    /// Where its value comes from.
    pub kind: AttributeKind,
    /// What documents it.
    pub remark: Option<String>,
    /// Its whole text, which the attributes of `a, b : T;` share.
    pub span: Span,
}

/// Where the value of an attribute comes from.
#[derive(Debug, Clone)]
pub enum AttributeKind {
    /// From the instance.
    Explicit {
        /// Whether it is `OPTIONAL`.
        optional: bool,
    },
    /// From an expression.
    Derived(Expr),
    /// From the instances that use this one: `FOR attribute` or `FOR entity.attribute`.
    Inverse(AttributeRef),
}

/// `SELF\entity.attribute`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct QualifiedAttribute {
    /// The supertype.
    pub entity: Ident,
    /// Its attribute.
    pub attribute: Ident,
}

/// An attribute named in a `UNIQUE` rule or after the `FOR` of an inverse attribute.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AttributeRef {
    /// The entity that qualifies it.
    pub entity: Option<Ident>,
    /// The attribute.
    pub attribute: Ident,
}

/// `label : a, b;` under `UNIQUE`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct UniqueRule {
    /// Its label.
    pub label: Option<Ident>,
    /// The attributes that are unique together.
    pub attributes: Vec<AttributeRef>,
    /// What documents it.
    pub remark: Option<String>,
    /// Its whole text.
    pub span: Span,
}

/// `label : condition;` under `WHERE`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DomainRule {
    /// Its label.
    pub label: Option<Ident>,
    /// What must not be FALSE.
    pub condition: Expr,
    /// What documents it.
    pub remark: Option<String>,
    /// Its whole text.
    pub span: Span,
}

/// Which subtypes may be combined. Parentheses leave no node.
#[derive(Debug, Clone)]
pub enum SupertypeExpr {
    /// A subtype.
    Entity(Ident),
    /// `ONEOF(a, b, ...)`
    OneOf(Vec<SupertypeExpr>),
    /// `a AND b AND ...`
    And(Vec<SupertypeExpr>),
    /// `a ANDOR b ANDOR ...`
    AndOr(Vec<SupertypeExpr>),
}

/// `SUBTYPE_CONSTRAINT name FOR entity; ... END_SUBTYPE_CONSTRAINT;`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SubtypeConstraint {
    /// The supertype that it constrains.
    pub entity: Ident,
    /// Whether it says `ABSTRACT SUPERTYPE`.
    pub is_abstract: bool,
    /// What follows `TOTAL_OVER`.
    pub total_over: Vec<Ident>,
    /// Its supertype expression.
    pub subtypes: Option<SupertypeExpr>,
}

/// `FUNCTION name (parameters) : result; ... END_FUNCTION;`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Function {
    /// Its parameters. `a, b : T` gives two.
    pub parameters: Vec<Parameter>,
    /// The type of its result.
    pub result: Type,
    /// What it does.
    pub body: Algorithm,
}

/// `PROCEDURE name (parameters); ... END_PROCEDURE;`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Procedure {
    /// Its parameters. `a, b : T` gives two.
    pub parameters: Vec<Parameter>,
    /// What it does.
    pub body: Algorithm,
}

/// `RULE name FOR (entities); ... WHERE ... END_RULE;`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rule {
    /// The entities whose populations it reads.
    pub entities: Vec<Ident>,
    /// What it does before its `WHERE` rules are tested.
    pub body: Algorithm,
    /// Its `WHERE` rules.
    pub rules: Vec<DomainRule>,
}

/// A formal parameter.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: Ident,
    /// Its type.
    pub ty: Type,
    /// Whether it is a `VAR` parameter.
    pub is_var: bool,
}

/// The body of a function, a procedure or a rule.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Algorithm {
    /// Its nested declarations, constants included.
    pub declarations: Vec<Declaration>,
    /// Its `LOCAL` variables. `a, b : T := x;` gives two.
    pub locals: Vec<Local>,
    /// Its statements.
    pub statements: Vec<Stmt>,
}

/// A `LOCAL` variable.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Local {
    /// Its name.
    pub name: Ident,
    /// Its type.
    pub ty: Type,
    /// Its first value.
    pub value: Option<Expr>,
}
