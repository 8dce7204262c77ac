//! The two spellings whose meaning depends on the declared type: an integer where a real is
//! declared, and `.T.`, `.F.` or `.U.` where an enumeration has such an item.

use super::{Cell, Data, InstanceIndex, Population, Tag};
use crate::schema::{Type, Underlying};

/// The items that are spelt as logicals are.
const LOGICAL_ITEMS: [(Cell, &str); 3] =
    [(Cell::FALSE, "F"), (Cell::UNKNOWN, "U"), (Cell::TRUE, "T")];

impl Population {
    /// Whether a logical in a file may be an enumeration item of this schema.
    pub(crate) fn has_logical_items(&self) -> bool {
        LOGICAL_ITEMS.iter().any(|(_, name)| self.schema().item(name).is_some())
    }

    /// Gives each value of an instance the meaning that its attribute's type calls for.
    pub(crate) fn conform(&mut self, index: InstanceIndex) {
        if self.form(index).is_miscounted() {
            return;
        }
        let start = self.records[index.get()].start as usize;
        for position in 0..self.form(index).len() {
            let Some(combination) = self.combination(index) else { return };
            self.conform_cell(start + position, combination.stored()[position].declaration.ty());
        }
    }

    #[inline]
    pub(super) fn conform_cell(&mut self, at: usize, ty: Type) {
        let cell = self.arena.cells[at];
        if !matches!(cell.tag(), Tag::Real | Tag::Text | Tag::Id | Tag::Item) {
            self.conform_ambiguous(at, cell, ty);
        }
    }

    fn conform_ambiguous(&mut self, at: usize, cell: Cell, ty: Type) {
        match (self.decode(cell), ty.resolved()) {
            (Data::Integer(integer), Type::Real)
                if integer as f64 as i128 == i128::from(integer) =>
            {
                self.arena.cells[at] = Cell::real(integer as f64);
            }
            (Data::Logical(_), Type::Defined(defined)) => {
                let Underlying::Enumeration(items) = defined.underlying() else { return };
                for (logical, name) in LOGICAL_ITEMS {
                    if cell == logical && items.iter().any(|i| i.name().eq_ignore_ascii_case(name))
                    {
                        let name = self.names.intern(self.schema(), name);
                        self.arena.cells[at] = Cell::new(Tag::Item, name.0.into());
                    }
                }
            }
            (Data::List(list), Type::Aggregate(aggregate))
                if !matches!(aggregate.element(), Type::Entity(_) | Type::Integer) =>
            {
                for at in list.start as usize..list.start as usize + list.len as usize {
                    self.conform_cell(at, aggregate.element());
                }
            }
            (Data::Typed(defined, _), _) => {
                self.conform_cell(cell.low() as usize + 1, Type::Defined(defined));
            }
            _ => {}
        }
    }
}
