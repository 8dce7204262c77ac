//! Which instances are referred to, and which references lead nowhere.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::subject::Subject;
use super::wording::{Count, Grouped};
use super::{Finding, Kind, Severity};
use crate::schema::{Attribute, Entity, Type};
use crate::store::{Cell, Data, Tag};
use crate::{InstanceIndex, Population};

/// Two marks for each instance, which all threads set. They spare a run without rules the whole
/// reverse index.
pub(super) struct Marks {
    used: Vec<AtomicBool>,
    /// Referred to from a value whose attribute is unknown, or that is broken.
    used_obscurely: Vec<AtomicBool>,
}

impl Marks {
    pub(super) fn new(population: &Population) -> Self {
        let clear = || (0..population.index_bound()).map(|_| AtomicBool::new(false)).collect();
        Self { used: clear(), used_obscurely: clear() }
    }

    #[inline]
    pub(super) fn mark_used(&self, index: InstanceIndex) {
        // Reading first keeps the cache line of a much-used instance shared between the cores.
        if !self.is_used(index) {
            self.used[index.get()].store(true, Relaxed);
        }
    }

    pub(super) fn mark_used_obscurely(&self, index: InstanceIndex) {
        self.mark_used(index);
        self.used_obscurely[index.get()].store(true, Relaxed);
    }

    #[inline]
    pub(super) fn is_used(&self, index: InstanceIndex) -> bool {
        self.used[index.get()].load(Relaxed)
    }

    pub(super) fn is_used_obscurely(&self, index: InstanceIndex) -> bool {
        self.used_obscurely[index.get()].load(Relaxed)
    }
}

/// Where a reference leads.
pub(super) enum Target {
    Instance(InstanceIndex),
    Missing(u64),
}

/// Visits the references at any depth of a value.
pub(super) fn each_reference(population: &Population, cell: Cell, visit: &mut impl FnMut(Target)) {
    if matches!(cell.tag(), Tag::Real | Tag::Text | Tag::Constant) {
        return;
    }
    match population.decode(cell) {
        Data::Instance(index) => visit(Target::Instance(index)),
        Data::Dangling(id) => visit(Target::Missing(id)),
        Data::List(list) => {
            population.list(list).iter().for_each(|&it| each_reference(population, it, visit));
        }
        Data::Typed(_, inner) | Data::ForeignTyped(_, inner) => {
            each_reference(population, inner, visit);
        }
        _ => {}
    }
}

/// One reference to an id that no instance has.
pub(super) struct Dangling {
    pub(super) id: u64,
    pub(super) user: InstanceIndex,
    pub(super) attribute: Option<&'static Attribute>,
}

impl Dangling {
    /// The entity that the missing instance should be of, if its attribute tells.
    pub(super) fn entity(&self) -> Option<&'static Entity> {
        let mut ty = self.attribute?.ty();
        loop {
            match ty.resolved() {
                Type::Entity(entity) => return Some(entity),
                Type::Aggregate(aggregate) => ty = aggregate.element(),
                _ => return None,
            }
        }
    }
}

/// One finding for each missing instance, at the lowest id that refers to it.
pub(super) fn report_dangling(subject: &Subject, dangling: &[Dangling], to: &mut Vec<Finding>) {
    let mut by_id = BTreeMap::<u64, Vec<&Dangling>>::new();
    for reference in dangling.iter().filter(|it| subject.is_selected(it.user)) {
        by_id.entry(reference.id).or_default().push(reference);
    }
    if subject.is_truncated {
        if !by_id.is_empty() && subject.selection.has_kind(Kind::DanglingReference) {
            let missing = Count(by_id.len(), "id");
            let message = format!("references to {missing} may lead into the part that is cut off");
            to.push(Finding::new(Severity::Undecided, Kind::DanglingReference, message));
        }
        return;
    }
    for (id, mut references) in by_id {
        references.dedup_by_key(|reference| reference.user);
        references.sort_by_key(|reference| subject.population.id(reference.user));
        let Dangling { user, attribute, .. } = *references[0];
        let attribute = attribute.map(Attribute::name);
        let others = match references.len() - 1 {
            0 => String::new(),
            1 => "; so does 1 other instance".into(),
            others => format!("; so do {} other instances", Grouped(others)),
        };
        let holder = attribute.unwrap_or("it");
        let message = format!("{holder} refers to #{id}, which is not in the file{others}");
        let finding = Finding::violation(Kind::DanglingReference, message);
        subject.report(user, Finding { attribute, ..finding }, to);
    }
}
