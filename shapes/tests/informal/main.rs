//! The informal propositions, through the public API.

mod bad_input;
mod cases;
mod curves;
mod shells;
mod sketch;
mod surfaces;
