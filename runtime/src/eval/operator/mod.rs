//! The operators of EXPRESS.

mod arithmetic;
mod comparison;
mod like;
mod set;
