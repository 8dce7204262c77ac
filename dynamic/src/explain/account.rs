//! What has been found out so far about one failed rule.

use express_parser::source::Span;
use express_runtime::eval::{Context, Operand};
use express_runtime::validate::Fact;
use express_runtime::{InstanceIndex, Population};

use super::scene::Texts;
use crate::machine::Machine;

/// How many nodes are looked into, and how many facts are kept.
const NODES: u32 = 600;
const FACTS: usize = 16;
/// How many names of types a remark lists.
const NAMES: usize = 6;

/// What a fact has to do with the failure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    /// It made the rule apply, as the `a` of `NOT a OR b` does.
    Premise,
    Fault,
}

/// Which way a size or a count is off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Excess {
    TooFew,
    TooMany,
}

pub(super) struct Line {
    fact: Fact,
    weight: Weight,
    /// The types that the value was tested for, and is not and is.
    pub(super) lacks: Vec<String>,
    pub(super) has: Vec<String>,
}

pub(super) struct Account<'a> {
    pub(super) machine: &'a Machine,
    pub(super) cx: &'a Context<'a>,
    pub(super) population: &'a Population,
    pub(super) subject: Option<InstanceIndex>,
    pub(super) texts: &'a mut Texts,
    lines: Vec<Line>,
    depth: u8,
    /// The most that what is now being looked into can weigh.
    weight: Weight,
    pub(super) excess: Option<Excess>,
    pub(super) calls: u8,
    nodes: u32,
    /// The instances that led to what is now being looked into, and to the gravest fact so far.
    pub(super) route: Vec<InstanceIndex>,
    gravest: Option<(Weight, Vec<InstanceIndex>)>,
    /// Whether something was left unexplained for being too long or too deep.
    pub(super) is_cut_short: bool,
    pub(super) spans: Vec<Span>,
}

pub(super) struct Outcome {
    pub(super) facts: Vec<Fact>,
    /// The instances that a trail is to pass, unless the validator's trail leads further.
    pub(super) trail: Option<Vec<InstanceIndex>>,
    pub(super) spans: Vec<Span>,
}

impl<'a> Account<'a> {
    pub(super) fn new(
        machine: &'a Machine,
        cx: &'a Context<'a>,
        population: &'a Population,
        subject: Option<InstanceIndex>,
        texts: &'a mut Texts,
    ) -> Self {
        Self {
            machine,
            cx,
            population,
            subject,
            texts,
            lines: Vec::new(),
            depth: 0,
            weight: Weight::Fault,
            excess: None,
            calls: 0,
            nodes: NODES,
            route: Vec::new(),
            gravest: None,
            is_cut_short: false,
            spans: Vec::new(),
        }
    }

    /// Whether one more node may be looked into.
    pub(super) fn may_go_on(&mut self) -> bool {
        self.nodes = self.nodes.saturating_sub(1);
        self.is_cut_short |= self.nodes == 0;
        self.nodes > 0
    }

    /// The line for a fact, and whether it is new.
    pub(super) fn line(&mut self, expression: String, value: String) -> (&mut Line, bool) {
        let is_same = |it: &Line| it.fact.expression == expression && it.fact.value == value;
        let known = self.lines.iter().position(is_same);
        if known.is_none() {
            let mut fact = Fact::new(expression, value);
            fact.depth = self.depth;
            self.lines.push(Line { fact, weight: self.weight, lacks: Vec::new(), has: Vec::new() });
        }
        let position = known.unwrap_or(self.lines.len() - 1);
        let line = &mut self.lines[position];
        line.weight = line.weight.max(self.weight);
        (line, known.is_none())
    }

    /// The line that says what a value is. An instance that goes by its number has one already.
    pub(super) fn line_about(
        &mut self,
        name: String,
        value: Operand,
        described: String,
    ) -> &mut Line {
        let is_number = value.as_instance().is_some_and(|it| name == self.number(it));
        let known = self.lines.iter().rfind(|line| is_number && line.fact.value == described);
        let name = known.map_or(name, |line| line.fact.expression.clone());
        self.line(name, described).0
    }

    /// States a value, and below it what accounts for that, unless this has been done.
    pub(super) fn state(
        &mut self,
        expression: String,
        value: Operand,
        why: impl FnOnce(&mut Self),
    ) {
        if self.line(expression, self.describe(value)).1 {
            self.depth += 1;
            why(self);
            self.depth -= 1;
        }
    }

    /// Adds to the latest fact.
    pub(super) fn remark(&mut self, remark: impl Into<String>) {
        if let Some(line) = self.lines.last_mut() {
            line.fact.remark.get_or_insert_with(|| remark.into());
        }
    }

    /// Adds to the first fact that something states.
    pub(super) fn remarking(&mut self, remark: Option<String>, look: impl FnOnce(&mut Self)) {
        let first = self.lines.len();
        look(self);
        if let Some(line) = self.lines.get_mut(first) {
            line.fact.remark = line.fact.remark.take().or(remark);
        }
    }

    pub(super) fn last_expression(&self) -> Option<String> {
        self.lines.last().map(|line| line.fact.expression.clone())
    }

    pub(super) fn weighing(&mut self, weight: Weight, look: impl FnOnce(&mut Self)) {
        let outer = self.weight;
        self.weight = outer.min(weight);
        look(self);
        self.weight = outer;
    }

    /// Looks into something that is reached through a value, if that is an instance.
    pub(super) fn through(&mut self, value: Operand, look: impl FnOnce(&mut Self)) {
        let len = self.route.len();
        let instance = value.as_instance().filter(|&it| Some(it) != self.subject);
        self.route.extend(instance.filter(|it| !self.route.contains(it)));
        look(self);
        self.route.truncate(len);
    }

    /// Has the trail lead to an instance, unless it leads to a graver or deeper one.
    pub(super) fn blame(&mut self, value: Operand) {
        self.through(value, |this| {
            let rank = (this.weight, this.route.len());
            if this.gravest.as_ref().is_none_or(|(weight, route)| rank > (*weight, route.len())) {
                this.gravest = Some((this.weight, this.route.clone()));
            }
        });
    }

    /// The instance that the trail ends at so far.
    pub(super) fn blamed(&self) -> Operand {
        self.gravest
            .as_ref()
            .and_then(|(_, route)| route.last())
            .map(|&it| Operand::instance(it))
            .into()
    }

    pub(super) fn describe(&self, value: Operand) -> String {
        match value.as_instance() {
            Some(it) => format!("#{} {}", self.population.id(it), self.population.entity_name(it)),
            None if (1..=2).contains(&self.cx.elements(value).len())
                && self.cx.elements(value).all(|it| it.as_instance().is_some()) =>
            {
                let all: Vec<_> = self.cx.elements(value).map(|it| self.describe(it)).collect();
                format!("[{}]", all.join(", "))
            }
            None => self.cx.describe(value),
        }
    }

    pub(super) fn finish(mut self) -> Outcome {
        if self.lines.iter().any(|it| it.weight == Weight::Fault) {
            // Beside a fault, it is enough to know that a premise holds, and not why.
            let mut premise = None;
            self.lines.retain(|line| {
                let is_why = premise.is_some_and(|depth| line.fact.depth > depth);
                if !is_why {
                    premise = (line.weight == Weight::Premise).then_some(line.fact.depth);
                }
                !is_why || line.weight == Weight::Fault
            });
            if self.lines.len() > FACTS {
                self.lines.retain(|line| line.weight == Weight::Fault);
            }
        }
        self.lines.truncate(FACTS);
        let mut deepest = 0;
        let facts = self.lines.into_iter().map(|line| {
            let mut fact = line.into_fact();
            fact.depth = fact.depth.min(deepest);
            deepest = fact.depth + 1;
            fact
        });
        let route = self.gravest.map(|(_, route)| route).unwrap_or_default();
        Outcome {
            facts: facts.collect(),
            trail: (!self.is_cut_short).then_some(route),
            spans: self.spans,
        }
    }
}

impl Line {
    fn into_fact(mut self) -> Fact {
        // That an instance is of its own entity goes without saying.
        self.has.retain(|name| !self.fact.value.split([' ', '+']).any(|own| own == name));
        let has = listed(&self.has, "and").map(|names| format!("which is {names}"));
        let lacks = listed(&self.lacks, "or").map(|names| format!("not {names}"));
        let remark = match (has, lacks) {
            (Some(has), Some(lacks)) => Some(format!("{has} but {lacks}")),
            (has, lacks) => has.or(lacks),
        };
        self.fact.remark = self.fact.remark.or(remark);
        // Not `#47 is #47 polyline`.
        if let Some((number, entity)) = self.fact.value.split_once(' ')
            && number == self.fact.expression
        {
            self.fact.value = format!("{} {entity}", article(entity));
        }
        self.fact
    }
}

/// `an IfcLine, IfcConic or IfcPolyline`
fn listed(names: &[String], conjunction: &str) -> Option<String> {
    let article = article(names.first()?);
    Some(match names {
        [only] => format!("{article} {only}"),
        [first @ .., last] if names.len() <= NAMES + 1 => {
            format!("{article} {} {conjunction} {last}", first.join(", "))
        }
        _ => {
            let (shown, more) = (names[..NAMES].join(", "), names.len() - NAMES);
            format!("{article} {shown} {conjunction} {more} others")
        }
    })
}

fn article(name: &str) -> &'static str {
    if name.starts_with(|c| "aeioAEIO".contains(c)) { "an" } else { "a" }
}
