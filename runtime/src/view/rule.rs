//! One rule on one subject, and functions with typed arguments.

use std::fmt;
use std::marker::PhantomData;

use super::datum::{Datum, FromDatum};
use super::model::Store;
use super::{Error, ErrorKind, Fits, Model, Origin, Result, ToValue, View};
use crate::Value;
use crate::eval::{self, Verdict};
use crate::schema::{Function, Rule, RuleOwner};

/// A rule of the entity or the defined type `T`.
pub struct WhereRule<T> {
    rule: &'static Rule,
    subject: PhantomData<fn() -> T>,
}

impl<T> WhereRule<T> {
    #[doc(hidden)]
    pub const fn new(rule: &'static Rule) -> Self {
        Self { rule, subject: PhantomData }
    }

    /// Its entry in the tables of the schema, with its name, remark and text.
    pub fn rule(self) -> &'static Rule {
        self.rule
    }

    /// Evaluates it on one instance.
    pub fn check<'m>(self, instance: impl View<'m> + Fits<T>) -> Verdict {
        let instance = instance.as_instance();
        eval::check(&instance.store.population, self.rule, &instance.to_value())
    }

    /// Evaluates it on a value, or on the instance that a handle names.
    pub fn check_in<S>(self, model: &Model<S>, value: impl Fits<T>) -> Result<Verdict> {
        let subject = model.store.argument(&value)?;
        let is_own = model.schema().rules().get(self.rule.index()) == Some(&self.rule);
        if !is_own {
            let cause = format_args!("{} is a rule of another schema", self.rule);
            return Err(Error::new(ErrorKind::Foreign, cause));
        }
        Ok(eval::check(model, self.rule, &subject))
    }
}

impl<S> Model<S> {
    /// Evaluates one rule by its name, such as `face.wr2`: an entity's rule on the instance `#id`,
    /// or a global rule if there is no `id`. `None` if there is no such rule for that subject.
    pub fn check(&self, rule: &str, id: Option<u64>) -> Option<Verdict> {
        let rule = self.schema().rule(rule)?;
        let subject = match (rule.owner(), id) {
            (RuleOwner::Global(_), None) => Value::Absent,
            (RuleOwner::Entity(entity), Some(id)) => {
                self.instance(id).filter(|it| it.is_a(entity))?.to_value()
            }
            _ => return None,
        };
        Some(eval::check(self, rule, &subject))
    }
}

impl<T> Clone for WhereRule<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for WhereRule<T> {}

impl<T> fmt::Debug for WhereRule<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rule.fmt(f)
    }
}

/// What tells a function its model.
pub trait Scope<'m> {
    fn store(self) -> &'m Store;
}

impl<'m, T: View<'m>> Scope<'m> for T {
    fn store(self) -> &'m Store {
        self.as_instance().store
    }
}

impl<'m, S> Scope<'m> for &'m Model<S> {
    fn store(self) -> &'m Store {
        &self.store
    }
}

/// What the wrapper of a function returns.
pub fn call<'m, T: FromDatum<'m>>(
    scope: impl Scope<'m>,
    function: &'static Function,
    arguments: &[&dyn ToValue],
) -> Result<T> {
    let result = scope.store().call(function, arguments).map_err(|it| it.within(function))?;
    T::from_datum(result).map_err(|part| part.misfit("a result of its type").within(function))
}

impl Store {
    fn call(&self, function: &'static Function, arguments: &[&dyn ToValue]) -> Result<Datum<'_>> {
        let arguments: Result<Vec<_>> = arguments.iter().map(|it| self.argument(*it)).collect();
        match eval::call(&self.population, function, &arguments?) {
            Ok(value) => Ok(Datum::new(self, self.keep(value))),
            Err(reason) => Err(Error::new(ErrorKind::Undecided, reason)),
        }
    }

    fn argument(&self, argument: &dyn ToValue) -> Result<Value> {
        let mut origin = Origin::default();
        let value = argument.__value(&mut origin);
        let mut is_own = origin.is_within(&self.stamps);
        value.each_reference(&mut |index| is_own &= self.population.contains(index));
        if is_own {
            return Ok(value);
        }
        Err(Error::new(ErrorKind::NoSuchInstance, "an argument was removed or is of another model"))
    }
}
