//! The values that a defined type admits, through any renamings and nested selects.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::model::{DefinedTypeId, EntityId, LongForm, NamedType, Type, Underlying, index};

bitflags::bitflags! {
    /// The kinds of value. No operator mistakes one kind for another.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Shapes: u8 {
        const NUMBER = 1;
        const LOGICAL = 1 << 1;
        const STRING = 1 << 2;
        const BINARY = 1 << 3;
        const ITEM = 1 << 4;
        const INSTANCE = 1 << 5;
        const AGGREGATE = 1 << 6;
    }
}

impl Shapes {
    /// The shapes of a type, without looking into a defined one.
    pub(super) fn of(ty: &Type) -> Self {
        match ty {
            Type::Integer | Type::Real(_) | Type::Number => Self::NUMBER,
            Type::Boolean | Type::Logical => Self::LOGICAL,
            Type::String(_) => Self::STRING,
            Type::Binary(_) => Self::BINARY,
            Type::Entity(_) | Type::GenericEntity(_) => Self::INSTANCE,
            Type::Aggregate(_) => Self::AGGREGATE,
            Type::Defined(_) | Type::Generic(_) => Self::all(),
        }
    }

    /// "a number or a string"
    pub(crate) fn describe(self) -> String {
        const NOUNS: [&str; 7] = [
            "a number",
            "a logical",
            "a string",
            "a binary",
            "an enumeration item",
            "an entity instance",
            "an aggregate",
        ];
        let nouns = self.iter().map(|shape| NOUNS[shape.bits().trailing_zeros() as usize]);
        nouns.collect::<Vec<_>>().join(" or ")
    }
}

#[derive(Default)]
pub(super) struct Domain {
    pub(super) shapes: Shapes,
    pub(super) entities: Vec<EntityId>,
    pub(super) enumerations: Vec<DefinedTypeId>,
    /// The element type of each aggregation.
    pub(super) elements: Vec<Type>,
    /// Whether it may admit more than is listed.
    pub(super) is_open: bool,
}

#[derive(Default)]
pub(crate) struct Domains {
    domains: Vec<OnceCell<Domain>>,
    open_selects: FxHashSet<DefinedTypeId>,
}

impl Domains {
    /// An open select is one that is extensible, or that lost a member to pruning or a fault.
    pub(crate) fn new(model: &LongForm, open_selects: FxHashSet<DefinedTypeId>) -> Self {
        Self { domains: model.types.values().map(|_| OnceCell::new()).collect(), open_selects }
    }

    pub(super) fn of(&self, model: &LongForm, ty: DefinedTypeId) -> &Domain {
        self.domains[index(ty)].get_or_init(|| self.gather(model, ty))
    }

    fn gather(&self, model: &LongForm, start: DefinedTypeId) -> Domain {
        let mut domain = Domain::default();
        let mut seen = FxHashSet::default();
        let mut open = vec![start];
        while let Some(id) = open.pop() {
            if !seen.insert(id) {
                continue;
            }
            domain.is_open |= self.open_selects.contains(&id);
            match &model[id].underlying {
                Underlying::Type(Type::Defined(original)) => open.push(*original),
                Underlying::Type(ty) => {
                    domain.shapes |= Shapes::of(ty);
                    match ty {
                        Type::Aggregate(aggregate) => {
                            domain.elements.push(aggregate.element.clone())
                        }
                        Type::Generic(_) | Type::GenericEntity(_) => domain.is_open = true,
                        _ => {}
                    }
                }
                Underlying::Enumeration(_) => {
                    domain.shapes |= Shapes::ITEM;
                    domain.enumerations.push(id);
                }
                Underlying::Select(members) => {
                    for member in members {
                        match *member {
                            NamedType::Entity(entity) => domain.entities.push(entity),
                            NamedType::Defined(defined) => open.push(defined),
                        }
                    }
                }
            }
        }
        domain.shapes.set(Shapes::INSTANCE, !domain.entities.is_empty());
        if domain.is_open || domain.shapes.is_empty() {
            (domain.shapes, domain.is_open) = (Shapes::all(), true);
        }
        domain
    }
}
