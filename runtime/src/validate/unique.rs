//! The UNIQUE rules of entities.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::equality::Key;
use super::selection::rule_name;
use super::subject::Subject;
use super::wording::{abridged, series};
use super::{Fact, Finding, Kind, Severity};
use crate::eval::{Allowance, Context, Soundness};
use crate::schema::{Attribute, AttributeKind, Entity, UniqueRule};
use crate::{InstanceIndex, Population};

/// Gives the value of an instance's attribute in a few words.
type Describe<'a> = &'a dyn Fn(InstanceIndex, &'static Attribute) -> Option<String>;

pub(super) struct Unique {
    entity: &'static Entity,
    rule: &'static UniqueRule,
    name: String,
}

/// The selected rules that have instances to check.
pub(super) fn selected(subject: &Subject) -> Vec<Unique> {
    let rules = subject.entities().into_iter().flat_map(|entity| {
        let rules = entity.unique_rules().iter();
        rules.map(move |rule| Unique { entity, rule, name: rule_name(entity, rule.label()) })
    });
    rules.filter(|unique| subject.selection.has_rule(Kind::Unique, &unique.name)).collect()
}

impl Unique {
    /// Whether every instance holds all the attributes itself, so that nothing need be evaluated.
    pub(super) fn is_stored(&self, population: &Population) -> bool {
        let combinations = population.forms().iter().filter_map(|form| form.combination());
        combinations.filter(|it| it.contains(self.entity)).all(|combination| {
            let slots = self.rule.attributes().iter().filter_map(|it| combination.position(it));
            slots
                .map(|position| combination.slots()[position].declaration.kind())
                .all(|kind| kind == AttributeKind::Explicit)
        })
    }

    pub(super) fn check_stored(&self, subject: &Subject, soundness: &Soundness) -> Vec<Finding> {
        let population = subject.population;
        let cell = |index, attribute: &'static Attribute| {
            let position = population.combination(index)?.position(attribute)?;
            let cell = population.cells(index).get(position).copied();
            cell.filter(|_| !soundness.is_broken(index, position))
        };
        let key = |index, attribute: &'static Attribute| {
            Key::new(population, cell(index, attribute)?, attribute.ty())
        };
        let describe = &|index, attribute| Some(subject.describe(cell(index, attribute)?));
        match *self.rule.attributes() {
            [only] => self.check(subject, describe, |index| key(index, only)),
            ref all => self.check(subject, describe, |index| {
                all.iter().map(|it| key(index, it)).collect::<Option<Vec<_>>>()
            }),
        }
    }

    pub(super) fn check_computed(&self, subject: &Subject, context: &Context) -> Vec<Finding> {
        let mut undecided = Vec::new();
        let describe =
            &|index, attribute| Some(context.describe_attribute(Allowance::Full, index, attribute));
        let mut findings = self.check(subject, describe, |index| {
            context.unique_key(index, self.rule).unwrap_or_else(|reason| {
                if subject.is_selected(index) {
                    let finding =
                        Finding::new(Severity::Undecided, Kind::Unique, reason.to_string());
                    let rule = Some(self.name.clone());
                    undecided.push(Finding { rule, ..finding.at(subject.place(index)) });
                }
                None
            })
        });
        findings.append(&mut undecided);
        findings
    }

    /// Reports each instance whose key one with a lower id has. One without a key equals no other.
    fn check<K: Hash + Eq>(
        &self,
        subject: &Subject,
        describe: Describe,
        mut key: impl FnMut(InstanceIndex) -> Option<K>,
    ) -> Vec<Finding> {
        let extent = subject.population.extent_by_id(self.entity);
        let mut firsts = FxHashMap::with_capacity_and_hasher(extent.len(), Default::default());
        let mut findings = Vec::new();
        for &index in extent {
            match key(index).map(|key| firsts.entry(key)) {
                Some(Entry::Vacant(entry)) => _ = entry.insert(index),
                Some(Entry::Occupied(first)) => {
                    findings.extend(self.finding(subject, describe, *first.get(), index));
                }
                None => {}
            }
        }
        findings
    }

    fn finding(
        &self,
        subject: &Subject,
        describe: Describe,
        first: InstanceIndex,
        second: InstanceIndex,
    ) -> Option<Finding> {
        let population = subject.population;
        // A record that is written twice is reported as a duplicate id.
        let is_new = population.id(first) != population.id(second);
        (is_new && (subject.is_selected(first) || subject.is_selected(second))).then(|| {
            let (entity, attributes) = (self.entity, series(self.rule.attributes(), "and", 8));
            let demand = format!("no two instances of {entity} may have the same {attributes}");
            let message = match self.rule.remark() {
                Some(remark) => format!("{} ({demand})", abridged(remark, usize::MAX)),
                None => demand,
            };
            let fact = |&attribute: &&'static Attribute| {
                let fact = Fact::new(attribute.to_string(), describe(second, attribute)?);
                Some(Fact { remark: Some(format!("as in #{}", population.id(first))), ..fact })
            };
            Finding {
                rule: Some(self.name.clone()),
                trail: vec![subject.place(first)],
                facts: self.rule.attributes().iter().filter_map(fact).collect(),
                ..Finding::violation(Kind::Unique, message).at(subject.place(second))
            }
        })
    }
}
