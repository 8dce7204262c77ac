//! A value during evaluation.

use super::heap::Handle;
use super::tables::ShapeId;
use crate::schema::{AggregateKind, DefinedType, Item};
use crate::{InstanceIndex, Logical};

/// Any EXPRESS value, in two words so that it travels in registers. `==` compares those words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operand {
    bits: u64,
    /// From the lowest bit: a [`Kind`] in 5, an aggregate's kind in 3, a [`ShapeId`] in 24, and in
    /// 32 an array's first index or the serial number of a constructed instance.
    tag: u64,
}

/// What the bits of an operand are. A *run* is a start or a [`Handle`], and a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Indeterminate,
    Logical,
    Integer,
    Real,
    Item,
    Instance,
    /// The handle of its values.
    Constructed,
    /// A string that is held as the [`Name`](super::name::Name) that it spells.
    Name,
    /// A run of the population's text.
    StoredText,
    /// A handle.
    Text,
    /// A run of the population's text.
    StoredBinary,
    /// A handle.
    Binary,
    /// Stands for any instance that makes no difference: see [`Context::probe`](super::Context::probe).
    Probe,
    /// An inverse attribute of the probe, by its index.
    ProbeUsers,
    /// A run of the population's cells.
    StoredList,
    /// A run from the start of a buffer.
    Buffer,
    /// The instances of an entity: its index, and their number.
    Extent,
    /// The users of an instance: its index, and their number.
    Users,
}

const KIND: u64 = 0b1_1111;
const AGGREGATE_SHIFT: u32 = 5;
const AGGREGATE: u64 = 0b111 << AGGREGATE_SHIFT;
const SHAPE_SHIFT: u32 = 8;
const SHAPE: u64 = 0xFF_FFFF << SHAPE_SHIFT;
const EXTRA_SHIFT: u32 = 32;

impl Operand {
    /// `?`
    pub const INDETERMINATE: Self = Self::new(Kind::Indeterminate, 0);
    /// `FALSE`
    pub const FALSE: Self = Self::logical(Logical::False);
    /// `UNKNOWN`
    pub const UNKNOWN: Self = Self::logical(Logical::Unknown);
    /// `TRUE`
    pub const TRUE: Self = Self::logical(Logical::True);
    /// `PI`
    pub const PI: Self = Self::real(std::f64::consts::PI);
    /// `CONST_E`
    pub const CONST_E: Self = Self::real(std::f64::consts::E);
    /// The argument of a function that is being probed.
    pub const PROBE: Self = Self::new(Kind::Probe, 0);
    /// `[]`
    pub(super) const EMPTY: Self = Self::new(Kind::StoredList, 0);

    #[inline]
    pub(super) const fn new(kind: Kind, bits: u64) -> Self {
        Self { bits, tag: kind as u64 }
    }

    #[inline]
    pub(super) fn run(kind: Kind, start: u32, len: usize) -> Self {
        Self::new(kind, (len as u64) << 32 | u64::from(start))
    }

    /// An integer.
    #[inline]
    pub const fn integer(value: i64) -> Self {
        Self::new(Kind::Integer, value as u64)
    }

    /// A real.
    #[inline]
    pub const fn real(value: f64) -> Self {
        Self::new(Kind::Real, value.to_bits())
    }

    /// A logical.
    #[inline]
    pub const fn logical(value: Logical) -> Self {
        Self::new(Kind::Logical, value as u64)
    }

    /// `TRUE` or `FALSE`.
    #[inline]
    pub const fn boolean(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    /// An enumeration item.
    #[inline]
    pub fn item(item: &Item) -> Self {
        Self::new(Kind::Item, item.index() as u64)
    }

    #[inline]
    /// An instance of the population.
    pub fn instance(index: InstanceIndex) -> Self {
        Self::new(Kind::Instance, index.get() as u64)
    }

    pub(super) fn size(size: usize) -> Self {
        Self::integer(size as i64)
    }

    /// The same value, of a defined type unless it has a type already.
    #[inline(never)]
    pub fn typed(self, defined: &DefinedType) -> Self {
        self.shaped(ShapeId::of(defined))
    }

    /// Whether it is `TRUE`.
    #[inline]
    pub fn is_true(self) -> bool {
        self.is(Kind::Logical) & (self.bits == Logical::True as u64)
    }

    /// Whether it is `FALSE`.
    #[inline]
    pub fn is_false(self) -> bool {
        self.is(Kind::Logical) & (self.bits == Logical::False as u64)
    }

    /// What it counts as in a logical operation: `UNKNOWN` unless it is `TRUE` or `FALSE`.
    #[inline(never)]
    pub fn truth(self) -> Logical {
        match (self.is_true(), self.is_false()) {
            (true, _) => Logical::True,
            (_, true) => Logical::False,
            _ => Logical::Unknown,
        }
    }

    #[inline]
    pub(super) fn kind(self) -> Kind {
        match self.tag & KIND {
            0 => Kind::Indeterminate,
            1 => Kind::Logical,
            2 => Kind::Integer,
            3 => Kind::Real,
            4 => Kind::Item,
            5 => Kind::Instance,
            6 => Kind::Constructed,
            7 => Kind::Name,
            8 => Kind::StoredText,
            9 => Kind::Text,
            10 => Kind::StoredBinary,
            11 => Kind::Binary,
            12 => Kind::Probe,
            13 => Kind::ProbeUsers,
            14 => Kind::StoredList,
            15 => Kind::Buffer,
            16 => Kind::Extent,
            _ => Kind::Users,
        }
    }

    #[inline]
    pub(super) fn is(self, kind: Kind) -> bool {
        self.tag & KIND == kind as u64
    }

    #[inline]
    pub(super) fn exists(self) -> bool {
        !self.is(Kind::Indeterminate)
    }

    #[inline]
    /// Whether it is an aggregate.
    pub fn is_aggregate(self) -> bool {
        self.tag & KIND >= Kind::StoredList as u64
    }

    pub(super) fn is_entity(self) -> bool {
        self.is(Kind::Instance) || self.is(Kind::Constructed)
    }

    pub(super) fn is_string(self) -> bool {
        matches!(self.kind(), Kind::Name | Kind::StoredText | Kind::Text)
    }

    pub(super) fn is_binary(self) -> bool {
        matches!(self.kind(), Kind::StoredBinary | Kind::Binary)
    }

    /// Where on the heap its contents are, if they are there.
    #[inline]
    pub(super) fn handle(self) -> Option<Handle> {
        matches!(self.kind(), Kind::Constructed | Kind::Text | Kind::Binary | Kind::Buffer)
            .then_some(Handle(self.start()))
    }

    pub(super) fn at(self, handle: Handle) -> Self {
        Self { bits: self.bits >> 32 << 32 | u64::from(handle.0), ..self }
    }

    #[inline]
    /// The instance of the population that it is.
    pub fn as_instance(self) -> Option<InstanceIndex> {
        self.is(Kind::Instance).then_some(InstanceIndex::new(self.start() as usize))
    }

    /// Its value if it is a whole number, even one written as a real.
    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        match self.kind() {
            Kind::Integer => Some(self.bits as i64),
            _ => self.as_real().filter(|&real| real as i64 as f64 == real).map(|real| real as i64),
        }
    }

    /// Its value if it is any number.
    #[inline]
    pub(super) fn as_real(self) -> Option<f64> {
        match self.kind() {
            Kind::Real => Some(f64::from_bits(self.bits)),
            Kind::Integer => Some(self.bits as i64 as f64),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn bits(self) -> u64 {
        self.bits
    }

    /// The start of a run, or an index.
    #[inline]
    pub(super) fn start(self) -> u32 {
        self.bits as u32
    }

    /// The length of a run.
    #[inline]
    pub(super) fn len(self) -> usize {
        (self.bits >> 32) as usize
    }

    /// None for an aggregate initializer, which takes the kind of what it meets.
    #[inline]
    pub(super) fn aggregate_kind(self) -> Option<AggregateKind> {
        match (self.tag & AGGREGATE) >> AGGREGATE_SHIFT {
            1 => Some(AggregateKind::Array),
            2 => Some(AggregateKind::Bag),
            3 => Some(AggregateKind::List),
            4 => Some(AggregateKind::Set),
            _ => None,
        }
    }

    /// The same elements as an aggregate of that kind, indexed from 1.
    #[inline]
    pub(super) fn of_kind(self, kind: Option<AggregateKind>) -> Self {
        let code = match kind {
            None => 0,
            Some(AggregateKind::Array) => 1,
            Some(AggregateKind::Bag) => 2,
            Some(AggregateKind::List) => 3,
            Some(AggregateKind::Set) => 4,
        };
        Self { tag: self.tag & (KIND | SHAPE) | code << AGGREGATE_SHIFT, ..self }
    }

    #[inline]
    pub(super) fn is_set(self) -> bool {
        self.aggregate_kind() == Some(AggregateKind::Set)
    }

    #[inline]
    pub fn first_index(self) -> i64 {
        i64::from(self.extra() as i32) + 1
    }

    /// The same elements as an array, unless the first index is beyond 32 bits.
    pub(super) fn array_from(self, first: i64) -> Option<Self> {
        let offset = i32::try_from(first.checked_sub(1)?).ok()?;
        Some(self.of_kind(Some(AggregateKind::Array)).with_extra(offset as u32))
    }

    #[inline]
    pub(super) fn extra(self) -> u32 {
        (self.tag >> EXTRA_SHIFT) as u32
    }

    pub(super) fn with_extra(self, extra: u32) -> Self {
        Self { tag: u64::from(self.tag as u32) | u64::from(extra) << EXTRA_SHIFT, ..self }
    }

    #[inline]
    pub(super) fn shape(self) -> ShapeId {
        ShapeId(((self.tag & SHAPE) >> SHAPE_SHIFT) as u32)
    }

    /// Instances and `?` never have a shape, so that `==` tells whether two are the same.
    #[inline]
    pub(super) fn shaped(self, shape: ShapeId) -> Self {
        if self.tag & SHAPE != 0 || self.is_entity() || !self.exists() {
            return self;
        }
        Self { tag: self.tag | u64::from(shape.0) << SHAPE_SHIFT, ..self }
    }

    /// The same value with this shape, whichever it had.
    #[inline]
    pub(super) fn reshaped(self, shape: ShapeId) -> Self {
        Self { tag: self.tag & !SHAPE, ..self }.shaped(shape)
    }

    /// Other elements in an aggregate of the same kind, first index and type.
    pub(super) fn with_elements(self, buffer: Self) -> Self {
        Self { bits: buffer.bits, tag: self.tag & !KIND | buffer.tag & KIND }
    }
}

impl From<Option<Operand>> for Operand {
    #[inline]
    fn from(value: Option<Operand>) -> Self {
        value.unwrap_or(Self::INDETERMINATE)
    }
}
