//! Both engines, optimised and literal, on the same populations.

use std::collections::BTreeSet;
use std::fmt;

use express_dynamic::LoadedSchema;
use express_parser::Compiler;
use express_runtime::part21::Reader;
use express_runtime::schema::{RuleOwner, Schema};
use express_runtime::validate::{Finding, Kind, Severity, Validator};

use crate::{Mentions, around};

/// What a comparison came to.
#[derive(Debug, Default)]
pub struct Tally {
    /// The rules of the schema.
    pub rules: usize,
    /// Those that came out FALSE somewhere.
    pub failed: BTreeSet<String>,
    /// The populations that were made.
    pub populations: usize,
    /// Those in which some value does not have its type.
    pub ill_typed: usize,
    /// The findings of the optimised, compiled rules.
    pub findings: usize,
    /// The verdicts that only one of the two plans reached within its budget.
    pub out_of_budget: usize,
    /// The violations that the dynamic engine could not account for.
    pub unexplained: usize,
    /// Each difference, with its file.
    pub differences: Vec<String>,
}

/// `compiled` has the optimised and the literal tables. Each rule gets `tries.0` populations, and up
/// to `tries.1` until it fails.
pub fn compare(compiler: &Compiler, compiled: [&'static Schema; 2], tries: (u64, u64)) -> Tally {
    let load =
        |optimise| LoadedSchema::of_compilation(compiler.compile(), optimise).expect("it compiles");
    let (dynamic, form) =
        ([load(true), load(false)], compiler.compile().long_form.expect("it compiles"));
    let schemas = [compiled[0], dynamic[0].tables(), compiled[1], dynamic[1].tables()];
    let mut tally = Tally { rules: compiled[0].rules().len(), ..Tally::default() };
    for (rule, mentions) in compiled[0].rules().iter().zip(Mentions::of_rules(&form, schemas[1])) {
        let mut validator = Validator::new().jobs(1).list_unknown(true);
        for other in compiled[0].rules().iter().filter(|it| *it != rule) {
            if let RuleOwner::Global(_) = other.owner() {
                validator =
                    validator.skip_rule(compiled[0], other.name()).expect("it is the schema's");
            }
        }
        for round in 0..tries.1 {
            if round >= tries.0 && tally.failed.contains(rule.name()) {
                break;
            }
            let file = around(schemas[1], &mentions, round << 32 | rule.index() as u64);
            let populations = schemas
                .map(|it| Reader::new(it).jobs(1).read_bytes(&file).expect("it was just written"));
            let mut reports = populations.each_ref().map(|it| validator.validate(it));
            tally.count(reports.each_ref().map(|it| it.findings()), &file);
            reports[1].findings_mut().iter_mut().for_each(|it| it.facts = vec![Default::default()]);
            dynamic[0].explain(&populations[1], &mut reports[1]);
            let is_untouched =
                |it: &&Finding| it.facts == [Default::default()] && LoadedSchema::can_explain(it);
            tally.unexplained += reports[1].findings().iter().filter(is_untouched).count();
        }
    }
    tally
}

impl Tally {
    fn count(
        &mut self,
        [optimised, dynamic, literal, dynamic_literal]: [&[Finding]; 4],
        file: &[u8],
    ) {
        let is_ill_typed = |it: &Finding| {
            matches!(
                it.kind,
                Kind::Type | Kind::Select | Kind::Enumeration | Kind::Required | Kind::Derived
            ) && !it.message.starts_with("the derived")
        };
        self.populations += 1;
        self.ill_typed += usize::from(optimised.iter().any(is_ill_typed));
        self.findings += optimised.len();
        let failed = optimised.iter().filter(|it| LoadedSchema::can_explain(it));
        self.failed.extend(failed.filter_map(|it| it.rule.clone()));

        let subject = |it: &Finding| (it.check().to_owned(), it.instance, it.attribute);
        let is_cut_short = |it: &&Finding| {
            it.severity == Severity::Undecided
                && ["budget", "nest too deeply", "nest without end", "stack"]
                    .iter()
                    .any(|word| it.message.contains(word))
        };
        let cut_short: BTreeSet<_> =
            optimised.iter().chain(literal).filter(is_cut_short).map(subject).collect();
        let verdicts = |all: &[Finding]| -> BTreeSet<_> {
            all.iter().map(|it| (subject(it), it.severity)).collect()
        };
        let (first, second) = (verdicts(optimised), verdicts(literal));
        let (excused, real): (BTreeSet<_>, BTreeSet<_>) = first
            .symmetric_difference(&second)
            .map(|it| &it.0)
            .partition(|it| cut_short.contains(it));
        self.out_of_budget += excused.len();

        let mut differences =
            Vec::from_iter(real.iter().map(|it| format!("optimised and literal: {it:?}")));
        for (compiled, dynamic) in [(optimised, dynamic), (literal, dynamic_literal)] {
            let only = |a: &[Finding], b: &[Finding]| {
                a.iter().find(|it| !b.contains(it)).map(ToString::to_string)
            };
            if compiled != dynamic {
                differences.push(format!(
                    "compiled {:?}, dynamic {:?}",
                    only(compiled, dynamic),
                    only(dynamic, compiled)
                ));
            }
        }
        if !differences.is_empty() {
            self.differences.push(format!(
                "{}\n{}",
                differences.join("\n"),
                String::from_utf8_lossy(file)
            ));
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rules, populations, ill_typed, findings, out_of_budget, unexplained, .. } = self;
        let (failed, differences) = (self.failed.len(), self.differences.len());
        self.differences.iter().take(20).try_for_each(|it| writeln!(f, "{it}"))?;
        write!(
            f,
            "{failed} of {rules} rules ({} %) came out FALSE on {populations} populations ({ill_typed} \
             ill-typed), with {findings} findings. {differences} populations differ. {out_of_budget} verdicts \
             were within the budget of one plan only. {unexplained} violations were not explained.",
            100 * failed / rules.max(&1),
        )
    }
}
