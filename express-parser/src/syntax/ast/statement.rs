use super::{Expr, Ident};
use crate::source::Span;

/// A statement.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Stmt {
    /// Which statement.
    pub kind: StmtKind,
    /// Its whole text.
    pub span: Span,
}

/// The forms of a statement.
#[derive(Debug, Clone)]
pub enum StmtKind {
    /// A lone `;`.
    Null,
    /// `target := value;`
    Assign {
        /// A name, with any qualifiers.
        target: Expr,
        /// What is assigned.
        value: Expr,
    },
    /// `procedure(arguments);`, the built-in `INSERT` and `REMOVE` included.
    Call {
        /// The procedure.
        procedure: Ident,
        /// Its actual parameters.
        arguments: Vec<Expr>,
    },
    /// `IF condition THEN ... ELSE ... END_IF;`
    If {
        /// What is tested.
        condition: Expr,
        /// What runs if it is TRUE.
        then: Vec<Stmt>,
        /// What runs if it is not.
        otherwise: Vec<Stmt>,
    },
    /// `CASE selector OF ... OTHERWISE : ... END_CASE;`
    Case {
        /// What the labels are compared with.
        selector: Expr,
        /// The labelled statements.
        actions: Vec<CaseAction>,
        /// What runs if no label matches.
        otherwise: Option<Box<Stmt>>,
    },
    /// `REPEAT controls; ... END_REPEAT;`
    Repeat(Box<Repeat>),
    /// `ALIAS name FOR target; ... END_ALIAS;`
    Alias {
        /// The new name.
        name: Ident,
        /// A name, with any qualifiers.
        target: Expr,
        /// Where the new name holds.
        body: Vec<Stmt>,
    },
    /// `BEGIN ... END;`
    Compound(Vec<Stmt>),
    /// `RETURN (value);`
    Return(Option<Expr>),
    /// `ESCAPE;`
    Escape,
    /// `SKIP;`
    Skip,
}

/// `label, label : statement`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CaseAction {
    /// The values that select it.
    pub labels: Vec<Expr>,
    /// What then runs.
    pub statement: Stmt,
}

/// A loop.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Repeat {
    /// Its counter.
    pub increment: Option<Increment>,
    /// What follows `WHILE`.
    pub while_condition: Option<Expr>,
    /// What follows `UNTIL`.
    pub until_condition: Option<Expr>,
    /// What is repeated.
    pub body: Vec<Stmt>,
}

/// `variable := from TO to BY step`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Increment {
    /// The counter.
    pub variable: Ident,
    /// Its first value.
    pub from: Expr,
    /// Its bound.
    pub to: Expr,
    /// Its step.
    pub step: Option<Expr>,
}
