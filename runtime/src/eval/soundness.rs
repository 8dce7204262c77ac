//! Which values the structural checks found unfit to evaluate rules on.

use crate::InstanceIndex;

/// The values of a population that are missing or of the wrong type.
///
/// Rules read such a value as `?`, and a verdict that rests on it is undecided. A value that only
/// breaks bounds, width or uniqueness stays readable.
#[derive(Clone, Debug, Default)]
pub(crate) struct Soundness {
    /// One bit for each instance, up to the last that has a broken value.
    instances: Vec<u64>,
    /// Sorted.
    values: Vec<(InstanceIndex, usize)>,
}

impl Soundness {
    /// `values` are instances and slot positions, in order.
    pub(crate) fn new(values: Vec<(InstanceIndex, usize)>) -> Self {
        debug_assert!(values.is_sorted());
        let mut instances = vec![0; values.last().map_or(0, |(last, _)| last.get() / 64 + 1)];
        for (instance, _) in &values {
            instances[instance.get() / 64] |= 1 << (instance.get() % 64);
        }
        Self { instances, values }
    }

    /// Whether any value of the instance is broken.
    #[inline]
    pub(crate) fn has_broken(&self, instance: InstanceIndex) -> bool {
        let word = self.instances.get(instance.get() / 64);
        word.is_some_and(|word| word >> (instance.get() % 64) & 1 == 1)
    }

    #[inline]
    pub(crate) fn is_broken(&self, instance: InstanceIndex, position: usize) -> bool {
        self.has_broken(instance) && self.values.binary_search(&(instance, position)).is_ok()
    }
}
