//! Reading and writing exchange files (ISO 10303-21).

mod envelope;
mod fault;
mod header;
mod limits;
mod token;

pub(crate) use envelope::Envelope;
pub use fault::{Cause, Fault};
pub use header::{Header, HeaderEntity};
pub(crate) use limits::MAX_DEPTH;
pub(crate) use token::{is_external_name, is_keyword};
