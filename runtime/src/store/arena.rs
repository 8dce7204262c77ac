//! Where the cells and the text of values are kept.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Cell, InstanceIndex, Tag};

/// A run of cells in a population.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct List {
    pub(crate) start: u32,
    pub(crate) len: u32,
}

/// A run of UTF-8 in a population.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Text {
    pub(crate) start: u32,
    pub(crate) len: u32,
}

/// Stands in a cell for any length from itself up. The true length then leads the run.
const LONG: usize = 0xFFFF;
/// How many hexadecimal digits of length lead a long text.
const LENGTH_DIGITS: usize = 8;

/// Cells and text that only grow. Whoever adds to them keeps both within [`Arena::CAPACITY`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Arena {
    pub(crate) cells: Vec<Cell>,
    pub(crate) text: String,
}

#[inline]
fn run(tag: Tag, start: usize, len: usize) -> Cell {
    Cell::new(tag, (len.min(LONG) as u64) << 32 | start as u64)
}

impl Arena {
    pub(crate) const CAPACITY: usize = u32::MAX as usize;

    #[inline]
    pub(crate) fn add_list(&mut self, elements: &[Cell]) -> Cell {
        let cell = run(Tag::List, self.cells.len(), elements.len());
        if elements.len() >= LONG {
            self.cells.push(Cell::new(Tag::Integer, elements.len() as u64));
        }
        self.cells.extend_from_slice(elements);
        cell
    }

    /// The cell of the list whose elements are now the `len` from `start`. If that is [`LONG`], the
    /// cell before them is free for the length.
    pub(super) fn resize_list(&mut self, start: usize, len: usize) -> Cell {
        if len < LONG {
            return run(Tag::List, start, len);
        }
        self.cells[start - 1] = Cell::new(Tag::Integer, len as u64);
        run(Tag::List, start - 1, len)
    }

    /// The cell of a list with one more element. A list that is full moves to where it has room
    /// for as many again, which `capacities` notes by its start.
    pub(super) fn push_element(
        &mut self,
        list: List,
        element: Cell,
        capacities: &mut FxHashMap<usize, usize>,
    ) -> Cell {
        let (mut start, len) = (list.start as usize, list.len as usize);
        if capacities.get(&start).is_none_or(|&capacity| len == capacity) {
            capacities.remove(&start);
            self.cells.push(Cell::ABSENT);
            self.cells.extend_from_within(start..start + len);
            start = self.cells.len() - len;
            self.cells.resize(start + 2 * len + 1, Cell::ABSENT);
            capacities.insert(start, 2 * len + 1);
        }
        self.cells[start + len] = element;
        self.resize_list(start, len + 1)
    }

    /// Adds each reference in a value, at any depth, also one to a removed instance.
    #[inline]
    pub(super) fn collect_references(&self, cell: Cell, found: &mut Vec<InstanceIndex>) {
        if cell.is(Tag::Instance) {
            found.push(InstanceIndex::new(cell.low() as usize));
        } else if cell.is(Tag::List) || cell.is(Tag::Typed) {
            self.collect_from_run(cell, found);
        }
    }

    /// `run` is a list or a typed value, which is a run of two.
    pub(super) fn collect_from_run(&self, run: Cell, found: &mut Vec<InstanceIndex>) {
        for &cell in self.list(self.list_at(run)) {
            self.collect_references(cell, found);
        }
    }

    /// The references in a value, each once and in order.
    pub(super) fn references(&self, cell: Cell) -> Vec<InstanceIndex> {
        let mut found = Vec::new();
        self.collect_references(cell, &mut found);
        found.sort_unstable();
        found.dedup();
        found
    }

    /// `tag` is one of those that hold a run of text.
    #[inline]
    pub(crate) fn add_text(&mut self, tag: Tag, text: &str) -> Cell {
        let cell = run(tag, self.text.len(), text.len());
        if text.len() >= LONG {
            _ = write!(self.text, "{:0LENGTH_DIGITS$x}", text.len());
        }
        self.text.push_str(text);
        cell
    }

    /// `tag` is one of those that hold a pair of cells.
    pub(crate) fn add_pair(&mut self, tag: Tag, pair: [Cell; 2]) -> Cell {
        let cell = run(tag, self.cells.len(), pair.len());
        self.cells.extend(pair);
        cell
    }

    #[inline]
    pub(crate) fn add_integer(&mut self, integer: i64) -> Cell {
        let cell = Cell::new(Tag::Integer, integer as u64);
        if cell.signed_payload() == integer {
            cell
        } else {
            self.add_wide(Tag::WideInteger, integer as u64)
        }
    }

    #[inline]
    pub(crate) fn add_id(&mut self, id: u64) -> Cell {
        if id <= Cell::MAX_PAYLOAD {
            Cell::new(Tag::Id, id)
        } else {
            self.add_wide(Tag::WideId, id)
        }
    }

    #[cold]
    fn add_wide(&mut self, tag: Tag, bits: u64) -> Cell {
        self.add_pair(
            tag,
            [bits >> 32, bits & 0xFFFF_FFFF].map(|half| Cell::new(Tag::Integer, half)),
        )
    }

    #[inline]
    pub(crate) fn list_at(&self, cell: Cell) -> List {
        let (start, len) = (cell.low(), (cell.payload() >> 32) as u32);
        if len as usize == LONG {
            List { start: start + 1, len: self.cells[start as usize].low() }
        } else {
            List { start, len }
        }
    }

    #[inline]
    pub(crate) fn text_at(&self, cell: Cell) -> Text {
        let (start, len) = (cell.low(), (cell.payload() >> 32) as u32);
        if len as usize == LONG { self.long_text_at(start) } else { Text { start, len } }
    }

    #[cold]
    fn long_text_at(&self, start: u32) -> Text {
        let digits = self.text[start as usize..][..LENGTH_DIGITS].chars();
        let len =
            digits.filter_map(|digit| digit.to_digit(16)).fold(0, |len, digit| len << 4 | digit);
        Text { start: start + LENGTH_DIGITS as u32, len }
    }

    #[inline]
    pub(crate) fn pair_at(&self, cell: Cell) -> [Cell; 2] {
        let start = cell.low() as usize;
        [self.cells[start], self.cells[start + 1]]
    }

    pub(crate) fn wide_at(&self, cell: Cell) -> u64 {
        let [high, low] = self.pair_at(cell);
        high.payload() << 32 | low.payload()
    }

    #[inline]
    pub(crate) fn list(&self, list: List) -> &[Cell] {
        &self.cells[list.start as usize..][..list.len as usize]
    }

    #[inline]
    pub(crate) fn text(&self, text: Text) -> &str {
        let start = text.start as usize;
        &self.text[start..start + text.len as usize]
    }
}
