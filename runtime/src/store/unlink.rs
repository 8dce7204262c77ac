//! Edits that change all the uses of an instance.
//!
//! They change aggregates in place: a copy for each edit would make the arena grow with the square
//! of an aggregate's size.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cell, Data, EditError, InstanceIndex, Population, Use};
use crate::part21::Outside;
use crate::schema::{Aggregate, AggregateKind, Attribute, Type};

type Instances = FxHashSet<InstanceIndex>;

impl Population {
    /// Removes an instance so that no reference dangles, and returns the ids of all that went.
    ///
    /// 1. It is taken out of the aggregates and optional attributes that hold it.
    /// 2. A user that cannot do without it is removed in the same way: one that requires it, or
    ///    whose aggregate would become too small. A foreign user counts as requiring each value,
    ///    and one element in each list.
    /// 3. All that only the removed instances used, directly or not, is removed too.
    pub fn remove_deep(&mut self, index: InstanceIndex) -> Result<Vec<u64>, EditError> {
        if !self.contains(index) {
            return Err(EditError::NoSuchInstance);
        }
        let (doomed, holders) = self.dependants(index);
        let mut released: Vec<_> = doomed.iter().flat_map(|&it| self.references(it)).collect();
        for place in holders {
            let ty = self.declared_at(place);
            self.rewrite(place, |this, cell| match this.survives(cell, ty, &doomed) {
                true => this.prune(cell, ty, &doomed, &mut released),
                false => {
                    this.arena.collect_references(cell, &mut released);
                    Cell::ABSENT
                }
            });
        }
        let mut gone = Vec::from_iter(doomed);
        gone.sort_unstable();
        gone.iter().for_each(|&it| self.forget(it));
        for orphan in self.orphans(&released) {
            self.forget(orphan);
            gone.push(orphan);
        }
        let mut ids: Vec<_> = gone.into_iter().map(|it| self.id(it)).collect();
        ids.sort_unstable();
        Ok(ids)
    }

    /// Makes all that refer to `old` refer to `new`, and returns how many instances changed.
    ///
    /// `old` stays, and so do the references of `new` itself. A set that had both keeps one.
    pub fn replace_uses(
        &mut self,
        old: InstanceIndex,
        new: InstanceIndex,
    ) -> Result<usize, EditError> {
        if !self.contains(old) || !self.contains(new) {
            return Err(EditError::NoSuchInstance);
        }
        let mut places = self.users(old).to_vec();
        places.retain(|it| old != new && it.user != new && !self.is_broken(it.user));
        let (old, new) = (Cell::instance(old), Cell::instance(new));
        for &place in &places {
            let ty = self.declared_at(place);
            self.rewrite(place, |this, cell| this.substitute(cell, ty, old, new));
        }
        Ok(places.chunk_by(|a, b| a.user == b.user).count())
    }

    /// The instances that cannot be without `root`, and the values of others that hold any of them.
    fn dependants(&self, root: InstanceIndex) -> (Instances, Vec<Use>) {
        let (mut doomed, mut holders) = (Instances::from_iter([root]), Vec::new());
        let mut newest = vec![root];
        while !newest.is_empty() {
            let mut places: Vec<Use> =
                newest.drain(..).flat_map(|it| self.users(it)).copied().collect();
            places.sort_unstable();
            places.dedup();
            for place in places.into_iter().filter(|it| !self.is_broken(it.user)) {
                let cell = self.arena.cells[self.cell_at(place)];
                if self.attribute_at(place).is_some_and(Attribute::is_optional)
                    || self.survives(cell, self.declared_at(place), &doomed)
                {
                    holders.push(place);
                } else if doomed.insert(place.user) {
                    newest.push(place.user);
                }
            }
        }
        holders.retain(|it| !doomed.contains(&it.user));
        holders.sort_unstable();
        holders.dedup();
        (doomed, holders)
    }

    /// Whether a value is still of its type once the doomed instances are out of it.
    fn survives(&self, cell: Cell, ty: Type, doomed: &Instances) -> bool {
        match self.decode(cell) {
            Data::Instance(index) => !doomed.contains(&index),
            Data::Typed(defined, inner) => self.survives(inner, Type::Defined(defined), doomed),
            Data::ForeignTyped(_, inner) => self.survives(inner, Type::Generic, doomed),
            Data::List(list) => {
                let (aggregate, element) = aggregation(ty);
                let all = self.list(list);
                let kept = all.iter().filter(|&&it| self.survives(it, element, doomed)).count();
                kept == all.len()
                    || aggregate.map_or(kept > 0, |it| match it.kind() {
                        AggregateKind::Array => it.is_optional(),
                        _ => kept >= *it.sizes().start(),
                    })
            }
            _ => true,
        }
    }

    /// Takes the doomed instances out of a value that survives. What the elements that go referred
    /// to is added to `released`.
    fn prune(
        &mut self,
        cell: Cell,
        ty: Type,
        doomed: &Instances,
        released: &mut Vec<InstanceIndex>,
    ) -> Cell {
        let keeps_gaps = |it: Option<&Aggregate>| it.is_some_and(Aggregate::is_optional);
        self.map_elements(cell, ty, |this, element, ty, aggregate| {
            if this.survives(element, ty, doomed) {
                return Some(this.prune(element, ty, doomed, released));
            }
            this.arena.collect_references(element, released);
            keeps_gaps(aggregate).then_some(Cell::ABSENT)
        })
    }

    fn substitute(&mut self, cell: Cell, ty: Type, old: Cell, new: Cell) -> Cell {
        if cell == old {
            return new;
        }
        let is_set = |it: Option<&Aggregate>| it.is_some_and(|it| it.kind() == AggregateKind::Set);
        let mut has_new = false;
        self.map_elements(cell, ty, |this, element, ty, aggregate| {
            let element = this.substitute(element, ty, old, new);
            let is_repeat = element == new && std::mem::replace(&mut has_new, true);
            (!is_repeat || !is_set(aggregate)).then_some(element)
        })
    }

    /// Replaces or drops each element of a list, or replaces what a typed value holds.
    fn map_elements(
        &mut self,
        cell: Cell,
        ty: Type,
        mut map: impl FnMut(&mut Self, Cell, Type, Option<&Aggregate>) -> Option<Cell>,
    ) -> Cell {
        let (inner, ty) = match self.decode(cell) {
            Data::Typed(defined, inner) => (inner, Type::Defined(defined)),
            Data::ForeignTyped(_, inner) => (inner, Type::Generic),
            Data::List(list) => {
                let ((aggregate, element), start) = (aggregation(ty), list.start as usize);
                let mut len = 0;
                for at in start..start + list.len as usize {
                    if let Some(kept) = map(self, self.arena.cells[at], element, aggregate) {
                        self.arena.cells[start + len] = kept;
                        len += 1;
                    }
                }
                return self.arena.resize_list(start, len);
            }
            _ => return cell,
        };
        self.arena.cells[cell.low() as usize + 1] = map(self, inner, ty, None).unwrap_or(inner);
        cell
    }

    /// Those of the closure of `released` that nothing outside it leads to. Counting alone would
    /// leave cycles behind.
    fn orphans(&self, released: &[InstanceIndex]) -> Vec<InstanceIndex> {
        let mut candidates = self.closure(released);
        let mut inner_uses = FxHashMap::<InstanceIndex, usize>::default();
        for &cell in candidates.iter().flat_map(|&it| self.cells(it)) {
            for used in self.arena.references(cell) {
                *inner_uses.entry(used).or_default() += 1;
            }
        }
        let anchored: FxHashSet<_> =
            self.envelope.anchors.iter().flat_map(|it| &it.targets).collect();
        let is_needed = |it: &InstanceIndex| {
            self.count_uses(*it) > inner_uses.get(it).copied().unwrap_or(0)
                || anchored.contains(&Outside::Instance(self.id(*it)))
        };
        let needed =
            self.closure(&candidates.iter().copied().filter(is_needed).collect::<Vec<_>>());
        candidates.retain(|it| needed.binary_search(it).is_err());
        candidates
    }

    /// The most specific declaration, unless the user is foreign or miscounted.
    fn attribute_at(&self, place: Use) -> Option<&'static Attribute> {
        let form = self.form(place.user);
        let combination = form.combination().filter(|_| !form.is_miscounted())?;
        Some(combination.stored()[place.position as usize].declaration)
    }

    fn declared_at(&self, place: Use) -> Type {
        self.attribute_at(place).map_or(Type::Generic, Attribute::ty)
    }
}

/// The aggregation that a type is, if it is known to be one, and the type of the elements.
pub(super) fn aggregation(ty: Type) -> (Option<&'static Aggregate>, Type) {
    match ty.resolved() {
        Type::Aggregate(aggregate) => (Some(aggregate), aggregate.element()),
        _ => (None, Type::Generic),
    }
}
