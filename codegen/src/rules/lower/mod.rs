//! Expressions and statements to Rust, one file for each kind of construct.

mod assignment;
mod bounds;
mod built_in;
mod code;
mod condition;
mod conversion;
mod expression;
mod graph_walk;
mod hoist;
mod join;
mod query;
mod repeat;
mod routine;
mod statement;
mod type_test;
mod variable;

use express_parser::model::{Expression, LongForm, Type, VariableId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use super::Program;
use super::analysis::Facts;
use crate::names::{Names, Scope};
use condition::Sense;
use hoist::Frame;
use repeat::Loop;
use routine::Exit;
use variable::Place;

/// The state of compiling one Rust function.
pub(super) struct Body<'p> {
    form: &'p LongForm,
    names: &'p Names,
    facts: &'p Facts,
    optimise: bool,
    has_self: bool,
    scope: Scope,
    places: FxHashMap<VariableId, Place<'p>>,
    /// Identifiers whose variables have gone out of scope, by the name that they stood for.
    retired: FxHashMap<String, Vec<Ident>>,
    /// The queries around the current expression, the outermost first.
    frames: Vec<Frame>,
    /// Invariants to declare before the current statement.
    invariants: Vec<Ident>,
    loops: Vec<Loop>,
    /// Aggregates that nothing else shares in the current loop.
    unshared: Vec<VariableId>,
    exit: Exit<'p>,
}

impl<'p> Body<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        Self {
            form: program.form,
            names: program.names,
            facts: &program.facts,
            optimise: program.optimise,
            has_self: false,
            scope: Scope::new(&["cx", "this", "case"]),
            places: FxHashMap::default(),
            retired: FxHashMap::default(),
            frames: Vec::new(),
            invariants: Vec::new(),
            loops: Vec::new(),
            unshared: Vec::new(),
            exit: Exit::Procedure,
        }
    }

    /// For a function that has `SELF` in its parameter `this`.
    pub(super) fn with_self(program: &'p Program) -> Self {
        Self { has_self: true, ..Self::new(program) }
    }

    /// A block's content that yields the `Logical` of a rule.
    pub(super) fn rule(&mut self, condition: &'p Expression) -> TokenStream {
        self.with_invariants(|body| {
            let verdict = body.condition(condition, Sense::Helps).into_logical();
            quote!(#verdict)
        })
    }

    /// A block's content that yields an `Operand` of a declared type.
    pub(super) fn value(&mut self, value: &'p Expression, ty: &'p Type) -> TokenStream {
        self.with_invariants(|body| body.result(value, ty))
    }
}
