//! What the crates that expressc generates stand on.
