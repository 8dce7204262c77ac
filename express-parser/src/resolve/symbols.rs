//! Every declaration of the loaded schemas, and the names by which each scope knows them.

use std::cell::OnceCell;
use std::collections::hash_map::Entry;
use std::iter;
use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use super::faults::{Faults, Owner, duplicate};
use crate::load::{Loaded, SchemaIndex};
use crate::model::Provenance;
use crate::source::Span;
use crate::syntax::ast::{self, DeclarationKind, Ident, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct DeclarationId(pub(super) usize);

pub(super) struct Declaration<'a> {
    pub(super) name: &'a Ident,
    pub(super) schema: SchemaIndex,
    /// The algorithm that it is nested in.
    pub(super) parent: Option<DeclarationId>,
    /// `None` for a stand-in: something lost to a syntax error or a failed import. That fault is
    /// reported once, and is an error if the long form needs the stand-in.
    pub(super) syntax: Option<&'a ast::Declaration>,
    pub(super) nested: FxHashMap<Name, DeclarationId>,
}

impl<'a> Declaration<'a> {
    pub(super) fn kind(&self) -> Option<&'a DeclarationKind> {
        self.syntax.map(|syntax| &syntax.kind)
    }

    pub(super) fn is_entity(&self) -> bool {
        matches!(self.kind(), Some(DeclarationKind::Entity(_)))
    }

    pub(super) fn is_named_type(&self) -> bool {
        matches!(self.kind(), Some(DeclarationKind::Entity(_) | DeclarationKind::Type(_)))
    }

    /// What it is, with its article.
    pub(super) fn noun(&self) -> &'static str {
        match self.kind() {
            Some(DeclarationKind::Constant(_)) => "a constant",
            Some(DeclarationKind::Type(_)) => "a type",
            Some(DeclarationKind::Entity(_)) => "an entity",
            Some(DeclarationKind::SubtypeConstraint(_)) => "a subtype constraint",
            Some(DeclarationKind::Function(_)) => "a function",
            Some(DeclarationKind::Procedure(_)) => "a procedure",
            Some(DeclarationKind::Rule(_)) => "a rule",
            None => "a declaration",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) declaration: DeclarationId,
    pub(super) provenance: Provenance,
    /// The declaration's name, or the part of an interface that brought it in.
    pub(super) span: Span,
}

/// The names of one schema.
pub(super) struct Scope<'a> {
    pub(super) syntax: &'a ast::Schema,
    pub(super) names: FxHashMap<Name, Binding>,
    /// What other schemas may import, in the order in which this one came by it.
    pub(super) exports: Vec<(Name, DeclarationId)>,
    /// The schema that each interface names, where it was found.
    pub(super) sources: Vec<Option<SchemaIndex>>,
    /// A missing schema that is imported whole, and so may hold any name that is not found.
    pub(super) wildcard: Option<Binding>,
    /// The stand-ins for the imports that failed.
    pub(super) failed_imports: Vec<DeclarationId>,
    /// Its outermost declarations, by where they start.
    extents: Vec<(Span, DeclarationId)>,
    reached: OnceCell<Vec<SchemaIndex>>,
}

#[derive(Default)]
pub(super) struct Symbols<'a> {
    pub(super) scopes: Vec<Scope<'a>>,
    pub(super) declarations: Vec<Declaration<'a>>,
}

impl<'a> Symbols<'a> {
    /// Enters what each schema itself declares.
    pub(super) fn declare(loaded: &'a Loaded, faults: &mut Faults) -> Self {
        let mut symbols = Self::default();
        for (schema, syntax) in loaded.schemas() {
            let mut scope = Scope {
                syntax,
                names: FxHashMap::default(),
                exports: Vec::new(),
                sources: Vec::new(),
                wildcard: None,
                failed_imports: Vec::new(),
                extents: Vec::new(),
                reached: OnceCell::new(),
            };
            for declaration in &syntax.declarations {
                let id = symbols.add(declaration, schema, None, faults);
                scope.extents.push((declaration.span, id));
            }
            for name in &syntax.unparsed {
                scope.extents.push((name.span, symbols.stand_in(name, schema)));
            }
            scope.extents.sort();
            for &(_, declaration) in &scope.extents {
                let name = symbols[declaration].name;
                match scope.names.entry(name.name.clone()) {
                    Entry::Occupied(first) => {
                        let first = first.get();
                        faults.push(
                            Owner::Declaration(first.declaration),
                            duplicate("", name, first.span),
                        );
                    }
                    Entry::Vacant(entry) => {
                        let provenance = Provenance::Declared;
                        entry.insert(Binding { declaration, provenance, span: name.span });
                        scope.exports.push((name.name.clone(), declaration));
                    }
                }
            }
            symbols.scopes.push(scope);
        }
        symbols
    }

    fn add(
        &mut self,
        syntax: &'a ast::Declaration,
        schema: SchemaIndex,
        parent: Option<DeclarationId>,
        faults: &mut Faults,
    ) -> DeclarationId {
        let id = self.stand_in(&syntax.name, schema);
        let mut nested = FxHashMap::default();
        for inner in body(&syntax.kind).map_or(&[][..], |body| &body.declarations) {
            let added = self.add(inner, schema, Some(id), faults);
            let first = *nested.entry(inner.name.name.clone()).or_insert(added);
            if first != added {
                faults.push(
                    Owner::Declaration(id),
                    duplicate("", &inner.name, self[first].name.span),
                );
            }
        }
        self.declarations[id.0] =
            Declaration { name: &syntax.name, schema, parent, syntax: Some(syntax), nested };
        id
    }

    pub(super) fn stand_in(&mut self, name: &'a Ident, schema: SchemaIndex) -> DeclarationId {
        let nested = FxHashMap::default();
        self.declarations.push(Declaration { name, schema, parent: None, syntax: None, nested });
        DeclarationId(self.declarations.len() - 1)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (DeclarationId, &Declaration<'a>)> {
        self.declarations.iter().enumerate().map(|(index, each)| (DeclarationId(index), each))
    }

    /// A declaration, then the algorithms that it is nested in, from the inside out.
    pub(super) fn enclosing(&self, from: DeclarationId) -> impl Iterator<Item = DeclarationId> {
        iter::successors(Some(from), |&inner| self[inner].parent)
    }

    /// What a name means within a declaration.
    pub(super) fn lookup(&self, from: DeclarationId, name: &Name) -> Option<DeclarationId> {
        let nested = self.enclosing(from).find_map(|outer| self[outer].nested.get(name).copied());
        nested.or_else(|| Some(self[self[from].schema].names.get(name)?.declaration))
    }

    /// Every name that means something within a declaration.
    pub(super) fn visible(
        &self,
        from: DeclarationId,
    ) -> impl Iterator<Item = (&Name, DeclarationId)> {
        let nested = self.enclosing(from).flat_map(|outer| &self[outer].nested);
        let outermost = self[self[from].schema].names.iter();
        let outermost = outermost.map(|(name, binding)| (name, binding.declaration));
        nested.map(|(name, &id)| (name, id)).chain(outermost)
    }

    /// The first declaration with a name in any schema.
    pub(super) fn anywhere(&self, name: &Name) -> Option<DeclarationId> {
        let bindings = self.scopes.iter().filter_map(|scope| scope.names.get(name));
        let mut declared = bindings.filter(|binding| binding.provenance == Provenance::Declared);
        declared.next().map(|binding| binding.declaration)
    }

    /// A schema and all that it imports at any remove, nearest first.
    pub(super) fn imported_by(&self, schema: SchemaIndex) -> &[SchemaIndex] {
        self[schema].reached.get_or_init(|| {
            let mut seen = FxHashSet::from_iter([schema]);
            let mut reached = vec![schema];
            let mut next = 0;
            while let Some(&importer) = reached.get(next) {
                reached.extend(
                    self[importer].sources.iter().flatten().filter(|&&each| seen.insert(each)),
                );
                next += 1;
            }
            reached
        })
    }

    /// Whether anything was lost to a syntax error or a failed import.
    pub(super) fn has_stand_ins(&self) -> bool {
        self.scopes
            .iter()
            .any(|scope| !scope.failed_imports.is_empty() || !scope.syntax.unparsed.is_empty())
    }

    /// The outermost declaration that a span lies in, or else its schema.
    pub(super) fn owner_at(&self, span: Span) -> Owner {
        let start = Span::new(span.file(), span.start()..span.start());
        let Some(schema) = self.scopes.iter().position(|scope| scope.syntax.span.contains(start))
        else {
            return Owner::Never;
        };
        let extents = &self.scopes[schema].extents;
        let before = extents.partition_point(|(extent, _)| extent.start() <= span.start());
        match extents[..before].last() {
            // Where an unparsed declaration ends is not known.
            Some(&(extent, id)) if extent.contains(start) || self[id].syntax.is_none() => {
                Owner::Declaration(id)
            }
            _ => Owner::Schema(SchemaIndex(schema)),
        }
    }
}

pub(super) fn body(kind: &DeclarationKind) -> Option<&ast::Algorithm> {
    match kind {
        DeclarationKind::Function(function) => Some(&function.body),
        DeclarationKind::Procedure(procedure) => Some(&procedure.body),
        DeclarationKind::Rule(rule) => Some(&rule.body),
        _ => None,
    }
}

impl<'a> Index<DeclarationId> for Symbols<'a> {
    type Output = Declaration<'a>;

    fn index(&self, id: DeclarationId) -> &Declaration<'a> {
        &self.declarations[id.0]
    }
}

impl<'a> Index<SchemaIndex> for Symbols<'a> {
    type Output = Scope<'a>;

    fn index(&self, schema: SchemaIndex) -> &Scope<'a> {
        &self.scopes[schema.0]
    }
}
