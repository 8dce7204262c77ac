//! From Part 21 files to reports: the schema for each, its verdicts, and what accounts for them.

pub(crate) mod baseline;
pub(crate) mod choice;
mod engine;
mod file;
mod html;
mod informal;
mod printer;
pub(crate) mod source;

pub(crate) use engine::EngineKind;
pub(crate) use file::{Outcome, Settings, Validation};
pub(crate) use informal::Informal;
pub(crate) use printer::{Printer, ReportFormat};
