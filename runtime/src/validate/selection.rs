//! Which checks a validator runs.

use super::{Kind, UnknownName};
use crate::part21::Liberty;
use crate::schema::{AttributeKind, Entity, Schema};
use crate::store::Form;

/// An empty list of what to run restricts nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Selection {
    pub(super) kinds: Vec<Kind>,
    pub(super) skipped_kinds: Vec<Kind>,
    pub(super) entities: Vec<&'static Entity>,
    pub(super) rules: Vec<RulePattern>,
    pub(super) skipped_rules: Vec<RulePattern>,
    pub(super) lists_unknown: bool,
}

/// `owner.label` or `owner`, in lower case.
#[derive(Clone, Debug)]
pub(super) struct RulePattern(String);

impl RulePattern {
    pub(super) fn new(schema: &Schema, name: &str) -> Result<Self, UnknownName> {
        let pattern = Self(name.to_ascii_lowercase());
        let entity = pattern.0.split('.').next().and_then(|owner| schema.entity(owner));
        let is_known = schema.rules().iter().any(|rule| pattern.matches(rule.name()))
            || Liberty::ALL.iter().any(|liberty| pattern.matches(liberty.name()))
            || entity.is_some_and(|it| constraints(it).any(|name| pattern.matches(&name)));
        if is_known { Ok(pattern) } else { Err(UnknownName::Rule(name.to_owned())) }
    }

    fn matches(&self, rule: &str) -> bool {
        rule.strip_prefix(&self.0).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }
}

/// The names of an entity's UNIQUE rules and INVERSE attributes.
fn constraints(entity: &'static Entity) -> impl Iterator<Item = String> {
    let inverses = entity.attributes().iter();
    let inverses = inverses.filter(|it| matches!(it.kind(), AttributeKind::Inverse(_)));
    let labels = entity.unique_rules().iter().map(|rule| rule.label());
    labels.chain(inverses.map(|it| it.name())).map(|label| rule_name(entity, label))
}

pub(super) fn rule_name(owner: &Entity, label: &str) -> String {
    format!("{owner}.{label}").to_ascii_lowercase()
}

impl Selection {
    /// For checks that have no name. Faults of syntax are left out only by name, since every
    /// other verdict is about what could be read.
    pub(super) fn has_kind(&self, kind: Kind) -> bool {
        match kind {
            Kind::Syntax => !self.skipped_kinds.contains(&kind),
            _ => self.rules.is_empty() && self.admits(kind),
        }
    }

    pub(super) fn has_rule(&self, kind: Kind, name: &str) -> bool {
        let matches = |pattern: &RulePattern| pattern.matches(name);
        self.admits(kind)
            && (self.rules.is_empty() || self.rules.iter().any(matches))
            && !self.skipped_rules.iter().any(matches)
    }

    pub(super) fn admits(&self, kind: Kind) -> bool {
        (self.kinds.is_empty() || self.kinds.contains(&kind)) && !self.skipped_kinds.contains(&kind)
    }

    pub(super) fn has_form(&self, form: &Form) -> bool {
        let is_chosen = |part: &'static Entity| self.entities.iter().any(|it| part.is_a(it));
        self.entities.is_empty() || form.parts().iter().filter_map(|it| it.entity).any(is_chosen)
    }

    /// Whether a global rule for these entities sees instances of a chosen one.
    pub(super) fn has_any_of(&self, entities: &[&'static Entity]) -> bool {
        let is_chosen = |entity: &&'static Entity| {
            self.entities.iter().any(|chosen| entity.is_a(chosen) || chosen.is_a(entity))
        };
        self.entities.is_empty() || entities.iter().any(is_chosen)
    }
}
