//! Gives each schema and declaration its id and its name.

use rustc_hash::FxHashMap;

use super::{Lowerer, Target};
use crate::model::{
    Algorithm, AlgorithmKind, Constant, DefinedType, Entity, Expression, Import, Interface,
    InterfaceKind, Name, NamedType, Provenance, Schema, SchemaId, Underlying,
};
use crate::resolve::symbols::{Declaration, DeclarationId, Scope};
use crate::resolve::typing::ANY;
use crate::syntax::ast::{self, DeclarationKind};

pub(super) fn name_of(ident: &ast::Ident, remark: Option<&String>) -> Name {
    Name { text: ident.as_str().to_owned(), span: ident.span, remark: remark.cloned() }
}

impl<'a> Lowerer<'a> {
    pub(super) fn declare(&mut self) {
        let (symbols, selection) = (self.symbols, self.selection);
        for (scope, &is_selected) in symbols.scopes.iter().zip(&selection.schemas) {
            let name = name_of(&scope.syntax.name, scope.syntax.remark.as_ref());
            let schema = Schema { name, interfaces: Vec::new() };
            self.schemas.push(is_selected.then(|| self.model.schemas.alloc(schema)));
        }
        self.model.root = self.schemas[selection.root.0].expect("the root is selected");
        let span = self.model[self.model.root].name.span;
        for alias in self.aliases {
            if !self.model.schemas.values().any(|it| alias.is(&it.name.text)) {
                let name = Name { text: alias.to_string(), span, remark: None };
                self.model.schemas.alloc(Schema { name, interfaces: Vec::new() });
            }
        }

        let mut provenances = FxHashMap::default();
        for binding in symbols[selection.root].names.values() {
            let known = provenances.entry(binding.declaration).or_insert(binding.provenance);
            if *known == Provenance::Referenced || binding.provenance == Provenance::Declared {
                *known = binding.provenance;
            }
        }
        for (id, declaration) in symbols.iter() {
            let provenance = provenances.get(&id).copied().unwrap_or(Provenance::Implicit);
            let target = self.allocate(id, declaration, provenance).unwrap_or(Target::Absent);
            if let Some(ty) = target.named_type().filter(|_| selection.renamed.contains_key(&id)) {
                self.model.names.declared.insert(ty, declaration.name.name.clone());
            }
            self.targets.push(target);
        }
        for (copy, original) in &selection.twins {
            self.targets[copy.0] = self.targets[original.0];
        }

        self.model.index_names();
        for (scope, schema) in symbols.scopes.iter().zip(self.schemas.clone()) {
            if let Some(schema) = schema {
                self.describe_scope(schema, scope);
            }
        }
    }

    fn allocate(
        &mut self,
        id: DeclarationId,
        declaration: &Declaration<'a>,
        provenance: Provenance,
    ) -> Option<Target> {
        let syntax = declaration.syntax.filter(|_| self.selection.has_own(self.symbols, id))?;
        let schema = self.schemas[declaration.schema.0]?;
        let name = self.declared_name(id)?;
        let parent = declaration.parent.and_then(|parent| match self.targets[parent.0] {
            Target::Algorithm(parent) => Some(parent),
            _ => None,
        });
        let kind = match &syntax.kind {
            DeclarationKind::Entity(syntax) => {
                let entity = self.model.entities.alloc(Entity {
                    name,
                    schema,
                    provenance,
                    is_abstract: syntax.is_abstract,
                    supertypes: Vec::new(),
                    subtypes: Vec::new(),
                    supertype_of: None,
                    attributes: Vec::new(),
                    unique_rules: Vec::new(),
                    where_rules: Vec::new(),
                });
                self.entities.push((id, entity, syntax));
                return Some(Target::Entity(entity));
            }
            DeclarationKind::Type(syntax) => {
                let (underlying, where_rules) = (Underlying::Type(ANY), Vec::new());
                let ty = DefinedType { name, schema, provenance, underlying, where_rules };
                let ty = self.model.types.alloc(ty);
                self.types.push((id, ty, syntax));
                return Some(Target::Type(ty));
            }
            DeclarationKind::Constant(_) => {
                let value = Expression::indeterminate(name.span);
                let constant = Constant { name, schema, parent, ty: ANY, value };
                return Some(Target::Constant(self.model.constants.alloc(constant)));
            }
            DeclarationKind::SubtypeConstraint(_) => return Some(Target::Constraint),
            DeclarationKind::Function(_) => AlgorithmKind::Function(ANY),
            DeclarationKind::Procedure(_) => AlgorithmKind::Procedure,
            DeclarationKind::Rule(_) => {
                AlgorithmKind::Rule { populations: Vec::new(), where_rules: Vec::new() }
            }
        };
        let (parameters, locals, body) = Default::default();
        let algorithm = Algorithm { name, schema, parent, kind, parameters, locals, body };
        Some(Target::Algorithm(self.model.algorithms.alloc(algorithm)))
    }

    pub(super) fn declared_name(&self, id: DeclarationId) -> Option<Name> {
        let syntax = self.symbols[id].syntax?;
        let mut name = name_of(&syntax.name, syntax.remark.as_ref());
        if let Some(new) = self.selection.renamed.get(&id) {
            name.text = new.to_string();
        }
        Some(name)
    }

    /// Records a schema's interfaces, and the names by which it knows entities and types.
    fn describe_scope(&mut self, schema: SchemaId, scope: &Scope) {
        for (name, binding) in &scope.names {
            if let Some(target) = self.targets[binding.declaration.0].named_type() {
                self.model.index_local_name(schema, name, target);
            }
        }
        for (syntax, source) in scope.syntax.interfaces.iter().zip(&scope.sources) {
            let Some((source, from)) = source.and_then(|s| Some((s, self.schemas[s.0]?))) else {
                continue;
            };
            let imports = match &syntax.items {
                Some(items) => {
                    let names =
                        items.iter().map(|item| &item.alias.as_ref().unwrap_or(&item.name).name);
                    names.filter_map(|name| self.import(scope, name)).collect()
                }
                None => {
                    let exports = self.symbols[source].exports.iter();
                    let taken = exports.filter(|(name, id)| {
                        scope.names.get(name).is_some_and(|b| b.declaration == *id)
                    });
                    taken.filter_map(|(name, _)| self.import(scope, name)).collect()
                }
            };
            let kind = match syntax.kind {
                ast::InterfaceKind::Use => InterfaceKind::Use,
                ast::InterfaceKind::Reference => InterfaceKind::Reference,
            };
            self.model.schemas[schema].interfaces.push(Interface { kind, from, imports });
        }
    }

    fn import(&self, scope: &Scope, name: &ast::Name) -> Option<Import> {
        let binding =
            scope.names.get(name).filter(|each| each.provenance != Provenance::Declared)?;
        let target: NamedType = self.targets[binding.declaration.0].named_type()?;
        let alias = (!name.is(&self.model.name_of(target).text)).then(|| name.to_string());
        Some(Import { target, alias })
    }
}
