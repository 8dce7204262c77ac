//! Turns the verdicts of compiled rules into findings.

use std::ops::Range;

use super::subject::Subject;
use super::wording::abridged;
use super::{Finding, Kind, Severity, Soundness};
use crate::InstanceIndex;
use crate::eval::{Context, Judgement, Verdict};
use crate::schema::{Attribute, Rule, RuleOwner};

/// The characters of a rule's text that a message quotes.
const QUOTED: usize = 240;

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
            _ => true,
        }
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
        finding(self.subject, rule, verdict).into_iter().collect()
    }

    pub(super) fn instances(&mut self, range: Range<usize>) -> Vec<Finding> {
        let (subject, mut findings) = (self.subject, Vec::new());
        let context = self.fresh_context();
        for index in range.map(InstanceIndex::new).filter(|&index| subject.is_selected(index)) {
            context.check_instance(index, &mut |Judgement { rule, attribute, verdict }| {
                let Some(mut finding) = finding(subject, rule, verdict) else { return };
                if let Some(attribute) = attribute {
                    finding.attribute = Some(attribute.name());
                    finding.message.insert_str(0, &introduce(subject, index, attribute));
                }
                findings.push(finding.at(subject.place(index)));
            });
        }
        findings
    }
}

fn finding(subject: &Subject, rule: &'static Rule, verdict: Verdict) -> Option<Finding> {
    let demand = || match rule.remark() {
        Some(remark) => abridged(remark, usize::MAX),
        None => format!("must satisfy {}", abridged(rule.text(), QUOTED)),
    };
    let (severity, message, trail) = match verdict {
        Verdict::False { trail } => (Severity::Violation, demand(), trail),
        Verdict::Undecided(reason) => (Severity::Undecided, reason.to_string(), Vec::new()),
        Verdict::Unknown if subject.selection.lists_unknown => {
            (Severity::Unknown, demand(), Vec::new())
        }
        Verdict::Unknown | Verdict::True => return None,
    };
    Some(Finding {
        rule: Some(rule.name().to_owned()),
        trail: trail.into_iter().map(|step| subject.place(step)).collect(),
        ..Finding::new(severity, kind(rule), message)
    })
}

/// What goes before the message of a rule that is about one attribute's value.
fn introduce(subject: &Subject, index: InstanceIndex, attribute: &Attribute) -> String {
    let population = subject.population;
    let position = population.combination(index).and_then(|it| it.position(attribute));
    match position.and_then(|position| population.cells(index).get(position)) {
        Some(&cell) if !population.form(index).is_miscounted() => {
            format!("{attribute} is {}: ", subject.describe(cell))
        }
        _ => format!("{attribute}: "),
    }
}
