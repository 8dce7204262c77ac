//! `USE FROM` and `REFERENCE FROM` (ISO 10303-11, clause 11).
//!
//! Names pass along interfaces until nothing changes, so chains and cycles need no special case.

use std::mem;

use super::faults::{Faults, Owner};
use super::symbols::{Binding, Declaration, DeclarationId, Symbols};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::load::{Loaded, SchemaIndex};
use crate::model::Provenance;
use crate::phrase::{nearest, suggesting};
use crate::source::Span;
use crate::syntax::ast::{self, DeclarationKind, InterfaceKind, Name};

/// An interface, and how far it has got.
struct Clause<'a> {
    schema: SchemaIndex,
    syntax: &'a ast::Interface,
    /// The schema that it names, or the stand-in for it.
    source: Result<SchemaIndex, DeclarationId>,
    /// How many of the source's exports a whole-schema interface has taken.
    taken: usize,
    /// The listed items that the source does not export yet.
    pending: Vec<&'a ast::InterfaceItem>,
}

struct Importer<'s, 'a> {
    symbols: &'s mut Symbols<'a>,
    faults: &'s mut Faults,
    changed: bool,
}

pub(super) fn resolve<'a>(symbols: &mut Symbols<'a>, loaded: &'a Loaded, faults: &mut Faults) {
    let mut importer = Importer { symbols, faults, changed: true };
    let mut clauses = Vec::new();
    // Imported schemas were loaded last; taking them first settles most chains in one round.
    for (schema, syntax) in loaded.schemas().collect::<Vec<_>>().into_iter().rev() {
        clauses
            .extend(syntax.interfaces.iter().map(|syntax| importer.open(schema, syntax, loaded)));
    }
    importer.settle(&mut clauses);

    // What is still pending has failed. Blame falls where a chain breaks, not on all that follow.
    for clause in &mut clauses {
        if let Err(missing) = clause.source {
            importer.import_missing(clause, missing);
        }
    }
    for index in 0..clauses.len() {
        if !clauses[index].pending.is_empty() {
            importer.settle(&mut clauses);
            importer.give_up(&mut clauses[index]);
        }
    }
    importer.settle(&mut clauses);
}

/// Whether an interface of a whole schema brings a declaration in.
fn takes(kind: InterfaceKind, declaration: &Declaration) -> bool {
    match declaration.kind() {
        None | Some(DeclarationKind::Entity(_) | DeclarationKind::Type(_)) => true,
        Some(DeclarationKind::Rule(_) | DeclarationKind::SubtypeConstraint(_)) => false,
        Some(_) => kind == InterfaceKind::Reference,
    }
}

impl Clause<'_> {
    fn binding(&self, declaration: DeclarationId, span: Span) -> Binding {
        let provenance = match self.syntax.kind {
            InterfaceKind::Use => Provenance::Used,
            InterfaceKind::Reference => Provenance::Referenced,
        };
        Binding { declaration, provenance, span }
    }
}

impl<'a> Importer<'_, 'a> {
    fn open(
        &mut self,
        schema: SchemaIndex,
        syntax: &'a ast::Interface,
        loaded: &Loaded,
    ) -> Clause<'a> {
        let source = loaded
            .imported(&syntax.schema)
            .map_err(|absence| self.fail(schema, &syntax.schema, absence));
        self.symbols.scopes[schema.0].sources.push(source.ok());
        Clause {
            schema,
            syntax,
            source,
            taken: 0,
            pending: syntax.items.iter().flatten().collect(),
        }
    }

    fn settle(&mut self, clauses: &mut [Clause<'a>]) {
        while mem::take(&mut self.changed) {
            for clause in &mut *clauses {
                match (clause.source, &clause.syntax.items) {
                    (Ok(source), None) => self.import_whole(clause, source),
                    (Ok(source), Some(_)) => self.import_listed(clause, source),
                    (Err(_), _) => {}
                }
            }
        }
    }

    fn import_whole(&mut self, clause: &mut Clause, source: SchemaIndex) {
        let span = clause.syntax.schema.span;
        while let Some((name, declaration)) =
            self.symbols[source].exports.get(clause.taken).cloned()
        {
            clause.taken += 1;
            if takes(clause.syntax.kind, &self.symbols[declaration]) {
                self.bind(clause, name, clause.binding(declaration, span));
            }
        }
        if let Some(missing) = self.exported_wildcard(source) {
            self.bind_wildcard(clause, missing);
        }
    }

    fn import_listed(&mut self, clause: &mut Clause<'a>, source: SchemaIndex) {
        for item in mem::take(&mut clause.pending) {
            match self.symbols[source].names.get(&item.name.name) {
                Some(found) if found.provenance != Provenance::Referenced => {
                    let declaration = found.declaration;
                    self.check_kind(clause, &item.name, declaration);
                    self.bind_item(clause, item, declaration);
                }
                _ => clause.pending.push(item),
            }
        }
    }

    fn check_kind(&mut self, clause: &Clause, name: &ast::Ident, id: DeclarationId) {
        let declaration = &self.symbols[id];
        if !takes(InterfaceKind::Reference, declaration) {
            let message = format!("`{name}` is {}, which cannot be imported", declaration.noun());
            let warning = Diagnostic::warning(Code::Nonstandard, name.span, message)
                .with_note("it comes along by itself when all of its entities do");
            self.faults.push(Owner::Schema(clause.schema), warning);
        } else if !takes(clause.syntax.kind, declaration) {
            let message = format!(
                "`{name}` is {}, but `USE FROM` takes entities and types",
                declaration.noun()
            );
            let warning = Diagnostic::warning(Code::Nonstandard, name.span, message)
                .with_help("import it with `REFERENCE FROM`");
            self.faults.push(Owner::Schema(clause.schema), warning);
        }
    }

    fn import_missing(&mut self, clause: &mut Clause, missing: DeclarationId) {
        if clause.syntax.items.is_none() {
            self.bind_wildcard(clause, missing);
        }
        for item in mem::take(&mut clause.pending) {
            self.bind_item(clause, item, missing);
        }
    }

    fn give_up(&mut self, clause: &mut Clause<'a>) {
        let Ok(source) = clause.source else { return };
        for item in mem::take(&mut clause.pending) {
            let stand_in = self.exported_wildcard(source).unwrap_or_else(|| {
                let error = self.not_exported(source, &item.name);
                self.fail(clause.schema, &item.name, error)
            });
            self.bind_item(clause, item, stand_in);
        }
    }

    fn not_exported(&self, source: SchemaIndex, name: &ast::Ident) -> Diagnostic {
        let scope = &self.symbols[source];
        let schema = &scope.syntax.name;
        let error = |message| Diagnostic::error(Code::UnknownImport, name.span, message);
        let error = match scope.names.get(&name.name) {
            Some(referenced) => error(format!("schema `{schema}` only references `{name}`"))
                .with_related(referenced.span, "what is referenced does not pass on"),
            None => error(format!("schema `{schema}` has no `{name}`")),
        };
        match self.symbols.anywhere(&name.name) {
            Some(found) => {
                let home = &self.symbols[self.symbols[found].schema].syntax.name;
                error.with_help(format!("import it from `{home}`, which declares it"))
            }
            None if self.faults.may_suggest() => {
                let exported = scope.exports.iter().map(|(name, _)| name.as_str());
                suggesting(error, nearest(name.as_str(), exported))
            }
            None => error,
        }
    }

    fn fail(
        &mut self,
        schema: SchemaIndex,
        name: &'a ast::Ident,
        error: Diagnostic,
    ) -> DeclarationId {
        let stand_in = self.symbols.stand_in(name, schema);
        self.symbols.scopes[schema.0].failed_imports.push(stand_in);
        self.faults.push(Owner::Declaration(stand_in), error);
        stand_in
    }

    fn exported_wildcard(&self, source: SchemaIndex) -> Option<DeclarationId> {
        let wildcard = self.symbols[source].wildcard?;
        (wildcard.provenance == Provenance::Used).then_some(wildcard.declaration)
    }

    fn bind_wildcard(&mut self, clause: &Clause, missing: DeclarationId) {
        let new = clause.binding(missing, clause.syntax.schema.span);
        let wildcard = &mut self.symbols.scopes[clause.schema.0].wildcard;
        if wildcard.is_none_or(|old| is_promotion(old, new)) {
            *wildcard = Some(new);
            self.changed = true;
        }
    }

    fn bind_item(
        &mut self,
        clause: &Clause,
        item: &ast::InterfaceItem,
        declaration: DeclarationId,
    ) {
        let name = item.alias.as_ref().unwrap_or(&item.name);
        self.bind(clause, name.name.clone(), clause.binding(declaration, name.span));
    }

    fn bind(&mut self, clause: &Clause, name: Name, new: Binding) {
        let scope = &mut self.symbols.scopes[clause.schema.0];
        match scope.names.get(&name).copied() {
            Some(old) if old.declaration != new.declaration => self.clash(clause, &name, old, new),
            Some(old) if !is_promotion(old, new) => {}
            _ => {
                if new.provenance == Provenance::Used {
                    scope.exports.push((name.clone(), new.declaration));
                }
                scope.names.insert(name, new);
                self.changed = true;
            }
        }
    }

    fn clash(&mut self, clause: &Clause, name: &Name, old: Binding, new: Binding) {
        let [kept, other] = [old, new].map(|binding| &self.symbols[binding.declaration]);
        if kept.syntax.is_none() || other.syntax.is_none() {
            return;
        }
        let [first, second] = [kept, other].map(|each| &self.symbols[each.schema].syntax.name);
        let is_own = old.provenance == Provenance::Declared;
        let message = match is_own {
            true => format!("`{name}` is declared here and also imported from `{second}`"),
            false => format!("`{name}` is imported from both `{first}` and `{second}`"),
        };
        let mut fault = Diagnostic::error(Code::Duplicate, new.span, message)
            .with_label("imported here")
            .with_related(old.span, if is_own { "declared here" } else { "first imported here" })
            .with_help("list the import and rename it with `AS`");
        // Published schemas override what a whole-schema interface happens to bring.
        if is_own && clause.syntax.items.is_none() {
            fault.severity = Severity::Warning;
            fault.notes.push("the schema's own declaration is used".into());
        }
        self.faults.push(Owner::Root(clause.schema), fault);
    }
}

/// What is both referenced and used counts as used.
fn is_promotion(old: Binding, new: Binding) -> bool {
    old.provenance == Provenance::Referenced && new.provenance == Provenance::Used
}
