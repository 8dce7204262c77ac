//! Whole programs that the cookbook walks through.
