//! EXPRESS-G (ISO 10303-11, annex D).
//!
//! [`neighbourhood`], [`pages`] and [`interfaces`] choose what a [`Diagram`] shows, `notation`
//! says how declarations become boxes and lines, `layout` places those, and [`svg`] and [`dot`]
//! write them.

mod diagram;
pub(crate) mod dot;
pub(crate) mod interfaces;
mod layout;
pub(crate) mod neighbourhood;
mod notation;
pub(crate) mod pages;
pub(crate) mod svg;
mod text;

pub(crate) use diagram::Diagram;
