//! From the number after `#` to the instance.

use std::collections::HashMap;

use super::InstanceIndex;

const VACANT: u32 = u32::MAX;

/// A table for the ids that lie close together, as nearly all do, and a hash map for the others.
/// Its size depends on how many ids there are, never on how large they are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ids {
    first: u64,
    near: Vec<u32>,
    /// With the standard hasher, since the file chooses the keys.
    far: HashMap<u64, InstanceIndex>,
}

impl Ids {
    /// An empty map with room for these ids.
    pub(crate) fn sized_for(ids: &[u64]) -> Self {
        // Some exporters count in tens.
        const SPARSENESS: u64 = 12;
        let first = ids.iter().copied().min().unwrap_or(0);
        let reach = SPARSENESS * ids.len() as u64;
        let last = ids.iter().map(|id| id - first).filter(|&offset| offset < reach).max();
        let near = vec![VACANT; last.map_or(0, |last| last as usize + 1)];
        Self { first, near, far: HashMap::new() }
    }

    #[inline]
    fn offset(&self, id: u64) -> usize {
        usize::try_from(id.wrapping_sub(self.first)).unwrap_or(usize::MAX)
    }

    #[inline]
    pub(crate) fn get(&self, id: u64) -> Option<InstanceIndex> {
        match self.near.get(self.offset(id)) {
            Some(&VACANT) => None,
            Some(&index) => Some(InstanceIndex::new(index as usize)),
            None => self.far.get(&id).copied(),
        }
    }

    /// Gives the id to the instance unless another has it, and returns the one that has it now.
    #[inline]
    pub(crate) fn claim(&mut self, id: u64, index: InstanceIndex) -> InstanceIndex {
        let offset = self.offset(id);
        let Some(entry) = self.near.get_mut(offset) else {
            return *self.far.entry(id).or_insert(index);
        };
        if *entry == VACANT {
            *entry = index.get() as u32;
        }
        InstanceIndex::new(*entry as usize)
    }
}
