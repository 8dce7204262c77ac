//! What a rule speaks of, itself or through the functions and derived attributes that it uses.

use std::collections::HashSet;

use express_parser::model::{
    AlgorithmId, AttributeId, AttributeKind, EntityId, Expression, ExpressionKind, LongForm,
    NamedType, Statement,
};
use express_plan::{Bounded, RuleOwner, RuleSource};
use express_runtime::schema::{Attribute, DefinedType, Entity, Item, Schema};

/// How many calls away from the rule its mentions are still taken.
const REACH: u8 = 3;

/// The declarations and literals that a population needs to make a difference to a rule.
#[derive(Default)]
pub struct Mentions {
    /// The entities that are to have instances.
    pub(crate) subjects: Vec<&'static Entity>,
    pub(crate) entities: Vec<&'static Entity>,
    pub(crate) types: Vec<&'static DefinedType>,
    /// The attributes that are followed backwards, each with the entity of its users.
    pub(crate) roles: Vec<(&'static Entity, &'static Attribute)>,
    pub(crate) strings: Vec<String>,
    pub(crate) numbers: Vec<f64>,
    pub(crate) items: Vec<&'static Item>,
}

struct Reader<'a> {
    form: &'a LongForm,
    schema: &'static Schema,
    found: Mentions,
    algorithms: HashSet<AlgorithmId>,
    attributes: HashSet<AttributeId>,
}

impl Mentions {
    /// For each rule of a long form, in the order of `schema`, which must be its tables.
    pub fn of_rules(form: &LongForm, schema: &'static Schema) -> Vec<Self> {
        let of = |rule: express_plan::Rule| {
            let (algorithms, attributes) = Default::default();
            let mut reader =
                Reader { form, schema, found: Self::default(), algorithms, attributes };
            reader.rule(rule);
            reader.found
        };
        express_plan::Rule::all(form).into_iter().map(of).collect()
    }

    /// For the instances of an entity, whatever its rules.
    pub fn of_entity(entity: &'static Entity) -> Self {
        Self { subjects: vec![entity], ..Self::default() }
    }
}

impl Reader<'_> {
    fn entity(&self, id: EntityId) -> &'static Entity {
        self.schema.entity(&self.form[id].name.text).expect("the tables are the long form's")
    }

    fn attribute(&self, id: AttributeId) -> Option<&'static Attribute> {
        self.entity(self.form[id].entity).attribute(&self.form[id].name.text)
    }

    fn rule(&mut self, rule: express_plan::Rule) {
        let form = self.form;
        match rule.source {
            RuleSource::Where(RuleOwner::Entity(id), _) => {
                self.found.subjects.push(self.entity(id))
            }
            RuleSource::Bounds(Bounded::Attribute(id)) => {
                self.found.subjects.push(self.entity(form[id].entity))
            }
            RuleSource::Where(RuleOwner::Global(id), _) => {
                self.found.subjects =
                    rule.populations().iter().map(|&it| self.entity(it)).collect();
                self.algorithm(id, REACH);
            }
            RuleSource::Where(RuleOwner::Defined(id), _)
            | RuleSource::Bounds(Bounded::Defined(id)) => {
                self.named(NamedType::Defined(id));
                let holds =
                    |it: &&&Attribute| crate::generator::leads_to(it.ty(), self.found.types[0], 4);
                let holders = self.schema.attributes().iter().filter(holds);
                self.found.subjects = holders.map(|it| it.entity()).collect();
            }
        }
        if let RuleSource::Where(owner, position) = rule.source {
            self.expression(&owner.clause(form)[position].condition, REACH);
        }
    }

    fn named(&mut self, named: NamedType) {
        match named {
            NamedType::Entity(id) => self.found.entities.push(self.entity(id)),
            NamedType::Defined(id) => {
                self.found.types.extend(self.schema.defined_type(&self.form[id].name.text))
            }
        }
    }

    fn algorithm(&mut self, id: AlgorithmId, reach: u8) {
        if !self.algorithms.insert(id) {
            return;
        }
        let algorithm = &self.form[id];
        let mut all = Vec::from_iter(algorithm.locals.iter().flat_map(|local| &local.initializer));
        Statement::walk(&algorithm.body, &mut |statement| all.extend(statement.expressions()));
        all.into_iter().for_each(|expression| self.expression(expression, reach));
    }

    fn expression(&mut self, whole: &Expression, reach: u8) {
        let form = self.form;
        whole.walk(&mut |expression| match &expression.kind {
            ExpressionKind::Integer(integer) => self.found.numbers.push(*integer as f64),
            ExpressionKind::Real(real) => self.found.numbers.push(*real),
            ExpressionKind::Item(_, item) => {
                self.found.items.extend(self.schema.item(&form[*item].name.text))
            }
            ExpressionKind::Group(_, id) | ExpressionKind::Population(id) => {
                self.named(NamedType::Entity(*id))
            }
            ExpressionKind::Constant(id) => self.expression(&form[*id].value, 0),
            ExpressionKind::Call(id, _) if reach > 0 => self.algorithm(*id, reach - 1),
            ExpressionKind::Attribute(_, ids) => ids.iter().for_each(|&id| self.read(id, reach)),
            _ => form.constant_string(expression).into_iter().for_each(|text| self.string(&text)),
        });
    }

    fn read(&mut self, id: AttributeId, reach: u8) {
        let attribute = &self.form[id];
        if !self.attributes.insert(id) {
            return;
        }
        self.named(NamedType::Entity(attribute.entity));
        match &attribute.kind {
            AttributeKind::Derived(value) if reach > 0 => self.expression(value, reach - 1),
            AttributeKind::Inverse(forward) => {
                let user =
                    self.attribute(id).and_then(|it| crate::generator::innermost_entity(it.ty()));
                self.found.roles.extend(user.zip(self.attribute(*forward)));
            }
            _ => {}
        }
    }

    fn string(&mut self, text: &str) {
        let upper = text.to_ascii_uppercase();
        if let Some(named) = self.form.type_named(&upper) {
            self.named(named);
        } else if let Some((entity, attribute)) = self.form.role_named(&upper) {
            self.found.roles.extend(self.attribute(attribute).map(|it| (self.entity(entity), it)));
        } else if !self
            .form
            .schemas
            .values()
            .any(|it| upper.starts_with(&it.name.text.to_ascii_uppercase()))
        {
            self.found.strings.push(text.to_owned());
        }
    }
}
