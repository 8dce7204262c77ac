//! Tests of names, types, interfaces, lints and long forms.

mod compiled;
mod faults;
mod interfaces;
mod levels;
mod limits;
mod long_form;
mod restrictions;
mod search;
