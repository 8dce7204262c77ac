//! Runs `expressc` as its users do.

mod checker;
#[cfg(unix)]
mod docs;
#[cfg(target_os = "linux")]
mod limits;
mod rewrite;
mod schemas;
mod scratch;
mod validate;
