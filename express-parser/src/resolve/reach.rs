//! What the long form holds: what the root declares or imports, and all that this needs.

use rustc_hash::FxHashMap;

use super::faults::{Faults, Owner};
use super::lower::Selection;
use super::symbols::{DeclarationId, Symbols};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::SchemaIndex;
use crate::phrase::{nearest, suggesting};
use crate::syntax::ast::{self, DeclarationKind, Ident, Name, TypeKind, Underlying};

/// Selects what the roots reach or, where `entities` names any, what those reach.
pub(super) fn select(
    symbols: &Symbols,
    needs: &[Vec<DeclarationId>],
    roots: &[SchemaIndex],
    entities: &[String],
    faults: &mut Faults,
) -> Selection {
    let mut schemas = vec![false; symbols.scopes.len()];
    roots
        .iter()
        .flat_map(|&root| symbols.imported_by(root))
        .for_each(|each| schemas[each.0] = true);
    let mut reach =
        Reach { symbols, needs, held: vec![false; symbols.declarations.len()], count: 0 };
    if entities.is_empty() {
        for scope in roots.iter().map(|&root| &symbols[root]) {
            let bindings = scope.names.values().chain(&scope.wildcard);
            bindings.for_each(|binding| reach.hold(binding.declaration));
            scope.failed_imports.iter().for_each(|&stand_in| reach.hold(stand_in));
        }
    }
    for name in entities {
        match entity_named(symbols, roots[0], &schemas, name) {
            Ok(entity) => reach.hold(entity),
            Err(error) => faults.push(Owner::Always, error),
        }
    }

    let followers = followers(symbols, &schemas, roots[0]);
    let selects = Selects::new(symbols);
    loop {
        let before = reach.count;
        for (follower, leaders) in &followers {
            if leaders.iter().all(|leader| reach.held[leader.0]) {
                reach.hold(*follower);
            }
        }
        selects.links(&reach.held).into_iter().for_each(|select| reach.hold(select));
        if reach.count == before {
            break;
        }
    }
    Selection {
        root: roots[0],
        schemas,
        declarations: reach.held,
        twins: FxHashMap::default(),
        renamed: FxHashMap::default(),
    }
}

struct Reach<'a> {
    symbols: &'a Symbols<'a>,
    needs: &'a [Vec<DeclarationId>],
    held: Vec<bool>,
    count: usize,
}

impl Reach<'_> {
    fn hold(&mut self, start: DeclarationId) {
        let mut open = vec![start];
        while let Some(id) = open.pop() {
            if !std::mem::replace(&mut self.held[id.0], true) {
                self.count += 1;
                open.extend(&self.needs[id.0]);
                open.extend(self.symbols[id].nested.values().chain(&self.symbols[id].parent));
            }
        }
    }
}

fn entity_named(
    symbols: &Symbols,
    root: SchemaIndex,
    schemas: &[bool],
    name: &str,
) -> Result<DeclarationId, Diagnostic> {
    let entities = || symbols.iter().filter(|(_, each)| each.is_entity() && schemas[each.schema.0]);
    let in_root = symbols[root].names.get(&Name::new(name)).map(|binding| binding.declaration);
    let found = in_root
        .filter(|&id| symbols[id].is_entity() || symbols[id].syntax.is_none())
        .or_else(|| Some(entities().find(|(_, entity)| entity.name.name.is(name))?.0));
    found.ok_or_else(|| {
        let message = format!("schema `{}` has no entity `{name}`", symbols[root].syntax.name);
        let near = nearest(name, entities().map(|(_, entity)| entity.name.as_str()));
        suggesting(Diagnostic::error(Code::NoEntity, None, message), near)
    })
}

/// What comes along unasked, each with the declarations that it waits for: global rules and
/// subtype constraints, and the root's extensions of a type.
fn followers(
    symbols: &Symbols,
    schemas: &[bool],
    root: SchemaIndex,
) -> Vec<(DeclarationId, Vec<DeclarationId>)> {
    let mut in_root = vec![false; symbols.declarations.len()];
    symbols[root].names.values().for_each(|binding| in_root[binding.declaration.0] = true);

    let reached =
        symbols.iter().filter(|(_, each)| schemas[each.schema.0] && each.parent.is_none());
    let followers = reached.filter_map(|(id, declaration)| {
        let leaders = match declaration.kind()? {
            DeclarationKind::Rule(rule) => rule.entities.iter().collect(),
            DeclarationKind::SubtypeConstraint(constraint) => vec![&constraint.entity],
            DeclarationKind::Type(ty) if in_root[id.0] => vec![ty.based_on()?],
            _ => return None,
        };
        let leaders = leaders.iter().map(|leader| symbols.lookup(id, &leader.name));
        Some((id, leaders.collect::<Option<_>>()?))
    });
    followers.collect()
}

/// Which selects list what.
///
/// Members are not pulled in. But a select that lies between one that is held and a member that
/// is held must stay, or the outer one would no longer admit that member.
struct Selects {
    /// For each declaration, the selects that list or extend it.
    listed_by: Vec<Vec<DeclarationId>>,
    /// Each type that is another type by a new name, and that other type.
    renames: FxHashMap<DeclarationId, Vec<DeclarationId>>,
    is_select: Vec<bool>,
}

impl Selects {
    fn new(symbols: &Symbols) -> Self {
        let count = symbols.declarations.len();
        let mut selects = Self {
            listed_by: vec![Vec::new(); count],
            renames: FxHashMap::default(),
            is_select: vec![false; count],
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

    /// The selects, not held yet, that a held select lists and that admit something held.
    fn links(&self, held: &[bool]) -> Vec<DeclarationId> {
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
