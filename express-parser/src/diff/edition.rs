//! Reads one side of a comparison.
//!
//! Syntax trees are compared, not resolved models, since a schema is worth comparing even when
//! what it imports is not at hand.

use crate::model::LongForm;
use crate::source::Sources;
use crate::syntax::{self, ast};
use crate::{Compilation, Compiler};

/// One edition of a schema.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edition {
    /// The name of its root schema.
    pub name: String,
    /// Its long form, if it compiles.
    pub long_form: Option<LongForm>,
    /// What is compared.
    pub(super) syntax: ast::Schema,
    /// The schemas that its strings are known to have as prefixes.
    pub(super) prefixes: Vec<ast::Name>,
}

impl Edition {
    pub(super) fn read(compiler: &Compiler) -> Result<Self, Box<Compilation>> {
        let compiler = compiler.clone().lints(false);
        let compilation = compiler.compile();
        let is_refused = compilation.has_errors() && compiler.has_includes();
        let Some(root) = compiler.root_syntax().filter(|_| !is_refused) else {
            return Err(Box::new(compilation));
        };
        let long_form = compilation.long_form;
        let imported = root.interfaces.iter().map(|interface| interface.schema.name.clone());
        let reached = long_form.iter().flat_map(|form| form.schemas.values());
        let prefixes = imported
            .chain([root.name.name.clone()])
            .chain(reached.map(|schema| ast::Name::new(&schema.name.text)))
            .collect();
        Ok(Self { name: root.name.to_string(), long_form, syntax: root, prefixes })
    }

    /// An extension changes its base too, which only the long form shows.
    fn has_extensions(&self) -> bool {
        let mut declarations = self.syntax.declarations.iter();
        declarations
            .any(|it| matches!(&it.kind, ast::DeclarationKind::Type(ty) if ty.based_on().is_some()))
    }

    fn expanded(&self) -> Option<ast::Schema> {
        let mut sources = Sources::new();
        let file = sources.add(&self.name, self.long_form.as_ref()?.to_express());
        let (mut tree, diagnostics) = syntax::parse(&sources[file]);
        tree.schemas.pop().filter(|_| !diagnostics.iter().any(|it| it.is_error()))
    }
}

/// Makes both editions stand alone, if they do not yet. Returns whether they now do.
pub(super) fn expand(old: &mut Edition, new: &mut Edition) -> bool {
    let has_no_imports = old.syntax.interfaces.is_empty() && new.syntax.interfaces.is_empty();
    if has_no_imports && !old.has_extensions() && !new.has_extensions() {
        return true;
    }
    // Both are printed even if one stood alone, so that they are spelled alike.
    let Some(expanded) = old.expanded().zip(new.expanded()) else { return has_no_imports };
    (old.syntax, new.syntax) = expanded;
    true
}
