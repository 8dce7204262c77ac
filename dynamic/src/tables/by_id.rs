//! A value for each declaration of one kind.

use std::ops::{Index, IndexMut};

use express_parser::model::Idx;

pub(crate) struct ById<T>(Vec<T>);

impl<T> ById<T> {
    pub(crate) fn filled(len: usize, value: impl FnMut() -> T) -> Self {
        Self(std::iter::repeat_with(value).take(len).collect())
    }
}

impl ById<u32> {
    /// The position of each id in a list of them all.
    pub(super) fn positions<Id>(ids: &[Idx<Id>]) -> Self {
        let mut positions = Self(vec![0; ids.len()]);
        ids.iter().zip(0..).for_each(|(&id, position)| positions[id] = position);
        positions
    }
}

impl<T: Copy> ById<T> {
    /// Gives each id of a list of them all the value at its position.
    pub(super) fn paired<Id>(ids: &[Idx<Id>], values: &[T]) -> Self {
        ById::positions(ids).0.into_iter().map(|position| values[position as usize]).collect()
    }
}

impl<T> ById<Option<T>> {
    pub(super) fn complete(self) -> ById<T> {
        ById(self.0.into_iter().map(|it| it.expect("each declaration is built")).collect())
    }
}

impl<T> FromIterator<T> for ById<T> {
    fn from_iter<I: IntoIterator<Item = T>>(in_order_of_ids: I) -> Self {
        Self(in_order_of_ids.into_iter().collect())
    }
}

impl<T, Id> Index<Idx<Id>> for ById<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: Idx<Id>) -> &T {
        &self.0[id.into_raw().into_u32() as usize]
    }
}

impl<T, Id> IndexMut<Idx<Id>> for ById<T> {
    fn index_mut(&mut self, id: Idx<Id>) -> &mut T {
        &mut self.0[id.into_raw().into_u32() as usize]
    }
}
