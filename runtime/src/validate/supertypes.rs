//! Which entities may be combined in one instance (ISO 10303-11, annex B).

use super::wording::series;
use crate::schema::{BitSet, Combination, Entity, SupertypeExpression};
use crate::store::is_leaf;

/// Why the schema does not allow the combination, if it does not.
pub(super) fn fault(combination: &Combination) -> Option<String> {
    let entities = combination.entities();
    unrelated(entities).or_else(|| {
        // From the leaves up, since the most specific reason is the most telling.
        entities.iter().rev().find_map(|entity| constraint_fault(entity, combination))
    })
}

fn constraint_fault(entity: &Entity, combination: &Combination) -> Option<String> {
    if entity.is_abstract() && is_leaf(entity, combination.entities()) {
        return Some(format!("{entity} is abstract: an instance must be of one of its subtypes"));
    }
    let mut lists = entity.total_over().iter();
    if let Some(list) = lists.find(|list| !list.iter().any(|it| combination.contains(it))) {
        return Some(format!("every {entity} must also be {}", series(*list, "or", 6)));
    }
    match entity.constraints().iter().find_map(|it| Operand::new(it, combination).breach)? {
        Breach::OneOf(present) => {
            Some(format!("no {entity} can be {} at once", series(present, "and", 6)))
        }
        Breach::And { present, absent } if absent.is_empty() => Some(format!(
            "no {entity} can be {} under this schema, which lacks what it would have to be too",
            series(present, "and", 6),
        )),
        Breach::And { present, absent } => Some(format!(
            "every {entity} that is {} must also be {}",
            series(present, "and", 6),
            series(absent, "or", 6),
        )),
    }
}

/// The entities of an instance must hang together through their supertypes.
fn unrelated(entities: &[&'static Entity]) -> Option<String> {
    let first = entities.first()?;
    let mut joined = BitSet::default();
    joined.insert(first.index());
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for entity in entities {
            for supertype in entity.supertypes() {
                if joined.contains(entity.index()) || joined.contains(supertype.index()) {
                    has_grown |= joined.insert(entity.index()) | joined.insert(supertype.index());
                }
            }
        }
    }
    let apart = entities.iter().find(|entity| !joined.contains(entity.index()))?;
    Some(format!("{first} and {apart} are unrelated, so no instance can be both"))
}

enum Breach {
    OneOf(Vec<&'static Entity>),
    And { present: Vec<&'static Entity>, absent: Vec<&'static Entity> },
}

/// How a combination stands to a supertype expression.
#[derive(Default)]
struct Operand {
    /// The entities that it names and that the combination has, each once.
    present: Vec<&'static Entity>,
    absent: Vec<&'static Entity>,
    breach: Option<Breach>,
}

impl Operand {
    /// An entity may stand in several operands, as in `ONEOF (a, a AND b)`, so it is enough that
    /// those that hold account for all that is present.
    fn new(expression: &SupertypeExpression, combination: &Combination) -> Self {
        use SupertypeExpression::{And, AndOr, Entity, OneOf};
        let operands: Vec<_> = match *expression {
            Entity(entity) if combination.contains(entity) => {
                return Self { present: vec![entity], ..Self::default() };
            }
            Entity(entity) => return Self { absent: vec![entity], ..Self::default() },
            OneOf(list) | And(list) | AndOr(list) => {
                list.iter().map(|operand| Self::new(operand, combination)).collect()
            }
        };
        let mut present = Vec::new();
        for entity in operands.iter().flat_map(|operand| &operand.present) {
            if !present.contains(entity) {
                present.push(*entity);
            }
        }
        let absent = operands.iter().flat_map(|operand| &operand.absent).copied().collect();
        let breach = match expression {
            _ if present.is_empty() => None,
            // What annex G makes of `a AND b` where there is no `b`.
            OneOf([first, second]) if first == second => {
                Some(Breach::And { present: present.clone(), absent: Vec::new() })
            }
            OneOf(_) => one_of(operands, &present),
            And(_) => and(operands, &present),
            _ => and_or(operands),
        };
        Self { present, absent, breach }
    }
}

fn one_of(operands: Vec<Operand>, present: &[&'static Entity]) -> Option<Breach> {
    let whole = operands.into_iter().filter(|operand| operand.present.len() == present.len());
    let best = whole.min_by_key(|operand| operand.breach.is_some());
    best.map_or_else(|| Some(Breach::OneOf(present.to_vec())), |operand| operand.breach)
}

fn and(operands: Vec<Operand>, present: &[&'static Entity]) -> Option<Breach> {
    operands.into_iter().find_map(|operand| match operand.present.is_empty() {
        true => Some(Breach::And { present: present.to_vec(), absent: operand.absent }),
        false => operand.breach,
    })
}

fn and_or(operands: Vec<Operand>) -> Option<Breach> {
    let (kept, broken): (Vec<_>, Vec<_>) = operands.into_iter().partition(|it| it.breach.is_none());
    let is_accounted_for = |it: &&Entity| kept.iter().any(|operand| operand.present.contains(it));
    broken.into_iter().filter_map(|operand| operand.breach).find(|breach| match breach {
        Breach::OneOf(_) => true,
        Breach::And { present, .. } => !present.iter().all(is_accounted_for),
    })
}
