//! From a name to the declaration that it means.

use super::checks::IGNORED;
use super::{Lowerer, Target};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{BuiltIn, EntityId, NamedType};
use crate::phrase::{nearest, suggesting};
use crate::resolve::faults::Owner;
use crate::resolve::symbols::{Declaration, DeclarationId};
use crate::syntax::ast::{DeclarationKind, Ident};

/// What a name must be where it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Entity,
    NamedType,
    DefinedType,
    /// What can be called in an expression.
    Function,
    Procedure,
    /// What can stand alone in an expression.
    Value,
}

impl Wanted {
    fn admits(self, declaration: &Declaration) -> bool {
        use DeclarationKind::{Constant, Entity, Function, Procedure, Type};
        matches!(
            (self, declaration.kind()),
            (_, None)
                | (Self::Entity | Self::NamedType | Self::Function | Self::Value, Some(Entity(_)))
                | (Self::NamedType | Self::DefinedType, Some(Type(_)))
                | (Self::Function | Self::Value, Some(Function(_)))
                | (Self::Procedure, Some(Procedure(_)))
                | (Self::Value, Some(Constant(_)))
        )
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Entity => "entity",
            Self::NamedType => "entity or type",
            Self::DefinedType => "type",
            Self::Function => "function or entity",
            Self::Procedure => "procedure",
            Self::Value => "value",
        }
    }
}

/// Where a name stands, which says how much hangs on it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Site {
    /// In a declaration that makes no sense without it.
    Outline,
    /// In a select or a supertype expression, which can be pruned of it.
    Prunable,
    /// In an expression or a statement.
    Body,
}

impl Lowerer<'_> {
    /// What a name means here. It is absent where a fault has been reported, or it is pruned.
    pub(super) fn resolve(&mut self, name: &Ident, wanted: Wanted, site: Site) -> Target {
        let found = match self.symbols.lookup(self.current, &name.name) {
            Some(found) if wanted.admits(&self.symbols[found]) => Some(found),
            Some(found) => {
                self.wrong_kind(name, wanted, site, found);
                None
            }
            None => self.undeclared(name, wanted, site),
        };
        let Some(found) = found else { return Target::Absent };
        if site != Site::Prunable {
            self.need(found);
        }
        self.targets[found.0]
    }

    pub(super) fn entity_named(&mut self, name: &Ident, site: Site) -> Option<EntityId> {
        match self.resolve(name, Wanted::Entity, site) {
            Target::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    pub(super) fn type_named(&mut self, name: &Ident, site: Site) -> Option<NamedType> {
        self.resolve(name, Wanted::NamedType, site).named_type()
    }

    pub(super) fn need(&mut self, declaration: DeclarationId) {
        self.needs[self.current.0].push(declaration);
    }

    fn wrong_kind(&mut self, name: &Ident, wanted: Wanted, site: Site, found: DeclarationId) {
        let declaration = &self.symbols[found];
        let article = if wanted.noun().starts_with('e') { "an" } else { "a" };
        let message =
            format!("`{name}` is {}, not {article} {}", declaration.noun(), wanted.noun());
        let fault = match site {
            Site::Body => {
                Diagnostic::warning(Code::WrongKind, name.span, message).with_label(IGNORED)
            }
            _ => Diagnostic::error(Code::WrongKind, name.span, message),
        };
        self.report_at(site, fault.with_related(declaration.name.span, "declared here"));
    }

    fn undeclared(&mut self, name: &Ident, wanted: Wanted, site: Site) -> Option<DeclarationId> {
        let symbols = self.symbols;
        let scope = &symbols[symbols[self.current].schema];
        if let Some(missing) = scope.wildcard {
            return Some(missing.declaration);
        }
        let schemas = symbols.imported_by(symbols[self.current].schema);
        let elsewhere = schemas.iter().find_map(|&schema| {
            let found = symbols[schema].names.get(&name.name)?.declaration;
            (symbols[found].syntax.is_some() && wanted.admits(&symbols[found])).then_some(found)
        });
        let Some(found) = elsewhere else {
            let error = self.unknown(name, wanted);
            self.report_at(site, error);
            return None;
        };

        let home = &symbols[symbols[found].schema].syntax.name;
        let message = format!("schema `{}` does not import `{name}`", scope.syntax.name);
        // In a body, published schemas count on the long form to bring the name in.
        let fault = if site == Site::Body { Diagnostic::warning } else { Diagnostic::error };
        let fault = fault(Code::NotImported, name.span, message)
            .with_related(symbols[found].name.span, "declared here")
            .with_help(format!("add `REFERENCE FROM {home} ({});`", symbols[found].name));
        self.report_at(site, fault);
        Some(found)
    }

    fn unknown(&self, name: &Ident, wanted: Wanted) -> Diagnostic {
        let message = format!("cannot find {} `{name}`", wanted.noun());
        let error = Diagnostic::error(Code::UnknownName, name.span, message);
        if !self.faults.may_suggest() {
            return error;
        }
        let symbols = self.symbols;
        if let Some(found) = symbols.anywhere(&name.name).filter(|&id| wanted.admits(&symbols[id]))
        {
            let home = &symbols[symbols[found].schema].syntax.name;
            return error.with_help(format!("add `REFERENCE FROM {home} ({name});`"));
        }
        let declared = symbols.visible(self.current).filter(|&(_, id)| wanted.admits(&symbols[id]));
        let mut candidates: Vec<_> = declared.map(|(name, _)| name.as_str()).collect();
        match wanted {
            Wanted::Value => candidates.extend(self.value_names()),
            Wanted::Function => candidates.extend(BuiltIn::ALL.iter().map(|each| each.name())),
            Wanted::Procedure => candidates.extend(["INSERT", "REMOVE"]),
            Wanted::NamedType => candidates
                .extend(["BINARY", "BOOLEAN", "INTEGER", "LOGICAL", "NUMBER", "REAL", "STRING"]),
            Wanted::Entity | Wanted::DefinedType => {}
        }
        suggesting(error, nearest(name.as_str(), candidates))
    }

    fn report_at(&mut self, site: Site, fault: Diagnostic) {
        let owner = match site {
            Site::Prunable => Owner::Root(self.symbols[self.current].schema),
            Site::Outline | Site::Body => Owner::Declaration(self.current),
        };
        self.faults.push(owner, fault);
    }
}
