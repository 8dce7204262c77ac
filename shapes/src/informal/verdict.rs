//! What a check has to say, before it becomes a finding.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use express_runtime::validate::{Finding, Kind, Place, Severity};
use express_runtime::view::Instance;
use rustc_hash::FxHashMap;
use step_aic::Model;

use super::Rule;
use crate::doubt::{Doubt, Result};

/// The most instances that are looked at to fill in one stretch of a trail.
const TRAIL_SEARCH: usize = 2000;

/// A breach of a rule.
#[derive(Clone)]
pub(super) struct Fault<'m> {
    /// Where in space, and how far.
    pub(super) witness: String,
    /// Instances on the way down to the one at fault, which is the last.
    pub(super) stops: Vec<Instance<'m>>,
}

/// A rule that does not hold for an instance, or may not.
#[derive(Clone)]
pub(super) struct Verdict<'m> {
    pub(super) rule: Rule,
    pub(super) subject: Instance<'m>,
    pub(super) fault: Result<Fault<'m>>,
}

impl<'m> Verdict<'m> {
    /// `None` if the rule holds.
    pub(super) fn of(
        rule: Rule,
        subject: Instance<'m>,
        fault: Result<Option<Fault<'m>>>,
    ) -> Option<Self> {
        fault.transpose().map(|fault| Self { rule, subject, fault })
    }

    pub(super) fn undecided(rule: Rule, subject: Instance<'m>, doubt: Doubt) -> Self {
        Self { rule, subject, fault: Err(doubt) }
    }

    pub(super) fn finding(self, model: &'m Model) -> Finding {
        let (severity, message, stops) = match self.fault {
            Ok(Fault { witness, stops }) if self.rule.only_warns() => {
                (Severity::Warning, witness, stops)
            }
            Ok(Fault { witness, stops }) => (Severity::Violation, witness, stops),
            Err(Doubt { reason, culprit }) => {
                let culprit = culprit.and_then(|id| model.instance(id));
                (Severity::Undecided, reason, culprit.into_iter().collect())
            }
        };
        let mut finding = Finding::new(severity, Kind::Informal, message);
        finding.rule = Some(self.rule.name().to_owned());
        let mut from = self.subject;
        for stop in stops {
            let steps = way(from, stop).into_iter().filter_map(|it| it.index());
            finding.trail.extend(steps.map(|it| Place::of(model, it)));
            from = stop;
        }
        match self.subject.index() {
            Some(index) => finding.about(model, index),
            None => finding,
        }
    }
}

/// A shortest chain of references, without its start. It is found from below, where few
/// instances share one.
fn way<'m>(from: Instance<'m>, to: Instance<'m>) -> Vec<Instance<'m>> {
    if from == to {
        return Vec::new();
    }
    let (mut below, mut queue) = (FxHashMap::default(), VecDeque::from([to]));
    while let Some(used) = queue.pop_front() {
        for user in used.users().filter(|it| *it != to) {
            if user == from {
                return std::iter::successors(Some(used), |it| below.get(it).copied()).collect();
            }
            if below.len() == TRAIL_SEARCH {
                return vec![to];
            }
            if let Entry::Vacant(entry) = below.entry(user) {
                entry.insert(used);
                queue.push_back(user);
            }
        }
    }
    vec![to]
}
