//! The population under validation, and the words for what is in it.

use super::selection::Selection;
use super::wording::{Count, abridged};
use super::{Finding, Place};
use crate::part21::Cause;
use crate::schema::Entity;
use crate::store::{Cell, Data};
use crate::{InstanceIndex, Logical, Population};

/// What every check needs.
pub(super) struct Subject<'a> {
    pub(super) population: &'a Population,
    pub(super) selection: &'a Selection,
    /// Whether the schema is all that the file may use.
    pub(super) is_strict: bool,
    pub(super) is_truncated: bool,
    /// By form.
    selected: Vec<bool>,
}

impl<'a> Subject<'a> {
    pub(super) fn new(population: &'a Population, selection: &'a Selection, strict: bool) -> Self {
        let mut faults = population.faults().iter();
        Self {
            population,
            selection,
            is_strict: strict,
            is_truncated: faults.any(|fault| matches!(fault.cause, Cause::Truncated(_))),
            selected: population.forms().iter().map(|form| selection.has_form(form)).collect(),
        }
    }

    #[inline]
    pub(super) fn is_selected(&self, index: InstanceIndex) -> bool {
        self.selected[self.population.form_id(index).get()]
    }

    /// The entities that have instances, in the order of their names.
    pub(super) fn entities(&self) -> Vec<&'static Entity> {
        let combinations = self.population.forms().iter().filter_map(|form| form.combination());
        let mut entities: Vec<_> = combinations.flat_map(|it| it.entities()).copied().collect();
        entities.sort_unstable_by_key(|entity| entity.name());
        entities.dedup();
        entities
    }

    pub(super) fn place(&self, index: InstanceIndex) -> Place {
        Place::of(self.population, index)
    }

    /// Adds a finding that has no rule, if its kind and its instance are selected.
    pub(super) fn report(&self, index: InstanceIndex, finding: Finding, to: &mut Vec<Finding>) {
        if self.is_selected(index) && self.selection.has_kind(finding.kind) {
            to.push(finding.at(self.place(index)));
        }
    }

    /// A value in a few words, much as the file has it.
    pub(super) fn describe(&self, cell: Cell) -> String {
        let population = self.population;
        match population.decode(cell) {
            Data::Absent => "$".into(),
            Data::Derived => "*".into(),
            Data::Integer(integer) => integer.to_string(),
            Data::Real(real) => format!("{real:?}"),
            Data::Logical(Logical::True) => ".T.".into(),
            Data::Logical(Logical::False) => ".F.".into(),
            Data::Logical(Logical::Unknown) => ".U.".into(),
            Data::Text(text) => format!("'{}'", abridged(population.text(text), 40)),
            Data::Binary(bits) => {
                format!("a binary of {}", Count(population.text(bits).len(), "bit"))
            }
            Data::Item(item) => format!(".{}.", item.name().to_ascii_uppercase()),
            Data::ForeignItem(name) => format!(".{}.", abridged(population.name(name), 80)),
            Data::Instance(index) => self.place(index).to_string(),
            Data::Dangling(id) => format!("#{id}"),
            Data::External(name) => abridged(population.text(name), 80),
            Data::List(list) => {
                format!("a list of {}", Count(population.list(list).len(), "value"))
            }
            Data::Typed(defined, inner) => {
                format!("{}({})", defined.name().to_ascii_uppercase(), self.describe(inner))
            }
            Data::ForeignTyped(name, inner) => {
                format!("{}({})", abridged(population.name(name), 80), self.describe(inner))
            }
        }
    }
}
