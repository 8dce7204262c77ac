//! A value in a few words, much as EXPRESS would write it.

use std::fmt::Write;

use super::operand::Kind;
use super::{Context, Operand};

/// How many elements of an aggregate, and how many characters of a string, are shown.
const ELEMENTS: usize = 6;
const CHARACTERS: usize = 60;
const DEPTH: usize = 3;

impl Context<'_> {
    /// A value for a message. A long one is cut short.
    pub fn describe(&self, value: Operand) -> String {
        let mut text = String::new();
        self.write_value(&mut text, value, DEPTH);
        text
    }

    /// Whether a value is an instance that the file does not hold.
    pub fn is_constructed(&self, value: Operand) -> bool {
        value.is(Kind::Constructed)
    }

    fn write_value(&self, out: &mut String, value: Operand, depth: usize) {
        // A string takes all that it is given.
        _ = match value.kind() {
            Kind::Indeterminate | Kind::Probe | Kind::ProbeUsers => write!(out, "?"),
            Kind::Logical => write!(out, "{}", value.truth()),
            Kind::Integer => write!(out, "{}", value.bits() as i64),
            Kind::Real => write!(out, "{:?}", f64::from_bits(value.bits())),
            Kind::Item => write!(out, "{}", self.schema.items()[value.start() as usize]),
            Kind::Instance => {
                write!(out, "#{}", value.as_instance().map_or(0, |it| self.population.id(it)))
            }
            Kind::Name => {
                let text = self.characters(value).unwrap_or_default();
                write!(out, "'{}'", text.split_once('.').map_or(&*text, |(_, name)| name))
            }
            Kind::StoredText | Kind::Text => write!(out, "'{}'", self.abridged(value)),
            Kind::StoredBinary | Kind::Binary => write!(out, "%{}", self.abridged(value)),
            Kind::Constructed => return self.write_constructed(out, value, depth),
            Kind::StoredList | Kind::Buffer | Kind::Extent | Kind::Users => {
                out.push('[');
                self.write_values(out, self.elements(value), depth);
                write!(out, "]")
            }
        };
    }

    fn write_constructed(&self, out: &mut String, value: Operand, depth: usize) {
        let combination = &self.layout(value).combination;
        out.extend(combination.entities().last().map(|leaf| leaf.name()));
        out.push('(');
        let values = (0..combination.stored().len()).map(|at| self.constructed_value(value, at));
        self.write_values(out, values, depth);
        out.push(')');
    }

    fn write_values(
        &self,
        out: &mut String,
        values: impl ExactSizeIterator<Item = Operand>,
        depth: usize,
    ) {
        let len = values.len();
        let shown = match depth {
            0 => 0,
            _ if len == ELEMENTS + 1 => len,
            _ => ELEMENTS.min(len),
        };
        for (position, value) in values.take(shown).enumerate() {
            out.push_str(if position == 0 { "" } else { ", " });
            self.write_value(out, value, depth - 1);
        }
        match len - shown {
            0 => {}
            _ if shown == 0 => out.push_str("..."),
            more => _ = write!(out, " and {more} more"),
        }
    }

    fn abridged(&self, value: Operand) -> String {
        self.with_text(value, |text| match text.char_indices().nth(CHARACTERS) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text.to_owned(),
        })
    }
}
