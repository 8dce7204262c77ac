//! A small population in which each value has the type of its attribute.

use express_runtime::schema::{
    Aggregate, AggregateKind, Attribute, AttributeKind, Bound, DefinedType, Entity, Schema, Type,
    Underlying, Width,
};
use express_runtime::{Binary, InstanceIndex, Logical, Population, Value};
use fastrand::Rng;

use crate::Mentions;

/// Past this many instances, a reference goes to one that is there if any will do.
const ENOUGH: usize = 30;
/// Past this depth, what is optional is left out.
const DEPTH: u8 = 6;

struct Generator<'a> {
    rng: Rng,
    mentions: &'a Mentions,
    population: Population,
    /// Each instance with all its entities, and whether all its values are there yet.
    made: Vec<(InstanceIndex, Vec<&'static Entity>, bool)>,
    /// Whether references may lead round in a circle.
    has_cycles: bool,
}

/// A Part 21 file around some mentions. The same seed gives the same file.
pub fn around(schema: &'static Schema, mentions: &Mentions, seed: u64) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    let (population, has_cycles) = (Population::new(schema), rng.u8(..8) == 0);
    let mut generator = Generator { rng, mentions, population, made: Vec::new(), has_cycles };
    let first = generator.rng.usize(..mentions.subjects.len().max(1));
    for &subject in mentions.subjects.iter().cycle().skip(first).take(generator.rng.usize(1..=4)) {
        generator.instance(subject, None, 0);
    }
    generator.add_users();
    generator.population.to_bytes().expect("each value can be written")
}

impl Generator<'_> {
    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn pick<T: Clone>(&mut self, all: impl IntoIterator<Item = T>) -> Option<T> {
        let all = Vec::from_iter(all);
        all.get(self.rng.usize(..all.len().max(1))).cloned()
    }

    fn add_users(&mut self) {
        let mut next = 0;
        while let Some((used, entities, _)) =
            self.made.get(next).filter(|_| self.made.len() < 3 * ENOUGH).cloned()
        {
            next += 1;
            for &(user, role) in &self.mentions.roles {
                let fits = entities.iter().any(|entity| admits(role.ty(), entity, &mut Vec::new()));
                for _ in 0..if fits { [0, 0, 1, 1, 1, 2][self.rng.usize(..6)] } else { 0 } {
                    if self.made.len() < 3 * ENOUGH && (next < 6 || self.one_in(3)) {
                        self.instance(user, Some((role, used)), 1);
                    }
                }
            }
        }
    }

    /// An entity that can have instances: this one, or one below it.
    fn concrete(&mut self, entity: &'static Entity, depth: u8) -> &'static Entity {
        let mentioned =
            self.mentions.entities.iter().chain(self.mentions.roles.iter().map(|it| &it.0));
        let mentioned = self.pick(mentioned.copied().filter(|it| it.is_a(entity)));
        let mut entity =
            mentioned.filter(|_| !self.one_in(4) && depth < 2 * DEPTH).unwrap_or(entity);
        while entity.is_abstract() || depth < DEPTH && self.one_in(5) {
            let all = self.population.schema().entities().iter().copied();
            let Some(subtype) = self.pick(all.filter(|it| it.supertypes().contains(&entity)))
            else {
                break;
            };
            entity = subtype;
        }
        entity
    }

    /// `link` is an attribute that is to refer to a given instance.
    fn instance(
        &mut self,
        entity: &'static Entity,
        link: Option<(&Attribute, InstanceIndex)>,
        depth: u8,
    ) -> InstanceIndex {
        let mut leaves = vec![self.concrete(entity, depth)];
        if depth < DEPTH && self.one_in(6) {
            let root = leaves[0].lineage()[0];
            let is_kin = |it: &&'static Entity| it.lineage()[0] == root && !leaves[0].is_a(it);
            let other = self
                .pick(self.mentions.entities.iter().copied().filter(is_kin).collect::<Vec<_>>());
            leaves.extend(other.map(|it| self.concrete(it, depth)));
        }
        let index = self.population.create(&leaves, []).expect("the entities are the schema's");
        let entities: Vec<_> = leaves.iter().flat_map(|it| it.lineage()).collect();
        let position = self.made.len();
        self.made.push((index, entities.clone(), false));

        let all: Vec<_> = entities.iter().flat_map(|it| it.attributes()).copied().collect();
        let mut done = Vec::new();
        for &first in all.iter().filter(|it| it.redeclares().is_none()) {
            let declarations = || all.iter().copied().filter(|it| it.original() == first);
            if done.contains(&first)
                || declarations().any(|it| it.kind() != AttributeKind::Explicit)
            {
                continue;
            }
            done.push(first);
            let last = declarations().max_by_key(|it| it.entity().lineage().len()).unwrap_or(first);
            let target =
                link.filter(|(role, _)| role.redeclares().unwrap_or(role) == first).map(|it| it.1);
            if target.is_some() || !last.is_optional() || depth < DEPTH && !self.one_in(3) {
                let value = self.value(last.ty(), target, depth.saturating_add(1));
                self.population.set(index, first, value).expect("the attribute is explicit");
            }
        }
        self.made[position].2 = true;
        index
    }

    fn reference(
        &mut self,
        entity: &'static Entity,
        target: Option<InstanceIndex>,
        depth: u8,
    ) -> Value {
        let is_any = self.has_cycles || depth > 2 * DEPTH;
        let fitting = self.made.iter().filter(|(_, entities, _)| entities.contains(&entity));
        let wanted = fitting.clone().map(|it| it.0).find(|&it| Some(it) == target);
        let known: Vec<_> = fitting.filter(|it| it.2 || is_any).map(|it| it.0).collect();
        let reuses = self.made.len() > ENOUGH || depth > DEPTH || self.one_in(3);
        let known = self.pick(known).filter(|_| reuses);
        Value::Instance(wanted.or(known).unwrap_or_else(|| self.instance(entity, None, depth)))
    }

    fn value(&mut self, ty: Type, target: Option<InstanceIndex>, depth: u8) -> Value {
        match ty {
            Type::Integer => Value::Integer(self.number() as i64),
            Type::Real | Type::Number => Value::Real(self.number()),
            Type::Boolean => self.rng.bool().into(),
            Type::Logical => Value::Logical(
                [Logical::True, Logical::False, Logical::Unknown][self.rng.usize(..3)],
            ),
            Type::String(width) => Value::String(fitted(self.string(), width, 'x')),
            Type::Binary(width) => Value::Binary(Binary::from_iter(
                fitted("101".into(), width, '0').chars().map(|it| it == '1'),
            )),
            Type::Entity(entity) => self.reference(entity, target, depth),
            Type::Aggregate(aggregate) => self.aggregate(aggregate, target, depth),
            Type::Defined(defined) => match defined.underlying() {
                Underlying::Type(inner) => self.value(inner, target, depth),
                Underlying::Enumeration(items) => {
                    let mentioned = self.pick(
                        items
                            .iter()
                            .filter(|it| self.mentions.items.contains(it))
                            .collect::<Vec<_>>(),
                    );
                    mentioned
                        .filter(|_| self.rng.bool())
                        .or_else(|| self.pick(items))
                        .map_or(Value::Absent, |it| Value::Item(it))
                }
                Underlying::Select(members) => self.member(members, target, depth),
            },
            _ => Value::Absent,
        }
    }

    fn member(
        &mut self,
        members: &'static [Type],
        target: Option<InstanceIndex>,
        depth: u8,
    ) -> Value {
        let linked = self.made.iter().find(|it| Some(it.0) == target).map(|it| it.1.clone());
        let is_wanted = |ty: &&Type| match &linked {
            Some(entities) => entities.iter().any(|it| admits(**ty, it, &mut Vec::new())),
            None => {
                self.mentions.entities.iter().any(|it| admits(**ty, it, &mut Vec::new()))
                    || self.mentions.types.iter().any(|it| leads_to(**ty, it, 2))
            }
        };
        let wanted = self.pick(members.iter().filter(is_wanted).collect::<Vec<_>>());
        let wanted = wanted.filter(|_| linked.is_some() || depth < DEPTH && !self.one_in(3));
        let Some(&member) = wanted.or_else(|| self.pick(members)).filter(|_| depth < 100) else {
            return Value::Absent;
        };
        let value = self.value(member, target, depth + u8::from(depth >= DEPTH));
        match (member, &value) {
            (_, Value::Instance(_) | Value::Absent) => value,
            (Type::Defined(it), _) if !matches!(it.underlying(), Underlying::Select(_)) => {
                Value::Typed(it, Box::new(value))
            }
            _ => value,
        }
    }

    fn aggregate(
        &mut self,
        aggregate: &Aggregate,
        mut target: Option<InstanceIndex>,
        depth: u8,
    ) -> Value {
        let fixed = |bound| if let Bound::Fixed(it) = bound { Some(it) } else { None };
        let (lower, upper) = (fixed(aggregate.lower()), fixed(aggregate.upper()));
        let extra = if depth < DEPTH { [0, 0, 1, 1, 2, 3][self.rng.usize(..6)] } else { 0 };
        let len = match (aggregate.kind(), lower.zip(upper)) {
            (AggregateKind::Array, Some((first, last))) => last - first + 1,
            _ => (lower.unwrap_or(1).max(target.is_some().into()) + extra)
                .min(upper.unwrap_or(i64::MAX)),
        };
        let mut elements = Vec::new();
        for _ in 0..len.clamp(0, 64) {
            let mut attempts = (0..8).map(|it| {
                self.value(
                    aggregate.element(),
                    target.take(),
                    if it < 4 { depth } else { depth.min(2) + DEPTH / 2 },
                )
            });
            let element = attempts.find(|it| !aggregate.is_unique() || !elements.contains(it));
            elements.extend(element);
        }
        Value::List(elements)
    }

    fn number(&mut self) -> f64 {
        let mentioned =
            self.pick(self.mentions.numbers.iter().copied()).filter(|_| self.rng.bool());
        match mentioned.filter(|it| it.abs() < 1e15) {
            Some(number) => number + [0.0, 0.0, 1.0, -1.0][self.rng.usize(..4)],
            None => [0.0, 0.0, 1.0, 1.0, 2.0, 3.0, -1.0, 0.5, 1000.0][self.rng.usize(..9)],
        }
    }

    fn string(&mut self) -> String {
        let mentioned = self.pick(&self.mentions.strings).filter(|_| !self.one_in(5));
        mentioned.cloned().unwrap_or_else(|| ["", "a", "b"][self.rng.usize(..3)].to_owned())
    }
}

fn fitted(text: String, width: Width, padding: char) -> String {
    match width {
        Width::AtMost(most) => text.chars().take(most as usize).collect(),
        Width::Fixed(len) => {
            text.chars().chain(std::iter::repeat(padding)).take(len.min(999) as usize).collect()
        }
        _ => text,
    }
}

/// Whether an instance of an entity can be a value of a type, or an element of one.
fn admits(ty: Type, entity: &'static Entity, seen: &mut Vec<&'static DefinedType>) -> bool {
    match ty {
        Type::Entity(declared) => entity.is_a(declared),
        Type::Aggregate(aggregate) => admits(aggregate.element(), entity, seen),
        Type::Defined(defined) if !seen.contains(&defined) => {
            seen.push(defined);
            match defined.underlying() {
                Underlying::Type(inner) => admits(inner, entity, seen),
                Underlying::Select(members) => members.iter().any(|&it| admits(it, entity, seen)),
                Underlying::Enumeration(_) => false,
            }
        }
        _ => false,
    }
}

/// Whether a value of a type can be or hold one of `wanted`, through at most so many selects.
pub(crate) fn leads_to(ty: Type, wanted: &DefinedType, selects: u8) -> bool {
    match ty {
        Type::Aggregate(aggregate) => leads_to(aggregate.element(), wanted, selects),
        Type::Defined(defined) => {
            defined == wanted
                || match defined.underlying() {
                    Underlying::Type(inner) => leads_to(inner, wanted, selects),
                    Underlying::Select(members) => {
                        selects > 0 && members.iter().any(|&it| leads_to(it, wanted, selects - 1))
                    }
                    Underlying::Enumeration(_) => false,
                }
        }
        _ => false,
    }
}

pub(crate) fn innermost_entity(ty: Type) -> Option<&'static Entity> {
    match ty {
        Type::Entity(entity) => Some(entity),
        Type::Aggregate(aggregate) => innermost_entity(aggregate.element()),
        _ => None,
    }
}
