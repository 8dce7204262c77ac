//! Comparing by value.

use std::cmp::Ordering;
use std::ops::Bound;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Logical;
use crate::eval::operand::Kind;
use crate::eval::{Context, Operand};
use crate::schema::{AggregateKind, Underlying};

/// The pairs of instances that are being compared or were found equal. To meet one again counts
/// as equal, which is what ends a cycle.
#[derive(Default)]
struct Assumptions {
    pairs: FxHashSet<(Operand, Operand)>,
    in_order: Vec<(Operand, Operand)>,
}

/// How many references deep [`Context::value_hash`] looks.
const HASH_DEPTH: u32 = 2;

impl Context<'_> {
    /// `left = right`
    pub fn equal(&self, left: Operand, right: Operand) -> Logical {
        match (left.kind(), right.kind()) {
            (Kind::Integer, Kind::Integer) => Logical::from(left.bits() == right.bits()),
            _ => self.equal_assuming(left, right, &mut Assumptions::default()),
        }
    }

    /// `left < right`
    pub fn less(&self, left: Operand, right: Operand) -> Logical {
        self.is_ordered(left, right, Ordering::is_lt)
    }

    /// `left > right`
    pub fn greater(&self, left: Operand, right: Operand) -> Logical {
        self.less(right, left)
    }

    /// `left <= right`, which for aggregates is inclusion.
    pub fn less_or_equal(&self, left: Operand, right: Operand) -> Logical {
        if left.is_aggregate() && right.is_aggregate() {
            return self.is_subset(left, right).into();
        }
        self.is_ordered(left, right, Ordering::is_le)
    }

    /// `left >= right`
    pub fn greater_or_equal(&self, left: Operand, right: Operand) -> Logical {
        self.less_or_equal(right, left)
    }

    /// `{low < item <= high}`
    pub fn within(&self, low: Bound<Operand>, item: Operand, high: Bound<Operand>) -> Logical {
        let side = |bound, beyond| match bound {
            Bound::Included(limit) => self.order(item, limit).map(|it| it != beyond),
            Bound::Excluded(limit) => self.order(item, limit).map(|it| it == beyond.reverse()),
            Bound::Unbounded => Some(true),
        };
        let sides = side(low, Ordering::Less).zip(side(high, Ordering::Greater));
        sides.map_or(Logical::Unknown, |(above, below)| Logical::from(above && below))
    }

    /// Whether a `CASE` takes the action that has these labels.
    pub fn is_case(&self, selector: Operand, labels: &[Operand]) -> bool {
        labels.iter().any(|&label| self.equal(selector, label).is_true())
    }

    /// `VALUE_IN(whole, value)`
    pub fn value_in(&self, whole: Operand, value: Operand) -> Logical {
        if !whole.is_aggregate() || !value.exists() || !self.budget.spend(whole.len()) {
            return Logical::Unknown;
        }
        self.elements(whole).fold(Logical::False, |found, it| found.or(|| self.equal(it, value)))
    }

    /// `VALUE_UNIQUE(whole)`
    pub fn value_unique(&self, whole: Operand) -> Logical {
        let mut result = if whole.is_aggregate() { Logical::True } else { Logical::Unknown };
        let mut alike = FxHashMap::<u64, Vec<Operand>>::default();
        for element in self.elements(whole) {
            let earlier = alike.entry(self.value_hash(element, HASH_DEPTH)).or_default();
            if !element.exists() || !self.budget.spend(earlier.len() + 1) {
                result = result.min(Logical::Unknown);
                continue;
            }
            result =
                earlier.iter().fold(result, |it, &other| it.and(|| !self.equal(other, element)));
            earlier.push(element);
        }
        result
    }

    /// Equal for values that are equal.
    fn value_hash(&self, value: Operand, depth: u32) -> u64 {
        if value.is_aggregate() {
            return self.hash_elements(value, |element| self.value_hash(element, depth));
        }
        if !value.is_entity() {
            return self.hash(value);
        }
        let slots = self.combination(value).filter(|_| depth > 0).map_or(&[][..], |it| it.stored());
        let values = self.collect(slots.iter().map(|slot| self.explicit(value, slot.original)));
        self.hash_elements(values, |it| self.value_hash(it, depth - 1))
    }

    fn equal_assuming(&self, left: Operand, right: Operand, assumed: &mut Assumptions) -> Logical {
        if !left.exists() || !right.exists() {
            Logical::Unknown
        } else if left.is_entity() && right.is_entity() {
            self.equal_instances(left, right, assumed)
        } else if left.is_aggregate() && right.is_aggregate() {
            self.compare_aggregates(left, right, &mut |a, b| self.equal_assuming(a, b, assumed))
        } else {
            self.is_same_simple_value(left, right).into()
        }
    }

    fn equal_instances(&self, left: Operand, right: Operand, assumed: &mut Assumptions) -> Logical {
        if left == right {
            return Logical::True;
        }
        let Some((first, second)) = self.combination(left).zip(self.combination(right)) else {
            return Logical::Unknown;
        };
        if !first.has_same_entities(second) {
            return Logical::False;
        }
        let explicit = first.slots().iter().filter(|slot| slot.is_explicit());
        let mut earlier = None;
        let compare = |result: Logical, slot: &crate::schema::Slot| {
            result.and(|| {
                let [a, b] = [left, right].map(|instance| self.get(instance, slot.original));
                if a == b {
                    return Logical::True;
                }
                // Most pairs differ in a simple value, and then need no bookkeeping.
                if earlier.is_none() && (a.is_entity() || a.is_aggregate()) {
                    if !assumed.pairs.insert((left, right)) {
                        return Logical::True;
                    }
                    earlier = Some(assumed.in_order.len());
                    assumed.in_order.push((left, right));
                }
                self.equal_assuming(a, b, assumed)
            })
        };
        let result = self.budget.nested(|| explicit.fold(Logical::True, compare));
        let result = result.unwrap_or(Logical::Unknown);
        if let Some(earlier) = earlier.filter(|_| !result.is_true()) {
            assumed.in_order.drain(earlier..).for_each(|pair| _ = assumed.pairs.remove(&pair));
        }
        result
    }

    /// Whether two aggregates have equal elements: in the same order, unless one has none.
    pub(in crate::eval) fn compare_aggregates(
        &self,
        left: Operand,
        right: Operand,
        equal: &mut dyn FnMut(Operand, Operand) -> Logical,
    ) -> Logical {
        // An aggregate initializer is of the kind that it meets.
        let beside = |it: Operand, other: Operand| match it.aggregate_kind() {
            None if other.is_set() => self.as_set(it),
            _ => it,
        };
        let (left, right) = (beside(left, right), beside(right, left));
        if left.len() != right.len() {
            return Logical::False;
        }
        let is_unordered =
            |it: Operand| it.is_set() || it.aggregate_kind() == Some(AggregateKind::Bag);
        let compare = || {
            if is_unordered(left) || is_unordered(right) {
                return self.compare_unordered(left, right, equal);
            }
            self.budget.spend(left.len());
            let pairs = self.elements(left).zip(self.elements(right));
            pairs.fold(Logical::True, |result, (a, b)| result.and(|| equal(a, b)))
        };
        self.budget.nested(compare).unwrap_or(Logical::Unknown)
    }

    fn compare_unordered(
        &self,
        left: Operand,
        right: Operand,
        equal: &mut dyn FnMut(Operand, Operand) -> Logical,
    ) -> Logical {
        // The same instances pair off by hashing. Only the rest are tried against each other.
        let mut unpaired: Vec<_> = self.elements(self.matched(right, left, false)).collect();
        let mut result = Logical::True;
        for element in self.elements(self.matched(left, right, false)) {
            let mut best = Logical::False;
            let partner = unpaired.iter().position(|&other| {
                best = best.max(equal(element, other));
                best.is_true() || !self.budget.spend(1)
            });
            partner.map(|partner| unpaired.swap_remove(partner));
            result = result.min(best);
            if result.is_false() {
                break;
            }
        }
        result
    }

    /// For values that are neither instances nor aggregates, `=` and `:=:` are the same.
    pub(in crate::eval) fn is_same_simple_value(&self, left: Operand, right: Operand) -> bool {
        match (left.kind(), right.kind()) {
            (Kind::Item, Kind::Item) => left.bits() == right.bits(),
            (Kind::Name, _) | (_, Kind::Name) => self.named(left) == self.named(right),
            _ => self.order(left, right).is_some_and(Ordering::is_eq),
        }
    }

    #[inline]
    fn is_ordered(&self, left: Operand, right: Operand, test: fn(Ordering) -> bool) -> Logical {
        self.order(left, right).map_or(Logical::Unknown, |order| test(order).into())
    }

    #[inline]
    pub(in crate::eval) fn order(&self, left: Operand, right: Operand) -> Option<Ordering> {
        match (left.kind(), right.kind()) {
            (Kind::Integer, Kind::Integer) | (Kind::Logical, Kind::Logical) => {
                Some((left.bits() as i64).cmp(&(right.bits() as i64)))
            }
            (Kind::Integer | Kind::Real, _) => left.as_real()?.partial_cmp(&right.as_real()?),
            (Kind::Item, Kind::Item) => self.order_items(left, right),
            _ if left.is_string() && right.is_string() || left.is_binary() && right.is_binary() => {
                Some(self.compare_texts(left, right))
            }
            _ => None,
        }
    }

    /// Items are in the order of an enumeration that has both.
    fn order_items(&self, left: Operand, right: Operand) -> Option<Ordering> {
        let types = [left, right].into_iter().filter_map(|item| self.own_type(item));
        types.flat_map(|defined| defined.lineage()).find_map(|defined| {
            let Underlying::Enumeration(items) = defined.underlying() else { return None };
            let position =
                |it: Operand| items.iter().position(|item| item.index() as u64 == it.bits());
            Some(position(left)?.cmp(&position(right)?))
        })
    }
}
