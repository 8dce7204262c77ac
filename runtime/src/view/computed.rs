//! The results of derivations and functions, kept so that views and text can borrow from them.

use std::hash::BuildHasher;
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Value;

/// A list that grows through a shared reference: chunk `n` has `2^n` places, and never moves.
#[derive(Default)]
pub(super) struct Computed {
    chunks: [OnceLock<Box<[OnceLock<Value>]>>; u32::BITS as usize],
    register: Mutex<Register>,
}

#[derive(Default)]
struct Register {
    len: usize,
    by_hash: FxHashMap<u64, usize>,
}

impl Computed {
    /// A result that is kept already is not kept again, so asking in a loop takes no more memory.
    pub(super) fn keep(&self, value: Value) -> &Value {
        // Unlike `==`, the text tells 0 from -0.
        let text = format!("{value:?}");
        let hash = FxBuildHasher.hash_one(&text);
        let mut register = self.register.lock().unwrap_or_else(PoisonError::into_inner);
        let known = register.by_hash.get(&hash).and_then(|&number| self.place(number).get());
        if let Some(known) = known.filter(|&known| *known == value) {
            return known;
        }
        register.len += 1;
        let number = register.len;
        register.by_hash.insert(hash, number);
        self.place(number).get_or_init(|| value)
    }

    /// `number` counts from 1.
    fn place(&self, number: usize) -> &OnceLock<Value> {
        let chunk = number.ilog2() as usize;
        let places = self.chunks[chunk].get_or_init(|| vec![OnceLock::new(); 1 << chunk].into());
        &places[number - (1 << chunk)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_stay_in_place_and_are_kept_once() {
        let computed = Computed::default();
        let kept: Vec<_> = (0..100).map(|n| computed.keep(Value::Integer(n))).collect();
        for (n, kept) in (0..).zip(kept) {
            assert_eq!(*kept, Value::Integer(n));
            assert!(std::ptr::eq(kept, computed.keep(Value::Integer(n))));
        }
    }
}
