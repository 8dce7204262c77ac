//! Runs `expressc` as its users do.

mod baseline;
mod checker;
mod diff;
#[cfg(unix)]
mod docs;
mod errata;
mod explanations;
mod format;
mod graph;
mod informal;
mod library;
#[cfg(target_os = "linux")]
mod limits;
mod part21;
mod query;
mod rewrite;
mod schemas;
mod scratch;
mod validate;
