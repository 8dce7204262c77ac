//! What tables need that are built while a program runs, and not compiled into it.

use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use super::{Attribute, Function, Rule};
use crate::Logical;
use crate::eval::{Context, Operand};

/// A part of a table that can be filled in after the table is referred to, as cycles need.
pub trait Late<T>: Sync + RefUnwindSafe {
    /// The part, once it is there.
    fn filled(&self) -> Option<&T>;
}

impl<T: Send + Sync + RefUnwindSafe + std::panic::UnwindSafe> Late<T> for OnceLock<T> {
    fn filled(&self) -> Option<&T> {
        self.get()
    }
}

/// Runs the rules of a schema that has no compiled code for them.
pub trait Interpreter: Send + Sync + RefUnwindSafe {
    /// What a rule comes to for `this`.
    fn check(&self, cx: &Context<'_>, rule: &Rule, this: Operand) -> Logical;

    /// The result of a function.
    fn call(&self, cx: &Context<'_>, function: &Function, arguments: &[Operand]) -> Operand;

    /// The value of a derived attribute, or the first index of an explicit array.
    fn derive(&self, cx: &Context<'_>, attribute: &Attribute, this: Operand) -> Operand;
}

/// Where a schema finds its interpreter. Tables last for ever, and an interpreter does not.
pub trait Residence: Sync + RefUnwindSafe {
    /// The interpreter, unless all that held it are gone.
    fn interpreter(&self) -> Option<Arc<dyn Interpreter>>;
}

/// Keeps the interpreter of a schema alive, if it has one.
#[derive(Clone, Default)]
pub(crate) struct Lease(pub(crate) Option<Arc<dyn Interpreter>>);

impl std::fmt::Debug for Lease {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Lease").finish_non_exhaustive()
    }
}

/// How a rule, a function or a derivation is run.
#[derive(Clone, Copy)]
pub(crate) enum Code<F> {
    Compiled(F),
    Interpreted,
}
