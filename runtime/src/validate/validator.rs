//! The options of validation, and the order of its work.

use super::selection::{RulePattern, Selection};
use super::subject::Subject;
use super::{
    Kind, Report, Severity, UnknownName, constraints, header, reading, sections, structure,
};
use crate::Population;
use crate::schema::{Entity, Schema};

/// The part of the whole work that the structural pass is taken to be.
const STRUCTURE_SHARE: f64 = 0.1;

/// Runs the checks that its options choose: by default all, on all cores.
///
/// Each `only_` method may be called several times, and then chooses all that it is given. A check
/// is run if every method that was called chooses it, and no `skip_` method names it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Validator {
    selection: Selection,
    is_strict: bool,
    jobs: usize,
}

impl Validator {
    /// A validator that runs every check.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the schema is all that the file may use, so that an entity or a type that it lacks
    /// is a violation. Off by default: the schema is taken for a part of the file's own, and what
    /// depends on the rest is undecided.
    pub fn strict(self, strict: bool) -> Self {
        Self { is_strict: strict, ..self }
    }

    /// The most threads to use. 0, the default, is one for each core. The report is the same.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Whether to list the rules that come out UNKNOWN. Off by default, since they pass.
    pub fn list_unknown(mut self, list: bool) -> Self {
        self.selection.lists_unknown = list;
        self
    }

    /// Chooses a kind of check. Faults of [syntax](Kind::Syntax) are reported unless skipped.
    pub fn only_kind(mut self, kind: Kind) -> Self {
        self.selection.kinds.push(kind);
        self
    }

    /// Leaves out a kind of check.
    pub fn skip_kind(mut self, kind: Kind) -> Self {
        self.selection.skipped_kinds.push(kind);
        self
    }

    /// Chooses the instances of an entity and of its subtypes, and the global rules about them.
    pub fn only_entity(mut self, entity: &'static Entity) -> Self {
        self.selection.entities.push(entity);
        self
    }

    /// Chooses a WHERE rule, UNIQUE rule or INVERSE attribute of `schema` by its name in findings,
    /// such as `face.wr2`, or all of an entity, type or global rule, such as `face`.
    pub fn only_rule(mut self, schema: &Schema, name: &str) -> Result<Self, UnknownName> {
        self.selection.rules.push(RulePattern::new(schema, name)?);
        Ok(self)
    }

    /// Leaves out rules, named as for [`only_rule`](Self::only_rule).
    pub fn skip_rule(mut self, schema: &Schema, name: &str) -> Result<Self, UnknownName> {
        self.selection.skipped_rules.push(RulePattern::new(schema, name)?);
        Ok(self)
    }

    /// Checks a population.
    pub fn validate(&self, population: &Population) -> Report {
        self.validate_with_progress(population, &|_| ())
    }

    /// Checks a population, and tells `on_progress` now and then how much is done, from 0 to 1.
    pub fn validate_with_progress(
        &self,
        population: &Population,
        on_progress: &(dyn Fn(f64) + Sync),
    ) -> Report {
        let jobs = crate::jobs::threads(self.jobs);
        let subject = Subject::new(population, &self.selection, self.is_strict);

        let mut findings = Vec::new();
        reading::report(&subject, &mut findings);
        header::check(&subject, &mut findings);
        sections::check(&subject, &mut findings);
        let structure = structure::check(&subject, jobs, &mut findings);
        on_progress(STRUCTURE_SHARE);
        let on_progress = |done| on_progress(STRUCTURE_SHARE + done * (1.0 - STRUCTURE_SHARE));
        let evaluations =
            constraints::check(&subject, &structure, jobs, &on_progress, &mut findings);

        let violations = findings.iter_mut().filter(|it| it.severity == Severity::Violation);
        violations.for_each(|finding| finding.find_named_user(population));
        Report::new(findings, population.len(), evaluations)
    }
}
