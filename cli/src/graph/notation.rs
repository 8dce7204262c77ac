//! How declarations become boxes and lines.

use std::collections::HashMap;

use express_parser::model::{
    AggregateKind, Attribute, AttributeKind, EntityId, LongForm, Name, NamedType, Provenance,
    SupertypeExpression, Type, Underlying,
};
use express_parser::print;

use super::diagram::{Diagram, LineStyle, Node, Shape, Stroke};

/// A line that leaves the box of a declaration.
#[derive(Clone, Debug)]
pub(super) struct Relation {
    pub(super) target: Target,
    pub(super) style: LineStyle,
}

#[derive(Clone, Debug)]
pub(super) enum Target {
    Named(NamedType),
    /// Each use of a simple type gets a box of its own.
    Simple(String),
}

impl Relation {
    pub(super) fn named_target(&self) -> Option<NamedType> {
        match self.target {
            Target::Named(named) => Some(named),
            Target::Simple(_) => None,
        }
    }

    pub(super) fn is_to_subtype(&self) -> bool {
        self.style.stroke == Stroke::Thick
    }
}

/// Every entity, and then every type.
pub(super) fn declarations(form: &LongForm) -> impl Iterator<Item = NamedType> {
    let entities = form.entities.iter().map(|(id, _)| NamedType::Entity(id));
    entities.chain(form.types.iter().map(|(id, _)| NamedType::Defined(id)))
}

pub(super) fn supertypes(form: &LongForm, named: NamedType) -> &[EntityId] {
    match named {
        NamedType::Entity(id) => &form[id].supertypes,
        NamedType::Defined(_) => &[],
    }
}

/// The lines of a declaration: to the types of its attributes and to its subtypes, or to what it
/// is defined as.
pub(super) fn relations(form: &LongForm, named: NamedType) -> Vec<Relation> {
    match named {
        NamedType::Entity(id) => {
            let attributes = form[id].attributes.iter().map(|&it| attribute(form, &form[it]));
            attributes.chain(subtypes(form, id)).collect()
        }
        NamedType::Defined(id) => match &form[id].underlying {
            Underlying::Type(ty) => vec![typed(form, Stroke::Solid, Vec::new(), ty)],
            Underlying::Enumeration(_) => Vec::new(),
            Underlying::Select(members) => {
                let style = LineStyle::new(Stroke::Solid, String::new());
                let style = LineStyle { branch: Some(0), ..style };
                let member = |&it| Relation { target: Target::Named(it), style: style.clone() };
                members.iter().map(member).collect()
            }
        },
    }
}

fn attribute(form: &LongForm, attribute: &Attribute) -> Relation {
    let (mark, stroke) = match attribute.kind {
        AttributeKind::Explicit { optional: false } => (None, Stroke::Solid),
        AttributeKind::Explicit { optional: true } => (None, Stroke::Dashed),
        AttributeKind::Derived(_) => (Some("(DER)"), Stroke::Solid),
        AttributeKind::Inverse(_) => (Some("(INV)"), Stroke::Solid),
    };
    let words = [mark, attribute.redeclares.map(|_| "(RT)"), Some(&attribute.name.text)];
    typed(form, stroke, words.into_iter().flatten().map(str::to_owned).collect(), &attribute.ty)
}

/// A line to the innermost type, whose label ends in the aggregations around that.
fn typed(form: &LongForm, stroke: Stroke, mut words: Vec<String>, mut ty: &Type) -> Relation {
    while let Type::Aggregate(aggregate) = ty {
        let kind = match aggregate.kind {
            AggregateKind::Array => "A",
            AggregateKind::Bag => "B",
            AggregateKind::List => "L",
            AggregateKind::Set => "S",
            AggregateKind::Any => "AGGREGATE",
        };
        let [lower, upper] = aggregate.bounds.as_ref().map_or_else(
            || ["0".to_owned(), "?".to_owned()],
            |bounds| [&bounds.lower, &bounds.upper].map(|it| print::expression(form, it)),
        );
        words.push(format!("{kind}[{lower}:{upper}]"));
        ty = &aggregate.element;
    }
    let target = match *ty {
        Type::Entity(id) => Target::Named(NamedType::Entity(id)),
        Type::Defined(id) => Target::Named(NamedType::Defined(id)),
        _ => Target::Simple(print::ty(form, ty)),
    };
    Relation { target, style: LineStyle::new(stroke, words.join(" ")) }
}

/// One branch for the subtypes of each `ONEOF` or `AND`, and one for all the others.
fn subtypes(form: &LongForm, entity: EntityId) -> Vec<Relation> {
    let constraints = form.constraints.values().filter(|it| it.entity == entity);
    let mut open: Vec<_> = constraints.filter_map(|it| it.expression.as_ref()).collect();
    open.extend(&form[entity].supertype_of);
    let mut free = form[entity].subtypes.clone();
    let mut branches = Vec::new();
    while let Some(expression) = open.pop() {
        let (mark, operands) = match expression {
            SupertypeExpression::Entity(_) => continue,
            SupertypeExpression::OneOf(operands) => (Some("1"), operands),
            SupertypeExpression::And(operands) => (Some("&"), operands),
            SupertypeExpression::AndOr(operands) => (None, operands),
        };
        open.extend(operands.iter().rev());
        let is_operand = |it: &EntityId| operands.contains(&SupertypeExpression::Entity(*it));
        let (members, rest): (Vec<_>, _) = free.iter().copied().partition(is_operand);
        if let Some(mark) = mark.filter(|_| members.len() > 1) {
            branches.push((mark, members));
            free = rest;
        }
    }
    branches.push(("", free));
    let lines = branches.into_iter().enumerate().flat_map(|(number, (mark, members))| {
        members.into_iter().map(move |member| Relation {
            target: Target::Named(NamedType::Entity(member)),
            style: LineStyle { branch: Some(number), ..LineStyle::new(Stroke::Thick, mark.into()) },
        })
    });
    lines.collect()
}

fn node(form: &LongForm, named: NamedType) -> Node {
    let Name { text, remark, .. } = form.name_of(named);
    let mut tooltip = Vec::from_iter(remark.clone());
    let (shape, schema, provenance, is_abstract, has_rules) = match named {
        NamedType::Entity(id) => {
            let it = &form[id];
            let is_abstract = it.is_abstract
                || form.constraints.values().any(|rule| rule.entity == id && rule.is_abstract);
            let has_rules = !(it.where_rules.is_empty() && it.unique_rules.is_empty());
            (Shape::Entity, it.schema, it.provenance, is_abstract, has_rules)
        }
        NamedType::Defined(id) => {
            let it = &form[id];
            let shape = match &it.underlying {
                Underlying::Type(_) => Shape::Defined,
                Underlying::Select(_) => Shape::Select,
                Underlying::Enumeration(items) => {
                    let items: Vec<_> = items.iter().map(|&it| &*form[it].name.text).collect();
                    tooltip.push(items.join(", "));
                    Shape::Enumeration
                }
            };
            (shape, it.schema, it.provenance, false, !it.where_rules.is_empty())
        }
    };
    tooltip.insert(0, format!("{}.{text}", form[schema].name.text));
    let marks = [(is_abstract, "(ABS) "), (has_rules, "*")];
    let marks: String = marks.iter().filter(|(applies, _)| *applies).map(|it| it.1).collect();
    Node {
        tooltip: Some(tooltip.join("\n")),
        is_implicit: provenance == Provenance::Implicit,
        ..Node::new(shape, marks + text)
    }
}

/// A diagram in the making, with at most one box for each declaration.
pub(super) struct Sheet<'a> {
    form: &'a LongForm,
    boxes: HashMap<NamedType, usize>,
    pub(super) diagram: Diagram,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(form: &'a LongForm) -> Self {
        Self { form, boxes: HashMap::new(), diagram: Diagram::default() }
    }

    /// The box of a declaration, which is drawn if it is not there yet.
    pub(super) fn declaration(&mut self, named: NamedType) -> usize {
        *self.boxes.entry(named).or_insert_with(|| self.diagram.add(node(self.form, named)))
    }

    /// A new rounded box that stands for a declaration, on the given page or else on this one.
    pub(super) fn reference(&mut self, named: NamedType, page: Option<usize>) -> usize {
        let name = &self.form.name_of(named).text;
        let text = page.map_or_else(|| name.clone(), |page| format!("{}: {name}", page + 1));
        self.diagram.add(Node::new(Shape::Reference(page), text))
    }

    /// Draws a relation. `page` is that of its target, if that is not this one.
    pub(super) fn relate(&mut self, from: usize, relation: &Relation, page: Option<usize>) {
        let to = match relation.target {
            Target::Simple(ref name) => self.diagram.add(Node::new(Shape::Simple, name.clone())),
            Target::Named(named) if page.is_some() || self.boxes.get(&named) == Some(&from) => {
                self.reference(named, page)
            }
            Target::Named(named) => self.declaration(named),
        };
        self.diagram.connect(from, to, relation.style.clone());
    }
}
