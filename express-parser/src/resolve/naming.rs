//! Gives each declaration of a long form a name that no other has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::faults::{Faults, Owner};
use super::selection::Selection;
use super::symbols::{DeclarationId, Symbols};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::ast::Name;

/// The declarations whose name in the long form is not their own.
///
/// What the root can name goes by that name, as it does in the root's Part 21 files. Anything else
/// keeps its own name if that is free, and else becomes `schema_dot_name` (ISO 10303-11, annex G).
pub(super) fn rename(
    symbols: &Symbols,
    selection: &Selection,
    faults: &mut Faults,
) -> FxHashMap<DeclarationId, Name> {
    let is_held = |id| selection.has_own(symbols, id) && symbols[id].syntax.is_some();
    let mut in_root: Vec<_> = symbols[selection.root].names.iter().collect();
    in_root.retain(|(_, binding)| is_held(binding.declaration));
    // Of two names for one declaration its own is preferred, then the first that is written.
    in_root.sort_unstable_by_key(|&(name, binding)| {
        (*name != symbols[binding.declaration].name.name, binding.span, name)
    });

    let mut holders = FxHashMap::default();
    let mut named = FxHashSet::default();
    let mut renamed = FxHashMap::default();
    for (name, binding) in in_root {
        let id = binding.declaration;
        if named.insert(id) {
            holders.insert(name.clone(), id);
            if *name != symbols[id].name.name {
                renamed.insert(id, name.clone());
            }
        }
    }

    let rest = symbols.iter().filter(|&(id, declaration)| {
        is_held(id)
            && !named.contains(&id)
            && (declaration.parent.is_none() || declaration.is_named_type())
    });
    let (outermost, nested): (Vec<_>, Vec<_>) = rest.partition(|(_, each)| each.parent.is_none());
    let mut losers = Vec::new();
    for (id, declaration) in outermost.into_iter().chain(nested) {
        let holder = *holders.entry(declaration.name.name.clone()).or_insert(id);
        if holder != id {
            losers.push((id, holder));
        }
    }
    for (id, holder) in losers {
        let declaration = &symbols[id];
        let own = declaration.name;
        let scope = declaration
            .parent
            .map_or(&symbols[declaration.schema].syntax.name, |parent| symbols[parent].name);
        let mut name = Name::new(&format!("{scope}_dot_{own}"));
        while holders.contains_key(&name) {
            name = Name::new(&format!("{name}_"));
        }
        // Only the names of entities and types are seen in files.
        if declaration.is_named_type() && declaration.parent.is_none() {
            let message = format!("the long form has two declarations called `{own}`");
            let warning = Diagnostic::warning(Code::NameClash, own.span, message)
                .with_label(format!("this one becomes `{name}`"))
                .with_related(symbols[holder].name.span, "this one keeps the name")
                .with_help("to choose its name, import it into the root schema with `AS`");
            faults.push(Owner::Always, warning);
        }
        holders.insert(name.clone(), id);
        renamed.insert(id, name);
    }
    renamed
}
