//! `Serialize` for instances and findings, with the feature `serde`.

mod finding;
mod instance;
