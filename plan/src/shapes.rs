//! What it takes to give a value the type that is declared for it.

use express_parser::model::{self, AggregateKind, AlgorithmKind, AttributeKind, LongForm};
use rustc_hash::FxHashMap;

use crate::tables::{Aggregate, Bound, Kind, Type};
use crate::types;

/// A position among the [`shapes`](crate::Planner::shapes) of a long form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShapeId(pub u32);

/// What a declared type does to a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Conversion {
    Nothing,
    /// It makes it an aggregate of a kind, and no more.
    Kind(Kind),
    /// It also names it, bounds it or converts its elements.
    Shape(ShapeId),
}

/// Each type of a variable, a result or an element of one that is more than a kind. A shape keeps
/// only what a value can be asked about, so that many declarations share one.
#[derive(Default)]
pub(crate) struct Shapes {
    all: Vec<Type>,
    ids: FxHashMap<Type, ShapeId>,
}

impl Shapes {
    pub(crate) fn new(form: &LongForm) -> Self {
        let mut shapes = Self::default();
        for algorithm in form.algorithms.values() {
            for &parameter in &algorithm.parameters {
                shapes.add(form, &form[parameter].ty);
            }
            algorithm.locals.iter().for_each(|local| shapes.add(form, &form[local.variable].ty));
            if let AlgorithmKind::Function(result) = &algorithm.kind {
                shapes.add(form, result);
            }
        }
        form.constants.values().for_each(|constant| shapes.add(form, &constant.ty));
        for attribute in form.attributes.values() {
            if let AttributeKind::Derived(_) = attribute.kind
                && computed_firsts(form, &attribute.ty).len() > 1
            {
                shapes.add(form, &attribute.ty);
            }
        }
        shapes
    }

    fn add(&mut self, form: &LongForm, ty: &model::Type) {
        let shape = essence(form, ty);
        if shape != Type::Generic && mere_kind(&shape).is_none() && !self.ids.contains_key(&shape) {
            self.ids.insert(shape.clone(), ShapeId(self.all.len() as u32));
            self.all.push(shape);
        }
        types::aggregate(form, ty).iter().for_each(|it| self.add(form, &it.element));
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (ShapeId, &Type)> {
        (0..).map(ShapeId).zip(&self.all)
    }

    /// A type that has no shape, as that of an attribute, is converted as far as it can be.
    pub(crate) fn conversion(&self, form: &LongForm, ty: &model::Type) -> Conversion {
        let shape = essence(form, ty);
        match (self.ids.get(&shape), types::aggregate(form, ty)) {
            (Some(&id), _) => Conversion::Shape(id),
            (None, Some(it)) if it.kind != AggregateKind::Any => {
                Conversion::Kind(Aggregate::of(it).kind)
            }
            (None, _) => Conversion::Nothing,
        }
    }

    /// The same for a parameter, whose bounds are those of its argument.
    pub(crate) fn of_parameter(&self, form: &LongForm, ty: &model::Type) -> Conversion {
        match essence(form, ty) {
            Type::Aggregate(it) if it.element == Type::Generic => Conversion::Kind(it.kind),
            _ => self.conversion(form, ty),
        }
    }
}

/// The lower bound of the array at each depth, down to the last that is an expression.
pub(crate) fn computed_firsts<'a>(
    form: &'a LongForm,
    ty: &'a model::Type,
) -> Vec<Option<&'a model::Expression>> {
    let depths =
        std::iter::successors(types::aggregate(form, ty), |it| types::aggregate(form, &it.element));
    let first = |it: &'a model::Aggregate| {
        let lower =
            it.bounds.as_ref().filter(|_| it.kind == AggregateKind::Array).map(|it| &it.lower);
        lower.filter(|lower| lower.as_integer().is_none())
    };
    let mut firsts: Vec<_> = depths.map(first).collect();
    while firsts.pop_if(|last| last.is_none()).is_some() {}
    firsts
}

/// The part of a type that a value takes on. `Generic` is none.
fn essence(form: &LongForm, ty: &model::Type) -> Type {
    match ty {
        model::Type::Defined(id) => match types::select(form, ty) {
            // A value in a select names its own type, and an instance needs no name.
            Some(select) if select == *id || !types::has_member(form, select, |_| true) => {
                Type::Generic
            }
            _ => Type::Defined(*id),
        },
        model::Type::Aggregate(declared) if declared.kind != AggregateKind::Any => {
            let Aggregate { kind, bounds, .. } = Aggregate::of(declared);
            let bounds = match (kind, declared.bounds.as_ref().and_then(|it| it.lower.as_integer()))
            {
                // An array's last index follows from its first and its size.
                (Kind::Array, first) => {
                    Some((first.map_or(Bound::Computed, Bound::Fixed), Bound::Computed))
                }
                _ => bounds,
            };
            let element = essence(form, &declared.element);
            Type::Aggregate(Box::new(Aggregate {
                kind,
                bounds,
                optional: false,
                unique: false,
                element,
            }))
        }
        _ => Type::Generic,
    }
}

fn mere_kind(shape: &Type) -> Option<Kind> {
    let Type::Aggregate(it) = shape else { return None };
    (it.element == Type::Generic && (it.kind == Kind::Array || it.bounds.is_none()))
        .then_some(it.kind)
}
