//! Checks a population against everything that its schema says.
//!
//! [`validate`] runs every check, and a [`Validator`] runs chosen ones. Either gives a [`Report`]
//! whose findings, and their order, do not depend on the number of threads.
//!
//! A fault is reported once. A check that depends on what is missing or of the wrong type is
//! [undecided](Severity::Undecided), never a second violation.

mod constraints;
mod equality;
mod external;
mod finding;
mod header;
mod header_text;
mod inverse;
mod kind;
mod parallel;
mod place;
mod plan;
mod reading;
mod references;
mod report;
mod rules;
mod sections;
mod selection;
mod structure;
mod subject;
mod supertypes;
mod unique;
mod usual;
mod validator;
mod values;
mod wording;

pub use finding::{Fact, Finding, Severity};
pub use kind::{Kind, UnknownName};
pub use place::{Place, Title};
pub use report::{Report, Summary, Text};
pub use validator::Validator;
#[doc(hidden)]
pub use {report::Group, wording::Printable, wording::without_prefixes};

use crate::Population;

/// Runs every check, on all cores.
pub fn validate(population: &Population) -> Report {
    Validator::new().validate(population)
}
