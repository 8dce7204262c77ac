//! Statements, and the routines that they make up.

use crate::Node;

/// A variable of a routine. The parameters come first, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

/// A position among the [`texts`](Routine::texts) of a routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextId(pub u32);

/// The code of a rule, a derivation, a constant or an algorithm.
#[derive(Clone, Debug, Default)]
pub struct Routine {
    /// By slot.
    pub variables: Vec<Variable>,
    /// Its own parameters, then the variables that it needs of the algorithms around it.
    pub parameters: Vec<Parameter>,
    /// The strings and binaries that it names. No two are equal.
    pub texts: Vec<String>,
    /// How the runtime is to run the body.
    pub frame: Frame,
    /// What is tried before the body, which runs only if the runtime declines this.
    pub walk: Option<Walk>,
    /// It ends in `Return` on every path.
    pub body: Block,
    /// Whether its result is a logical, so that FALSE has a cause to lead a trail to.
    pub(crate) is_predicate: bool,
}

/// What a slot holds.
#[derive(Clone, Debug)]
pub struct Variable {
    /// As the schema spells it. Several may have one name.
    pub name: String,
    /// Who assigns to it.
    pub storage: Storage,
}

/// Who assigns to a variable after it has its first value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Storage {
    /// Nothing.
    Fixed,
    /// The routine.
    Assigned,
    /// Those that the routine lends it to, too.
    Shared,
    /// It is the caller's, who has lent it.
    Borrowed,
}

/// A value or a variable that the caller gives.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Where it is.
    pub slot: Slot,
    /// What is put there before the body runs, computed from what was given.
    pub conversion: Option<Node>,
}

/// What the runtime does around the body of a routine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Frame {
    /// Nothing: it is the runtime that calls.
    #[default]
    Bare,
    /// It counts a call, and frees what the result does not need.
    Call,
    /// The same, unless it remembers the result for these arguments.
    Remembered,
    /// It counts a call and frees nothing, since the body assigns to variables of its callers.
    WithEffects,
    /// It runs the body once, and keeps the value under this name.
    Constant(TextId),
}

/// A search of a graph that yields what the body would, from the first parameter.
#[derive(Clone, Debug)]
pub enum Walk {
    /// The instances that `next` leads to, without passing one of the second parameter.
    Reach {
        /// The successors of an instance.
        next: WalkStep,
    },
    /// The union of `take` over the start and all that `next` leads to.
    Gather {
        /// The successors of an instance.
        next: WalkStep,
        /// What an instance adds.
        take: WalkStep,
    },
}

/// A value that depends on one instance alone.
#[derive(Clone, Debug)]
pub struct WalkStep {
    /// Where the instance is put. It is none of the body's variables.
    pub instance: Slot,
    /// The value.
    pub value: Node,
}

/// Steps in order. None follows one that [leaves](Step::leaves).
pub type Block = Vec<Step>;

/// A statement.
#[derive(Clone, Debug)]
pub enum Step {
    /// Gives a variable its first value.
    Let(Slot, Node),
    /// Gives it another.
    Set(Slot, Node),
    /// Calls a procedure.
    Run(Node),
    /// A test that is TRUE or FALSE, what is done then, and what is done otherwise.
    If(Node, Block, Block),
    /// The selector, the actions in order, and what is done if none is chosen.
    Case(Node, Vec<CaseAction>, Block),
    /// `REPEAT`
    Loop(Box<Loop>),
    /// Ends the routine. A procedure yields `?`.
    Return(Node),
    /// Leaves the innermost loop.
    Escape,
    /// Goes to the `until` of the innermost loop.
    Skip,
}

/// One action of a `CASE`.
#[derive(Clone, Debug)]
pub struct CaseAction {
    /// The values that choose it. All are computed.
    pub labels: Vec<Node>,
    /// What it does.
    pub body: Block,
}

/// A loop. Each round takes a step of the budget.
#[derive(Clone, Debug)]
pub struct Loop {
    /// The variable that counts the rounds.
    pub counter: Option<Counter>,
    /// A test that must be TRUE before each round.
    pub condition: Option<Node>,
    /// What is repeated.
    pub body: Block,
    /// A test that ends the loop after a round.
    pub until: Option<Node>,
}

/// `slot := from TO to BY step`
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the type's comment names them")]
pub struct Counter {
    pub slot: Slot,
    pub from: Node,
    pub to: Node,
    pub step: Option<Node>,
}

impl Routine {
    /// The variable in a slot.
    pub fn variable(&self, slot: Slot) -> &Variable {
        &self.variables[slot.0 as usize]
    }

    /// A string or the digits of a binary.
    pub fn text(&self, id: TextId) -> &str {
        &self.texts[id.0 as usize]
    }

    pub(crate) fn add_variable(&mut self, name: &str, storage: Storage) -> Slot {
        self.variables.push(Variable { name: name.to_owned(), storage });
        Slot(self.variables.len() as u32 - 1)
    }

    pub(crate) fn add_text(&mut self, text: &str) -> TextId {
        let position = self.texts.iter().position(|it| it == text).unwrap_or_else(|| {
            self.texts.push(text.to_owned());
            self.texts.len() - 1
        });
        TextId(position as u32)
    }

    /// Lets `change` have each expression of the body, along with the rest of the routine.
    pub(crate) fn change_nodes(&mut self, change: &mut impl FnMut(&mut Self, &mut Node)) {
        let mut body = std::mem::take(&mut self.body);
        Step::rewrite(&mut body, &mut |step| {
            step.nodes_mut().into_iter().for_each(|node| change(self, node));
        });
        self.body = body;
    }
}

/// Declares a shared and a unique accessor with one body.
macro_rules! both_ways {
    ($(#[$doc:meta])* $shared:ident, $unique:ident -> $part:ty, |$step:ident, $borrow:ident| $body:expr) => {
        $(#[$doc])*
        pub fn $shared(&self) -> Vec<&$part> {
            macro_rules! $borrow { ($it:expr) => { &$it } }
            let $step = self;
            $body
        }

        pub(crate) fn $unique(&mut self) -> Vec<&mut $part> {
            macro_rules! $borrow { ($it:expr) => { &mut $it } }
            let $step = self;
            $body
        }
    };
}

impl Step {
    both_ways! {
        /// Its own expressions, without those of the steps within it.
        nodes, nodes_mut -> Node, |step, borrow| match step {
            Self::Let(_, it) | Self::Set(_, it) | Self::Run(it) | Self::Return(it) => vec![it],
            Self::If(test, ..) => vec![test],
            Self::Case(selector, actions, _) => {
                let labels = IntoIterator::into_iter(actions).flat_map(|it| borrow!(it.labels));
                [selector].into_iter().chain(labels).collect()
            }
            Self::Loop(repeat) => {
                let Loop { counter, condition, until, .. } = borrow!(**repeat);
                let limits = IntoIterator::into_iter(counter)
                    .flat_map(|Counter { from, to, step, .. }| [from, to].into_iter().chain(step));
                limits.chain(condition).chain(until).collect()
            }
            Self::Escape | Self::Skip => Vec::new(),
        }
    }

    both_ways! {
        /// The blocks directly within it.
        blocks, blocks_mut -> Block, |step, borrow| match step {
            Self::If(_, then, otherwise) => vec![then, otherwise],
            Self::Case(_, actions, otherwise) => {
                let actions = IntoIterator::into_iter(actions).map(|it| borrow!(it.body));
                actions.chain([otherwise]).collect()
            }
            Self::Loop(repeat) => vec![borrow!(repeat.body)],
            _ => Vec::new(),
        }
    }

    /// Whether control never passes to the next step.
    pub fn leaves(&self) -> bool {
        match self {
            Self::Return(_) | Self::Escape | Self::Skip => true,
            Self::If(..) | Self::Case(..) => {
                self.blocks().into_iter().all(|block| block.last().is_some_and(Self::leaves))
            }
            _ => false,
        }
    }

    /// Whether it may go on with the next round of the loop around it.
    pub fn skips(&self) -> bool {
        match self {
            Self::Skip => true,
            Self::Loop(_) => false,
            _ => self.blocks().into_iter().flatten().any(Self::skips),
        }
    }

    /// How deeply the steps and nodes of a block nest.
    pub fn depth(block: &[Self]) -> usize {
        fn of_node(node: &Node) -> usize {
            1 + node.operands.iter().map(of_node).max().unwrap_or(0)
        }
        let of_step = |step: &Self| {
            let blocks = step.blocks().into_iter().map(|inner| Self::depth(inner));
            1 + blocks.chain(step.nodes().into_iter().map(of_node)).max().unwrap_or(0)
        };
        block.iter().map(of_step).max().unwrap_or(0)
    }

    /// Visits each step of a block, at any depth.
    pub fn walk<'a>(block: &'a [Self], visit: &mut impl FnMut(&'a Self)) {
        for step in block {
            visit(step);
            step.blocks().into_iter().for_each(|inner| Self::walk(inner, visit));
        }
    }

    /// Visits each node of each step of a block.
    pub fn walk_nodes<'a>(block: &'a [Self], visit: &mut impl FnMut(&'a Node)) {
        Self::walk(block, &mut |step| step.nodes().into_iter().for_each(|node| node.walk(visit)));
    }

    /// As [`walk`](Self::walk), to change them.
    pub(crate) fn rewrite(block: &mut [Self], visit: &mut impl FnMut(&mut Self)) {
        for step in block {
            visit(step);
            step.blocks_mut().into_iter().for_each(|inner| Self::rewrite(inner, visit));
        }
    }
}
