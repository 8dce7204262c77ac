//! Which declarations go into a model.

use rustc_hash::FxHashMap;

use super::symbols::{DeclarationId, Symbols};
use crate::load::SchemaIndex;
use crate::syntax::ast::Name;

/// What to lower.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Selection {
    pub(super) root: SchemaIndex,
    pub(super) schemas: Vec<bool>,
    pub(super) declarations: Vec<bool>,
    /// A select, and a member that it has from an extension which is itself left out.
    pub(super) bequests: Vec<(DeclarationId, DeclarationId)>,
    /// The declarations that are copies of others, and those others, which serve for both.
    pub(super) twins: FxHashMap<DeclarationId, DeclarationId>,
    /// The declarations that go by a name other than their own.
    pub(super) renamed: FxHashMap<DeclarationId, Name>,
}

impl Selection {
    pub(super) fn everything(symbols: &Symbols, root: SchemaIndex) -> Self {
        Self {
            root,
            schemas: vec![true; symbols.scopes.len()],
            declarations: vec![true; symbols.declarations.len()],
            bequests: Vec::new(),
            twins: FxHashMap::default(),
            renamed: FxHashMap::default(),
        }
    }

    /// Whether a declaration is held, and is neither a copy nor within one.
    pub(super) fn has_own(&self, symbols: &Symbols, id: DeclarationId) -> bool {
        self.declarations[id.0] && !symbols.enclosing(id).any(|each| self.twins.contains_key(&each))
    }
}
