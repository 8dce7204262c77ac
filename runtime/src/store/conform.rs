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

    /// Gives each value of an instance the meaning that its attribute's type calls for, and says
    /// whether it has an integer where Part 21 wants a real.
    pub(crate) fn conform(&mut self, index: InstanceIndex) -> bool {
        if self.form(index).is_miscounted() {
            return false;
        }
        let (start, mut found) = (self.records[index.get()].start as usize, false);
        for position in 0..self.form(index).len() {
            let Some(combination) = self.combination(index) else { break };
            let slot = &combination.stored()[position];
            found |= self.conform_cell(start + position, slot.declaration.ty(), slot.original.ty());
        }
        found
    }

    /// A value is written as `first`, the type of its attribute's first declaration, says.
    #[inline]
    pub(super) fn conform_cell(&mut self, at: usize, ty: Type, first: Type) -> bool {
        let cell = self.arena.cells[at];
        !matches!(cell.tag(), Tag::Real | Tag::Text | Tag::Id | Tag::Item)
            && self.conform_ambiguous(at, cell, ty.resolved(), first.resolved())
    }

    fn conform_ambiguous(&mut self, at: usize, cell: Cell, ty: Type, first: Type) -> bool {
        match (self.decode(cell), ty) {
            (Data::Integer(integer), _)
                if [ty, first].iter().any(|it| matches!(it, Type::Real | Type::Number)) =>
            {
                // A NUMBER may be either, and stays what the file made it.
                if ty != Type::Number && integer as f64 as i128 == i128::from(integer) {
                    self.arena.cells[at] = Cell::real(integer as f64);
                }
                true
            }
            (Data::Logical(_), Type::Defined(defined)) => {
                let Underlying::Enumeration(items) = defined.underlying() else { return false };
                for (logical, name) in LOGICAL_ITEMS {
                    if cell == logical && items.iter().any(|i| i.name().eq_ignore_ascii_case(name))
                    {
                        let name = self.names.intern(self.schema(), name);
                        self.arena.cells[at] = Cell::new(Tag::Item, name.0.into());
                    }
                }
                false
            }
            (Data::List(list), Type::Aggregate(aggregate)) => {
                let element = aggregate.element();
                let first =
                    if let Type::Aggregate(first) = first { first.element() } else { element };
                let cells = list.start as usize..list.start as usize + list.len as usize;
                !matches!(first, Type::Entity(_) | Type::Integer)
                    && cells.fold(false, |found, at| self.conform_cell(at, element, first) | found)
            }
            (Data::Typed(defined, _), _) => {
                let ty = Type::Defined(defined);
                self.conform_cell(cell.low() as usize + 1, ty, ty)
            }
            _ => false,
        }
    }
}
