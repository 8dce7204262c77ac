//! The cardinality of INVERSE attributes.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::references::{Target, each_reference};
use super::selection::rule_name;
use super::structure::Structure;
use super::subject::Subject;
use super::values::describe_limits;
use super::wording::Grouped;
use super::{Finding, Kind, Severity};
use crate::schema::{AggregateKind, Attribute, AttributeKind, Entity, Type};
use crate::{InstanceIndex, Population};

/// The users that a finding's trail names.
const USERS_SHOWN: usize = 8;

/// The declarations of one inverse attribute that limit the number of users.
pub(super) struct Inverse(Vec<Limit>);

struct Limit {
    attribute: &'static Attribute,
    name: String,
    forward: &'static Attribute,
    user: &'static Entity,
    /// Whether a user counts once for each of its references.
    is_bag: bool,
    least: usize,
    most: usize,
}

/// The selected inverse attributes that have instances to check.
pub(super) fn selected(subject: &Subject) -> Vec<Inverse> {
    let entities = subject.entities();
    let mut by_original = BTreeMap::<_, Vec<Limit>>::new();
    for limit in entities.iter().flat_map(|it| it.attributes()).filter_map(|it| Limit::new(it)) {
        if subject.selection.has_rule(Kind::Inverse, &limit.name) {
            let original = limit.attribute.original();
            by_original.entry((original.entity().name(), original.name())).or_default().push(limit);
        }
    }
    by_original.into_values().map(Inverse).collect()
}

impl Inverse {
    pub(super) fn check(&self, subject: &Subject, structure: &Structure) -> Vec<Finding> {
        // An instance that breaks a declaration and its redeclaration has one fault.
        let mut findings = BTreeMap::new();
        for limit in &self.0 {
            let uses = limit.uses(subject.population);
            let may_be_missing = subject.is_truncated
                || structure.missing.iter().any(|missing| {
                    missing.is_none_or(|it| it.is_a(limit.user) || limit.user.is_a(it))
                });
            for &index in subject.population.extent(limit.attribute.entity()) {
                let users = uses.get(&index).map_or(&[][..], Vec::as_slice);
                if (limit.least..=limit.most).contains(&users.len()) || !subject.is_selected(index)
                {
                    continue;
                }
                let is_in_doubt = users.len() < limit.least
                    && (may_be_missing || structure.marks.is_used_obscurely(index));
                findings.entry(index).or_insert_with(|| {
                    limit.finding(subject, users, is_in_doubt).at(subject.place(index))
                });
            }
        }
        findings.into_values().collect()
    }
}

impl Limit {
    fn new(attribute: &'static Attribute) -> Option<Self> {
        let AttributeKind::Inverse(forward) = attribute.kind() else { return None };
        let (user, is_bag, (least, most)) = match attribute.ty() {
            Type::Aggregate(it) => {
                (it.element(), it.kind() == AggregateKind::Bag, it.sizes().into_inner())
            }
            single => (single, false, (1, 1)),
        };
        let Type::Entity(user) = user else { return None };
        ((least, most) != (0, usize::MAX)).then(|| {
            let name = rule_name(attribute.entity(), attribute.name());
            Self { attribute, name, forward, user, is_bag, least, most }
        })
    }

    /// The users of each instance of the attribute's entity.
    fn uses(&self, population: &Population) -> FxHashMap<InstanceIndex, Vec<InstanceIndex>> {
        let mut uses = FxHashMap::<_, Vec<_>>::default();
        let is_owner =
            |it| population.combination(it).is_some_and(|it| it.contains(self.attribute.entity()));
        for &user in population.extent_by_id(self.user) {
            let form = population.form(user);
            let position = form.combination().and_then(|it| it.position(self.forward));
            let cell = position.and_then(|position| population.cells(user).get(position));
            let Some(&cell) = cell.filter(|_| !form.is_miscounted()) else { continue };
            each_reference(population, cell, &mut |target| {
                if let Target::Instance(used) = target
                    && is_owner(used)
                {
                    let users = uses.entry(used).or_default();
                    if self.is_bag || users.last() != Some(&user) {
                        users.push(user);
                    }
                }
            });
        }
        uses
    }

    fn finding(&self, subject: &Subject, users: &[InstanceIndex], is_in_doubt: bool) -> Finding {
        let Self { forward, user, .. } = self;
        let (limits, count) = (describe_limits(self.least..=self.most), Grouped(users.len()));
        let demand = format!("it must be in the attribute {forward} of {limits} {user}");
        let finding = match is_in_doubt {
            true => {
                let doubt = "instances that are missing, broken or outside the schema may use it";
                Finding::new(Severity::Undecided, Kind::Inverse, format!("{demand}; {doubt}"))
            }
            false => {
                Finding::violation(Kind::Inverse, format!("{demand}, but is in that of {count}"))
            }
        };
        Finding {
            rule: Some(self.name.clone()),
            attribute: Some(self.attribute.name()),
            trail: users.iter().take(USERS_SHOWN).map(|&user| subject.place(user)).collect(),
            ..finding
        }
    }
}
