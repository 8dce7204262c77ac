//! What changed between two editions of a schema, and whom each change touches.
//!
//! Only meaning counts: not layout, remarks, letter case, the order of declarations, redundant
//! parentheses or blocks, which valid prefix a string has, or whether a constraint, a select or a
//! renaming is written in the way of 1994 or of 2004.
//!
//! ```
//! use express_parser::{Compiler, diff};
//!
//! let edition = |attributes| {
//!     Compiler::new().text("a.exp", format!("SCHEMA a; ENTITY e; {attributes} END_ENTITY; END_SCHEMA;"))
//! };
//! let comparison = diff::compare(&edition("x : REAL;"), &edition("x, y : REAL;")).unwrap();
//! let change = &comparison.changes[0];
//! assert_eq!(change.details[0].text, "attribute y added: REAL");
//! assert!(change.touches.files);
//! ```

mod algorithm;
mod attribute;
mod change;
mod constraints;
mod declarations;
mod defined;
mod dependents;
mod edition;
mod entity;
mod fit;
mod interface;
mod normal;
mod rules;
mod select;
mod usage;

use std::collections::BTreeSet;
use std::fmt::Display;

pub use change::{Action, Change, Detail, Kind, Member, Touches};
pub use edition::Edition;

use self::constraints::Constraints;
use self::declarations::Declarations;
use self::dependents::Dependents;
use crate::syntax::ast::{Declaration, DeclarationKind, Ident, Name};
use crate::{Compilation, Compiler};

/// Two editions of a schema, and how they differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The edition that is replaced.
    pub old: Edition,
    /// The edition that replaces it.
    pub new: Edition,
    /// The breaking changes, then those that touch only verdicts, then the others; each group by
    /// action, kind and name.
    pub changes: Vec<Change>,
    /// Whether the schemas import what could not be compiled, so that only their own declarations
    /// and their interfaces were compared.
    pub is_partial: bool,
}

/// Compares the root schemas of two compilers: as long forms if both compile, and else by their
/// own declarations and interfaces.
///
/// # Errors
///
/// The compilation of an edition that has a syntax error or no root schema, or that has any error
/// although it was given a search path.
pub fn compare(old: &Compiler, new: &Compiler) -> Result<Comparison, Box<Compilation>> {
    let [(old, before), (new, after)] = edition::read([old, new])?;
    let sides = Sides::new(Declarations::new(&before, &after), Declarations::new(&after, &before));
    let is_partial = sides.old.has_imports() || sides.new.has_imports();
    let mut changes = sides.changes();
    changes.extend(interface::changes(&before, &after));
    let mut comparison = Comparison { old, new, changes, is_partial };
    comparison.sort();
    Ok(comparison)
}

impl Comparison {
    /// Puts the changes in their order.
    #[doc(hidden)]
    pub fn sort(&mut self) {
        self.changes.sort_by_cached_key(|change| {
            let is_breaking = change.touches.is_breaking();
            let is_harmless = !is_breaking && !change.touches.verdicts;
            (
                !is_breaking,
                is_harmless,
                change.action,
                change.kind,
                change.name.to_ascii_lowercase(),
            )
        });
    }
}

struct Sides<'a> {
    old: Declarations<'a>,
    new: Declarations<'a>,
    /// The old ones, then the new.
    constraints: [Constraints; 2],
}

impl<'a> Sides<'a> {
    fn new(old: Declarations<'a>, new: Declarations<'a>) -> Self {
        Self { constraints: [Constraints::new(&old, &new), Constraints::new(&new, &old)], old, new }
    }

    fn changes(&self) -> Vec<Change> {
        let sides = [&self.old, &self.new].into_iter().zip(&self.constraints);
        let all =
            sides.flat_map(|(side, constraints)| side.iter().filter(|it| !constraints.covers(it)));
        let keys: BTreeSet<_> = all.map(|it| (Kind::of(&it.kind), &it.name.name)).collect();
        let mut dependents = None;
        let mut changes = Vec::from_iter(self.imported_entities());
        for (kind, name) in keys {
            let [old, new] = [&self.old, &self.new]
                .map(|side| side.get(name).filter(|it| Kind::of(&it.kind) == kind));
            let (Some(old), Some(new)) = (old, new) else {
                // Neither has it where a later declaration of another kind took its name.
                let action = old.map(|_| Action::Removed).or(new.map(|_| Action::Added));
                changes.extend(action.map(|action| self.whole(action, kind, name)));
                continue;
            };
            let Some(mut change) = Change::of_details(kind, &new.name.name, self.details(old, new))
            else {
                continue;
            };
            if matches!(kind, Kind::Function | Kind::Procedure | Kind::Constant) {
                let dependents = dependents.get_or_insert_with(|| Dependents::new(&self.new));
                change.dependents = dependents.of(name);
            }
            changes.push(change);
        }
        changes
    }

    fn whole(&self, action: Action, kind: Kind, name: &Name) -> Change {
        let change = Change::whole(action, kind, name);
        let touches = match (action, kind) {
            (Action::Removed, Kind::Type) => self.removed_type(name),
            // A string that named nothing may now be true of old values.
            (Action::Added, Kind::Type) => Touches::VERDICTS.only_if(self.old.usage().names(name)),
            _ => change.touches,
        };
        Change { touches, ..change }
    }

    /// Changes to the constraints on entities that neither edition declares itself.
    fn imported_entities(&self) -> impl Iterator<Item = Change> {
        let constrained: BTreeSet<_> =
            self.constraints.iter().flat_map(Constraints::entities).collect();
        let imported =
            constrained.into_iter().filter(|it| self.old.get(it).or(self.new.get(it)).is_none());
        imported.filter_map(|it| Change::of_details(Kind::Entity, it, self.constraint_changes(it)))
    }

    fn details(&self, old: &Declaration, new: &Declaration) -> Vec<Detail> {
        use DeclarationKind::*;
        match (&old.kind, &new.kind) {
            (Entity(before), Entity(after)) => self.entity(&new.name.name, before, after),
            (Type(before), Type(after)) => self.defined_type(&new.name.name, before, after),
            (Constant(before), Constant(after)) => self.constant(before, after),
            _ => self.algorithm(&old.kind, &new.kind),
        }
    }
}

/// The members of `these` that `those` lacks.
fn only_in<'a, T: PartialEq>(these: &'a [T], those: &'a [T]) -> impl Iterator<Item = &'a T> {
    these.iter().filter(|member| !those.contains(member))
}

/// `a, b, c`, cut short where there are many.
fn listed(names: impl IntoIterator<Item = impl Display>) -> String {
    const MOST: usize = 8;
    let names: Vec<_> = names.into_iter().map(|name| name.to_string()).collect();
    match names.len() {
        ..=MOST => names.join(", "),
        all => format!("{} and {} more", names[..MOST].join(", "), all - MOST),
    }
}

fn names<'a>(idents: impl IntoIterator<Item = &'a Ident>) -> Vec<Name> {
    idents.into_iter().map(|ident| ident.name.clone()).collect()
}
