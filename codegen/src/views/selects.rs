//! What a select admits, seen through the selects in it and the types that rename one.

use express_parser::model::{DefinedTypeId, LongForm, NamedType, Type, Underlying};
use rustc_hash::FxHashSet;

/// The last in the chain of defined types that `id` renames.
pub(super) fn innermost(form: &LongForm, id: DefinedTypeId) -> DefinedTypeId {
    form.renamings(id).last().unwrap_or(id)
}

/// The entities, enumerations and newtypes that a select admits, each once, in the order written.
pub(super) fn members(form: &LongForm, select: DefinedTypeId) -> Vec<NamedType> {
    let mut members = Vec::new();
    let mut seen = FxHashSet::default();
    let mut open = vec![NamedType::Defined(select)];
    while let Some(named) = open.pop() {
        if !seen.insert(named) {
            continue;
        }
        let NamedType::Defined(id) = named else {
            members.push(named);
            continue;
        };
        match &form[innermost(form, id)].underlying {
            Underlying::Select(nested) => open.extend(nested.iter().rev()),
            Underlying::Type(Type::Entity(entity)) => open.push(NamedType::Entity(*entity)),
            _ => members.push(named),
        }
    }
    members
}
