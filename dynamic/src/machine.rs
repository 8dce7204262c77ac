//! A long form with its tables, and the plans that have been needed so far.

use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use express_parser::model::LongForm;
use express_parser::source::Sources;
use express_plan::{Planner, Routine, Step, Unit};
use express_runtime::Logical;
use express_runtime::eval::{Context, Operand};
use express_runtime::schema::{Attribute, Function, Interpreter, Residence, Rule, Schema};
use xxhash_rust::xxh3::Xxh3;

use crate::run;
use crate::tables::{ById, Tables};

/// The stack that planning may take, and that running takes for each level of a plan.
const STACK_TO_PLAN: usize = 8 << 20;
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 8 << 10 } else { 1 << 10 };

/// Each set of tables that has been built, by a hash of what it was built from.
static BUILT: Mutex<Vec<(u128, &'static Tables, &'static Home)>> = Mutex::new(Vec::new());

pub(crate) struct Machine {
    pub(crate) planner: Planner<Box<LongForm>>,
    pub(crate) sources: Sources,
    pub(crate) tables: &'static Tables,
    rules: Vec<OnceLock<Code>>,
    algorithms: ById<OnceLock<Code>>,
    constants: ById<OnceLock<Code>>,
    derivations: ById<OnceLock<Code>>,
}

/// A plan that is ready to run.
pub(crate) struct Code {
    pub(crate) unit: Unit,
    pub(crate) routine: Routine,
    pub(crate) texts: Vec<&'static str>,
    stack: usize,
}

/// Where tables find the machine that runs their rules.
#[derive(Default)]
struct Home(Mutex<Weak<Machine>>);

impl Machine {
    /// The machine that is still there from an earlier load of the same, or else a new one.
    pub(crate) fn of(form: LongForm, sources: Sources, optimise: bool) -> Arc<Self> {
        let key = fingerprint(&form, &sources, optimise);
        let planner = Planner::new(Box::new(form), optimise);
        let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        let known = built.iter().find(|(it, ..)| *it == key).copied();
        let (_, tables, home) = known.unwrap_or_else(|| {
            let home: &Home = Box::leak(Box::default());
            built.push((key, Tables::build(&planner, home), home));
            built[built.len() - 1]
        });
        let mut resident = home.0.lock().unwrap_or_else(PoisonError::into_inner);
        resident.upgrade().unwrap_or_else(|| {
            let machine = Self::new(planner, sources, tables);
            *resident = Arc::downgrade(&machine);
            machine
        })
    }

    pub(crate) fn beside(
        form: LongForm,
        sources: Sources,
        generated: &'static Schema,
    ) -> Arc<Self> {
        let planner = Planner::new(Box::new(form), true);
        let tables = Tables::of_generated(&planner, generated);
        Self::new(planner, sources, tables)
    }

    fn new(
        planner: Planner<Box<LongForm>>,
        sources: Sources,
        tables: &'static Tables,
    ) -> Arc<Self> {
        let form = planner.form();
        Arc::new(Self {
            rules: tables.rule_sources.iter().map(|_| OnceLock::new()).collect(),
            algorithms: ById::filled(form.algorithms.len(), OnceLock::new),
            constants: ById::filled(form.constants.len(), OnceLock::new),
            derivations: ById::filled(form.attributes.len(), OnceLock::new),
            planner,
            sources,
            tables,
        })
    }

    /// The code of anything but a rule, unless the stack is too short for it.
    #[inline]
    pub(crate) fn code(&self, cx: &Context, unit: Unit) -> Option<&Code> {
        let place = match unit {
            Unit::Algorithm(id) => &self.algorithms[id],
            Unit::Constant(id) => &self.constants[id],
            Unit::Derivation(id) => &self.derivations[id],
            Unit::Rule(_) => unreachable!("nothing calls a rule"),
        };
        self.ready(cx, place, unit)
    }

    #[inline]
    pub(crate) fn code_of_rule(&self, cx: &Context, rule: &Rule) -> Option<&Code> {
        let unit = Unit::Rule(self.tables.rule_sources[rule.index()]);
        self.ready(cx, &self.rules[rule.index()], unit)
    }

    #[inline]
    fn ready<'a>(&self, cx: &Context, place: &'a OnceLock<Code>, unit: Unit) -> Option<&'a Code> {
        let code = place.get().or_else(|| {
            cx.has_stack(STACK_TO_PLAN).then(|| place.get_or_init(|| self.plan(unit)))
        })?;
        cx.has_stack(code.stack).then_some(code)
    }

    #[cold]
    fn plan(&self, unit: Unit) -> Code {
        let routine = self.planner.plan(unit);
        let texts = routine.texts.iter().map(|text| self.tables.lasting(text)).collect();
        Code { unit, texts, stack: Step::depth(&routine.body) * STACK_PER_LEVEL, routine }
    }
}

impl Interpreter for Machine {
    fn check(&self, cx: &Context<'_>, rule: &Rule, this: Operand) -> Logical {
        let code = self.code_of_rule(cx, rule);
        code.map_or(Logical::Unknown, |code| run::of_self(self, cx, code, this).truth())
    }

    fn call(&self, cx: &Context<'_>, function: &Function, arguments: &[Operand]) -> Operand {
        let code = self.code(cx, Unit::Algorithm(self.tables.function_ids[function.index()]));
        code.map(|code| run::call(self, cx, code, arguments, &[])).into()
    }

    fn derive(&self, cx: &Context<'_>, attribute: &Attribute, this: Operand) -> Operand {
        let code = self.code(cx, Unit::Derivation(self.tables.attribute_ids[attribute.index()]));
        code.map(|code| run::of_self(self, cx, code, this)).into()
    }
}

impl Residence for Home {
    fn interpreter(&self) -> Option<Arc<dyn Interpreter>> {
        Some(self.0.lock().unwrap_or_else(PoisonError::into_inner).upgrade()?)
    }
}

/// The same text, root and choice of entities give the same long form, with the same ids.
fn fingerprint(form: &LongForm, sources: &Sources, optimise: bool) -> u128 {
    let mut hash = Xxh3::with_seed(optimise.into());
    let names = form.entities.values().map(|entity| &entity.name);
    let schemas = form.schemas.values().map(|schema| &schema.name);
    let names = names.chain(schemas).chain([&form[form.root].name]).map(|name| &*name.text);
    for part in sources.files().map(|file| file.text()).chain(names) {
        hash.update(&part.len().to_le_bytes());
        hash.update(part.as_bytes());
    }
    form.entities.values().for_each(|entity| hash.update(&[entity.provenance as u8]));
    hash.digest128()
}
