//! The names that a string could mean, also in schemas that take no part in the long form.

use rustc_hash::FxHashSet;

use super::{Loaded, files};
use crate::source;
use crate::syntax::ast::{DeclarationKind, Name};
use crate::syntax::{self, Heading};

#[derive(Default)]
pub(crate) struct Vocabulary {
    pub(crate) schemas: FxHashSet<Name>,
    /// Entities and defined types.
    pub(crate) types: FxHashSet<Name>,
}

impl Vocabulary {
    /// All that was parsed or asked for, and all that is on the search path. A module may name one
    /// that builds on it, and which it therefore does not import.
    pub(crate) fn of(loaded: &Loaded) -> Self {
        let mut known = Self::default();
        for schema in loaded.files.iter().flat_map(|file| &file.tree.schemas) {
            known.schemas.insert(schema.name.name.clone());
            let types = schema.declarations.iter().filter(|each| {
                matches!(each.kind, DeclarationKind::Entity(_) | DeclarationKind::Type(_))
            });
            let missing = schema.interfaces.iter().filter(|it| loaded.is_missing(&it.schema.name));
            let imported = missing.flat_map(|it| it.items.iter().flatten()).map(|item| &item.name);
            let names = types.map(|each| &each.name).chain(&schema.unparsed).chain(imported);
            known.types.extend(names.map(|name| name.name.clone()));
        }

        let parsed: FxHashSet<_> =
            loaded.files.iter().map(|file| loaded.sources[file.tree.id].path()).collect();
        let on_path = loaded.includes.iter().flat_map(|place| files::all_in(place));
        let others = on_path.filter(|path| !parsed.contains(&**path) && path.is_file());
        for bytes in others.flat_map(|path| files::read(&path)) {
            let text = source::decode(&bytes);
            for (heading, name) in syntax::headings(&text) {
                let name = Name::new(&text[name.range()]);
                match heading {
                    Heading::Schema => known.schemas.insert(name),
                    Heading::Type => known.types.insert(name),
                };
            }
        }
        known
    }
}
