//! A plan as text, so that a snapshot shows what each pass did.

use std::fmt::{self, Display, Formatter};

use express_parser::model::{AttributeId, EntityId, LongForm};

use crate::{Literal, Node, Op, Routine, Slot, Step, Storage, Tally, Unit, Walk, WalkStep};

impl Routine {
    /// The plan, with a step on each line.
    pub fn display<'a>(&'a self, form: &'a LongForm) -> impl Display + 'a {
        Printer { form, routine: self }
    }
}

struct Printer<'a> {
    form: &'a LongForm,
    routine: &'a Routine,
}

impl Display for Printer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Routine { parameters, frame, walk, body, .. } = self.routine;
        let parameters = parameters.iter().map(|it| match &it.conversion {
            Some(conversion) => self.node(conversion),
            None if self.routine.variable(it.slot).storage == Storage::Borrowed => {
                format!("&{}", self.name(it.slot))
            }
            None => self.name(it.slot).to_owned(),
        });
        writeln!(f, "({}) {frame:?}", joined(parameters))?;
        let step =
            |it: &WalkStep| format!("{} -> {}", self.name(it.instance), self.node(&it.value));
        match walk {
            Some(Walk::Reach { next }) => writeln!(f, "  reach by {}", step(next))?,
            Some(Walk::Gather { next, take }) => {
                writeln!(f, "  gather {}\n    by {}", step(take), step(next))?
            }
            None => {}
        }
        self.block(f, body, 1)
    }
}

impl Printer<'_> {
    fn block(&self, f: &mut Formatter<'_>, block: &[Step], depth: usize) -> fmt::Result {
        let mut line = |text: String, inner: &[Step]| {
            writeln!(f, "{:1$}{text}", "", 2 * depth)?;
            self.block(f, inner, depth + 1)
        };
        for step in block {
            let mut otherwise = &[][..];
            match step {
                Step::Let(slot, value) => {
                    line(format!("let {} = {}", self.name(*slot), self.node(value)), &[])?
                }
                Step::Set(slot, value) => {
                    line(format!("{} = {}", self.name(*slot), self.node(value)), &[])?
                }
                Step::Run(call) => line(self.node(call), &[])?,
                Step::Return(value) => line(format!("return {}", self.node(value)), &[])?,
                Step::Escape => line("escape".to_owned(), &[])?,
                Step::Skip => line("skip".to_owned(), &[])?,
                Step::If(test, then, rest) => {
                    line(format!("if {}", self.node(test)), then)?;
                    otherwise = rest;
                }
                Step::Case(selector, actions, rest) => {
                    line(format!("case {}", self.node(selector)), &[])?;
                    for action in actions {
                        line(format!("when {}", self.nodes(&action.labels)), &action.body)?;
                    }
                    otherwise = rest;
                }
                Step::Loop(repeat) => {
                    let clause = |word, it: &Option<Node>| {
                        it.iter().map(|it| format!(" {word} {}", self.node(it))).collect::<String>()
                    };
                    let counter = repeat.counter.as_ref().map(|it| {
                        let (from, to) = (self.node(&it.from), self.node(&it.to));
                        format!(
                            " {} from {from} to {to}{}",
                            self.name(it.slot),
                            clause("by", &it.step)
                        )
                    });
                    let tests =
                        clause("while", &repeat.condition) + &clause("until", &repeat.until);
                    line(format!("loop{}{tests}", counter.unwrap_or_default()), &repeat.body)?;
                }
            }
            if !otherwise.is_empty() {
                line("else".to_owned(), otherwise)?;
            }
        }
        Ok(())
    }

    fn name(&self, slot: Slot) -> &str {
        &self.routine.variable(slot).name
    }

    fn nodes(&self, nodes: &[Node]) -> String {
        joined(nodes.iter().map(|it| self.node(it)))
    }

    fn node(&self, node: &Node) -> String {
        let form = self.form;
        let entity = |id: &EntityId| form[*id].name.text.clone();
        let attributes =
            |ids: &[AttributeId]| joined(ids.iter().map(|&id| form[id].name.text.clone()));
        let head = match &node.op {
            Op::Literal(literal) => return self.literal(*literal),
            Op::This => return "SELF".to_owned(),
            Op::Read(slot) => return self.name(*slot).to_owned(),
            Op::Lend(slot) => return format!("&{}", self.name(*slot)),
            Op::Aggregate => return format!("[{}]", self.nodes(&node.operands)),
            Op::Apply(operation) => operation.name().to_owned(),
            Op::Is(wanted) => format!("is_{wanted}"),
            Op::Within(limits) => format!("within{limits:?}"),
            Op::Population(id) => format!("population<{}>", entity(id)),
            Op::Get(ids) => format!("get<{}>", attributes(ids)),
            Op::WithAttribute(ids) => format!("with_attribute<{}>", attributes(ids)),
            Op::Group(id) => format!("group<{}>", entity(id)),
            Op::Part(id) => format!("part<{}>", entity(id)),
            Op::Construct(id) => format!("construct<{}>", entity(id)),
            Op::UsedIn(id, role) => format!("used_in<{}.{}>", entity(id), attributes(&[*role])),
            Op::HasType(ty) => format!("has_type<{}>", form.name_of(*ty).text),
            Op::CountEntities(ids) => format!("count_entities<{}>", joined(ids.iter().map(entity))),
            Op::Conform(shape) => format!("conform<{}>", shape.0),
            Op::ConformArgument(shape) => format!("conform_argument<{}>", shape.0),
            Op::ConformWhole(shape) => format!("conform_whole<{}>", shape.0),
            Op::Call(Unit::Algorithm(id)) => format!("call<{}>", form[*id].name.text),
            Op::Call(Unit::Constant(id)) => format!("constant<{}>", form[*id].name.text),
            Op::Query(slot, Tally::CountUpTo(most)) => {
                format!("count_up_to<{}, {most}>", self.name(*slot))
            }
            Op::Query(slot, tally) => format!("{}<{}>", tally.name(), self.name(*slot)),
            Op::Referring(id, path) => format!("referring<{}: {}>", entity(id), attributes(path)),
            Op::Probe(id) => format!("probe<{}>", entity(id)),
            Op::Scope(slot) => format!("scope<{}>", slot.0),
            Op::Invariant(slot) => format!("invariant<{}>", slot.0),
            plain => format!("{plain:?}").to_ascii_lowercase(),
        };
        format!("{head}({})", self.nodes(&node.operands))
    }

    fn literal(&self, literal: Literal) -> String {
        match literal {
            Literal::Indeterminate => "?".to_owned(),
            Literal::Integer(value) => value.to_string(),
            Literal::Real(value) => format!("{value:?}"),
            Literal::Logical(value) => {
                value.map_or("UNKNOWN", |it| if it { "TRUE" } else { "FALSE" }).to_owned()
            }
            Literal::Text(id) => format!("'{}'", self.routine.text(id)),
            Literal::Binary(id) => format!("%{}", self.routine.text(id)),
            Literal::Item(_, item) => format!(".{}.", self.form[item].name.text),
            Literal::Name(ty) => format!("name<{}>", self.form.name_of(ty).text),
            Literal::Pi | Literal::ConstE | Literal::Probe => {
                format!("{literal:?}").to_ascii_uppercase()
            }
        }
    }
}

fn joined(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(", ")
}
