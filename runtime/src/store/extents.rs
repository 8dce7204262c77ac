//! The instances of each entity.

use std::sync::OnceLock;

use super::{Form, InstanceIndex, Population};
use crate::schema::Entity;

/// The instances of each form, from which the extent of an entity is merged on first need.
#[derive(Clone, Debug)]
pub(super) struct Extents {
    by_form: Vec<Vec<InstanceIndex>>,
    by_entity: Vec<OnceLock<Vec<InstanceIndex>>>,
    /// The same in the order of ids, for a population that is in another.
    by_id: Vec<OnceLock<Vec<InstanceIndex>>>,
}

impl Extents {
    pub(super) fn new(population: &Population) -> Self {
        let mut by_form = vec![Vec::new(); population.forms().len()];
        for index in population.indices() {
            by_form[population.form_id(index).get()].push(index);
        }
        let by_entity = vec![OnceLock::new(); population.schema().entities().len()];
        Self { by_form, by_id: by_entity.clone(), by_entity }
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
        self.by_entity[entity.index()].get_or_init(|| {
            let mut extent = Vec::new();
            for (form, instances) in forms.iter().zip(&self.by_form) {
                if form.combination().is_some_and(|combination| combination.contains(entity)) {
                    extent.extend_from_slice(instances);
                }
            }
            // The stable sort merges runs that are already in order.
            extent.sort();
            extent
        })
    }
}
