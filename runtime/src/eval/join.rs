//! Narrowing a `QUERY` over a population to the instances that are linked with a given one.

use super::aggregate::SET;
use super::call::WORTH_REMEMBERING;
use super::memory::{Question, Subject};
use super::{Context, Operand};
use crate::InstanceIndex;
use crate::schema::{AggregateKind, Attribute, AttributeKind, Entity, Function, Type};

impl Context<'_> {
    /// The instances of `entity` from which a path of explicit attributes may lead to `target`.
    pub fn referring(
        &self,
        entity: &'static Entity,
        path: &[&'static Attribute],
        target: Operand,
    ) -> Operand {
        let index = match target.as_instance() {
            Some(index) if path.iter().all(|attribute| self.is_sound_throughout(attribute)) => {
                index
            }
            _ if !target.exists() => return Operand::EMPTY.of_kind(SET),
            _ => return self.population(entity),
        };
        let mut reached = vec![index];
        for attribute in path.iter().rev() {
            let users =
                |&index| self.used_in(Operand::instance(index), attribute.entity(), attribute);
            let users = reached.iter().map(users).filter(|users| self.budget.spend(users.len()));
            reached =
                users.flat_map(|it| self.elements(it)).filter_map(Operand::as_instance).collect();
            reached.sort_unstable();
            reached.dedup();
        }
        self.among_population(entity, reached)
    }

    /// The instances of `entity` for which a call may be TRUE. In `call`, the probe stands for all
    /// the instances that its intersections would find nothing of.
    pub fn probe(&self, entity: &'static Entity, call: &dyn Fn() -> Operand) -> Operand {
        let outer = self.probed.take();
        let (for_the_rest, _) = self.trail.apart(call);
        let candidates = self.probed.replace(outer);
        if for_the_rest.is_true() {
            return self.population(entity);
        }
        self.among_population(entity, candidates)
    }

    /// As [`recall`](Self::recall), for a call with the probe and one instance as its arguments.
    pub(super) fn recall_probe(
        &self,
        function: &Function,
        arguments: [Operand; 2],
        body: &dyn Fn() -> Operand,
    ) -> Operand {
        let [result, probed] = [Subject::Function, Subject::Probed]
            .map(|subject| Question(subject(function.index() as u32), arguments));
        let known = self.memory.borrow().get(&result);
        if let Some(outcome) = known
            && let Some((probed, _)) = self.memory.borrow().get(&probed)
        {
            self.budget.spend(probed.len());
            self.probed.borrow_mut().extend(self.elements(probed).filter_map(Operand::as_instance));
            return self.adopt(outcome);
        }
        let (steps, earlier) = (self.budget.steps_left(), self.probed.borrow().len());
        let outcome = self.with_own_doubt(|| self.call(&arguments, body));
        let is_costly = steps - self.budget.steps_left() >= WORTH_REMEMBERING;
        if is_costly && outcome.0.handle().is_none() && self.can_remember() {
            let mut found = self.probed.borrow_mut().split_off(earlier);
            found.sort_unstable();
            found.dedup();
            let kept = self.keep(self.collect(found.iter().copied().map(Operand::instance)));
            self.probed.borrow_mut().extend(found);
            if self.budget.exhausted().is_none() {
                self.memory.borrow_mut().insert(result, outcome);
                self.memory.borrow_mut().insert(probed, (kept, None));
            }
        }
        self.adopt(outcome)
    }

    /// `users * probe.inverse`
    pub(super) fn intersect_with_probe(&self, users: Operand, inverse: Operand) -> Operand {
        let inverse = self.schema.attributes()[inverse.start() as usize];
        let (AttributeKind::Inverse(forward), true) = (inverse.kind(), users.is_aggregate()) else {
            return Operand::INDETERMINATE;
        };
        self.budget.spend(users.len());
        for user in self.elements(users) {
            self.note_probed(self.get(user, forward));
        }
        let is_set = matches!(inverse.ty(), Type::Aggregate(it) if it.kind() == AggregateKind::Set);
        Operand::EMPTY.of_kind(if is_set || users.is_set() {
            SET
        } else {
            Some(AggregateKind::Bag)
        })
    }

    fn note_probed(&self, value: Operand) {
        self.probed.borrow_mut().extend(value.as_instance());
        self.elements(value).for_each(|element| self.note_probed(element));
    }

    fn among_population(&self, entity: &Entity, mut found: Vec<InstanceIndex>) -> Operand {
        self.population.sort_by_id(&mut found);
        found.dedup();
        let is_member =
            |&index: &_| self.population.combination(index).is_some_and(|it| it.contains(entity));
        self.collect(found.into_iter().filter(is_member).map(Operand::instance)).of_kind(SET)
    }

    /// Whether no instance has a broken value for the attribute, which a join would overlook.
    fn is_sound_throughout(&self, attribute: &'static Attribute) -> bool {
        let Some(soundness) = self.soundness else { return true };
        let is_broken = |&index: &InstanceIndex| {
            let position = self.population.combination(index).and_then(|it| it.position(attribute));
            position.is_some_and(|position| soundness.is_broken(index, position))
        };
        let scan = || {
            let extent = self.population.extent(attribute.entity());
            self.budget.spend(extent.len());
            Operand::boolean(!extent.iter().any(is_broken))
        };
        self.recall(Subject::Soundness(attribute.index() as u32), &[], &scan).is_true()
    }
}
