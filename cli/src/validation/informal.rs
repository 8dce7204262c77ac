//! The informal propositions, which are checked under the bundled schemas whatever the file's own.

use express_runtime::Population;
use express_runtime::validate::{Finding, Kind, Severity, Validator};
use step_aic::Model;
use step_aic::schema::SCHEMA;
use step_shapes::informal::{Checker, Rule};

use super::source::Source;
use crate::checker::job::Options;
use crate::status::Failure;

pub(crate) struct Informal {
    checker: Checker,
}

impl Informal {
    /// `None` if they are not asked for, by the flag, by their kind or by a name, or if all are
    /// skipped. Takes their names out of `options`, since no schema knows them.
    pub(crate) fn chosen(
        is_asked: bool,
        tolerance: Option<f64>,
        options: &mut Options,
    ) -> Option<Self> {
        let names = |name: &String, rule: Rule| {
            let owner = rule.name().split('.').next().unwrap_or_default();
            name.eq_ignore_ascii_case(rule.name()) || name.eq_ignore_ascii_case(owner)
        };
        let is_only_informal = |name: &String| {
            Rule::ALL.iter().any(|&rule| names(name, rule))
                && Validator::new().only_rule(&SCHEMA, name).is_err()
        };
        let Options { kinds, skipped_kinds, rules, skipped_rules, .. } = options;
        let is_asked = is_asked
            || tolerance.is_some()
            || kinds.contains(&Kind::Informal)
            || rules.iter().any(is_only_informal);
        let is_admitted = (kinds.is_empty() || kinds.contains(&Kind::Informal))
            && !skipped_kinds.contains(&Kind::Informal);
        let is_skipped = |&rule: &Rule| {
            !rules.is_empty() && !rules.iter().any(|it| names(it, rule))
                || skipped_rules.iter().any(|it| names(it, rule))
        };
        let skipped: Vec<_> = Rule::ALL.iter().copied().filter(is_skipped).collect();

        // An empty list of rules would choose them all.
        if !rules.is_empty() && rules.iter().all(is_only_informal) {
            *kinds = vec![Kind::Informal];
        }
        rules.retain(|it| !is_only_informal(it));
        skipped_rules.retain(|it| !is_only_informal(it));

        (is_asked && is_admitted && skipped.len() < Rule::ALL.len()).then(|| {
            let checker =
                skipped.into_iter().fold(Checker::new().jobs(options.jobs), Checker::skip);
            Self { checker: tolerance.into_iter().fold(checker, Checker::tolerance) }
        })
    }

    /// Borrows `population` if that is under the bundled schemas, and else reads the file again.
    pub(super) fn check(
        &self,
        population: &mut Option<Population>,
        source: &mut Source,
        options: &Options,
    ) -> Result<Vec<Finding>, Failure> {
        let bundled = population.take_if(|it| std::ptr::eq(it.schema(), &SCHEMA));
        if let Some(model) = bundled.and_then(Model::from_population) {
            let findings = self.findings(&model, options);
            *population = Some(model.into_population());
            return Ok(findings);
        }
        let reader = options.reader(&SCHEMA).map_err(Failure::new)?;
        match reader.read(source.content().map_err(Failure::new)?.0) {
            Ok(read) => {
                Ok(Model::from_population(read)
                    .map_or(Vec::new(), |it| self.findings(&it, options)))
            }
            Err(error) if error.is_io() => Err(Failure::new(error)),
            // The report has that fault already.
            Err(_) => Ok(Vec::new()),
        }
    }

    fn findings(&self, model: &Model, options: &Options) -> Vec<Finding> {
        if !model.is_empty() && model.instances().all(|it| it.is_foreign()) {
            let message = "the informal propositions are about STEP shapes, and the file has none";
            return vec![Finding::new(Severity::Undecided, Kind::Informal, message)];
        }
        let entities: Vec<_> = options.entities.iter().filter_map(|it| SCHEMA.entity(it)).collect();
        let mut findings = self.checker.check(model);
        findings.retain(|finding| {
            let instance = finding.instance.and_then(|id| model.instance(id));
            options.entities.is_empty()
                || instance.is_some_and(|it| entities.iter().any(|entity| it.is_a(entity)))
        });
        findings
    }
}
