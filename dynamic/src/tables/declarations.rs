//! Entities, attributes, types and items.
//!
//! They refer to each other in cycles. Each cycle passes through an entity's attributes or a
//! select's members, so those are filled in last.

use std::sync::OnceLock;

use express_parser::model::{self, AttributeKind, DefinedTypeId, EntityId, LongForm, NamedType};
use express_plan::tables::{self, Kind, Order};
use express_runtime::schema::{
    Aggregate, AggregateKind, Attribute, Bound, DefinedType, Entity, Item, SupertypeExpression,
    Type, Underlying, UniqueRule, Width,
};
use rustc_hash::FxHashMap;

use super::{ById, lasting, list, text};

/// What the runtime has for each declaration of the long form.
pub(crate) struct Declarations {
    pub(crate) entities: ById<&'static Entity>,
    pub(crate) attributes: ById<&'static Attribute>,
    pub(crate) types: ById<&'static DefinedType>,
    pub(crate) items: ById<&'static Item>,
}

type Facts<'a> = FxHashMap<EntityId, tables::Entity<'a>>;

impl Declarations {
    pub(super) fn new(form: &LongForm, order: &Order) -> Self {
        let facts = tables::entities(form);
        let wholes = ById::filled(form.entities.len(), || lasting(OnceLock::new()));
        let positions = ById::positions(&order.items);
        let item = |(id, item): (_, &model::Item)| {
            lasting(Item::new(positions[id], text(&item.name.text)))
        };
        let mut declared = Self {
            entities: entities(form, order, &facts, &wholes),
            attributes: ById::from_iter([]),
            types: ById::from_iter([]),
            items: form.items.iter().map(item).collect(),
        };
        declared.add_types(form, order);
        declared.add_attributes(form, order);
        for (id, entity) in form.entities.iter() {
            wholes[id].get_or_init(|| declared.whole(entity, &facts[&id]));
        }
        declared
    }

    pub(super) fn ty(&self, ty: &tables::Type) -> Type {
        self.ty_with(ty, &|id| self.types[id])
    }

    fn ty_with(
        &self,
        ty: &tables::Type,
        defined: &dyn Fn(DefinedTypeId) -> &'static DefinedType,
    ) -> Type {
        match ty {
            tables::Type::Integer => Type::Integer,
            tables::Type::Real => Type::Real,
            tables::Type::Number => Type::Number,
            tables::Type::Boolean => Type::Boolean,
            tables::Type::Logical => Type::Logical,
            tables::Type::Generic => Type::Generic,
            tables::Type::GenericEntity => Type::GenericEntity,
            tables::Type::String(limit) => Type::String(width(*limit)),
            tables::Type::Binary(limit) => Type::Binary(width(*limit)),
            tables::Type::Entity(id) => Type::Entity(self.entities[*id]),
            tables::Type::Defined(id) => Type::Defined(defined(*id)),
            tables::Type::Aggregate(it) => {
                Type::Aggregate(lasting(aggregate(it, self.ty_with(&it.element, defined))))
            }
        }
    }

    fn add_types(&mut self, form: &LongForm, order: &Order) {
        let positions = ById::positions(&order.types);
        let mut built = ById::<Option<&DefinedType>>::filled(form.types.len(), || None);
        let mut selects = Vec::new();
        for &outermost in &order.types {
            let chain = std::iter::successors(Some(outermost), |&id| defined_within(&form[id]));
            let chain: Vec<_> = chain.take_while(|&id| built[id].is_none()).collect();
            for id in chain.into_iter().rev() {
                let (index, name) = (positions[id], text(&form[id].name.text));
                let defined = match &form[id].underlying {
                    model::Underlying::Type(ty) => {
                        let inner = |id| built[id].expect("the inner type comes first");
                        let ty = self.ty_with(&tables::Type::of(ty), &inner);
                        DefinedType::new(index, name, Underlying::Type(ty))
                    }
                    model::Underlying::Enumeration(items) => {
                        let items = list(items.iter().map(|&item| self.items[item]));
                        DefinedType::new(index, name, Underlying::Enumeration(items))
                    }
                    model::Underlying::Select(members) => {
                        let late: &OnceLock<Vec<Type>> = lasting(OnceLock::new());
                        selects.push((late, members));
                        DefinedType::late_select(index, name, late)
                    }
                };
                built[id] = Some(lasting(match tables::origin(form, NamedType::Defined(id)) {
                    Some(origin) => defined.declared_as(text(&origin)),
                    None => defined,
                }));
            }
        }
        self.types = built.complete();
        for (late, members) in selects {
            late.get_or_init(|| members.iter().map(|&member| self.ty(&member.into())).collect());
        }
    }

    fn add_attributes(&mut self, form: &LongForm, order: &Order) {
        let positions = ById::positions(&order.attributes);
        let mut built = ById::<Option<&Attribute>>::filled(form.attributes.len(), || None);
        let mut ids = order.attributes.clone();
        ids.sort_by_key(|&id| {
            (form[id].redeclares.is_some(), matches!(form[id].kind, AttributeKind::Inverse(_)))
        });
        for id in ids {
            let model::Attribute { name, entity, ty, kind, redeclares, .. } = &form[id];
            let earlier = |id| built[id].expect("first declarations come first");
            let (entity, ty) = (self.entities[*entity], self.ty(&tables::Type::of(ty)));
            let attribute = Attribute::new(positions[id], entity, text(&name.text), ty);
            let attribute = match *kind {
                AttributeKind::Explicit { optional: false } => attribute,
                AttributeKind::Explicit { optional: true } => attribute.optional(),
                AttributeKind::Derived(_) => attribute.derived(),
                AttributeKind::Inverse(forward) => attribute.inverse_of(earlier(forward)),
            };
            let attribute =
                redeclares.iter().fold(attribute, |it, &id| it.redeclaring(earlier(id)));
            built[id] = Some(lasting(attribute));
        }
        self.attributes = built.complete();
    }

    /// The parts of an entity that lead back to it.
    fn whole(&self, entity: &model::Entity, facts: &tables::Entity) -> Entity {
        let attributes = |ids: &[_]| list(ids.iter().map(|&id| self.attributes[id]));
        let unique = facts.unique_rules.iter();
        let entities = |ids: &&[EntityId]| list(ids.iter().map(|&id| self.entities[id]));
        Entity::new(0, "")
            .with_attributes(attributes(&entity.attributes))
            .supertype_of(list(facts.constraints.iter().map(|it| self.supertypes(it))))
            .with_total_over(list(facts.total_over.iter().map(entities)))
            .with_unique_rules(list(unique.map(|(label, ids, remark)| {
                let rule = UniqueRule::new(text(label), attributes(ids));
                remark.iter().fold(rule, |rule, remark| rule.with_remark(text(remark)))
            })))
    }

    fn supertypes(&self, expression: &model::SupertypeExpression) -> SupertypeExpression {
        let all = |operands: &[_]| list(operands.iter().map(|it| self.supertypes(it)));
        match expression {
            model::SupertypeExpression::Entity(id) => {
                SupertypeExpression::Entity(self.entities[*id])
            }
            model::SupertypeExpression::OneOf(it) => SupertypeExpression::OneOf(all(it)),
            model::SupertypeExpression::And(it) => SupertypeExpression::And(all(it)),
            model::SupertypeExpression::AndOr(it) => SupertypeExpression::AndOr(all(it)),
        }
    }
}

fn entities(
    form: &LongForm,
    order: &Order,
    facts: &Facts,
    wholes: &ById<&'static OnceLock<Entity>>,
) -> ById<&'static Entity> {
    let positions = ById::positions(&order.entities);
    let mut built = ById::<Option<&Entity>>::filled(form.entities.len(), || None);
    let mut open = order.entities.clone();
    while let Some(&id) = open.last() {
        let supertypes = &form[id].supertypes;
        if let Some(&first) = supertypes.iter().find(|&&it| built[it].is_none()) {
            open.push(first);
            continue;
        }
        open.pop();
        if built[id].is_some() {
            continue;
        }
        let mut entity = Entity::new(positions[id], text(&form[id].name.text))
            .subtype_of(list(supertypes.iter().filter_map(|&it| built[it])))
            .completed_by(wholes[id]);
        if let Some(origin) = tables::origin(form, NamedType::Entity(id)) {
            entity = entity.declared_as(text(&origin));
        }
        if facts[&id].is_abstract {
            entity = entity.abstract_supertype();
        }
        if facts[&id].is_dependent {
            entity = entity.dependent();
        }
        built[id] = Some(lasting(entity));
    }
    built.complete()
}

/// The defined type that one renames, or is an aggregate of.
fn defined_within(defined: &model::DefinedType) -> Option<DefinedTypeId> {
    let model::Underlying::Type(ty) = &defined.underlying else { return None };
    let mut ty = ty;
    while let model::Type::Aggregate(aggregate) = ty {
        ty = &aggregate.element;
    }
    if let model::Type::Defined(id) = ty { Some(*id) } else { None }
}

fn aggregate(declared: &tables::Aggregate, element: Type) -> Aggregate {
    let kind = match declared.kind {
        Kind::Array => AggregateKind::Array,
        Kind::Bag => AggregateKind::Bag,
        Kind::List => AggregateKind::List,
        Kind::Set => AggregateKind::Set,
    };
    let mut aggregate = Aggregate::new(kind, element);
    if let Some((lower, upper)) = declared.bounds {
        aggregate = aggregate.bounds(bound(lower), bound(upper));
    }
    if declared.optional {
        aggregate = aggregate.optional();
    }
    if declared.unique { aggregate.unique() } else { aggregate }
}

fn bound(bound: tables::Bound) -> Bound {
    match bound {
        tables::Bound::Fixed(value) => Bound::Fixed(value),
        tables::Bound::Open => Bound::Open,
        tables::Bound::Computed => Bound::Computed,
    }
}

fn width(width: tables::Width) -> Width {
    match width {
        tables::Width::Any => Width::Any,
        tables::Width::AtMost(limit) => Width::AtMost(limit),
        tables::Width::Fixed(limit) => Width::Fixed(limit),
        tables::Width::Computed => Width::Computed,
    }
}
