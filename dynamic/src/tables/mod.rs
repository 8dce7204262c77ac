//! The tables that a generated crate has as statics, built in memory.

mod by_id;
mod declarations;
mod rules;

use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use express_parser::model::{AlgorithmId, AttributeId, LongForm};
use express_plan::{Planner, RuleSource, tables};
use express_runtime::schema::{Function, Residence, Schema, Shape};
use rustc_hash::FxHashSet;

pub(crate) use self::by_id::ById;
pub(crate) use self::declarations::Declarations;

/// The tables of one schema, and the way between them and its long form.
pub(crate) struct Tables {
    pub(crate) schema: &'static Schema,
    pub(crate) declared: Declarations,
    pub(crate) functions: ById<Option<&'static Function>>,
    pub(crate) shapes: &'static [&'static Shape],
    /// These three are by the index of what the runtime has.
    pub(crate) rule_sources: Vec<RuleSource>,
    pub(crate) function_ids: Vec<AlgorithmId>,
    pub(crate) attribute_ids: Vec<AttributeId>,
    texts: Mutex<FxHashSet<&'static str>>,
}

impl Tables {
    pub(crate) fn build(
        planner: &Planner<impl Deref<Target = LongForm>>,
        home: &'static dyn Residence,
    ) -> &'static Self {
        let form = planner.form();
        let order = tables::Order::of(form);
        let declared = Declarations::new(form, &order);
        let code = rules::Code::new(planner, &declared);

        let named = |(name, ty): (&str, tables::Type)| (text(name), declared.ty(&ty));
        let aliases = form.other_names().into_iter().map(|(name, ty)| named((&name, ty.into())));
        let schema = Schema::new(text(&form[form.root].name.text))
            .interfacing(list(tables::interfaced(form).into_iter().map(text)))
            .with_entities(list(order.entities.iter().map(|&id| declared.entities[id])))
            .with_attributes(list(order.attributes.iter().map(|&id| declared.attributes[id])))
            .with_types(list(order.types.iter().map(|&id| declared.types[id])))
            .with_items(list(order.items.iter().map(|&id| declared.items[id])))
            .with_constants(list(tables::constants(form).into_iter().map(named)))
            .with_aliases(list(aliases))
            .with_rules(code.rules)
            .interpreted_at(home);
        lasting(Self {
            schema: lasting(schema),
            declared,
            functions: code.functions,
            shapes: code.shapes,
            rule_sources: code.rule_sources,
            function_ids: code.function_ids,
            attribute_ids: order.attributes,
            texts: Mutex::default(),
        })
    }

    /// Both back ends keep to the plan's order, so a position finds each declaration.
    pub(crate) fn of_generated(
        planner: &Planner<impl Deref<Target = LongForm>>,
        schema: &'static Schema,
    ) -> &'static Self {
        let (order, rules) = (tables::Order::of(planner.form()), planner.rules());
        let names = schema.rules().iter().map(|rule| rule.name());
        assert!(rules.iter().map(|rule| rule.name()).eq(names), "the schemas differ");
        let declared = Declarations {
            entities: ById::paired(&order.entities, schema.entities()),
            attributes: ById::paired(&order.attributes, schema.attributes()),
            types: ById::paired(&order.types, schema.types()),
            items: ById::paired(&order.items, schema.items()),
        };
        let function_ids = planner.functions();
        let mut functions = ById::filled(planner.form().algorithms.len(), || None);
        function_ids.iter().zip(schema.functions()).for_each(|(&id, &it)| functions[id] = Some(it));
        let shapes = planner.shapes().map(|(_, ty)| {
            let ty = declared.ty(ty);
            schema.shapes().find(|(_, it)| *it == ty).expect("the schemas differ").0
        });
        lasting(Self {
            schema,
            shapes: list(shapes),
            declared,
            functions,
            rule_sources: rules.iter().map(|rule| rule.source).collect(),
            function_ids,
            attribute_ids: order.attributes,
            texts: Mutex::default(),
        })
    }

    /// A string of a plan. However often that is planned, there is one copy.
    pub(crate) fn lasting(&self, literal: &str) -> &'static str {
        let mut texts = self.texts.lock().unwrap_or_else(PoisonError::into_inner);
        texts.get(literal).copied().unwrap_or_else(|| {
            let copy = text(literal);
            texts.insert(copy);
            copy
        })
    }
}

fn lasting<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn list<T>(elements: impl IntoIterator<Item = T>) -> &'static [T] {
    Box::leak(elements.into_iter().collect())
}

fn text(text: &str) -> &'static str {
    Box::leak(text.into())
}
