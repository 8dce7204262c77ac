//! Runs `expressc` as its users do.

mod checker;
mod diff;
#[cfg(unix)]
mod docs;
mod errata;
mod format;
mod graph;
#[cfg(target_os = "linux")]
mod limits;
mod rewrite;
mod schemas;
mod scratch;
mod validate;
