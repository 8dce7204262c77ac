//! Functions, procedures, global rules and their statements.

use la_arena::Idx;

use super::{EntityId, Expression, Name, SchemaId, Type, WhereRule};

/// Identifies an [`Algorithm`].
pub type AlgorithmId = Idx<Algorithm>;
/// Identifies a [`Variable`].
pub type VariableId = Idx<Variable>;

/// A function, procedure or global rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Algorithm {
    /// Its name.
    pub name: Name,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// The algorithm that it is nested in.
    pub parent: Option<AlgorithmId>,
    /// Which of the three it is.
    pub kind: AlgorithmKind,
    /// Its formal parameters.
    pub parameters: Vec<VariableId>,
    /// Its local variables, in order.
    pub locals: Vec<Local>,
    /// Its statements.
    pub body: Vec<Statement>,
}

/// The kinds of algorithm.
#[derive(Clone, Debug)]
pub enum AlgorithmKind {
    /// A function, with the type of its result.
    Function(Type),
    /// A procedure.
    Procedure,
    /// A global rule.
    Rule {
        /// The entities after `FOR`.
        populations: Vec<EntityId>,
        /// Its `WHERE` clause.
        where_rules: Vec<WhereRule>,
    },
}

/// A parameter, a local variable, or the variable of a `QUERY`, `REPEAT` or `ALIAS`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub name: Name,
    /// Its declared or inferred type.
    pub ty: Type,
    /// Whether it is a `VAR` parameter.
    pub is_var: bool,
}

/// An entry of a `LOCAL` block.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Local {
    /// The variable.
    pub variable: VariableId,
    /// Its first value.
    pub initializer: Option<Expression>,
}

/// A statement.
#[derive(Clone, Debug)]
pub enum Statement {
    /// `ALIAS variable FOR target; body END_ALIAS;`
    Alias {
        /// The new name.
        variable: VariableId,
        /// A variable with any qualifiers.
        target: Expression,
        /// Where the name holds.
        body: Vec<Statement>,
    },
    /// `target := value;`
    Assign {
        /// A variable with any qualifiers; anything else where a fault was reported.
        target: Expression,
        /// What is assigned.
        value: Expression,
    },
    /// `CASE selector OF ... END_CASE;`
    Case {
        /// What is compared with the labels.
        selector: Expression,
        /// The actions, in order.
        actions: Vec<CaseAction>,
        /// What `OTHERWISE` does.
        otherwise: Vec<Statement>,
    },
    /// `BEGIN ... END;`, and the null statement.
    Compound(Vec<Statement>),
    /// `ESCAPE;`
    Escape,
    /// `IF condition THEN ... ELSE ... END_IF;`
    If {
        /// Only TRUE takes the first branch.
        condition: Expression,
        /// The first branch.
        then: Vec<Statement>,
        /// The second branch.
        otherwise: Vec<Statement>,
    },
    /// A call of a procedure, with one argument per parameter.
    Call(Procedure, Vec<Expression>),
    /// `REPEAT ... END_REPEAT;`
    Repeat(Box<Repeat>),
    /// `RETURN (value);`
    Return(Option<Expression>),
    /// `SKIP;`
    Skip,
}

/// What a procedure call statement calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Procedure {
    /// The built-in `INSERT`.
    Insert,
    /// The built-in `REMOVE`.
    Remove,
    /// A procedure of a schema.
    Declared(AlgorithmId),
}

/// `labels : body` in a `CASE`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CaseAction {
    /// The values that choose it.
    pub labels: Vec<Expression>,
    /// What it does.
    pub body: Vec<Statement>,
}

/// A `REPEAT` statement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repeat {
    /// `variable := from TO to BY step`
    pub increment: Option<Increment>,
    /// `WHILE condition`
    pub while_condition: Option<Expression>,
    /// `UNTIL condition`
    pub until_condition: Option<Expression>,
    /// What is repeated.
    pub body: Vec<Statement>,
}

/// The counter of a `REPEAT`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Increment {
    /// The loop variable.
    pub variable: VariableId,
    /// Its first value.
    pub from: Expression,
    /// Its limit.
    pub to: Expression,
    /// Its step, where that is written.
    pub step: Option<Expression>,
}
