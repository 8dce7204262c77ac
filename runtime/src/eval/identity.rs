//! Instance equality, and finding an element by it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::heap::Handle;
use super::memory::Subject;
use super::operand::Kind;
use super::{Context, Operand};
use crate::Logical;

/// A longer aggregate is searched through a hash index.
const SHORT: usize = 24;

/// For the first `covered` elements of a buffer, where each hash first stands.
#[derive(Default)]
pub(super) struct Index {
    first: FxHashMap<u64, u32>,
    covered: usize,
}

impl Context<'_> {
    /// `left :=: right`
    pub fn same(&self, left: Operand, right: Operand) -> Logical {
        match (left.kind(), right.kind()) {
            (Kind::Indeterminate, _) | (_, Kind::Indeterminate) => Logical::Unknown,
            (Kind::Constructed, Kind::Constructed) => Logical::from(left.extra() == right.extra()),
            (Kind::Instance | Kind::Constructed, _) => Logical::from(left == right),
            _ if left.is_aggregate() && right.is_aggregate() => {
                self.compare_aggregates(left, right, &mut |left, right| self.same(left, right))
            }
            _ => Logical::from(self.is_same_simple_value(left, right)),
        }
    }

    /// `element IN whole`
    pub fn is_in(&self, element: Operand, whole: Operand) -> Logical {
        if !element.exists() || !whole.is_aggregate() {
            Logical::Unknown
        } else if self.contains(whole, element) {
            Logical::True
        } else if self.contains(whole, Operand::INDETERMINATE) {
            Logical::Unknown
        } else {
            Logical::False
        }
    }

    #[inline]
    pub(super) fn contains(&self, whole: Operand, element: Operand) -> bool {
        match (whole.kind(), element.as_instance()) {
            (Kind::Extent, Some(index)) => {
                let entity = self.schema.entities()[whole.start() as usize];
                self.population.combination(index).is_some_and(|it| it.contains(entity))
            }
            (Kind::Extent | Kind::Users, None) => false,
            _ => self.position_of(whole, element).is_some(),
        }
    }

    /// Where an element first stands. Here `?` is the same as `?`.
    pub(super) fn position_of(&self, whole: Operand, element: Operand) -> Option<usize> {
        if whole.len() <= SHORT {
            return self.scan(whole, 0, element);
        }
        let buffer = match whole.is(Kind::Buffer) {
            true => whole,
            false => self.recall(Subject::Copy, &[whole], &|| self.copied(whole)),
        };
        let first = self.first_with_hash(buffer.handle()?, buffer.len(), self.hash(element))?;
        self.scan(buffer, first, element)
    }

    #[inline]
    fn scan(&self, whole: Operand, from: usize, element: Operand) -> Option<usize> {
        if whole.is(Kind::Buffer) && (element.is(Kind::Instance) || !element.exists()) {
            let heap = self.heap.borrow();
            let elements = heap.buffer(Handle(whole.start())).elements.get(from..whole.len())?;
            return elements.iter().position(|&it| it == element).map(|found| from + found);
        }
        let name = std::cell::LazyCell::new(|| self.named(element).map(Operand::name));
        (from..whole.len()).find(|&position| {
            let other = self.element(whole, position);
            if other.is(Kind::Name) {
                return name.is_some_and(|name| name.bits() == other.bits());
            }
            other == element || self.budget.spend(1) && self.same(other, element).is_true()
        })
    }

    /// The elements beyond `len` may be of aggregates that are gone, so they are not looked at.
    fn first_with_hash(&self, handle: Handle, len: usize, hash: u64) -> Option<usize> {
        let mut index = self.heap.borrow_mut().buffer_mut(handle).index.take().unwrap_or_default();
        index.first.reserve(len.saturating_sub(index.covered));
        for position in index.covered..len {
            let element = self.heap.borrow().buffer(handle).elements[position];
            index.first.entry(self.hash(element)).or_insert(position as u32);
        }
        index.covered = index.covered.max(len);
        let first = index.first.get(&hash).map(|&first| first as usize);
        self.heap.borrow_mut().buffer_mut(handle).index = Some(index);
        first
    }

    /// Equal for values that are instance equal.
    pub(super) fn hash(&self, value: Operand) -> u64 {
        match value.kind() {
            Kind::Constructed => u64::from(value.extra()),
            // Adding zero makes -0.0 into 0.0.
            Kind::Integer | Kind::Real => value.as_real().map_or(0, |real| (real + 0.0).to_bits()),
            Kind::StoredText | Kind::Text => match self.named_in_any_case(value) {
                Some(name) => self.hash(Operand::name(name)),
                None => self.with_text(value, |text| FxBuildHasher.hash_one(text)),
            },
            Kind::StoredBinary | Kind::Binary => {
                self.with_text(value, |it| FxBuildHasher.hash_one(it))
            }
            _ if value.is_aggregate() => self.hash_elements(value, |it| self.hash(it)),
            kind => value.bits() << 5 | kind as u64,
        }
    }

    /// The same in any order.
    pub(super) fn hash_elements(&self, whole: Operand, hash: impl Fn(Operand) -> u64) -> u64 {
        let hashes = self.elements(whole).map(|element| FxBuildHasher.hash_one(hash(element)));
        self.budget.nested(|| hashes.fold(0, u64::wrapping_add)).unwrap_or(0)
    }
}
