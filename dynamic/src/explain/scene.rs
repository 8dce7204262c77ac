//! Where an expression stands, and the words for it there.

use std::cell::Cell;
use std::rc::Rc;

use express_parser::source::Span;
use express_plan::{Node, Op, Operation, Slot};
use express_runtime::eval::Operand;
use express_runtime::validate::without_prefixes;
use rustc_hash::FxHashMap;

use super::account::Account;
use super::history::History;
use crate::run::Run;

/// A path of more characters than this starts anew from an instance's number.
const LONG_PATH: usize = 40;

/// A run at one moment, with what the reader knows its values as.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub(super) run: Run<'a>,
    /// Empty for the instance that was checked, whose attributes go by their bare names.
    pub(super) this: &'a str,
    pub(super) labels: Option<&'a Labels<'a>>,
    pub(super) history: &'a History<'a>,
    /// How many of its events lie before.
    pub(super) now: usize,
    /// A variable that is being accounted for step by step.
    pub(super) accumulator: Option<Slot>,
    /// In the WHERE clause of a global rule, the end of its statements.
    pub(super) statements: Option<&'a Scene<'a>>,
}

/// The paths to the values of some parameters and query variables.
pub(super) struct Labels<'a> {
    pub(super) own: Vec<(Slot, String)>,
    pub(super) outer: Option<&'a Labels<'a>>,
}

/// A piece of a schema's text: words, or a variable that may go by a path.
enum Piece {
    Words(String),
    Variable(Slot, String),
    This,
}

#[derive(Default)]
pub(super) struct Texts(FxHashMap<Span, Rc<[Piece]>>);

impl Scene<'_> {
    /// Goes on as things stood just before an event.
    pub(super) fn at<T>(&self, event: usize, go: impl FnOnce(&Scene) -> T) -> T {
        let cells: Vec<_> = self.history.variables(event).iter().copied().map(Cell::new).collect();
        go(&Scene { run: Run { cells: &cells, lent: &[], ..self.run }, now: event, ..*self })
    }

    pub(super) fn value(&self, node: &Node) -> Operand {
        self.run.value(node)
    }

    fn given_label(&self, slot: Slot) -> Option<&str> {
        let all = std::iter::successors(self.labels, |labels| labels.outer);
        all.flat_map(|labels| &labels.own).find(|(own, _)| *own == slot).map(|(_, label)| &**label)
    }
}

/// Whether the text after a `\` is an entity that only says whose attribute follows.
fn is_qualifier(text: &str) -> bool {
    express_parser::syntax::tokens(text).nth(1).is_some_and(|range| &text[range] == ".")
}

/// A node without what only converts its value or keeps it for later.
pub(super) fn bare(node: &Node) -> &Node {
    use Operation::{AsArray, AsBag, AsList, AsSet, Unshared};
    match node.op {
        Op::Scope(_)
        | Op::Invariant(_)
        | Op::Conform(_)
        | Op::ConformArgument(_)
        | Op::ConformWhole(_)
        | Op::Apply(AsArray | AsBag | AsList | AsSet | Unshared) => bare(&node.operands[0]),
        _ => node,
    }
}

impl Account<'_> {
    /// The way to a value that the file holds, such as `Items[2].Position` or `#12.name`.
    pub(super) fn path(&self, scene: &Scene, node: &Node) -> Option<String> {
        let node = bare(node);
        match (&node.op, &node.operands[..]) {
            (Op::This, _) => Some(scene.this.to_owned()),
            (Op::Read(slot), _) => self.path_of_variable(scene, *slot),
            (Op::Population(id), _) => {
                Some(self.machine.tables.declared.entities[*id].name().to_owned())
            }
            (Op::Group(_), [base]) => self.path(scene, base),
            (Op::Get(ids), [base]) => {
                let (holder, attributes) = (scene.value(base), scene.run.attributes(ids));
                let name = self.cx.declaration(holder, &attributes).unwrap_or(attributes[0]).name();
                let path = self.path_to_instance(scene, base, holder)?;
                Some(if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") })
            }
            (Op::Apply(Operation::Index), [base, index]) => {
                Some(format!("{}[{}]", self.path(scene, base)?, scene.value(index).as_integer()?))
            }
            _ => None,
        }
    }

    /// A short path to a value if there is one, and else the number of the instance that it is.
    pub(super) fn path_to_instance(
        &self,
        scene: &Scene,
        node: &Node,
        value: Operand,
    ) -> Option<String> {
        let Some(instance) = value.as_instance() else { return self.path(scene, node) };
        let path = self.path(scene, node).filter(|path| path.len() <= LONG_PATH);
        Some(path.unwrap_or_else(|| self.number(instance)))
    }

    pub(super) fn number(&self, instance: express_runtime::InstanceIndex) -> String {
        match Some(instance) == self.subject {
            true => String::new(),
            false => format!("#{}", self.population.id(instance)),
        }
    }

    fn path_of_variable(&self, scene: &Scene, slot: Slot) -> Option<String> {
        let Some((event, value)) = scene.history.assignments(slot, scene.now).next() else {
            return scene.given_label(slot).map(str::to_owned);
        };
        (!value.uses(slot)).then(|| scene.at(event, |then| self.path(then, value)))?
    }

    /// What the reader is to know a node's value as: its path, or else its text.
    pub(super) fn name(&mut self, scene: &Scene, node: &Node) -> String {
        match (self.path(scene, node), node.span.or(bare(node).span)) {
            (Some(path), _) if path.is_empty() => "SELF".to_owned(),
            (Some(path), _) => path,
            (None, Some(span)) => self.text(scene, node, span),
            (None, None) => match bare(node).op {
                Op::Read(slot) => scene.run.code.routine.variable(slot).name.clone(),
                _ => "the value".to_owned(),
            },
        }
    }

    /// The EXPRESS of a node on one line, with paths for variables and no conditions of queries.
    pub(super) fn text(&mut self, scene: &Scene, node: &Node, span: Span) -> String {
        let pieces = match self.texts.0.get(&span) {
            Some(pieces) => pieces.clone(),
            None => {
                let pieces: Rc<[Piece]> = self.pieces(scene, node, span).into();
                self.texts.0.entry(span).or_insert(pieces).clone()
            }
        };
        let mut text = String::new();
        for piece in &*pieces {
            match piece {
                Piece::Words(words) if words.starts_with('.') && text.ends_with("SELF") => {
                    text.replace_range(text.len() - "SELF".len().., &words[1..]);
                }
                Piece::Words(words) => text += words,
                Piece::This => text += if scene.this.is_empty() { "SELF" } else { scene.this },
                Piece::Variable(slot, name) => match self.path_of_variable(scene, *slot) {
                    Some(path) if path.is_empty() => text += "SELF",
                    Some(path) if path.len() <= LONG_PATH => text += &path,
                    _ if scene.history.counts(*slot, scene.now) => {
                        text += &self.cx.describe(scene.run.variable(*slot).get());
                    }
                    _ => text += name,
                },
            }
        }
        text
    }

    fn pieces(&self, scene: &Scene, node: &Node, span: Span) -> Vec<Piece> {
        let (sources, routine) = (&self.machine.sources, &scene.run.code.routine);
        let mut variables = Vec::new();
        node.walk(&mut |it| {
            if let (Op::Read(slot), Some(own)) = (&it.op, it.span)
                && sources.text(own).eq_ignore_ascii_case(&routine.variable(*slot).name)
                && own.file() == span.file()
                && own.start() >= span.start()
            {
                variables.push((own.start() - span.start(), *slot));
            }
        });
        let (written, mut pieces, mut words) = (sources.text(span), Vec::new(), String::new());
        let finished = |words: &mut String| {
            Piece::Words(without_prefixes(self.machine.tables.schema, &std::mem::take(words)))
        };
        let (mut end, mut previous, mut tokens) = (0, "", express_parser::syntax::tokens(written));
        while let Some(range) = tokens.next() {
            let token = &written[range.clone()];
            let is_tight = matches!(previous, "(" | "[" | "." | "\\")
                || matches!(token, ")" | "]" | "," | "." | "\\");
            let is_call = token == "("
                && matches!(
                    &*previous.to_ascii_uppercase(),
                    "SIZEOF" | "QUERY" | "TYPEOF" | "USEDIN"
                );
            if range.start > end && !is_tight && !is_call {
                words.push(' ');
            }
            (end, previous) = (range.end, token);
            if let Some(&(_, slot)) = variables.iter().find(|(start, _)| *start == range.start) {
                pieces.extend([finished(&mut words), Piece::Variable(slot, token.to_owned())]);
            } else if token.eq_ignore_ascii_case("SELF") {
                pieces.extend([finished(&mut words), Piece::This]);
            } else if token == "\\" && is_qualifier(&written[range.end..]) {
                end = tokens.next().map_or(end, |name| name.end);
            } else if token == "|" {
                let mut open = 1;
                let closer = tokens.find(|range| {
                    open += i32::from(&written[range.clone()] == "(")
                        - i32::from(&written[range.clone()] == ")");
                    open == 0
                });
                words += "| ...)";
                (end, previous) = (closer.map_or(end, |range| range.end), ")");
            } else {
                words += token;
            }
        }
        pieces.push(finished(&mut words));
        pieces
    }
}
