//! Following references backwards: `USEDIN`, `ROLESOF` and inverse attributes.

use super::aggregate::SET;
use super::memory::Subject;
use super::name::Name;
use super::operand::Kind;
use super::reason::Cause;
use super::{Context, Operand};
use crate::InstanceIndex;
use crate::schema::{AggregateKind, Attribute, Entity, Type};
use crate::store::Use;

/// With more uses than this, what was found among them is remembered.
const MANY_USES: usize = 32;
const BAG: Option<AggregateKind> = Some(AggregateKind::Bag);

impl<'p> Context<'p> {
    /// `USEDIN(instance, '')`
    pub fn users(&self, instance: Operand) -> Operand {
        let Some(index) = instance.as_instance() else { return unused(instance) };
        let uses = self.uses(index);
        let users = || uses.iter().map(|it| it.user);
        let is_sorted = || users().is_sorted_by_key(|user| self.population.id(user));
        match uses.len() {
            len if self.population.is_in_id_order || len <= MANY_USES && is_sorted() => {
                Operand::run(Kind::Users, index.get() as u32, len)
            }
            len => self.recall(Subject::Users, &[instance], &|| {
                self.budget.spend(len / 2);
                self.collect_by_id(users())
            }),
        }
        .of_kind(BAG)
    }

    /// `USEDIN(instance, 'SCHEMA.ENTITY.ATTRIBUTE')`
    pub fn used_in(&self, instance: Operand, entity: &Entity, attribute: &Attribute) -> Operand {
        let Some(index) = instance.as_instance() else { return unused(instance) };
        let is_certain = || !self.has_untyped && !self.population.has_dangling();
        if !self.present.contains(entity.index()) && is_certain() {
            return unused(instance);
        }
        let uses = self.uses(index);
        let find = || {
            let in_role = uses.iter().filter(|it| self.is_in_role(it, entity, attribute));
            self.collect_by_id(in_role.map(|it| it.user)).of_kind(BAG)
        };
        if uses.len() <= MANY_USES {
            return find();
        }
        let role =
            Subject::Role { entity: entity.index() as u32, attribute: attribute.index() as u32 };
        self.recall(role, &[instance], &|| {
            self.budget.spend(uses.len());
            find()
        })
    }

    /// `USEDIN(instance, role)`
    pub fn used_in_role_named(&self, instance: Operand, role: Operand) -> Operand {
        let Some(role) = self.string(role) else { return Operand::INDETERMINATE };
        match self.schema.role_named(&role) {
            Some((entity, attribute)) => self.used_in(instance, entity, attribute),
            None if role.is_empty() => self.users(instance),
            // Only a foreign instance could play that role, and asking for the users finds one.
            None => unused(self.users(instance)),
        }
    }

    /// `ROLESOF(instance)`
    pub fn roles_of(&self, instance: Operand) -> Operand {
        let uses = instance.as_instance().map_or(&[][..], |index| self.uses(index));
        self.budget.spend(uses.len());
        let mut roles: Vec<&Attribute> = Vec::new();
        for one in uses {
            let slots = self.population.combination(one.user).map_or(&[][..], |it| it.stored());
            let role = slots.get(one.position as usize).map(|slot| slot.original);
            roles.extend(role.filter(|role| !roles.contains(role)));
        }
        roles.sort_by_key(|role| (role.entity().name(), role.name()));
        let names = roles.into_iter().map(|role| Operand::name(Name::Role(role.index())));
        instance.exists().then(|| self.collect(names).of_kind(SET)).into()
    }

    pub(super) fn inverse(
        &self,
        instance: Operand,
        inverse: &Attribute,
        forward: &Attribute,
    ) -> Operand {
        let users = self.used_in(instance, user_entity(inverse, forward), forward);
        match inverse.ty() {
            Type::Aggregate(aggregate) if users.exists() => {
                let is_bag = aggregate.kind() == AggregateKind::Bag;
                let users =
                    if is_bag { self.for_each_reference(users, instance, forward) } else { users };
                users.of_kind(Some(aggregate.kind())).shaped(self.tables.reading(inverse).shape)
            }
            _ => self.index(users, Operand::integer(1)),
        }
    }

    /// Each of the users as often as its attribute refers to the instance.
    fn for_each_reference(
        &self,
        users: Operand,
        instance: Operand,
        forward: &Attribute,
    ) -> Operand {
        let count = |user: Operand| {
            let (user, used) = user.as_instance().zip(instance.as_instance())?;
            let position = self.population.combination(user)?.position(forward)? as u32;
            Some(self.population.count_references(Use { user, position }, used))
        };
        if matches!(forward.ty(), Type::Entity(_)) || !self.reserve(users.len()) {
            return users;
        }
        self.collect(
            self.elements(users).flat_map(|it| std::iter::repeat_n(it, count(it).unwrap_or(1))),
        )
    }

    #[inline]
    fn is_in_role(&self, one: &Use, entity: &Entity, attribute: &Attribute) -> bool {
        self.population.combination(one.user).is_some_and(|combination| {
            combination.contains(entity)
                && combination.position(attribute) == Some(one.position as usize)
        })
    }

    /// The uses of an instance. It raises doubt if their roles, or they themselves, are not known.
    #[inline]
    fn uses(&self, index: InstanceIndex) -> &'p [Use] {
        let uses = self.population.users(index);
        if self.has_untyped && self.doubt.get().is_none() {
            self.doubt_untyped_users(index, uses);
        }
        if uses.is_empty() && self.population.has_dangling() {
            self.in_doubt(Cause::MissingUser(self.population.id(index)));
        }
        uses
    }

    fn doubt_untyped_users(&self, index: InstanceIndex, uses: &[Use]) {
        let population = self.population;
        let scan = || {
            let is_untyped = |one: &&Use| {
                let form = population.form(one.user);
                form.combination().is_none() || form.is_miscounted()
            };
            if let Some(one) = uses.iter().find(is_untyped) {
                self.in_doubt(Cause::ForeignUser {
                    used: population.id(index),
                    user: population.id(one.user),
                });
            }
            self.budget.spend(uses.len());
            Operand::INDETERMINATE
        };
        match uses.len() > MANY_USES {
            true => self.recall(Subject::UntypedUsers, &[Operand::instance(index)], &scan),
            false => scan(),
        };
    }
}

/// The users of what is no instance of the population.
fn unused(value: Operand) -> Operand {
    value.exists().then_some(Operand::EMPTY.of_kind(BAG)).into()
}

fn user_entity(inverse: &Attribute, forward: &Attribute) -> &'static Entity {
    let element = match inverse.ty() {
        Type::Aggregate(aggregate) => aggregate.element(),
        single => single,
    };
    match element {
        Type::Entity(entity) => entity,
        _ => forward.entity(),
    }
}
