//! What is decided once for all the instances that are written alike.

use std::ops::Range;

use super::subject::Subject;
use super::usual::Usual;
use super::wording::{Count, abridged, series};
use super::{Finding, Kind, supertypes};
use crate::schema::{Attribute, AttributeKind, Combination, Slot, Type};
use crate::store::is_leaf;
use crate::store::{Form, Notation};

/// The inherited attributes that an entity derives in some editions of ISO 10303-41 and not in
/// others. A file may be of any edition unless its schema is taken strictly.
const DERIVED_IN_SOME_EDITIONS: [(&str, &str); 1] = [("conversion_based_unit", "dimensions")];

/// The checks for the instances of one form.
#[derive(Default)]
pub(super) struct Plan {
    /// What is wrong with each of them.
    pub(super) faults: Vec<Finding>,
    /// One for each cell. `None` if the cells cannot be matched with attributes.
    pub(super) slots: Option<Vec<Expectation>>,
    /// The slots that they should have a value for, and do not.
    pub(super) missing: Vec<usize>,
    /// Whether they are of no entity that is meant to stand alone.
    pub(super) is_dependent: bool,
}

/// What one cell should hold.
pub(super) struct Expectation {
    pub(super) attribute: &'static Attribute,
    pub(super) ty: Type,
    /// That of the first declaration, which decides how a value is written.
    pub(super) first_type: Type,
    /// Those of its other declarations, and of them last the first.
    pub(super) other_types: Vec<Type>,
    pub(super) usual: Usual,
    pub(super) is_optional: bool,
    pub(super) is_derived: bool,
    pub(super) may_be_derived: bool,
}

impl Plan {
    pub(super) fn new(subject: &Subject, form: &Form) -> Self {
        let Some(combination) = form.combination() else {
            let unknown = form.parts().iter().filter(|part| part.entity.is_none());
            let names: Vec<_> = unknown.map(|part| abridged(&part.name, 80)).collect();
            let faults = (subject.is_strict && !names.is_empty() && !form.is_aside()).then(|| {
                let (schema, names) = (subject.population.schema().name(), series(names, "or", 4));
                Finding::violation(Kind::UnknownEntity, format!("{schema} has no entity {names}"))
            });
            return Self { faults: faults.into_iter().collect(), ..Self::default() };
        };

        let repeated = repeated_part(form);
        let lines_up = repeated.is_none() && !form.is_miscounted();
        let combined = repeated
            .or_else(|| missing_parts(form, combination))
            .or_else(|| supertypes::fault(combination))
            .map(|message| Finding::violation(Kind::Supertype, message));
        let expectation = |slot| Expectation::new(subject, combination, slot);
        let (stored, entities) = (combination.stored(), combination.entities());
        let first_missing = if lines_up { stored.len() } else { 0 };
        Self {
            faults: miscount(form, combination).into_iter().chain(combined).collect(),
            slots: lines_up.then(|| stored.iter().map(expectation).collect()),
            missing: explicit(combination, first_missing..combination.slots().len()),
            is_dependent: entities.iter().all(|it| it.is_dependent() || !is_leaf(it, entities)),
        }
    }
}

impl Expectation {
    fn new(subject: &Subject, combination: &Combination, slot: &Slot) -> Self {
        let Slot { original, declaration, .. } = slot;
        let differs_by_edition = |&(entity, attribute): &(&str, &str)| {
            original.name().eq_ignore_ascii_case(attribute)
                && combination.entities().iter().any(|it| it.name().eq_ignore_ascii_case(entity))
        };
        let (ty, is_derived) = (declaration.ty(), declaration.kind() == AttributeKind::Derived);
        let other_types: Vec<_> =
            slot.declarations().map(|it| it.ty()).filter(|other| *other != ty).collect();
        let is_plain = other_types.is_empty() && !is_derived;
        Self {
            attribute: declaration,
            ty,
            first_type: original.ty(),
            other_types,
            usual: if is_plain { Usual::of(ty) } else { Usual::Nothing },
            is_optional: declaration.is_optional() && slot.others.iter().all(|it| it.is_optional()),
            is_derived,
            may_be_derived: !subject.is_strict
                && DERIVED_IN_SOME_EDITIONS.iter().any(differs_by_edition),
        }
    }
}

fn explicit(combination: &Combination, positions: Range<usize>) -> Vec<usize> {
    let kind = |position: usize| combination.slots()[position].declaration.kind();
    positions.filter(|&position| kind(position) == AttributeKind::Explicit).collect()
}

fn miscount(form: &Form, combination: &Combination) -> Option<Finding> {
    let part = form.parts().iter().find(|part| part.len != part.expected)?;
    let entity = part.entity?;
    let (attributes, role): (Vec<_>, _) = match form.notation() {
        Notation::Simple => (combination.stored().iter().map(|it| it.original).collect(), ""),
        Notation::Complex => (entity.stored_attributes().collect(), " of its own"),
    };
    let names = match attributes.is_empty() {
        true => String::new(),
        false => format!(" ({})", series(&attributes, "and", 12)),
    };
    let (expected, given) = (Count(part.expected, "attribute"), Count(part.len, "value"));
    let message = format!("{entity} has {expected}{role}{names}, but is given {given}");
    Some(Finding::violation(Kind::AttributeCount, message))
}

fn repeated_part(form: &Form) -> Option<String> {
    let mut names: Vec<_> = form.parts().iter().map(|part| &part.name).collect();
    names.sort_unstable();
    let pair = names.windows(2).find(|pair| pair[0] == pair[1])?;
    Some(format!("the complex instance lists {} twice", pair[0].to_ascii_lowercase()))
}

fn missing_parts(form: &Form, combination: &Combination) -> Option<String> {
    let is_listed = |entity| form.parts().iter().any(|part| part.entity == Some(entity));
    let missing: Vec<_> = combination.entities().iter().filter(|it| !is_listed(**it)).collect();
    (form.notation() == Notation::Complex && !missing.is_empty()).then(|| {
        let missing = series(missing, "and", 6);
        format!("a complex instance must list every supertype, but this one lacks {missing}")
    })
}
