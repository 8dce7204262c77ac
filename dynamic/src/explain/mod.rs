//! Why a rule is FALSE: it is run again, and the parts that decided it are written down.

mod account;
mod expression;
mod history;
mod query;
mod routine;
mod scene;

use std::sync::{Mutex, PoisonError};
use std::thread;

use express_parser::diagnostic::Code;
use express_parser::source::Span;
use express_plan::RuleSource;
use express_runtime::Population;
use express_runtime::eval::{Context, Operand, STACK_SIZE};
use express_runtime::schema::{Rule, RuleOwner};
use express_runtime::validate::{Finding, Kind, Place, Report, Severity};
use rustc_hash::FxHashMap;

use self::account::Account;
use self::scene::Texts;
use crate::LoadedSchema;

/// Findings are explained in runs of this many, which share what is remembered. So an explanation
/// does not depend on the number of threads.
const RUN: usize = 512;

impl LoadedSchema {
    /// Gives each violation of a rule the [facts](Finding::facts) that decided it, a trail to
    /// those, and a note if the rule itself is at fault. No verdict changes.
    ///
    /// `report` must be of this population, and that must be of this schema.
    pub fn explain(&self, population: &Population, report: &mut Report) {
        let threads = thread::available_parallelism().map_or(1, usize::from);
        self.explain_each(population, report.findings_mut().iter_mut().collect(), threads);
    }

    /// Whether there is more to say of a finding than the validator has.
    #[doc(hidden)]
    pub fn can_explain(finding: &Finding) -> bool {
        finding.severity == Severity::Violation
            && matches!(finding.kind, Kind::Where | Kind::Global | Kind::Bounds)
            && finding.rule.is_some()
    }

    #[doc(hidden)]
    pub fn explain_each(
        &self,
        population: &Population,
        mut all: Vec<&mut Finding>,
        threads: usize,
    ) {
        all.retain(|it| Self::can_explain(it) && std::ptr::eq(population.schema(), self.tables()));
        let threads = threads.min(all.len().div_ceil(RUN));
        let runs = Mutex::new(all.chunks_mut(RUN));
        let work = || {
            let (mut cx, mut texts) = (Context::new(population), Texts::default());
            let mut rules = FxHashMap::<String, _>::default();
            while let Some(run) = { runs.lock().unwrap_or_else(PoisonError::into_inner).next() } {
                cx.begin_chunk();
                for finding in run {
                    let name = finding.check();
                    if !rules.contains_key(name) {
                        rules.insert(name.to_owned(), self.rules_named(name));
                    }
                    for &rule in &rules[name] {
                        if self.explain_one(&cx, population, &mut texts, rule, finding).is_some() {
                            break;
                        }
                    }
                }
            }
        };
        thread::scope(|scope| {
            for _ in 0..threads {
                // Without a thread, the findings keep what the validator has said.
                _ = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
            }
        });
    }

    /// There are several where a schema uses a label twice.
    fn rules_named(&self, name: &str) -> Vec<&'static Rule> {
        self.tables().rules().iter().copied().filter(|rule| rule.name() == name).collect()
    }

    fn explain_one(
        &self,
        cx: &Context,
        population: &Population,
        texts: &mut Texts,
        rule: &'static Rule,
        finding: &mut Finding,
    ) -> Option<()> {
        let subject = finding.instance.and_then(|id| population.find(id));
        let mut account = Account::new(&self.machine, cx, population, subject, texts);
        cx.inspect(|| {
            let (mut this, mut label) = (subject.map(Operand::instance).into(), String::new());
            if let RuleOwner::Type(_) = rule.owner() {
                label += finding.attribute?;
                this = cx.get(this, cx.declaration_named(this, &label)?);
                for &index in &finding.element {
                    this = cx.index(this, Operand::integer(index));
                    label += &format!("[{index}]");
                }
            }
            account.rule(self.machine.code_of_rule(cx, rule)?, this, &label)
        })??;
        let outcome = account.finish();
        if let Some(noted) = outcome.trail {
            let trail = cx.trail_through(subject, &noted);
            finding.trail = trail.into_iter().map(|step| Place::of(population, step)).collect();
        }
        finding.facts = outcome.facts;
        // The message of a type's rule starts with the value.
        finding.facts.retain(|it| {
            it.remark.is_some() || !finding.message.starts_with(&format!("{} is ", it.expression))
        });
        finding.notes = self.notes(rule, &outcome.spans);
        Some(())
    }

    /// What the compiler has against the parts of a rule that decided it.
    fn notes(&self, rule: &Rule, decisive: &[Span]) -> Vec<String> {
        let (form, sources) = (self.machine.planner.form(), &self.machine.sources);
        let whole = match self.machine.tables.rule_sources[rule.index()] {
            RuleSource::Where(owner, position) => Some(owner.clause(form)[position].condition.span),
            RuleSource::Bounds(_) => None,
        };
        let holds = |outer: &Span, inner: Span| {
            outer.file() == inner.file()
                && outer.start() <= inner.start()
                && inner.end() <= outer.end()
        };
        let harms = self.warnings.iter().filter(|it| {
            !matches!(it.code, Code::TypeNameCase | Code::NotImported | Code::Nonstandard)
        });
        let notes = harms.filter_map(|warning| {
            let mut places = warning.span.iter().chain(&warning.repeats).copied();
            let span =
                places.find(|&it| whole.iter().chain(decisive).any(|part| holds(part, it)))?;
            let file = sources[span.file()].path().file_name()?.to_string_lossy();
            let line = sources.location(span).line;
            Some(format!("the rule itself may be at fault ({file}:{line}): {}", warning.message))
        });
        notes.take(3).collect()
    }
}
