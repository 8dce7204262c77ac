//! Checks that many constructs share.

use rustc_hash::FxHashMap;

use super::{Lowerer, Target};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expression, ExpressionKind, Type};
use crate::resolve::cycles::{self, Cut};
use crate::resolve::faults::{Owner, duplicate};
use crate::resolve::symbols::DeclarationId;
use crate::resolve::typing::Shapes;
use crate::syntax::MAX_DEPTH;
use crate::syntax::ast::Ident;

/// Under an expression whose fault leaves it with no value.
pub(super) const IGNORED: &str = "this evaluates to `?`";

impl Lowerer<'_> {
    /// Passes an operand that can have one of the shapes that `user` takes, and warns of any other.
    pub(super) fn require(
        &mut self,
        operand: &Expression,
        wanted: Shapes,
        user: &str,
    ) -> Option<()> {
        if self.types().shapes(&operand.ty).intersects(wanted) {
            return Some(());
        }
        let found = self.types().describe(&operand.ty);
        let message = format!("`{user}` takes {}, not `{found}`", wanted.describe());
        self.report(
            Diagnostic::warning(Code::TypeMismatch, operand.span, message)
                .with_label(format!("this is `{found}`"))
                .with_note(format!("the `{user}` evaluates to `?`")),
        );
        None
    }

    /// Warns of a value that can never be of the type that it is declared to have.
    pub(super) fn check_fit(&mut self, value: &Expression, declared: &Type) {
        let types = self.types();
        let is_misfit = match (&value.kind, types.underlying(declared)) {
            (ExpressionKind::Aggregate(elements), Type::Aggregate(aggregate)) => {
                let element = aggregate.element.clone();
                return elements.iter().for_each(|it| self.check_fit(&it.value, &element));
            }
            (ExpressionKind::Real(real), Type::Integer) => real.fract() != 0.0,
            (ExpressionKind::Logical(None), Type::Boolean) => true,
            _ => !types.overlap(&value.ty, declared),
        };
        if is_misfit {
            let [found, declared] = [&value.ty, declared].map(|ty| types.describe(ty));
            let message = format!("expected `{declared}`, found `{found}`");
            let warning = Diagnostic::warning(Code::TypeMismatch, value.span, message);
            self.report(warning.with_label(format!("this can never be `{declared}`")));
        }
    }

    /// The errors for the names that repeat an earlier one. `what` ends in a space.
    pub(super) fn duplicates<'n>(
        what: &str,
        names: impl IntoIterator<Item = &'n Ident>,
    ) -> Vec<Diagnostic> {
        let mut seen = FxHashMap::default();
        let repeats = names.into_iter().filter_map(|name| {
            let first = *seen.entry(&name.name).or_insert(name.span);
            (first != name.span).then(|| duplicate(what, name, first))
        });
        repeats.collect()
    }

    pub(super) fn check_distinct<'n>(
        &mut self,
        what: &str,
        names: impl IntoIterator<Item = &'n Ident>,
    ) {
        Self::duplicates(what, names).into_iter().for_each(|error| self.report(error));
    }

    /// Warns of an entry that a list has twice, which does no harm.
    pub(super) fn check_repeats<'n>(&mut self, names: impl IntoIterator<Item = &'n Ident>) {
        for error in Self::duplicates("", names) {
            let message = error.message.replace("declared", "listed");
            let warning = Diagnostic::warning(Code::Duplicate, error.span, message);
            self.report(warning.with_related(error.related[0].span, "first listed here"));
        }
    }

    /// Reports the cycles and overlong chains of a graph whose nodes are `declarations`, and gives
    /// the edges to take out. `relation` reads as "a is ... b".
    pub(super) fn cut(
        &mut self,
        graph: &[Vec<usize>],
        declarations: &[DeclarationId],
        relation: &str,
    ) -> Vec<Cut> {
        let cuts = cycles::cuts(graph);
        let name = |node: usize| self.symbols[declarations[node]].name;
        for cut in &cuts {
            let error = match cut.cycle.split_first() {
                None => {
                    let name = name(cut.from);
                    let message = format!(
                        "`{name}` is {relation} others to a depth of more than {MAX_DEPTH}"
                    );
                    Diagnostic::error(Code::TooDeep, name.span, message)
                }
                Some((&first, rest)) => {
                    let label = |at: usize| {
                        let next = cut.cycle.get(at + 1).unwrap_or(&first);
                        format!("this is {relation} `{}`", name(*next))
                    };
                    let message = format!("`{}` is {relation} itself", name(first));
                    let error = Diagnostic::error(Code::Cycle, name(first).span, message)
                        .with_label(label(0));
                    let steps = rest.iter().zip(1..).take(8);
                    steps.fold(error, |error, (&node, at)| {
                        error.with_related(name(node).span, label(at))
                    })
                }
            };
            self.faults.push(Owner::Declaration(declarations[cut.from]), error);
        }
        cuts
    }

    pub(super) fn check_constants(&mut self) {
        let is_constant = |id: &DeclarationId| matches!(self.targets[id.0], Target::Constant(_));
        let constants: Vec<_> = self.symbols.iter().map(|(id, _)| id).filter(is_constant).collect();
        let needed = |constant: &DeclarationId| {
            self.needs[constant.0]
                .iter()
                .filter_map(|id| constants.binary_search(id).ok())
                .collect()
        };
        let graph: Vec<_> = constants.iter().map(needed).collect();
        self.cut(&graph, &constants, "defined by");
    }
}
