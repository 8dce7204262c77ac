//! What the selects of a long form admit, where not all that they list is in it.

use std::iter;

use rustc_hash::FxHashMap;

use super::symbols::{DeclarationId, Symbols};
use crate::syntax::MAX_DEPTH;
use crate::syntax::ast::{self, DeclarationKind, Ident, TypeKind, Underlying};

/// Which selects list what.
///
/// Members are not pulled in. But a select that lies between one that is held and a member that
/// is held must stay, or the outer one would no longer admit that member.
pub(super) struct Selects {
    /// For each declaration, the selects that list or extend it.
    listed_by: Vec<Vec<DeclarationId>>,
    /// Each type that is another type by a new name, and that other type.
    renames: FxHashMap<DeclarationId, Vec<DeclarationId>>,
    is_select: Vec<bool>,
    extensions: Vec<Extension>,
}

/// A `SELECT BASED_ON` in a schema that the root reaches.
struct Extension {
    id: DeclarationId,
    /// What it is based on, at any remove.
    bases: Vec<DeclarationId>,
    members: Vec<DeclarationId>,
}

/// A cycle of bases is an error, and is cut off here.
fn bases(symbols: &Symbols, select: DeclarationId) -> Vec<DeclarationId> {
    let base = |&id: &DeclarationId| match symbols[id].kind()? {
        DeclarationKind::Type(ty) => symbols.lookup(id, &ty.based_on()?.name),
        _ => None,
    };
    iter::successors(base(&select), base).take(MAX_DEPTH).collect()
}

impl Selects {
    pub(super) fn new(symbols: &Symbols, schemas: &[bool]) -> Self {
        let count = symbols.declarations.len();
        let mut selects = Self {
            listed_by: vec![Vec::new(); count],
            renames: FxHashMap::default(),
            is_select: vec![false; count],
            extensions: Vec::new(),
        };
        for (id, declaration) in symbols.iter() {
            let Some(DeclarationKind::Type(ty)) = declaration.kind() else { continue };
            let lookup = |name: &Ident| symbols.lookup(id, &name.name);
            match &ty.underlying {
                Underlying::Select(select) => {
                    selects.is_select[id.0] = true;
                    for member in select.members.iter().chain(&select.based_on).filter_map(lookup) {
                        selects.listed_by[member.0].push(id);
                    }
                    if select.based_on.is_some() && schemas[declaration.schema.0] {
                        let members: Vec<_> = select.members.iter().filter_map(lookup).collect();
                        let bases = bases(symbols, id);
                        members.iter().for_each(|it| selects.listed_by[it.0].extend(&bases));
                        selects.extensions.push(Extension { id, bases, members });
                    }
                }
                Underlying::Type(ast::Type { kind: TypeKind::Named(original), .. }) => {
                    if let Some(original) = lookup(original) {
                        selects.renames.entry(original).or_default().push(id);
                    }
                }
                _ => {}
            }
        }
        selects
    }

    /// Each held select with each held member that an extension gives it, where the extension is
    /// not held itself.
    pub(super) fn bequests(&self, held: &[bool]) -> Vec<(DeclarationId, DeclarationId)> {
        let mut bequests = Vec::new();
        for Extension { bases, members, .. } in self.extensions.iter().filter(|it| !held[it.id.0]) {
            for &base in bases.iter().filter(|it| held[it.0]) {
                bequests.extend(members.iter().filter(|it| held[it.0]).map(|&it| (base, it)));
            }
        }
        bequests
    }

    /// The selects, not held yet, that a held select lists and that admit something held.
    pub(super) fn links(&self, held: &[bool]) -> Vec<DeclarationId> {
        let mut admits = held.to_vec();
        let all = (0..held.len()).map(DeclarationId);
        let mut open: Vec<_> =
            all.filter(|id| held[id.0]).map(|id| (id, self.is_select[id.0])).collect();
        let mut links = Vec::new();
        while let Some((member, is_select)) = open.pop() {
            let renames = self.renames.get(&member).filter(|_| is_select).into_iter().flatten();
            for &select in self.listed_by[member.0].iter().chain(renames) {
                if !std::mem::replace(&mut admits[select.0], true) {
                    open.push((select, true));
                    if self.listed_by[select.0].iter().any(|outer| held[outer.0]) {
                        links.push(select);
                    }
                }
            }
        }
        links
    }
}
