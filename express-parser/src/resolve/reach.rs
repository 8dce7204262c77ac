//! What the long form holds: what the root declares or imports, and all that this needs.

use rustc_hash::FxHashMap;

use super::faults::{Faults, Owner};
use super::selection::Selection;
use super::selects::Selects;
use super::symbols::{DeclarationId, Symbols};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::SchemaIndex;
use crate::phrase::{nearest, suggesting};
use crate::syntax::ast::{DeclarationKind, Name};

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
    let selects = Selects::new(symbols, &schemas);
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
        bequests: selects.bequests(&reach.held),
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
