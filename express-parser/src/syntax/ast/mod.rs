//! The syntax tree: what a file says, before any name is resolved.
//!
//! Every node has the span of its whole text, its final `;` included. A `remark` field holds the
//! cleaned text that documents the node: the remarks tagged with its name, or else the one that
//! trails on its line or stands just before it.
//!
//! No tree is deeper than [`MAX_DEPTH`](super::MAX_DEPTH), so passes over it may recurse.

mod declaration;
mod expression;
mod name;
mod statement;
mod types;

pub use declaration::*;
pub use expression::*;
pub use name::*;
pub use statement::*;
pub use types::*;

use crate::source::{FileId, Span};

/// A parsed file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct File {
    /// The file that it was parsed from.
    pub id: FileId,
    /// Its schemas, in order.
    pub schemas: Vec<Schema>,
    /// Every remark in it, with its delimiters, in order.
    pub remarks: Vec<Span>,
}

/// `SCHEMA name; ... END_SCHEMA;`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Schema {
    /// Its name.
    pub name: Ident,
    /// The string after its name.
    pub version: Option<String>,
    /// Its `USE FROM` and `REFERENCE FROM` clauses.
    pub interfaces: Vec<Interface>,
    /// Its declarations in order, constants included.
    pub declarations: Vec<Declaration>,
    /// The names of declarations left out for a syntax error. Their uses are no further fault.
    pub unparsed: Vec<Ident>,
    /// What documents it.
    pub remark: Option<String>,
    /// Its whole text.
    pub span: Span,
}

/// `USE FROM schema (items);` or `REFERENCE FROM schema (items);`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Interface {
    /// `USE` or `REFERENCE`.
    pub kind: InterfaceKind,
    /// The foreign schema.
    pub schema: Ident,
    /// The listed items; `None` takes the whole schema.
    pub items: Option<Vec<InterfaceItem>>,
    /// Its whole text.
    pub span: Span,
}

/// How an interface takes its items.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum InterfaceKind {
    /// `USE FROM`
    Use,
    /// `REFERENCE FROM`
    Reference,
}

/// `name` or `name AS alias`
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct InterfaceItem {
    /// Its name in the foreign schema.
    pub name: Ident,
    /// Its name here, if that differs.
    pub alias: Option<Ident>,
}
