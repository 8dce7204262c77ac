//! The instances of each entity.

use std::sync::OnceLock;

use super::sorted::{Change, Sorted};
use super::{Form, FormId, InstanceIndex, Population};
use crate::schema::Entity;

/// The instances of each form, from which the extent of an entity is merged on first need.
#[derive(Clone, Debug)]
pub(super) struct Extents {
    by_form: Vec<Sorted<InstanceIndex>>,
    by_entity: Vec<OnceLock<Sorted<InstanceIndex>>>,
    /// The same in the order of ids, for the checks of a population that is in another.
    by_id: Vec<OnceLock<Vec<InstanceIndex>>>,
}

impl Extents {
    pub(super) fn new(population: &Population) -> Self {
        let mut by_form = vec![Vec::new(); population.forms().len()];
        for index in population.indices() {
            by_form[population.form_id(index).get()].push(index);
        }
        let entities = population.schema().entities().len();
        Self {
            by_form: by_form.into_iter().map(Sorted::new).collect(),
            by_entity: vec![OnceLock::new(); entities],
            by_id: vec![OnceLock::new(); entities],
        }
    }

    pub(super) fn by_id(&self, population: &Population, entity: &Entity) -> &[InstanceIndex] {
        self.by_id[entity.index()].get_or_init(|| {
            let mut extent = self.of(population.forms(), entity).to_vec();
            population.sort_by_id(&mut extent);
            extent
        })
    }

    /// `entity` is of the population's schema.
    pub(super) fn of(&self, forms: &[Form], entity: &Entity) -> &[InstanceIndex] {
        let merge = || {
            let mut extent = Vec::new();
            for (form, instances) in forms.iter().zip(&self.by_form) {
                if form.combination().is_some_and(|combination| combination.contains(entity)) {
                    extent.extend_from_slice(instances.as_slice());
                }
            }
            // The stable sort merges runs that are already in order.
            extent.sort();
            Sorted::new(extent)
        };
        self.by_entity[entity.index()].get_or_init(merge).as_slice()
    }

    /// Notes that an instance came or went.
    pub(super) fn change(
        &mut self,
        forms: &[Form],
        id: FormId,
        index: InstanceIndex,
        change: Change,
    ) {
        self.by_form.resize_with(forms.len(), || Sorted::new(Vec::new()));
        self.by_form[id.get()].change(index, change);
        for entity in forms[id.get()].combination().map_or(&[][..], |it| it.entities()) {
            self.by_id[entity.index()].take();
            if let Some(extent) = self.by_entity[entity.index()].get_mut() {
                extent.change(index, change);
            }
        }
    }
}
