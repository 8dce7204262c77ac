//! Evaluation for callers that have [`Value`]s, on whatever thread they are.

use std::thread;

use super::budget::{Allowance, Resource};
use super::operand::Kind;
use super::reason::Cause;
use super::tables::ShapeId;
use super::{Context, Operand, Reason, STACK_SIZE, Verdict};
use crate::schema::{Attribute, Function, Rule, RuleOwner};
use crate::{Binary, Constructed, Population, Value};

/// How much of the caller's stack is used before a thread is started.
const BORROWED_STACK: usize = 128 << 10;

/// The value of any attribute of a stored or constructed instance.
pub fn attribute(
    population: &Population,
    instance: &Value,
    attribute: &'static Attribute,
) -> Result<Value, Reason> {
    compute(population, &|cx| cx.get(cx.operand(instance), attribute))
}

/// The result of a function. Arguments that are left out are `?`.
pub fn call(
    population: &Population,
    function: &Function,
    arguments: &[Value],
) -> Result<Value, Reason> {
    compute(population, &|cx| {
        let argument = |position| arguments.get(position).map(|it| cx.operand(it)).into();
        cx.run_function(function, &(0..function.arity()).map(argument).collect::<Vec<_>>())
    })
}

/// The verdict of one rule on an instance or a value. A global rule ignores `subject`.
pub fn check(population: &Population, rule: &'static Rule, subject: &Value) -> Verdict {
    let outcome = with_context(population, &|cx| {
        cx.budget.renew(Allowance::Full);
        let subject = match rule.owner() {
            RuleOwner::Type(defined) => cx.operand_of_shape(subject, ShapeId::of(defined)),
            _ => cx.operand(subject),
        };
        match cx
            .doubt
            .get()
            .map_or_else(|| cx.judge(rule, subject), |it| Verdict::Undecided(Reason(it)))
        {
            Verdict::Undecided(reason) => Err(reason),
            verdict => Ok(verdict),
        }
    });
    outcome.unwrap_or_else(Verdict::Undecided)
}

/// As with a rule, only TRUE stands in spite of doubt.
fn compute(
    population: &Population,
    body: &(dyn Fn(&Context) -> Operand + Sync),
) -> Result<Value, Reason> {
    with_context(population, &|cx| match cx.evaluate(Allowance::Full, || cx.owned(body(cx))) {
        (value, Some(cause)) if value != true.into() || matches!(cause, Cause::Exhausted(_)) => {
            Err(Reason(cause))
        }
        (value, _) => Ok(value),
    })
}

fn with_context<T: Send>(
    population: &Population,
    body: &(dyn Fn(&Context) -> Result<T, Reason> + Sync),
) -> Result<T, Reason> {
    match body(&Context::on_stack(population, BORROWED_STACK)) {
        Err(too_deep @ Reason(Cause::Exhausted(Resource::Stack))) => thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(STACK_SIZE);
            let thread = builder.spawn_scoped(scope, || body(&Context::new(population)));
            let joined = thread.map_err(|_| too_deep)?.join();
            joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }),
        outcome => outcome,
    }
}

impl Context<'_> {
    fn operand(&self, value: &Value) -> Operand {
        self.operand_of_shape(value, ShapeId::NONE)
    }

    fn operand_of_shape(&self, value: &Value, shape: ShapeId) -> Operand {
        let operand = match value {
            Value::Absent | Value::Derived => Operand::INDETERMINATE,
            Value::Integer(integer) => Operand::integer(*integer),
            Value::Real(real) => Operand::real(*real),
            Value::Logical(logical) => Operand::logical(*logical),
            Value::String(text) => self.owned_text(text.clone()),
            Value::Binary(binary) => self.new_text(Kind::Binary, binary.digits().to_owned().into()),
            Value::Item(item) => Operand::item(item),
            Value::Instance(index) => {
                self.population.contains(*index).then(|| Operand::instance(*index)).into()
            }
            Value::Constructed(instance) => {
                let parts: Vec<_> =
                    instance.entities().iter().flat_map(|it| it.lineage()).collect();
                let value =
                    |_, attribute| instance.get(attribute).map(|it| self.operand(it)).into();
                self.build(self.with_parts(None, &parts), value)
            }
            Value::List(elements) => {
                let declared = self.shape(shape);
                let list = self
                    .collect(elements.iter().map(|it| self.operand_of_shape(it, declared.element)));
                if declared.aggregate.is_some() { self.of_declared_kind(list, shape) } else { list }
            }
            Value::Typed(defined, inner) => {
                return self.narrowed(self.operand_of_shape(inner, ShapeId::of(defined)), shape);
            }
            Value::Dangling(id) => self.in_doubt(Cause::Dangling(*id)),
            Value::External(_) => self.in_doubt(Cause::External),
            Value::ForeignItem(_) | Value::ForeignTyped(..) => self.in_doubt(Cause::ForeignValue),
        };
        operand.shaped(shape)
    }

    /// A value of a defined type comes as [`Value::Typed`], in a select or not.
    fn owned(&self, operand: Operand) -> Value {
        let text = || self.characters(operand).unwrap_or_default();
        let value = match operand.kind() {
            Kind::Indeterminate | Kind::Probe | Kind::ProbeUsers => Value::Absent,
            Kind::Logical => Value::Logical(operand.truth()),
            Kind::Integer => Value::Integer(operand.bits() as i64),
            Kind::Real => Value::Real(f64::from_bits(operand.bits())),
            Kind::Item => Value::Item(self.schema.items()[operand.start() as usize]),
            Kind::Instance => operand.as_instance().map_or(Value::Absent, Value::Instance),
            Kind::Name | Kind::StoredText | Kind::Text => text().into_owned().into(),
            Kind::StoredBinary | Kind::Binary => Binary::from_digits(&text()).into(),
            Kind::Constructed => {
                self.budget.nested(|| self.owned_instance(operand)).unwrap_or_default()
            }
            Kind::StoredList | Kind::Buffer | Kind::Extent | Kind::Users => {
                let list = || self.elements(operand).map(|element| self.owned(element)).collect();
                self.budget.nested(list).unwrap_or_default()
            }
        };
        let names: Vec<_> = self.type_names(operand).collect();
        names.into_iter().rfold(value, |inner, defined| Value::Typed(defined, Box::new(inner)))
    }

    fn owned_instance(&self, constructed: Operand) -> Value {
        let combination = &self.layout(constructed).combination;
        let explicit = combination.stored().iter().filter(|slot| slot.is_explicit());
        let values =
            explicit.map(|slot| (slot.original, self.owned(self.get(constructed, slot.original))));
        Value::Constructed(Constructed::new(combination.entities().to_vec(), values.collect()))
    }
}
