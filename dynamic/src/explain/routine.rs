//! Into a routine: the `RETURN` or the assignments that gave a value, and the way to them.

use express_parser::model::AlgorithmId;
use express_plan::{Node, Op, Operation, Slot, Step, Unit};
use express_runtime::eval::Operand;
use express_runtime::schema::{Attribute, AttributeKind};

use super::account::{Account, Excess, Weight};
use super::expression::{Heading, is_constant};
use super::history::{Event, History};
use super::scene::{Labels, Scene, bare};
use crate::machine::Code;
use crate::run::{Run, Turn};

/// How deeply calls are followed.
const CALLS: u8 = 8;
/// How many values, steps of a sum, and tests that were passed are shown.
const VALUES: usize = 6;
const STEPS: usize = 3;
const TESTS: usize = 24;

/// What a routine is run on.
struct Given<'a> {
    this: (Operand, &'a str),
    arguments: &'a [Operand],
    labels: Vec<(Slot, String)>,
}

impl Account<'_> {
    /// `None` if it does not come out FALSE.
    pub(super) fn rule(&mut self, code: &Code, this: Operand, label: &str) -> Option<()> {
        let Some((Step::Return(verdict), before)) = code.routine.body.split_last() else {
            return None;
        };
        // The statements of a global rule give its locals their values, in the same slots.
        let statements = match before.last() {
            Some(Step::Run(Node { op: Op::Call(unit), .. })) => {
                Some(self.machine.code(self.cx, *unit)?)
            }
            _ => None,
        };
        let (run, mut history) =
            (Run { this, ..Run::new(self.machine, self.cx, code) }, History::default());
        let locals = statements.map_or_else(Vec::new, |code| {
            Run { code, ..run }.with_variables(&[], |run| {
                run.body(&code.routine, &mut history);
                run.cells[..code.routine.parameters.len()].iter().map(|cell| cell.get()).collect()
            })
        });
        run.with_variables(&locals, |run| {
            run.value(verdict).is_false().then_some(())?;
            let (nothing, labels) = (History::default(), None);
            let scene = Scene {
                run: *run,
                this: label,
                labels,
                history: &nothing,
                now: 0,
                accumulator: None,
                statements: None,
            };
            let statements = statements.zip(history.end());
            let statements = statements.map(|(code, now)| Scene {
                run: Run { code, ..*run },
                history: &history,
                now,
                ..scene
            });
            self.explain_under(
                &Scene { statements: statements.as_ref(), ..scene },
                verdict,
                Heading::Known,
            );
            Some(())
        })
    }

    pub(super) fn call(&mut self, scene: &Scene, node: &Node, id: AlgorithmId, heading: Heading) {
        let Some(code) = self.machine.code(self.cx, Unit::Algorithm(id)) else { return };
        let (arguments, value) = (scene.run.values(&node.operands), scene.value(node));
        let paths = node
            .operands
            .iter()
            .zip(&arguments)
            .map(|(it, &value)| self.path_to_instance(scene, it, value));
        let paths: Vec<_> = paths.collect();
        let labels = (0..).map(Slot).zip(&paths).filter_map(|(slot, it)| Some((slot, it.clone()?)));
        let given = Given {
            this: (Operand::INDETERMINATE, ""),
            arguments: &arguments,
            labels: labels.collect(),
        };
        let first = arguments.iter().copied().find(|it| it.as_instance().is_some()).into();
        let why = |this: &mut Self| {
            if this.is_opaque(value) {
                return this.values_read(|| _ = scene.value(node));
            }
            this.result(code, given, value);
            this.weighing(Weight::Premise, |this| this.blame(first));
            let computed = node.operands.iter().zip(&paths).filter(|(_, path)| path.is_none());
            computed.for_each(|(operand, _)| this.explain(scene, operand));
        };
        let weight = if value.is_true() { Weight::Premise } else { Weight::Fault };
        self.weighing(weight, |this| this.headed(scene, node, heading, value, why));
    }

    /// How a number or an instance is worked out helps less than what it is worked out from.
    fn is_opaque(&self, value: Operand) -> bool {
        let is_logical = value.is_true() || value.is_false() || value == Operand::UNKNOWN;
        !is_logical && !value.is_aggregate() && self.cx.exists(value)
    }

    /// The body of a walk could take for ever. One that finds nothing ends among these.
    fn users_above(&mut self, start: Operand, levels: u8) {
        let Some(instance) = start.as_instance().filter(|_| levels > 0) else {
            return;
        };
        let (users, number) = (self.cx.users(start), self.number(instance));
        let name = format!("USEDIN({}, '')", if number.is_empty() { "SELF" } else { &number });
        let (described, mut all) = (self.describe(users), self.cx.elements(users));
        let is_new = self.line(name, described).1;
        self.blame(start);
        match (all.next(), all.next()) {
            (None, _) if is_new => self.remark("as nothing refers to it"),
            (Some(only), None) if is_new => {
                self.through(only, |this| this.users_above(only, levels - 1))
            }
            _ => {}
        }
    }

    pub(super) fn derivation(&mut self, holder: Operand, declaration: &Attribute, value: Operand) {
        let id = self.machine.tables.attribute_ids[declaration.index()];
        let label = holder.as_instance().map(|it| self.number(it)).unwrap_or_default();
        if let Some(code) = self.machine.code(self.cx, Unit::Derivation(id)) {
            self.result(
                code,
                Given { this: (holder, &label), arguments: &[], labels: Vec::new() },
                value,
            );
        }
    }

    fn result(&mut self, code: &Code, given: Given, value: Operand) {
        self.is_cut_short |= self.calls == CALLS;
        if code.routine.walk.is_some() && self.cx.elements(value).len() == 0 {
            self.users_above(given.arguments[0], 2);
        }
        if self.calls == CALLS || code.routine.walk.is_some() {
            return;
        }
        let run = Run { this: given.this.0, ..Run::new(self.machine, self.cx, code) };
        if self.is_opaque(value) {
            let body = |run: &Run| _ = run.body(&code.routine, &mut ());
            return self.values_read(|| run.with_variables(given.arguments, body));
        }
        let mut history = History::default();
        run.with_variables(given.arguments, |run| run.body(&code.routine, &mut history));
        let Some(end) = history.end() else { return self.is_cut_short = true };
        let labels = Labels { own: given.labels, outer: None };
        let (this, labels) = (given.this.1, Some(&labels));
        self.calls += 1;
        self.origin(
            &Scene {
                run,
                this,
                labels,
                history: &history,
                now: end,
                accumulator: None,
                statements: None,
            },
            end,
        );
        self.calls -= 1;
    }

    pub(super) fn values_read(&mut self, evaluate: impl FnOnce()) {
        let read = self.cx.attributes_read(evaluate).into_iter();
        let read = read.filter(|(_, it)| {
            it.kind() == AttributeKind::Explicit && !it.name().eq_ignore_ascii_case("name")
        });
        let read =
            read.map(|(holder, it)| (holder, it, self.cx.get(Operand::instance(holder), it)));
        let is_reference = |value: Operand| {
            value.as_instance().or_else(|| self.cx.elements(value).next()?.as_instance()).is_some()
        };
        let (references, mut values): (Vec<_>, Vec<_>) =
            read.take(256).partition(|it| is_reference(it.2));
        values.sort_by_key(|it| !self.cx.exists(it.2));
        for (holder, attribute, value) in
            if values.is_empty() { references } else { values }.into_iter().take(VALUES)
        {
            let name = match self.number(holder) {
                own if own.is_empty() => attribute.name().to_owned(),
                number => format!("{number}.{attribute}"),
            };
            self.state(name, value, |_| ());
            self.blame(Operand::instance(holder));
        }
    }

    pub(super) fn variable(&mut self, scene: &Scene, node: &Node, slot: Slot) {
        if scene.accumulator == Some(slot) {
            return;
        }
        let (value, last) = (scene.value(node), scene.history.assignments(slot, scene.now).next());
        match (self.path(scene, node), last) {
            (Some(_), Some((event, assigned))) => {
                scene.at(event, |then| self.explain(then, assigned))
            }
            (path, _) => {
                let name = self.name(scene, node);
                let described = self.describe(value);
                if path.is_some() {
                    self.line_about(name, value, described);
                    return self.blame(value);
                }
                let is_local =
                    |it: &&Scene| (slot.0 as usize) < it.run.code.routine.parameters.len();
                self.state(name, value, |this| {
                    this.assigned(scene.statements.filter(is_local).unwrap_or(scene), slot)
                });
            }
        }
    }

    /// Accounts for the value that a variable has now.
    fn assigned(&mut self, scene: &Scene, slot: Slot) {
        let history = scene.history;
        let mut steps = Vec::new();
        for (event, node) in history.assignments(slot, scene.now) {
            steps.push(event);
            if !node.uses(slot) {
                break;
            }
        }
        let Some(first) = steps.pop() else { return };
        steps.reverse();
        let scene = &Scene { accumulator: Some(slot), ..*scene };
        let changes = |&event: &usize| match history.event(event) {
            Event::Assignment(.., new) => {
                !self.is_alike(history.variables(event)[slot.0 as usize], new)
            }
            _ => false,
        };
        let (changing, idle): (Vec<_>, Vec<_>) = steps.iter().partition(|it| changes(it));
        let is_short = self.excess == Some(Excess::TooFew);
        if is_short && idle.first().is_some_and(|&idle| self.clash(scene, &steps, idle).is_some()) {
            return;
        }
        let starts_plain = matches!(history.event(first), Event::Assignment(_, node, _) if is_constant(node))
            && history.turns(first).next().is_none();
        let is_passed_over = starts_plain && (changing.is_empty() || is_short);
        if is_passed_over && self.tests_passed(scene, first, scene.now, &|it| sets(it, slot)) {
            return;
        }
        if !starts_plain {
            self.origin(&Scene { accumulator: None, ..*scene }, first);
            // A flag that each round of a loop clears was not set again in the last.
            if steps.is_empty() && matches!(history.turns(first).next(), Some((_, Turn::Round(_))))
            {
                self.tests_passed(scene, first, scene.now, &|it| sets(it, slot));
            }
        }
        let shown = if changing.is_empty() { idle } else { changing };
        shown.into_iter().take(STEPS).for_each(|event| self.origin(scene, event));
    }

    fn is_alike(&self, old: Operand, new: Operand) -> bool {
        if new.is_aggregate() { self.cx.size_of(old) == self.cx.size_of(new) } else { old == new }
    }

    /// A step has added to a set what an earlier one had added.
    fn clash(&mut self, scene: &Scene, steps: &[usize], second: usize) -> Option<()> {
        let added = |event: usize| {
            let Event::Assignment(slot, node, _) = scene.history.event(event) else { return None };
            let sum = Some(bare(node))
                .filter(|it| matches!(it.op, Op::Apply(Operation::Add | Operation::Append)))?;
            let added = bare(sum.operands.iter().find(|it| !it.uses(slot))?);
            Some(if let (Op::Aggregate, [only]) = (&added.op, &added.operands[..]) {
                only
            } else {
                added
            })
        };
        let value = |event| scene.at(event, |then| added(event).map(|it| then.value(it)));
        let repeated = value(second).filter(|it| !it.is_aggregate())?;
        let is_same = |event| value(event).is_some_and(|it| self.cx.same(it, repeated).is_true());
        let first = steps.iter().copied().find(|&event| event < second && is_same(event))?;
        let [earlier, later] = [added(first)?, added(second)?];
        scene.at(first, |then| self.explain(then, earlier));
        let (other, holder) = (self.last_expression()?, self.blamed());
        self.through(holder, |this| scene.at(second, |then| this.explain(then, later)));
        self.remark(format!("the same as {other}"));
        Some(())
    }

    /// Accounts for a `RETURN` or an assignment: by what it computes, or else by why it was reached.
    fn origin(&mut self, scene: &Scene, event: usize) {
        let (node, slot) = match scene.history.event(event) {
            Event::Assignment(slot, node, _) => (node, Some(slot)),
            Event::Return(node) => (node, None),
            Event::Turn(..) => return,
        };
        let is_computed = node.any(&|it| match it.op {
            Op::Read(own) => Some(own) != slot.and(scene.accumulator),
            _ => it.operands.is_empty() && !is_constant(it),
        });
        let turns: Vec<_> = scene.history.turns(event).collect();
        let rival = |step: &Step| match (step, slot) {
            (Step::Return(other), None) => other != node,
            (_, slot) => slot.is_some_and(|slot| sets(step, slot)),
        };
        let since = turns.first().map_or(0, |&(turn, _)| turn + 1);
        let passed = if is_computed || slot.is_some() {
            Vec::new()
        } else {
            passed(scene.history, since, event, &rival)
        };
        // An `ELSE` is reached through each test before it that failed.
        let failed = turns.iter().take_while(|(_, it)| matches!(it, Turn::Test(_, false))).count();
        let decisive = if is_computed {
            0
        } else if passed.is_empty() {
            failed.max(1)
        } else {
            failed
        };
        for (position, &(turn, kind)) in turns.iter().enumerate().rev() {
            match kind {
                _ if position < decisive => self.turn(scene, turn, kind),
                Turn::Test(_, false) => {}
                _ => self.weighing(Weight::Premise, |this| this.turn(scene, turn, kind)),
            }
        }
        passed.into_iter().for_each(|(turn, kind)| self.passed_turn(scene, turn, kind));
        if is_computed {
            scene.at(event, |then| self.explain(then, node));
        }
    }

    fn tests_passed(
        &mut self,
        scene: &Scene,
        from: usize,
        to: usize,
        is_missed: &dyn Fn(&Step) -> bool,
    ) -> bool {
        let tests = passed(scene.history, from, to, is_missed);
        tests.iter().for_each(|&(turn, kind)| self.passed_turn(scene, turn, kind));
        !tests.is_empty()
    }

    fn passed_turn(&mut self, scene: &Scene, event: usize, turn: Turn) {
        let weight = if let Turn::Test(_, true) = turn { Weight::Premise } else { Weight::Fault };
        self.weighing(weight, |this| this.turn(scene, event, turn));
    }

    fn turn(&mut self, scene: &Scene, event: usize, turn: Turn) {
        scene.at(event, |then| match turn {
            Turn::Test(node, _) | Turn::Case(node) => self.explain(then, node),
            Turn::Round(Some(counter)) => {
                let name = then.run.code.routine.variable(counter).name.clone();
                self.state(name, then.run.variable(counter).get(), |_| ());
            }
            Turn::Round(None) => {}
        });
    }
}

fn sets(step: &Step, slot: Slot) -> bool {
    matches!(step, Step::Set(own, _) if *own == slot)
}

/// The tests between two events that guard a step which was not reached.
fn passed<'c>(
    history: &History<'c>,
    from: usize,
    to: usize,
    is_missed: &dyn Fn(&Step) -> bool,
) -> Vec<(usize, Turn<'c>)> {
    let guards = |step: &Step| {
        let mut found = false;
        Step::walk(std::slice::from_ref(step), &mut |it| found |= is_missed(it));
        found
    };
    let tests = (from..to).filter_map(|event| match history.event(event) {
        Event::Turn(step, turn @ (Turn::Test(..) | Turn::Case(_))) if guards(step) => {
            Some((event, turn))
        }
        _ => None,
    });
    tests.take(TESTS).collect()
}
