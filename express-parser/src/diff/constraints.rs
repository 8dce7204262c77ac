//! Changes to which subtypes an instance may have.
//!
//! An entity's head, a `SUBTYPE_CONSTRAINT` and the rule that annex G writes for `TOTAL_OVER` are
//! spellings of the same facts. Only entities that both editions have count in those: no instance
//! of the old edition has an added one, and a removed one is a change of its own.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::Declarations;
use super::normal::named_type;
use super::{Detail, Member, Sides, Touches, listed};
use crate::syntax::ast::{Declaration, DeclarationKind, Name, Rule, SupertypeExpr};
use crate::syntax::print::Writer;

type Names = BTreeSet<Name>;

/// What one edition says of the subtypes of its entities.
#[derive(Default)]
pub(super) struct Constraints {
    of: FxHashMap<Name, Facts>,
    /// For each entity, those that it cannot be combined with.
    rivals: FxHashMap<Name, FxHashSet<Name>>,
    /// The global rules that are read as `TOTAL_OVER`.
    rules: FxHashSet<Name>,
}

#[derive(Default)]
struct Facts {
    is_abstract: bool,
    total_over: BTreeSet<Names>,
    /// Pairs that no instance has both of.
    apart: BTreeSet<(Name, Name)>,
    /// Groups of which an instance has a member of each, or of none.
    together: BTreeSet<BTreeSet<Names>>,
    /// Expressions that name an entity twice, and so do not come apart into such facts.
    tangled: BTreeSet<Combinations>,
}

impl Constraints {
    pub(super) fn new(side: &Declarations, other: &Declarations) -> Self {
        let is_shared = |name: &Name| side.get(name).is_some() == other.get(name).is_some();
        let mut all = Self::default();
        for Declaration { name, kind, .. } in side.iter() {
            let (entity, is_abstract, expression, total_over) = match kind {
                DeclarationKind::Entity(it) => {
                    (name, it.is_abstract, it.subtypes.as_ref(), Vec::new())
                }
                DeclarationKind::SubtypeConstraint(it) => {
                    let list: Names = it.total_over.iter().map(|it| it.name.clone()).collect();
                    let lists = Vec::from_iter((!list.is_empty()).then_some(list));
                    (&it.entity, it.is_abstract, it.subtypes.as_ref(), lists)
                }
                DeclarationKind::Rule(rule) if other.get(&name.name).is_none() => {
                    let Some(lists) = total_over(side, other, rule) else { continue };
                    all.rules.insert(name.name.clone());
                    (&rule.entities[0], false, None, lists)
                }
                _ => continue,
            };
            let facts = all.of.entry(entity.name.clone()).or_default();
            facts.is_abstract |= is_abstract;
            for mut list in total_over {
                list.retain(is_shared);
                let direct = side.subtypes(&entity.name).iter().copied().filter(|it| is_shared(it));
                match !side.has_imports() && direct.cloned().collect::<Names>() == list {
                    true => facts.is_abstract = true,
                    false => drop(facts.total_over.insert(list)),
                }
            }
            expression.into_iter().for_each(|it| facts.add(it, &is_shared));
        }
        for (a, b) in all.of.values().flat_map(|facts| &facts.apart) {
            all.rivals.entry(a.clone()).or_default().insert(b.clone());
            all.rivals.entry(b.clone()).or_default().insert(a.clone());
        }
        all
    }

    /// Whether a declaration is compared as facts about an entity, and not by its own name.
    pub(super) fn covers(&self, declaration: &Declaration) -> bool {
        match &declaration.kind {
            DeclarationKind::SubtypeConstraint(_) => true,
            DeclarationKind::Rule(_) => self.rules.contains(&declaration.name.name),
            _ => false,
        }
    }

    /// The entities that it says something of.
    pub(super) fn entities(&self) -> impl Iterator<Item = &Name> {
        self.of.keys()
    }

    /// Whether two entities are kept apart, if only through their supertypes.
    fn parts(&self, side: &Declarations, (a, b): &(Name, Name)) -> bool {
        let others = side.lineage(b);
        let lineage = side.lineage(a);
        let mut rivals = lineage.iter().filter_map(|it| self.rivals.get(it));
        rivals.any(|rivals| others.iter().any(|it| rivals.contains(it)))
    }
}

impl Facts {
    fn add(&mut self, expression: &SupertypeExpr, is_shared: &dyn Fn(&Name) -> bool) {
        let operands = operands(expression);
        let mut groups: Vec<Names> = operands.iter().map(leaves).collect();
        let has_repeats = groups.iter().map(Names::len).sum::<usize>() > leaves(expression).len();
        let is_free = matches!(expression, SupertypeExpr::AndOr(_)) && !has_and(expression);
        if has_repeats && !is_free {
            self.tangled.insert(Combinations::of(expression));
            return;
        }
        groups.iter_mut().for_each(|group| group.retain(is_shared));
        match expression {
            SupertypeExpr::OneOf(_) => {
                for (at, group) in groups.iter().enumerate() {
                    for (a, b) in group
                        .iter()
                        .flat_map(|a| groups[..at].iter().flatten().map(move |b| (a, b)))
                    {
                        self.apart.insert((a.min(b).clone(), a.max(b).clone()));
                    }
                }
            }
            SupertypeExpr::And(_) if groups.iter().any(|group| !group.is_empty()) => {
                self.together.insert(groups.into_iter().collect());
            }
            _ => {}
        }
        operands.iter().for_each(|operand| self.add(operand, is_shared));
    }
}

impl Sides<'_> {
    pub(super) fn constraint_changes(&self, entity: &Name) -> Vec<Detail> {
        let none = Facts::default();
        let [before, after] = &self.constraints;
        let [old, new] = [before, after].map(|it| it.of.get(entity).unwrap_or(&none));
        let mut details = Vec::from_iter(abstraction(old.is_abstract, new.is_abstract));
        let mut add = |text| details.push(Detail::new(Touches::VERDICTS, text));
        for (these, those, change) in [(old, new, "no longer"), (new, old, "now")] {
            for list in these.total_over.difference(&those.total_over) {
                add(format!("is {change} TOTAL_OVER ({})", listed(list)));
            }
        }
        let freed = old.apart.difference(&new.apart).filter(|it| !after.parts(&self.new, it));
        let parted = new.apart.difference(&old.apart).filter(|it| !before.parts(&self.old, it));
        for (pairs, change) in [(freed.collect(), "now"), (parted.collect(), "no longer")] {
            for (subtype, others) in grouped(pairs) {
                add(format!("subtype {subtype} may {change} be combined with {}", listed(others)));
            }
        }
        if old.together != new.together || old.tangled != new.tangled {
            add("its subtypes may be combined differently".to_owned());
        }
        details
    }
}

fn abstraction(was: bool, is: bool) -> Option<Detail> {
    let detail = match (was, is) {
        (false, true) => Detail::new(Touches::CODE | Touches::FILES, "is now ABSTRACT"),
        (true, false) => Detail::new(Touches::NOBODY, "is no longer ABSTRACT"),
        _ => return None,
    };
    Some(detail.of(Member::Constructor))
}

/// Each pair under whichever of its two is in more of them.
fn grouped(pairs: Vec<&(Name, Name)>) -> BTreeMap<&Name, Vec<&Name>> {
    let mut counts = FxHashMap::<_, usize>::default();
    pairs.iter().flat_map(|(a, b)| [a, b]).for_each(|name| *counts.entry(name).or_default() += 1);
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (a, b) in pairs {
        let (head, other) = if counts[b] > counts[a] { (b, a) } else { (a, b) };
        groups.entry(head).or_default().push(other);
    }
    groups
}

/// The lists of a rule that says nothing but `TOTAL_OVER`, where the other edition has that keyword
/// for the entity.
fn total_over(side: &Declarations, other: &Declarations, rule: &Rule) -> Option<Vec<Names>> {
    let [entity] = &rule.entities[..] else { return None };
    let has_keyword = other.iter().any(|it| {
        matches!(&it.kind, DeclarationKind::SubtypeConstraint(it)
            if it.entity.name == entity.name && !it.total_over.is_empty())
    });
    if !has_keyword || !rule.body.statements.is_empty() {
        return None;
    }
    let lists = rule.rules.iter().map(|rule| {
        let text = side.normal(Writer::expression, &rule.condition);
        let (variable, rest) = text.strip_prefix("SIZEOF(QUERY(")?.split_once(" <* ")?;
        let test = rest.strip_prefix(&entity.name.to_lowercase())?.strip_prefix(" | SIZEOF(")?;
        let test = test.strip_suffix(") = 0)) = 0")?;
        let types = format!("TYPEOF({variable})");
        let (left, right) = test.split_once(" * ")?;
        let list = if left == types { right } else { Some(left).filter(|_| right == types)? };
        list.strip_prefix('[')?.strip_suffix(']')?.split(", ").map(named_type).collect()
    });
    lists.collect()
}

fn operands(expression: &SupertypeExpr) -> &[SupertypeExpr] {
    match expression {
        SupertypeExpr::Entity(_) => &[],
        SupertypeExpr::OneOf(all) | SupertypeExpr::And(all) | SupertypeExpr::AndOr(all) => all,
    }
}

fn leaves(expression: &SupertypeExpr) -> Names {
    match expression {
        SupertypeExpr::Entity(entity) => Names::from([entity.name.clone()]),
        _ => operands(expression).iter().flat_map(leaves).collect(),
    }
}

fn has_and(expression: &SupertypeExpr) -> bool {
    matches!(expression, SupertypeExpr::And(_)) || operands(expression).iter().any(has_and)
}

/// A supertype expression in which neither the order nor the grouping of operands shows.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Combinations {
    Entity(Name),
    Operation(Operator, Vec<Combinations>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operator {
    OneOf,
    And,
    AndOr,
}

impl Combinations {
    fn of(expression: &SupertypeExpr) -> Self {
        let operator = match expression {
            SupertypeExpr::Entity(entity) => return Self::Entity(entity.name.clone()),
            SupertypeExpr::OneOf(_) => Operator::OneOf,
            SupertypeExpr::And(_) => Operator::And,
            SupertypeExpr::AndOr(_) => Operator::AndOr,
        };
        let mut flat = Vec::new();
        for operand in operands(expression).iter().map(Self::of) {
            match operand {
                Self::Operation(inner, operands) if inner == operator => flat.extend(operands),
                other => flat.push(other),
            }
        }
        flat.sort();
        Self::Operation(operator, flat)
    }
}
