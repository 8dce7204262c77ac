//! Reads one side of a comparison.
//!
//! What is compared is a tree of declarations. It is made from the long form if both editions have
//! one. Otherwise it is the root's own, since a schema is worth comparing even when what it imports
//! is not at hand.

use crate::model::LongForm;
use crate::syntax::ast;
use crate::{Compilation, Compiler};

/// One edition of a schema.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edition {
    /// The name of its root schema.
    pub name: String,
    /// Its long form, if it compiles.
    pub long_form: Option<LongForm>,
}

/// Both editions, the old one first, each with what is compared.
pub(super) fn read(
    compilers: [&Compiler; 2],
) -> Result<[(Edition, ast::Schema); 2], Box<Compilation>> {
    let [old, new] = compilers.map(|it| it.clone().lints(false).compile());
    let are_whole = old.long_form.is_some() && new.long_form.is_some();
    let side = |compiler: &Compiler, compilation: Compilation| {
        let tree = match &compilation.long_form {
            Some(form) if are_whole => Some(form.meaning()),
            None if compiler.has_includes() => None,
            _ => compiler.root_syntax(),
        };
        let Some(tree) = tree else { return Err(Box::new(compilation)) };
        Ok((Edition { name: tree.name.to_string(), long_form: compilation.long_form }, tree))
    };
    Ok([side(compilers[0], old)?, side(compilers[1], new)?])
}
