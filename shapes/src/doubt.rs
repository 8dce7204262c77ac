//! Why a question about a shape has no answer.

use std::cell::Cell;
use std::fmt;

use express_runtime::view::{self, Instance};

pub(crate) type Result<T> = std::result::Result<T, Doubt>;

/// The reason that an undecided finding gives.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Doubt {
    pub(crate) reason: String,
    /// The id of the instance that is to blame.
    pub(crate) culprit: Option<u64>,
}

impl Doubt {
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), culprit: None }
    }

    /// `predicate` goes on from the name of the instance.
    pub(crate) fn about(instance: Instance, predicate: impl fmt::Display) -> Self {
        Self { reason: format!("{instance} {predicate}"), culprit: Some(instance.id()) }
    }

    /// For an instance that is none of the subtypes that give `what`.
    pub(crate) fn unknown(instance: Instance, what: &str) -> Self {
        match instance.is_foreign() {
            true if instance.entity_name().is_empty() => Self::about(instance, "is broken"),
            true => Self::about(instance, "is outside the bundled schemas"),
            false => Self::about(instance, format_args!("gives no {what}")),
        }
    }
}

impl From<view::Error> for Doubt {
    fn from(error: view::Error) -> Self {
        Self { reason: error.to_string(), culprit: error.id() }
    }
}

/// The work that one check of one edge or face may do. It counts steps and not time, so that a
/// verdict is the same on every machine.
pub(crate) struct Budget(Cell<u64>);

impl Budget {
    /// A step is a few dozen operations, so this is a second or two.
    const STEPS: u64 = 40_000_000;

    pub(crate) fn new() -> Self {
        Self(Cell::new(Self::STEPS))
    }

    pub(crate) fn spend(&self, steps: usize) {
        self.0.set(self.0.get().saturating_sub(steps as u64));
    }

    pub(crate) fn check(&self) -> Result<()> {
        match self.0.get() {
            0 => Err(Doubt::new("the search did not end within its budget")),
            _ => Ok(()),
        }
    }
}
