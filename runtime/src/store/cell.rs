//! One stored value in eight bytes.

use super::{InstanceIndex, List, NameId, Text};
use crate::Logical;
use crate::schema::{DefinedType, Item};

/// A real as its own bits, or anything else as a [`Tag`] and 48 bits of payload inside a negative
/// NaN. Equal cells of one population hold equal values; the converse does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cell(u64);

/// What a cell holds: see [`Population::decode`](super::Population::decode).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Data {
    /// `$`
    Absent,
    /// `*`
    Derived,
    Integer(i64),
    Real(f64),
    Logical(Logical),
    Text(Text),
    /// The text is its bits, as `0` and `1`.
    Binary(Text),
    Item(&'static Item),
    Instance(InstanceIndex),
    /// A reference to an id that no instance has.
    Dangling(u64),
    /// A name that edition 3 defines outside the file, as written: `#12`, `@12`, `#ORIGIN`.
    External(Text),
    List(List),
    Typed(&'static DefinedType, Cell),
    /// An enumeration item that the schema lacks.
    ForeignItem(NameId),
    /// A value of a type that the schema lacks.
    ForeignTyped(NameId, Cell),
}

/// How a cell's payload is to be read. A *run* is a 32-bit start below a 16-bit length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Real,
    /// `$`, `*` or a logical.
    Constant,
    Integer,
    Instance,
    /// The id of a reference that is not resolved.
    Id,
    /// The name of an enumeration item.
    Item,
    /// The name of a type: the first cell of a [`Typed`](Self::Typed) pair.
    Keyword,
    /// A run of text.
    Text,
    /// A run of text.
    Binary,
    /// A run of text.
    External,
    /// A run of cells.
    List,
    /// A pair of cells: a keyword and a value.
    Typed,
    /// A pair of cells: a text, and the bytes that stood for it in the file as Latin-1.
    RawText,
    /// A pair of cells: the halves of an integer beyond 48 bits.
    WideInteger,
    /// A pair of cells: the halves of an id beyond 48 bits.
    WideId,
}

impl Tag {
    pub(crate) const BOUND: usize = 16;
    /// Those whose payload starts with a position in the text.
    pub(crate) const IN_TEXT: [Tag; 3] = [Tag::Text, Tag::Binary, Tag::External];
    /// Those whose payload starts with a position among the cells.
    pub(crate) const IN_CELLS: [Tag; 5] =
        [Tag::List, Tag::Typed, Tag::RawText, Tag::WideInteger, Tag::WideId];
}

const PAYLOAD_BITS: u32 = 48;
const PAYLOAD: u64 = (1 << PAYLOAD_BITS) - 1;
/// The upper 16 bits of negative infinity. No real has greater ones.
const LAST_REAL: u64 = 0xFFF0;

impl Cell {
    pub(crate) const ABSENT: Cell = Cell::new(Tag::Constant, 0);
    pub(crate) const DERIVED: Cell = Cell::new(Tag::Constant, 1);
    pub(crate) const FALSE: Cell = Cell::new(Tag::Constant, 2);
    pub(crate) const UNKNOWN: Cell = Cell::new(Tag::Constant, 3);
    pub(crate) const TRUE: Cell = Cell::new(Tag::Constant, 4);
    pub(super) const MAX_PAYLOAD: u64 = PAYLOAD;

    #[inline]
    pub(crate) const fn new(tag: Tag, payload: u64) -> Cell {
        Cell((LAST_REAL + tag as u64) << PAYLOAD_BITS | payload & PAYLOAD)
    }

    #[inline]
    pub(crate) fn real(real: f64) -> Cell {
        Cell(if real.is_nan() { f64::NAN.abs() } else { real }.to_bits())
    }

    pub(crate) fn logical(logical: Logical) -> Cell {
        match logical {
            Logical::False => Cell::FALSE,
            Logical::Unknown => Cell::UNKNOWN,
            Logical::True => Cell::TRUE,
        }
    }

    #[inline]
    pub(crate) fn instance(index: InstanceIndex) -> Cell {
        Cell::new(Tag::Instance, index.get() as u64)
    }

    /// `self.tag() as usize`, below [`Tag::BOUND`].
    #[inline]
    pub(crate) fn tag_number(self) -> usize {
        (self.0 >> PAYLOAD_BITS).saturating_sub(LAST_REAL) as usize
    }

    #[inline]
    pub(crate) fn tag(self) -> Tag {
        match self.tag_number() {
            0 => Tag::Real,
            1 => Tag::Constant,
            2 => Tag::Integer,
            3 => Tag::Instance,
            4 => Tag::Id,
            5 => Tag::Item,
            6 => Tag::Keyword,
            7 => Tag::Text,
            8 => Tag::Binary,
            9 => Tag::External,
            10 => Tag::List,
            11 => Tag::Typed,
            12 => Tag::RawText,
            13 => Tag::WideInteger,
            _ => Tag::WideId,
        }
    }

    /// One comparison, where [`tag`](Self::tag) takes two. `tag` is not [`Tag::Real`].
    #[inline]
    pub(crate) fn is(self, tag: Tag) -> bool {
        self.0 >> PAYLOAD_BITS == LAST_REAL + tag as u64
    }

    #[inline]
    pub(crate) fn payload(self) -> u64 {
        self.0 & PAYLOAD
    }

    #[inline]
    pub(super) fn signed_payload(self) -> i64 {
        (self.0 << (64 - PAYLOAD_BITS)) as i64 >> (64 - PAYLOAD_BITS)
    }

    /// The lower 32 bits of the payload: a start, an instance or a name.
    #[inline]
    pub(crate) fn low(self) -> u32 {
        self.0 as u32
    }

    /// The same cell, after what it points at has moved up by `distance`.
    #[inline]
    pub(crate) fn moved(self, distance: u32) -> Cell {
        Cell(self.0 + u64::from(distance))
    }

    /// The real that it holds, if it holds one.
    #[inline]
    pub(crate) fn as_real(self) -> Option<f64> {
        (self.0 >> PAYLOAD_BITS <= LAST_REAL).then(|| f64::from_bits(self.0))
    }
}
