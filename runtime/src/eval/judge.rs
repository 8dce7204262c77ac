//! From what a rule evaluates to, to its verdict.

use std::cell::{Cell, OnceCell, RefCell};

use rustc_hash::FxHashMap;

use super::budget::{Allowance, Resource};
use super::heap::Mark;
use super::reason::Cause;
use super::{Context, Operand, Reason, trail};
use crate::schema::{Attribute, AttributeKind, BitSet, Combination, Rule, RuleOwner, Slot, Type};
use crate::{InstanceIndex, Logical};

/// A rule that has run out of depth this often in a chunk gets a short budget for the rest of it.
const PATIENCE: u32 = 16;
/// Running out of steps or memory takes longer, and counts as this many times.
const SLOW_FAILURE: u32 = 8;

/// How many of the values that a violated rule has read go into its verdict.
const VALUES_SHOWN: usize = 8;

/// What a rule came to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The rule holds.
    True,
    /// The rule is UNKNOWN, which is no violation.
    Unknown,
    /// The rule is violated.
    #[non_exhaustive]
    False {
        /// The instances that lead from the one that was checked to the one at fault.
        trail: Vec<InstanceIndex>,
        /// The attributes that it read of those instances, each with its value in a few words.
        #[doc(hidden)]
        read: Vec<(InstanceIndex, &'static Attribute, String)>,
    },
    /// There is no verdict that can be relied on.
    Undecided(Reason),
}

/// The verdict of one rule on an instance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// The rule.
    pub rule: &'static Rule,
    /// The attribute, if the rule is about its value or a part of that.
    pub attribute: Option<&'static Attribute>,
    /// The verdict.
    pub verdict: Verdict,
    /// For a rule of a type, the indices that lead to the value, and that in a few words.
    pub(crate) element: Vec<i64>,
    pub(crate) value: Option<String>,
}

/// What there is to check on the instances of one form.
pub(super) struct Plan {
    rules: Vec<&'static Rule>,
    /// The declarations whose types have rules.
    constrained: Vec<&'static Attribute>,
    /// The declarations of derived attributes, each with a type of its own.
    pub(super) derived: Vec<&'static Attribute>,
}

#[derive(Default)]
pub(super) struct Agenda {
    excluded: BitSet,
    plans: OnceCell<Vec<OnceCell<Plan>>>,
    failures: RefCell<FxHashMap<usize, u32>>,
    evaluated: Cell<u64>,
}

impl Agenda {
    pub(super) fn forgive(&mut self) {
        self.failures.get_mut().clear();
    }

    pub(super) fn includes(&self, rule: &Rule) -> bool {
        !self.excluded.contains(rule.index())
    }
}

impl Context<'_> {
    /// Has [`check_instance`](Self::check_instance) check only these rules.
    pub fn select(mut self, is_wanted: impl Fn(&'static Rule) -> bool) -> Self {
        for rule in self.schema.rules().iter().filter(|rule| !is_wanted(rule)) {
            self.agenda.excluded.insert(rule.index());
        }
        self
    }

    /// How many times a rule has been checked.
    pub fn evaluated(&self) -> u64 {
        self.agenda.evaluated.get()
    }

    /// Checks the rules of an instance's entities and of the types of its values, and reports each
    /// verdict but TRUE.
    pub fn check_instance(&self, index: InstanceIndex, report: &mut dyn FnMut(Judgement)) {
        let Some(plan) = self.plan_for(index) else { return };
        let instance = Operand::instance(index);
        for &rule in &plan.rules {
            let verdict = self.judge(rule, instance);
            if verdict != Verdict::True {
                let attribute = match rule.owner() {
                    RuleOwner::Bounds(attribute) => Some(attribute),
                    _ => None,
                };
                // A derived value that cannot be worked out is no finding.
                let is_derived = attribute.is_some_and(|it| it.kind() == AttributeKind::Derived);
                if !is_derived || matches!(verdict, Verdict::False { .. }) {
                    report(Judgement {
                        rule,
                        attribute,
                        verdict,
                        element: Vec::new(),
                        value: None,
                    });
                }
            }
        }
        let mut found = Vec::new();
        for &declaration in &plan.constrained {
            self.budget.renew(Allowance::Full);
            self.check_value(self.get(instance, declaration), declaration.ty(), &mut |judgement| {
                keep_worst(&mut found, Judgement { attribute: Some(declaration), ..judgement });
            });
        }
        found.into_iter().for_each(report);
    }

    /// Checks one WHERE rule of a global rule.
    pub fn check_global(&self, rule: &'static Rule) -> Verdict {
        self.judge(rule, Operand::INDETERMINATE)
    }

    pub(super) fn judge(&self, rule: &'static Rule, subject: Operand) -> Verdict {
        self.agenda.evaluated.set(self.agenda.evaluated.get() + 1);
        let failures = self.agenda.failures.borrow().get(&rule.index()).copied().unwrap_or(0);
        let allowance = if failures < PATIENCE { Allowance::Full } else { Allowance::Short };
        let evaluate = || self.evaluate(allowance, || self.run_rule(rule, subject));
        match self.unfinished.about(subject, evaluate) {
            (_, Some(cause @ Cause::Exhausted(resource))) => {
                let weight = match resource {
                    Resource::Cycle => 0,
                    Resource::Depth => 1,
                    _ => SLOW_FAILURE,
                };
                self.agenda
                    .failures
                    .borrow_mut()
                    .insert(rule.index(), failures.saturating_add(weight));
                Verdict::Undecided(Reason(cause))
            }
            (Logical::True, _) => Verdict::True,
            (_, Some(cause)) => Verdict::Undecided(Reason(cause)),
            (Logical::Unknown, None) => Verdict::Unknown,
            (Logical::False, None) => {
                let (noted, read) = self.trail.record(|| _ = evaluate());
                let trail = trail::complete(self.population, subject.as_instance(), &noted);
                let is_shown = |it| subject.as_instance() == Some(it) || trail.last() == Some(&it);
                let read =
                    read.into_iter().filter(|&(holder, _)| is_shown(holder)).take(VALUES_SHOWN);
                let read = read.map(|(holder, attribute)| {
                    (holder, attribute, self.describe_attribute(allowance, holder, attribute))
                });
                Verdict::False { read: read.collect(), trail }
            }
        }
    }

    /// The value of an attribute in a few words.
    pub(crate) fn describe_attribute(
        &self,
        allowance: Allowance,
        holder: InstanceIndex,
        attribute: &'static Attribute,
    ) -> String {
        self.evaluate(allowance, || self.describe(self.get(Operand::instance(holder), attribute))).0
    }

    /// Runs one evaluation, whose result must not be on the heap, and tells any doubt about it.
    pub(super) fn evaluate<T>(
        &self,
        allowance: Allowance,
        compute: impl Fn() -> T,
    ) -> (T, Option<Cause>) {
        let mark = self.heap.borrow().mark();
        let outcome = self.evaluate_on_heap(allowance, compute);
        self.release(mark);
        outcome
    }

    /// The same, where the caller is to [`release`](Self::release) the result.
    pub(super) fn evaluate_on_heap<T>(
        &self,
        allowance: Allowance,
        compute: impl Fn() -> T,
    ) -> (T, Option<Cause>) {
        self.budget.renew(allowance);
        loop {
            self.doubt.set(None);
            let result = compute();
            if self.budget.exhausted().is_none() {
                return (result, self.doubt.get());
            }
            if allowance == Allowance::Short || self.trail.is_wanted() || !self.answer_unfinished()
            {
                self.unfinished.forget();
                return (result, self.budget.exhausted().map(Cause::Exhausted));
            }
        }
    }

    /// Runs what is to account for a verdict, on one budget. `None` if that runs out.
    pub fn inspect<T>(&self, body: impl FnOnce() -> T) -> Option<T> {
        let mark = self.heap.borrow().mark();
        self.budget.renew(Allowance::Full);
        let result = body();
        self.unfinished.forget();
        self.release(mark);
        self.budget.exhausted().is_none().then_some(result)
    }

    /// The noted instances, each once, with the references that lead from `origin` to each in turn.
    pub fn trail_through(
        &self,
        origin: Option<InstanceIndex>,
        noted: &[InstanceIndex],
    ) -> Vec<InstanceIndex> {
        trail::complete(self.population, origin, noted)
    }

    /// Frees what an evaluation has left.
    pub(super) fn release(&self, mark: Mark) {
        let mut heap = self.heap.borrow_mut();
        heap.end_effects(mark);
        heap.release(mark);
    }

    pub(super) fn plan_for(&self, index: InstanceIndex) -> Option<&Plan> {
        let combination = self.population.combination(index)?;
        let forms = self.population.forms();
        let plans =
            self.agenda.plans.get_or_init(|| forms.iter().map(|_| OnceCell::new()).collect());
        Some(plans[self.population.form_id(index).get()].get_or_init(|| self.plan(combination)))
    }

    fn plan(&self, combination: &Combination) -> Plan {
        let rules = combination.entities().iter().flat_map(|it| self.tables.rules_of_entity(it));
        let explicit = combination.stored().iter().filter(|slot| slot.is_explicit());
        let constrained = explicit.flat_map(distinct_declarations);
        let derived =
            combination.slots().iter().filter(|it| it.declaration.kind() == AttributeKind::Derived);
        // A derivation promises nothing of the types that other declarations give.
        let in_doubt = |slot| {
            let Slot { declaration, .. }: &Slot = slot;
            distinct_declarations(slot)
                .filter(move |it| it != declaration || !self.tables.promised.contains(it.index()))
        };
        Plan {
            rules: rules.copied().filter(|rule| self.agenda.includes(rule)).collect(),
            constrained: constrained.filter(|it| self.tables.is_constrained(it.ty())).collect(),
            derived: derived.flat_map(in_doubt).collect(),
        }
    }
}

/// One declaration for each type that an attribute is declared to have.
fn distinct_declarations(slot: &Slot) -> impl Iterator<Item = &'static Attribute> {
    let mut types: Vec<Type> = Vec::new();
    slot.declarations().filter(move |it| {
        let is_new = !types.contains(&it.ty());
        types.push(it.ty());
        is_new
    })
}

/// One judgement for each rule and attribute is enough, however many values fail.
pub(super) fn keep_worst(found: &mut Vec<Judgement>, new: Judgement) {
    let gravity = |judgement: &Judgement| match judgement.verdict {
        Verdict::True | Verdict::Unknown => 0,
        Verdict::Undecided(_) => 1,
        Verdict::False { .. } => 2,
    };
    let subject = |it: &Judgement| (it.rule, it.attribute.map(Attribute::original));
    match found.iter_mut().find(|old| subject(old) == subject(&new)) {
        Some(old) if gravity(old) < gravity(&new) => *old = new,
        Some(_) => {}
        None => found.push(new),
    }
}
