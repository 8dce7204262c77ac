//! The only ways in which an instance comes, changes or goes. Each keeps up to date those indices
//! that have been built, at a cost that depends on the edit and not on the population.

use super::sorted::Change;
use super::{Cell, FormId, InstanceIndex, Population, Record, Use};

impl Population {
    /// Adds an instance with the next free id, for which there is room.
    pub(super) fn add_record(&mut self, form: FormId, cells: &[Cell]) -> InstanceIndex {
        let index = InstanceIndex::new(self.index_bound());
        self.records.push(Record { form, start: self.arena.cells.len() as u32 });
        self.arena.cells.extend(cells);
        self.last_id += 1;
        self.ids.push(self.last_id);
        self.lines.push(0);
        self.by_id.claim(self.last_id, index);
        self.conform(index);
        self.note_instance(index, Change::Insert);
        index
    }

    pub(crate) fn forget(&mut self, index: InstanceIndex) {
        self.note_instance(index, Change::Remove);
        self.records[index.get()].form = FormId::REMOVED;
        self.removed += 1;
    }

    /// Replaces one value of an instance. `edit` may change in place what the old cell leads to.
    pub(super) fn rewrite(&mut self, place: Use, edit: impl FnOnce(&mut Self, Cell) -> Cell) {
        let at = self.cell_at(place);
        let old = self.arena.cells[at];
        let before = self.users.get().map(|_| self.arena.references(old));
        let new = edit(self, old);
        self.arena.cells[at] = new;
        let (Some(before), Some(users)) = (before, self.users.get_mut()) else { return };
        let after = self.arena.references(new);
        let (mut before, mut after) = (before.iter().peekable(), after.iter().peekable());
        loop {
            if let Some(&lost) = before.next_if(|it| after.peek().is_none_or(|next| it < next)) {
                users.change(lost, place, Change::Remove);
            } else if let Some(&used) = after.next() {
                if before.next_if_eq(&&used).is_none() {
                    users.change(used, place, Change::Insert);
                }
            } else {
                return;
            }
        }
    }

    /// Notes what an element refers to, which has joined the aggregate at `place`.
    pub(super) fn note_element(&mut self, place: Use, element: Cell) {
        let Some(users) = self.users.get_mut() else { return };
        for used in self.arena.references(element) {
            if users.of(used).binary_search(&place).is_err() {
                users.change(used, place, Change::Insert);
            }
        }
    }

    /// Where a value stands in the arena.
    pub(super) fn cell_at(&self, place: Use) -> usize {
        (self.records[place.user.get()].start + place.position) as usize
    }

    fn note_instance(&mut self, user: InstanceIndex, change: Change) {
        let Record { form, start } = self.records[user.get()];
        if let Some(extents) = self.extents.get_mut() {
            extents.change(&self.forms.all, form, user, change);
        }
        let Some(users) = self.users.get_mut() else { return };
        let cells = &self.arena.cells[start as usize..][..self.forms.all[form.get()].len()];
        for (position, &cell) in (0..).zip(cells) {
            for used in self.arena.references(cell) {
                users.change(used, Use { user, position }, change);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use crate::schema::{Aggregate, AggregateKind, Attribute, Entity, Schema, Type};
    use crate::{InstanceIndex, Population, Value};

    static NODE: Entity = Entity::new(0, "node").with_attributes(&[&NEXT, &LINKS]);
    static LEAF: Entity = Entity::new(1, "leaf").subtype_of(&[&NODE]);
    static NEXT: Attribute = Attribute::new(0, &NODE, "next", Type::Entity(&NODE)).optional();
    static NODES: Aggregate = Aggregate::new(AggregateKind::Set, Type::Entity(&NODE));
    static LINKS: Attribute = Attribute::new(1, &NODE, "links", Type::Aggregate(&NODES));
    static SCHEMA: Schema =
        Schema::new("s").with_entities(&[&NODE, &LEAF]).with_attributes(&[&NEXT, &LINKS]);

    /// Many edits are refused, as they name what is gone.
    fn edit(population: &mut Population, kind: u8, picks: [usize; 3]) {
        let [a, b, c] = picks.map(|it| InstanceIndex::new(it % population.index_bound()));
        let nested = Value::from_iter([Value::from_iter([b, c, b]), a.into()]);
        _ = match kind {
            0 | 1 => {
                let values = [(&NEXT, a.into()), (&LINKS, Value::from_iter([b, c]))];
                population.create(&[[&NODE, &LEAF][usize::from(kind)]], values).map(drop)
            }
            2 => population.create_record(&[("other", &[nested, a.into()])]).map(drop),
            3 => population.set(a, &NEXT, b.into()),
            4 => population.set(a, &LINKS, nested),
            5 | 6 => population.push(a, &LINKS, b.into()),
            7 => population.remove(a),
            8 => population.remove_deep(a).map(drop),
            9 => population.replace_uses(a, b).map(drop),
            _ => population.copy_from(&population.clone(), &[a]).map(drop),
        };
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn after_any_edits_they_equal_indices_that_are_built_afresh(
            steps in prop::collection::vec((0..11u8, any::<[usize; 3]>(), any::<bool>()), 0..60),
            size in prop::sample::select(&[6, 400][..]),
        ) {
            let mut population = Population::new(&SCHEMA);
            let hub = population.create(&[&NODE], []).unwrap();
            for _ in 0..size {
                population.create(&[&LEAF], [(&NEXT, hub.into())]).unwrap();
            }
            population.users(hub);
            population.extent(&NODE);
            for (kind, picks, is_read) in steps {
                edit(&mut population, kind, picks);
                if !is_read {
                    continue;
                }
                let mut fresh = population.clone();
                prop_assert!(fresh.users.take().is_some() && fresh.extents.take().is_some());
                for index in (0..fresh.index_bound()).map(InstanceIndex::new) {
                    prop_assert_eq!(population.count_uses(index), fresh.users(index).len());
                    prop_assert_eq!(population.users(index), fresh.users(index));
                }
                for entity in [&NODE, &LEAF] {
                    prop_assert_eq!(population.extent(entity), fresh.extent(entity));
                }
            }
        }
    }
}
