//! Turns the verdicts of compiled rules into findings.

use super::subject::Subject;
use super::values::wrong_size;
use super::wording::{abridged, without_prefixes};
use super::{Fact, Finding, Kind, Severity};
use crate::InstanceIndex;
use crate::eval::Soundness;
use crate::eval::{Context, DerivedFinding, Fault, Judgement, Misfit, Verdict};
use crate::schema::{Attribute, AttributeKind, Rule, RuleOwner};

use crate::store::Cell;

pub(super) fn kind(rule: &Rule) -> Kind {
    match rule.owner() {
        RuleOwner::Entity(_) | RuleOwner::Type(_) => Kind::Where,
        RuleOwner::Bounds(_) => Kind::Bounds,
        RuleOwner::Global(_) => Kind::Global,
    }
}

pub(super) fn is_selected(subject: &Subject, rule: &Rule) -> bool {
    subject.selection.has_rule(kind(rule), rule.name())
        && match rule.owner() {
            RuleOwner::Global(entities) => subject.selection.has_any_of(entities),
            RuleOwner::Bounds(of) if of.kind() == AttributeKind::Derived => derives(subject),
            _ => true,
        }
}

/// A run without WHERE rules computes no derived value to check it.
fn derives(subject: &Subject) -> bool {
    subject.population.schema().has_rules()
        && !subject.selection.skipped_kinds.contains(&Kind::Where)
}

/// Whether derived values are checked for more than the rules of their types.
pub(super) fn checks_derived_types(subject: &Subject) -> bool {
    let kinds = [Kind::Type, Kind::Bounds, Kind::Width, Kind::DuplicateElement];
    derives(subject) && kinds.into_iter().any(|kind| subject.selection.has_kind(kind))
}

/// Evaluates rules on one thread.
pub(super) struct Judge<'a> {
    subject: &'a Subject<'a>,
    soundness: &'a Soundness,
    /// Made on first need, which a run without rules never has.
    context: Option<Context<'a>>,
    counted: u64,
}

impl<'a> Judge<'a> {
    pub(super) fn new(subject: &'a Subject<'a>, soundness: &'a Soundness) -> Self {
        Self { subject, soundness, context: None, counted: 0 }
    }

    /// The context, remembering nothing of earlier tasks.
    pub(super) fn fresh_context(&mut self) -> &Context<'a> {
        let context = self.context.get_or_insert_with(|| {
            let context = Context::new(self.subject.population).with_soundness(self.soundness);
            context.select(|rule| is_selected(self.subject, rule))
        });
        context.begin_chunk();
        context
    }

    /// How many evaluations there have been since the last call.
    pub(super) fn take_evaluations(&mut self) -> usize {
        let total = self.context.as_ref().map_or(0, Context::evaluated);
        (total - std::mem::replace(&mut self.counted, total)) as usize
    }

    pub(super) fn global(&mut self, rule: &'static Rule) -> Vec<Finding> {
        let verdict = self.fresh_context().check_global(rule);
        finding(self.subject, None, rule, verdict).into_iter().collect()
    }

    pub(super) fn instances(&mut self, all: impl Iterator<Item = InstanceIndex>) -> Vec<Finding> {
        let (subject, mut findings) = (self.subject, Vec::new());
        let (context, derives) = (self.fresh_context(), derives(subject));
        for index in all.filter(|&index| subject.is_selected(index)) {
            context.check_instance(index, &mut |it| findings.extend(judged(subject, index, it)));
            if derives {
                context.check_derived(index, &mut |found| match found {
                    DerivedFinding::Rule(it) => findings.extend(judged(subject, index, it)),
                    DerivedFinding::Misfit(it) => subject.report(index, misfit(it), &mut findings),
                });
            }
        }
        findings
    }
}

fn judged(subject: &Subject, index: InstanceIndex, judgement: Judgement) -> Option<Finding> {
    let Judgement { rule, attribute, verdict, element, value } = judgement;
    let mut finding = finding(subject, Some(index), rule, verdict)?;
    if let Some(attribute) = attribute {
        let indices: String = element.iter().map(|index| format!("[{index}]")).collect();
        let lead = match (attribute.kind(), value) {
            (AttributeKind::Derived, Some(value)) => {
                format!("{attribute}{indices} comes to {value}: ")
            }
            (_, Some(value)) if !element.is_empty() || value.starts_with('[') => {
                format!("{attribute}{indices} is {value}: ")
            }
            _ => introduce(subject, index, attribute),
        };
        finding.element = element;
        finding.attribute = Some(attribute.name());
        finding.message.insert_str(0, &lead);
    }
    Some(finding.at(subject.place(index)))
}

fn misfit(Misfit { attribute, indices, fault }: Misfit) -> Finding {
    let (kind, fault) = match fault {
        Fault::Type { value, declared } => {
            (Kind::Type, format!(" comes to {value}, but must be of type {declared}"))
        }
        Fault::Size { len, declared } => {
            (Kind::Bounds, wrong_size(len, "element", declared.sizes()))
        }
        Fault::Width { len, unit, declared } => {
            (Kind::Width, wrong_size(len, unit, declared.lengths()))
        }
        Fault::Repeat { value } => {
            (Kind::DuplicateElement, format!(" holds {value} twice, but its elements must differ"))
        }
    };
    let indices: String = indices.iter().rev().map(|index| format!("[{index}]")).collect();
    let message = format!("the derived {attribute}{indices}{fault}");
    Finding { attribute: Some(attribute.name()), ..Finding::violation(kind, message) }
}

fn finding(
    subject: &Subject,
    checked: Option<InstanceIndex>,
    rule: &'static Rule,
    verdict: Verdict,
) -> Option<Finding> {
    let population = subject.population;
    let demand = || match rule.remark() {
        Some(remark) => abridged(remark, usize::MAX),
        None => format!("must satisfy {}", without_prefixes(population.schema(), rule.text())),
    };
    let new = |severity, message| Finding {
        rule: Some(rule.name().to_owned()),
        ..Finding::new(severity, kind(rule), message)
    };
    let fact = |(holder, attribute, value): (InstanceIndex, &Attribute, String)| match checked {
        Some(checked) if checked == holder => Fact::new(attribute.to_string(), value),
        _ => Fact::new(format!("#{}.{attribute}", population.id(holder)), value),
    };
    Some(match verdict {
        Verdict::False { trail, read } => Finding {
            trail: trail.into_iter().map(|step| subject.place(step)).collect(),
            facts: read.into_iter().map(fact).collect(),
            ..new(Severity::Violation, demand())
        },
        Verdict::Undecided(reason) => new(Severity::Undecided, reason.to_string()),
        Verdict::Unknown if subject.selection.lists_unknown => new(Severity::Unknown, demand()),
        Verdict::Unknown | Verdict::True => return None,
    })
}

/// What goes before the message of a rule that is about one attribute's value.
fn introduce(subject: &Subject, index: InstanceIndex, attribute: &Attribute) -> String {
    let population = subject.population;
    let position = population.combination(index).and_then(|it| it.position(attribute));
    match position.and_then(|position| population.cells(index).get(position)) {
        Some(&cell) if !population.form(index).is_miscounted() && cell != Cell::DERIVED => {
            format!("{attribute} is {}: ", subject.describe(cell))
        }
        _ => format!("{attribute}: "),
    }
}
