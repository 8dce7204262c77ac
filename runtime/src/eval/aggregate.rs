//! Building, converting, indexing and changing aggregates.

use super::heap::{Handle, Lifetime};
use super::operand::Kind;
use super::reason::Cause;
use super::{Context, Operand};
use crate::InstanceIndex;
use crate::schema::{AggregateKind, Entity};
use crate::store::List;

pub(super) const SET: Option<AggregateKind> = Some(AggregateKind::Set);

impl Context<'_> {
    /// `[a, b]`
    pub fn aggregate(&self, elements: &[Operand]) -> Operand {
        self.collect(elements.iter().copied())
    }

    /// `[a : m, b : n]`
    pub fn repeated(&self, elements: &[(Operand, Operand)]) -> Operand {
        let mut result = Operand::EMPTY;
        for &(element, count) in elements {
            match count.as_integer().and_then(|count| usize::try_from(count).ok()) {
                Some(count) if self.reserve(count) => {
                    result = (0..count).fold(result, |result, _| self.pushed(result, element));
                }
                _ => return Operand::INDETERMINATE,
            }
        }
        result
    }

    /// An array with `?` at every index.
    pub fn unset_array(&self, first: Operand, last: Operand) -> Operand {
        let count = self.add(self.subtract(last, first), Operand::integer(1));
        self.as_array(self.repeated(&[(Operand::INDETERMINATE, count)]), first)
    }

    /// All instances of an entity.
    pub fn population(&self, entity: &Entity) -> Operand {
        let len = self.population.extent(entity).len();
        Operand::run(Kind::Extent, entity.index() as u32, len).of_kind(SET)
    }

    /// The value as a `SET`, which has no element twice.
    pub fn as_set(&self, value: Operand) -> Operand {
        if !value.is_aggregate() || value.is_set() {
            return value;
        }
        let set = Operand::EMPTY.of_kind(SET);
        if value.len() < 2 {
            set.with_elements(value).shaped(value.shape())
        } else {
            self.union(set, value)
        }
    }

    /// The value as a `BAG`.
    pub fn as_bag(&self, value: Operand) -> Operand {
        if value.is_aggregate() { value.of_kind(Some(AggregateKind::Bag)) } else { value }
    }

    /// The value as a `LIST`.
    pub fn as_list(&self, value: Operand) -> Operand {
        if value.is_aggregate() { value.of_kind(Some(AggregateKind::List)) } else { value }
    }

    /// The value as an `ARRAY`. Where `first` is `?`, its first index stays.
    pub fn as_array(&self, value: Operand, first: Operand) -> Operand {
        if !value.is_aggregate() {
            return value;
        }
        let array = value.array_from(first.as_integer().unwrap_or(value.first_index()));
        array.unwrap_or_else(|| self.in_doubt(Cause::Overflow))
    }

    /// `whole[index]`
    pub fn index(&self, whole: Operand, index: Operand) -> Operand {
        if !whole.is_aggregate() {
            return self.slice(whole, index, index);
        }
        position(whole, index)
            .filter(|&it| it < whole.len())
            .map(|it| self.element(whole, it))
            .into()
    }

    /// The aggregate after `whole[index] := value`. A list grows to have that index.
    pub fn with_element(&self, whole: Operand, index: Operand, value: Operand) -> Operand {
        if whole.is_string() || whole.is_binary() {
            return self.with_slice(whole, index, index, value);
        }
        self.set_element(self.unshared(whole), index, value)
    }

    /// A copy for [`set_element`](Self::set_element) to change.
    pub fn unshared(&self, whole: Operand) -> Operand {
        if whole.is_aggregate() { self.copied(whole) } else { whole }
    }

    /// As [`with_element`](Self::with_element), in place. Nothing else may share `whole`.
    pub fn set_element(&self, whole: Operand, index: Operand, value: Operand) -> Operand {
        let mut list = match whole.kind() {
            // Published functions fill lists that they never initialized.
            Kind::Indeterminate => Operand::EMPTY.of_kind(Some(AggregateKind::List)),
            _ if whole.is_aggregate() => whole,
            _ => return self.with_slice(whole, index, index, value),
        };
        let Some(position) = position(list, index) else { return whole };
        let missing = (position + 1).saturating_sub(list.len());
        if missing > 0
            && (list.aggregate_kind() == Some(AggregateKind::Array) || !self.reserve(missing))
        {
            return whole;
        }
        for _ in 0..missing {
            list = self.pushed(list, Operand::INDETERMINATE);
        }
        if let Some(handle) = list.handle() {
            let mut heap = self.heap.borrow_mut();
            let buffer = heap.buffer_mut(handle);
            (buffer.elements[position], buffer.index) = (value, None);
        }
        list
    }

    /// The list after `INSERT(list, element, after)`.
    pub fn insert(&self, list: Operand, element: Operand, after: Operand) -> Operand {
        match after.as_integer().and_then(|after| usize::try_from(after).ok()) {
            Some(after) if list.is_aggregate() && after == list.len() => self.pushed(list, element),
            Some(after)
                if list.is_aggregate() && after < list.len() && self.reserve(list.len()) =>
            {
                let (before, rest) =
                    (self.elements(list).take(after), self.elements(list).skip(after));
                list.with_elements(self.collect(before.chain([element]).chain(rest)))
            }
            _ => list,
        }
    }

    /// The list after `REMOVE(list, index)`.
    pub fn remove(&self, list: Operand, index: Operand) -> Operand {
        let removed = position(list, index).filter(|&it| list.is_aggregate() && it < list.len());
        removed.map_or(list, |removed| self.without_position(list, removed))
    }

    pub(super) fn without_position(&self, whole: Operand, removed: usize) -> Operand {
        if removed + 1 == whole.len() && !whole.is(Kind::Extent) {
            return whole.with_elements(Operand::run(whole.kind(), whole.start(), removed));
        }
        let rest = self.elements(whole).enumerate().filter(|&(position, _)| position != removed);
        self.reserve(whole.len())
            .then(|| whole.with_elements(self.collect(rest.map(|(_, it)| it))))
            .into()
    }

    /// The element at a position from 0, which is below the aggregate's length.
    #[inline]
    pub(super) fn element(&self, whole: Operand, position: usize) -> Operand {
        let start = whole.start();
        match whole.kind() {
            Kind::Buffer => self.heap.borrow().buffer(Handle(start)).elements[position],
            Kind::Users => Operand::instance(
                self.population.users(InstanceIndex::new(start as usize))[position].user,
            ),
            Kind::Extent => Operand::instance(
                self.population.extent_by_id(self.schema.entities()[start as usize])[position],
            ),
            _ => {
                let cell = self.population.list(List { start, len: whole.len() as u32 })[position];
                match self.population.referent(cell) {
                    Some(index) => Operand::instance(index),
                    None => self.load(cell, self.shape(whole.shape()).element),
                }
            }
        }
    }

    /// None of what is no aggregate.
    #[inline]
    pub fn elements(&self, whole: Operand) -> impl ExactSizeIterator<Item = Operand> {
        let len = if whole.is_aggregate() { whole.len() } else { 0 };
        (0..len).map(move |position| self.element(whole, position))
    }

    /// An aggregate of no particular kind.
    #[inline]
    pub(super) fn collect(&self, mut elements: impl Iterator<Item = Operand>) -> Operand {
        let Some(first) = elements.next() else { return Operand::EMPTY };
        let handle = self.heap.borrow_mut().add_buffer(Lifetime::Scratch);
        let mut len = self.heap.borrow_mut().push(handle, first);
        for element in elements {
            len = self.heap.borrow_mut().push(handle, element);
        }
        Operand::run(Kind::Buffer, handle.0, len)
    }

    /// Instances in the order of their ids, so that the order of the records makes no difference.
    #[inline]
    pub(super) fn collect_by_id(&self, instances: impl Iterator<Item = InstanceIndex>) -> Operand {
        let all = self.collect(instances.map(Operand::instance));
        if let Some(handle) =
            all.handle().filter(|_| all.len() > 1 && !self.population.is_in_id_order)
        {
            let id = |it: &Operand| it.as_instance().map(|index| self.population.id(index));
            self.heap.borrow_mut().buffer_mut(handle).elements.sort_by_key(id);
        }
        all
    }

    /// The aggregate with one more element at its end: in place, if nothing has grown its buffer.
    #[inline]
    pub(super) fn pushed(&self, whole: Operand, element: Operand) -> Operand {
        let handle = Handle(whole.start());
        if whole.is(Kind::Buffer) && !handle.is_kept() {
            let mut heap = self.heap.borrow_mut();
            if heap.buffer(handle).elements.len() == whole.len() {
                return whole.with_elements(Operand::run(
                    Kind::Buffer,
                    handle.0,
                    heap.push(handle, element),
                ));
            }
        }
        // Once the budget has run out, any aggregate will do.
        let len = if self.reserve(whole.len()) { whole.len() } else { 0 };
        whole.with_elements(self.collect(self.elements(whole).take(len).chain([element])))
    }

    pub(super) fn copied(&self, whole: Operand) -> Operand {
        self.reserve(whole.len())
            .then(|| whole.with_elements(self.collect(self.elements(whole))))
            .into()
    }
}

#[inline]
fn position(whole: Operand, index: Operand) -> Option<usize> {
    usize::try_from(index.as_integer()?.checked_sub(whole.first_index())?).ok()
}
