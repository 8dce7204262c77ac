//! Why a verdict or a value is not certain.

use std::fmt;

use super::budget::{MAX_DEPTH, Resource};
use crate::schema::Attribute;

/// Why a rule is undecided, or a value cannot be computed. It displays as a clause in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason(pub(super) Cause);

/// Instances are named by their ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Foreign(u64),
    Unreadable(u64),
    BrokenValue(u64, &'static Attribute),
    ForeignUser { used: u64, user: u64 },
    MissingUser(u64),
    Dangling(u64),
    ForeignValue,
    External,
    Overflow,
    ComputedBound,
    NoRules,
    Unloaded,
    Exhausted(Resource),
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::Foreign(id) => write!(f, "it depends on #{id}, whose entity the schema lacks"),
            Cause::Unreadable(id) => write!(f, "it depends on #{id}, which could not be read"),
            Cause::BrokenValue(id, attribute) => {
                write!(f, "it depends on `{attribute}` of #{id}, which has no usable value")
            }
            Cause::ForeignUser { used, user } => {
                write!(
                    f,
                    "it depends on what uses #{used}, and the schema cannot type its user #{user}"
                )
            }
            Cause::MissingUser(id) => {
                write!(f, "it depends on what uses #{id}, which a missing instance may do")
            }
            Cause::Dangling(id) => write!(f, "it depends on #{id}, which is missing"),
            Cause::ForeignValue => f.write_str("it depends on a value whose type the schema lacks"),
            Cause::External => f.write_str("it depends on something outside the file"),
            Cause::Overflow => f.write_str("a number in it is too large to compute with"),
            Cause::ComputedBound => f.write_str("it depends on a bound that is an expression"),
            Cause::NoRules => f.write_str("the schema was compiled without its rules"),
            Cause::Unloaded => f.write_str("the schema was dropped before the file was read"),
            Cause::Exhausted(Resource::Cycle) => f.write_str(
                "its calls would nest without end: the references that it follows form a cycle",
            ),
            Cause::Exhausted(Resource::Steps) => f.write_str("it ran out of its budget of steps"),
            Cause::Exhausted(Resource::Memory) => f.write_str("it ran out of its budget of memory"),
            Cause::Exhausted(Resource::Depth | Resource::Stack) => write!(
                f,
                "its calls nest too deeply (the limit is {MAX_DEPTH}): the references that it \
                 follows form a cycle or a very long chain"
            ),
        }
    }
}

impl std::error::Error for Reason {}
