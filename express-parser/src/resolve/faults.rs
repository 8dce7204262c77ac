//! Diagnostics that wait to learn whether the root reaches what they are about.

use super::selection::Selection;
use super::symbols::{DeclarationId, Symbols};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::SchemaIndex;
use crate::report::Fault;
use crate::source::Span;
use crate::syntax::ast::Ident;

/// What must be in the long form for a fault to matter.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Declaration(DeclarationId),
    /// The schema, whether as a root or as an import.
    Schema(SchemaIndex),
    /// The schema, as a root.
    Root(SchemaIndex),
    Always,
    Never,
}

#[derive(Default)]
pub(super) struct Faults(Vec<(Owner, Diagnostic)>);

impl Faults {
    pub(super) fn push(&mut self, owner: Owner, diagnostic: Diagnostic) {
        self.0.push((owner, diagnostic));
    }

    /// Whether to search for near names. Each search reads every name, so there is a limit.
    pub(super) fn may_suggest(&self) -> bool {
        self.0.len() < 1000
    }

    /// Adds faults whose owner is whatever their span lies in.
    pub(super) fn place(
        &mut self,
        faults: impl IntoIterator<Item = Diagnostic>,
        symbols: &Symbols,
    ) {
        for fault in faults {
            self.push(fault.span.map_or(Owner::Always, |span| symbols.owner_at(span)), fault);
        }
    }

    pub(super) fn weigh(
        self,
        selection: &Selection,
        roots: &[SchemaIndex],
    ) -> impl Iterator<Item = Fault> {
        self.0.into_iter().map(|(owner, diagnostic)| {
            let is_reached = match owner {
                Owner::Declaration(declaration) => selection.declarations[declaration.0],
                Owner::Schema(schema) => selection.schemas[schema.0],
                Owner::Root(schema) => roots.contains(&schema),
                Owner::Always => true,
                Owner::Never => false,
            };
            Fault { diagnostic, is_reached }
        })
    }
}

/// The error for a name that its scope already has. `what` is empty or ends in a space.
pub(super) fn duplicate(what: &str, again: &Ident, first: Span) -> Diagnostic {
    Diagnostic::error(Code::Duplicate, again.span, format!("{what}`{again}` is declared twice"))
        .with_label("declared again here")
        .with_related(first, "first declared here")
}
