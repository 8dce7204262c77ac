//! The informal propositions: what ISO 10303 demands of a shape in words, as EXPRESS cannot.
//!
//! ```
//! use step_shapes::informal::{self, Rule};
//!
//! // Two edges that share no vertex, in a set that is to be connected.
//! let model = step_aic::Model::from_bytes(
//!     "ISO-10303-21; HEADER; ENDSEC; DATA;
//!      #1 = VERTEX(''); #2 = VERTEX(''); #3 = VERTEX(''); #4 = VERTEX('');
//!      #5 = EDGE('', #1, #2); #6 = EDGE('', #3, #4);
//!      #7 = CONNECTED_EDGE_SET('', (#5, #6));
//!      ENDSEC; END-ISO-10303-21;",
//! )?;
//! let findings = informal::check(&model);
//! assert_eq!(findings[0].check(), Rule::EdgesConnected.name());
//! assert_eq!(findings[0].instance, Some(7));
//!
//! // They fit in with those of the formal rules.
//! let mut report = step_aic::validate(&model);
//! report.extend(findings);
//! assert!(report.to_string().contains("nothing joins edge #5 to edge #6"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds_gap;
mod connected;
mod crossing;
mod domain;
mod edge;
mod face;
mod non_manifold;
mod outer_bound;
mod parallel;
mod portion;
mod region;
mod rule;
mod shared;
mod shell;
mod trace;
mod verdict;
mod wording;

use express_runtime::validate::Finding;
use express_runtime::view::{Instance, View};
pub use rule::Rule;
use step_aic::{self as aic, Model};

use self::verdict::Verdict;
use crate::doubt::Doubt;
use crate::read::{Context, Reader, Scope};

/// Checks every [`Rule`], as [`Checker::new`] does.
pub fn check(model: &Model) -> Vec<Finding> {
    Checker::new().check(model)
}

/// Checks the informal propositions, with options.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Checker {
    tolerance: Option<f64>,
    jobs: usize,
    skipped: Vec<Rule>,
}

impl Checker {
    /// A checker of every rule, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// The greatest gap, in millimetres, between a vertex and its curve or between a bound and its
    /// surface. By default it is 1,000 times the uncertainty of the context.
    pub fn tolerance(self, millimetres: f64) -> Self {
        Self { tolerance: Some(millimetres), ..self }
    }

    /// The most threads to use. 0, the default, is one for each core. The findings are the same.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Leaves out a rule.
    pub fn skip(mut self, rule: Rule) -> Self {
        self.skipped.push(rule);
        self
    }

    /// The findings in the order of the file: at most one for each instance and rule.
    pub fn check(&self, model: &Model) -> Vec<Finding> {
        let run = Run { model, scope: Scope::of(model), checker: self };
        let mut verdicts = run.each(shell::check);
        verdicts.extend(run.each(connected::faces));
        verdicts.extend(run.each(connected::edges));
        let mut geometric = run.each(edge::check);
        geometric.extend(run.each(face::check));
        verdicts.extend(non_manifold::check(&run, geometric));
        verdicts.extend(foreign(model));

        verdicts.retain(|it| run.has(it.rule));
        verdicts.sort_by_key(|it| (it.subject.index(), it.rule));
        verdicts.into_iter().map(|it| it.finding(model)).collect()
    }
}

/// One check of one model.
struct Run<'m> {
    model: &'m Model,
    scope: Scope,
    checker: &'m Checker,
}

impl<'m> Run<'m> {
    fn has(&self, rule: Rule) -> bool {
        !self.checker.skipped.contains(&rule)
    }

    /// The widest gap that is no fault.
    fn tolerance(&self, context: &Context) -> f64 {
        self.checker
            .tolerance
            .map_or(1000.0 * context.nominal_uncertainty(), |it| context.length_of(it))
    }

    /// Checks each instance of an entity, with a reader for its context.
    fn each<T: View<'m, Schema = aic::schema::Root> + Sync>(
        &self,
        check: fn(&Self, &mut Reader<'m, '_>, T, &mut Vec<Verdict<'m>>),
    ) -> Vec<Verdict<'m>> {
        let all: Vec<T> = self.model.all().collect();
        parallel::flat_map(&all, self.checker.jobs, |batch| {
            let context = |it: &T| self.scope.context(it.as_instance());
            let mut verdicts = Vec::new();
            for alike in batch.chunk_by(|a, b| std::ptr::eq(context(a), context(b))) {
                let mut reader = Reader::new(self.model, context(&alike[0]));
                alike.iter().for_each(|&it| check(self, &mut reader, it, &mut verdicts));
            }
            verdicts
        })
    }
}

/// A complex instance with one foreign part is in no extent, though a rule may be about another.
fn foreign(model: &Model) -> Vec<Verdict<'_>> {
    let mut verdicts = Vec::new();
    for instance in model.instances().filter(Instance::is_foreign) {
        let keywords = instance.index().map(|it| model.keywords(it));
        for keyword in keywords.into_iter().flatten() {
            let rules = Rule::ALL.iter().filter(|it| it.entity().eq_ignore_ascii_case(keyword));
            let doubt = || Doubt::unknown(instance, "shape");
            verdicts.extend(rules.map(|&rule| Verdict::undecided(rule, instance, doubt())));
        }
    }
    verdicts
}
