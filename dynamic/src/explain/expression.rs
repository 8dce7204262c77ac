//! The parts of an expression that decided its value.

use express_parser::model::NamedType;
use express_parser::source::Span;
use express_plan::{Literal, Node, Op, Operation, Tally, Unit};
use express_runtime::Logical;
use express_runtime::eval::Operand;
use express_runtime::schema::AttributeKind;
use express_runtime::validate::without_prefixes;

use super::account::{Account, Excess, Weight};
use super::scene::{Scene, bare};

/// The text that a test is to be shown by, and whether that has the opposite value.
#[derive(Clone, Copy)]
pub(super) enum Heading {
    Text(Span, bool),
    /// The reader has just read it, as the text of the rule.
    Known,
    None,
}

impl Heading {
    fn of(node: &Node, outer: Self) -> Self {
        match (outer, node.span) {
            (Self::Known, _) | (_, None) => outer,
            (_, Some(span)) => Self::Text(span, node.is_negated),
        }
    }

    fn negated(self) -> Self {
        if let Self::Text(span, is_negated) = self { Self::Text(span, !is_negated) } else { self }
    }
}

/// Whether its value is the same on every file.
pub(super) fn is_constant(node: &Node) -> bool {
    !node.any(&|it| {
        matches!(
            it.op,
            Op::This | Op::Read(_) | Op::Lend(_) | Op::Population(_) | Op::Referring(..)
        ) || matches!(it.op, Op::Probe(_))
    })
}

impl Account<'_> {
    pub(super) fn explain(&mut self, scene: &Scene, node: &Node) {
        self.explain_under(scene, node, Heading::None);
    }

    pub(super) fn explain_under(&mut self, scene: &Scene, whole: &Node, outer: Heading) {
        use Operation::*;
        let node = bare(whole);
        if is_constant(node) || !self.may_go_on() {
            return;
        }
        let heading = Heading::of(node, Heading::of(whole, outer));
        match (&node.op, &node.operands[..]) {
            (Op::Not, [operand]) => self.explain_under(scene, operand, heading.negated()),
            (Op::Is(_), [operand]) => self.explain(scene, operand),
            (Op::And | Op::Apply(Both), both) => self.junction(scene, both, Logical::False),
            (Op::Or | Op::Apply(Either), both) => self.junction(scene, both, Logical::True),
            (Op::Xor, both) => both.iter().for_each(|it| self.explain(scene, it)),
            (Op::Apply(Exists), [operand]) => {
                let weight = premise_if(self.cx.exists(scene.value(operand)));
                self.weighing(weight, |this| this.explain(scene, operand));
            }
            (Op::HasType(_) | Op::Apply(HasUndeclaredType | HasTypeNamed), _) => {
                self.type_test(scene, node, heading);
            }
            (Op::CountEntities(_) | Op::Apply(TypesAmong | TypeOf), _) => {
                self.type_test(scene, node, heading)
            }
            (Op::Apply(IsEmpty), [whole]) => {
                let is_empty = scene.value(node).is_true();
                self.excess = Some(if is_empty { Excess::TooFew } else { Excess::TooMany });
                self.explain(scene, whole);
            }
            (Op::Query(slot, tally), _) => self.query(scene, node, *slot, *tally, heading),
            (Op::Within(_), _) => self.comparison(scene, node, heading),
            (Op::Apply(_), _) if node.sort() != express_plan::Sort::Value => {
                self.comparison(scene, node, heading);
            }
            (Op::Call(Unit::Algorithm(id)), _) => self.call(scene, node, *id, heading),
            (Op::Read(slot), _) => self.variable(scene, node, *slot),
            (Op::Get(ids), [base]) => self.attribute(scene, node, base, &scene.run.attributes(ids)),
            (Op::Group(entity), [base]) => match scene.value(base) {
                value if self.cx.exists(value) && !self.cx.exists(scene.value(node)) => {
                    let name = self.machine.tables.declared.entities[*entity].name();
                    self.types_of(scene, base, vec![(name.to_owned(), false)]);
                }
                _ => self.explain(scene, base),
            },
            (Op::Nvl | Op::Apply(OrElse), [value, substitute]) => {
                self.explain(scene, value);
                if !self.cx.exists(scene.value(value)) {
                    self.explain(scene, substitute);
                }
            }
            (Op::Apply(SizeOf | HiIndex), [inner]) if is_about_types(node) => {
                self.explain(scene, inner)
            }
            (Op::Apply(SizeOf | HiIndex), [inner])
                if scene.value(node) == self.cx.size_of(scene.value(inner)) =>
            {
                self.size(scene, inner);
            }
            (Op::Aggregate | Op::Repeated | Op::Construct(_) | Op::Apply(Join), all) => {
                all.iter().for_each(|it| self.explain(scene, it));
            }
            _ => self.computed(scene, node),
        }
    }

    /// One operand settles it if it has the value `settling`. Otherwise both have a part.
    fn junction(&mut self, scene: &Scene, both: &[Node], settling: Logical) {
        match both.iter().find(|it| scene.value(it).truth() == settling) {
            Some(decisive) => self.explain(scene, decisive),
            None => both.iter().for_each(|it| self.explain(scene, it)),
        }
    }

    /// Shows a test with its value, and below it what accounts for that.
    pub(super) fn headed(
        &mut self,
        scene: &Scene,
        node: &Node,
        heading: Heading,
        value: Operand,
        why: impl FnOnce(&mut Self),
    ) {
        let Heading::Text(span, is_negated) = heading else { return why(self) };
        let value = if is_negated { Operand::logical(!value.truth()) } else { value };
        let text = self.text(scene, node, span);
        self.state(text, value, why);
    }

    fn comparison(&mut self, scene: &Scene, node: &Node, heading: Heading) {
        use Operation::{Equal, IsIn, Same};
        let (value, operands) = (scene.value(node), &node.operands);
        let is_match = matches!(node.op, Op::Apply(Equal | Same | IsIn)) && value.is_true();
        let is_of_types = operands.iter().any(is_about_types);
        if let Heading::Text(span, _) = heading
            && !node.any(&|it| matches!(it.op, Op::Query(..)))
        {
            self.spans.push(span);
        }
        let heading =
            if is_of_types && operands.iter().any(is_constant) { Heading::None } else { heading };
        let is_premise = is_match && operands.iter().any(is_constant) && !is_of_types;
        self.weighing(premise_if(is_premise), |this| {
            this.headed(scene, node, heading, value, |this| {
                for (position, operand) in
                    operands.iter().enumerate().filter(|it| !is_constant(it.1))
                {
                    this.excess = this.excess_of(scene, node, position);
                    // Instances are equal if their values are, so those are what is at fault.
                    let compared =
                        scene.value(operand).as_instance().filter(|_| node.op == Op::Apply(Equal));
                    let record =
                        compared.map(|it| this.population.record(it)).filter(|it| it.len() < 120);
                    this.remarking(record.map(|it| format!("which reads {it}")), |this| {
                        this.explain(scene, operand)
                    });
                }
            });
        });
        self.excess = None;
    }

    /// Which way one side of a comparison would have to go for that to come out otherwise.
    fn excess_of(&self, scene: &Scene, comparison: &Node, position: usize) -> Option<Excess> {
        use Operation::{Greater, GreaterOrEqual, Less, LessOrEqual};
        let [left, right] = &comparison.operands[..] else { return None };
        let is_count = |it: &Node| {
            matches!(
                bare(it).op,
                Op::Query(..)
                    | Op::Read(_)
                    | Op::Apply(Operation::SizeOf | Operation::HiIndex | Operation::Add)
            )
        };
        is_count(&comparison.operands[position]).then_some(())?;
        let order = scene.value(left).as_integer()?.cmp(&scene.value(right).as_integer()?);
        let is_left_high = match comparison.op {
            _ if order.is_ne() => order.is_gt(),
            Op::Apply(Greater | LessOrEqual) => false,
            Op::Apply(Less | GreaterOrEqual) => true,
            _ => return None,
        };
        Some(if is_left_high == (position == 0) { Excess::TooMany } else { Excess::TooFew })
    }

    fn type_test(&mut self, scene: &Scene, node: &Node, heading: Heading) {
        let (declared, cx) = (&self.machine.tables.declared, self.cx);
        let subject = scene.value(&node.operands[0]);
        let entity =
            |id| (declared.entities[id].name().to_owned(), cx.is(subject, declared.entities[id]));
        let named = |name: Operand| {
            let text = without_prefixes(self.machine.tables.schema, &cx.describe(name));
            let (text, schema) = (text.trim_matches('\''), self.machine.tables.schema);
            let spelling = schema
                .entity(text)
                .map(|it| it.name())
                .or(schema.defined_type(text).map(|it| it.name()));
            (spelling.unwrap_or(text).to_owned(), cx.has_type_named(subject, name).is_true())
        };
        let tested = match (&node.op, node.operands.get(1)) {
            (Op::HasType(NamedType::Entity(id)), _) => vec![entity(*id)],
            (Op::HasType(NamedType::Defined(id)), _) => {
                vec![(declared.types[*id].name().to_owned(), scene.value(node).is_true())]
            }
            (Op::CountEntities(ids), _) => ids.iter().map(|&id| entity(id)).collect(),
            (Op::Apply(Operation::HasTypeNamed), Some(name)) => vec![named(scene.value(name))],
            (_, Some(names)) => cx.elements(scene.value(names)).take(64).map(named).collect(),
            _ => Vec::new(),
        };
        if let Heading::Text(span, _) = heading {
            self.spans.push(span);
        }
        if node.op == Op::Apply(Operation::HasUndeclaredType) {
            let types_of = |this: &mut Self| this.types_of(scene, &node.operands[0], tested);
            return self.headed(scene, node, heading, scene.value(node), types_of);
        }
        let held = tested.iter().filter(|(_, has)| *has).count();
        let tested = tested.into_iter().filter(|(_, has)| *has || held == 0).collect();
        self.weighing(premise_if(held == 1), |this| {
            this.types_of(scene, &node.operands[0], tested)
        });
    }

    /// Says what a value is, and which of some types it has.
    fn types_of(&mut self, scene: &Scene, node: &Node, tested: Vec<(String, bool)>) {
        let value = scene.value(node);
        if !self.cx.exists(value) {
            return self.explain(scene, node);
        }
        let described = match self.cx.own_type(value) {
            Some(own) if value.as_instance().is_none() => {
                format!("{own}({})", self.describe(value))
            }
            _ => self.describe(value),
        };
        let name = self.name(scene, node);
        let line = self.line_about(name, value, described);
        for (name, has) in tested {
            let names = if has { &mut line.has } else { &mut line.lacks };
            names.extend((!names.contains(&name)).then_some(name));
        }
        self.blame(value);
    }

    fn attribute(
        &mut self,
        scene: &Scene,
        node: &Node,
        base: &Node,
        attributes: &[&'static express_runtime::schema::Attribute],
    ) {
        let holder = scene.value(base);
        let Some(declaration) = self.cx.declaration(holder, attributes) else {
            self.explain(scene, base);
            if self.cx.exists(holder) {
                self.remark(format!("which has no {}", attributes[0]));
                self.blame(holder);
            }
            return;
        };
        let (name, value) = (self.name(scene, node), scene.value(node));
        let is_stored = holder.as_instance().is_some();
        self.through(holder, |this| {
            match declaration.kind() {
                AttributeKind::Explicit if is_stored && !this.cx.exists(value) => {
                    if this.line(name, "$".to_owned()).1 {
                        this.remark("not set");
                    }
                }
                AttributeKind::Derived if is_stored => {
                    this.state(name, value, |this| this.derivation(holder, declaration, value));
                }
                _ if is_stored => this.state(name, value, |_| ()),
                _ => this.state(name, value, |this| this.explain(scene, base)),
            }
            this.blame(holder);
        });
    }

    fn size(&mut self, scene: &Scene, whole: &Node) {
        let (elements, excess) = (self.cx.elements(scene.value(whole)), self.excess);
        let remark = match elements.len() {
            0 => None,
            1 => Some("which has 1 element".to_owned()),
            len => Some(format!("which has {len} elements")),
        };
        self.remarking(remark, |this| this.explain(scene, whole));
        if let (Op::Population(_), Some(Excess::TooMany)) = (&bare(whole).op, excess) {
            let all: Vec<_> = elements.take(3).collect();
            self.route.extend(all.iter().filter_map(|it| it.as_instance()));
            self.blame(Operand::INDETERMINATE);
            self.route.truncate(self.route.len() - all.len());
        }
    }

    fn computed(&mut self, scene: &Scene, node: &Node) {
        let (name, value) = (self.name(scene, node), scene.value(node));
        let is_found = matches!(
            node.op,
            Op::UsedIn(..)
                | Op::Apply(Operation::Users | Operation::UsedInRoleNamed | Operation::RolesOf)
        );
        if is_found || self.cx.exists(value) && self.path(scene, node).is_some() {
            let is_empty = value.is_aggregate() && self.cx.elements(value).len() == 0;
            let remark = match node.op {
                Op::Population(_) => Some("as the file has none"),
                Op::Apply(Operation::Users) => Some("as nothing refers to it"),
                _ => is_found.then_some("as nothing refers to it in that way"),
            };
            self.remarking(remark.filter(|_| is_empty).map(String::from), |this| {
                this.state(name, value, |_| ())
            });
            return self.blame(holder(scene, node));
        }
        // The heading above has the sum, and each of its counts gets a line.
        if node.operands.iter().any(|it| matches!(bare(it).op, Op::Query(_, Tally::Count))) {
            return self.inputs(scene, node);
        }
        self.state(name, value, |this| this.inputs(scene, node));
    }

    /// Arithmetic within arithmetic is not worth a line of its own.
    fn inputs(&mut self, scene: &Scene, node: &Node) {
        use Operation::{Abs, Add, Divide, Multiply, Negate, Power, Sqrt, Subtract};
        let excess = self.excess.filter(|_| node.op == Op::Apply(Add));
        for operand in node.operands.iter().map(bare) {
            self.excess = excess;
            match operand.op {
                Op::Apply(Abs | Add | Divide | Multiply | Negate | Power | Sqrt | Subtract)
                    if !scene.value(operand).is_aggregate() =>
                {
                    self.inputs(scene, operand);
                }
                Op::Read(slot) if scene.history.counts(slot, scene.now) => {}
                Op::Literal(Literal::Probe) | Op::Query(_, Tally::Some | Tally::None) => {}
                _ => self.explain(scene, operand),
            }
        }
    }
}

fn premise_if(is_premise: bool) -> Weight {
    if is_premise { Weight::Premise } else { Weight::Fault }
}

/// Whether it is some of the types of a value, or the number of those.
fn is_about_types(node: &Node) -> bool {
    match (&bare(node).op, &bare(node).operands[..]) {
        (Op::Apply(Operation::SizeOf | Operation::HiIndex), [inner]) => is_about_types(inner),
        (op, _) => matches!(op, Op::CountEntities(_) | Op::Apply(Operation::TypesAmong)),
    }
}

/// The instance whose record holds a value, or whose users it is.
pub(super) fn holder(scene: &Scene, node: &Node) -> Operand {
    let node = bare(node);
    match (&node.op, node.operands.first()) {
        (Op::Apply(Operation::Index), Some(base)) => holder(scene, base),
        (_, Some(base)) => scene.value(base),
        (_, None) => Operand::INDETERMINATE,
    }
}
