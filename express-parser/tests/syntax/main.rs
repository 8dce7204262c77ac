//! Tests of parsing, formatting and comparing schemas.

mod diff;
mod encodings;
mod faults;
mod format;
mod generator;
mod limits;
mod parsed;
mod properties;
mod published;
mod remarks;
mod trees;
