//! What instances that are written alike have in common.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::naming::Naming;

use crate::schema::{Combination, Entity, Schema};

/// No short name of ISO 10303 is longer.
pub(crate) const SHORT_NAME: usize = 6;

/// A form's position among those of its population, in the order of first use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FormId(u32);

impl FormId {
    /// The form of what was removed: no parts and no values.
    pub(crate) const REMOVED: FormId = FormId(0);
    /// The form of a record that could not be read: no parts, and as its one value a list of the
    /// references that were found in it.
    pub(crate) const BROKEN: FormId = FormId(1);

    #[inline]
    pub(crate) fn get(self) -> usize {
        self.0 as usize
    }
}

/// How Part 21 writes an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Notation {
    /// `A(...)`, with inherited attributes first.
    Simple,
    /// `(A(...) B(...))`, each part with its own attributes.
    Complex,
}

/// One keyword of a record, and how many values stand in its parentheses.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// In upper case, and in full if the file had a known short name.
    pub(crate) name: Box<str>,
    /// None if the schema lacks it.
    pub(crate) entity: Option<&'static Entity>,
    pub(crate) len: usize,
    /// How many values the schema asks for; `len` if it lacks the entity.
    pub(crate) expected: usize,
}

/// The keywords of a record and the number of values after each.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    notation: Notation,
    parts: Box<[Part]>,
    len: usize,
    combination: Option<Combination>,
    is_miscounted: bool,
    /// Whether its instances stand in a section of another schema.
    is_aside: bool,
    is_unsorted: bool,
    naming: OnceLock<Naming>,
}

impl Form {
    fn new(schema: &Schema, notation: Notation, written: &[(Box<str>, usize)]) -> Self {
        let part = |(name, len): &(Box<str>, usize)| {
            let entity = schema.entity(name);
            let expected = entity.map_or(*len, |entity| notation.count(entity));
            Part { name: name.clone(), entity, len: *len, expected }
        };
        let parts: Box<[Part]> = written.iter().map(part).collect();
        let entities: Option<Vec<_>> = parts.iter().map(|part| part.entity).collect();
        let combination = entities.map(|entities| match notation {
            Notation::Simple => Combination::simple(schema, entities[0]),
            Notation::Complex => Combination::new(schema, &entities),
        });
        let len = parts.iter().map(|part| part.len).sum();
        let is_miscounted = parts.iter().any(|part| part.len != part.expected);
        // The order is that of the long names, which for a foreign short name are not known.
        let may_be_short = |part: &Part| part.entity.is_none() && part.name.len() <= SHORT_NAME;
        let is_unsorted =
            !parts.is_sorted_by_key(|part| &part.name) && !parts.iter().all(may_be_short);
        Self {
            notation,
            parts,
            combination,
            is_miscounted,
            is_unsorted,
            ..Self::without_parts(len)
        }
    }

    fn without_parts(len: usize) -> Self {
        let (notation, parts) = (Notation::Complex, Box::default());
        Self {
            notation,
            parts,
            len,
            combination: None,
            is_miscounted: false,
            is_aside: false,
            is_unsorted: false,
            naming: OnceLock::new(),
        }
    }

    pub(super) fn naming(&self) -> &Naming {
        self.naming.get_or_init(|| Naming::of(self))
    }

    pub(crate) fn is_aside(&self) -> bool {
        self.is_aside
    }

    /// Whether its parts are out of the order that Part 21 asks for.
    #[inline]
    pub(crate) fn is_unsorted(&self) -> bool {
        self.is_unsorted
    }

    pub(crate) fn notation(&self) -> Notation {
        self.notation
    }

    /// In the order of the file.
    pub(crate) fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// How many cells an instance has.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// None if the schema lacks any of the parts, and for a broken or removed instance.
    #[inline]
    pub(crate) fn combination(&self) -> Option<&Combination> {
        self.combination.as_ref()
    }

    /// Whether some part has too few or too many values, so that the cells do not line up with
    /// [`Combination::stored`].
    #[inline]
    pub(crate) fn is_miscounted(&self) -> bool {
        self.is_miscounted
    }
}

impl Notation {
    /// How many values follow the keyword of `entity`.
    pub(super) fn count(self, entity: &'static Entity) -> usize {
        match self {
            Notation::Simple => entity.lineage().iter().flat_map(|e| e.stored_attributes()).count(),
            Notation::Complex => entity.stored_attributes().count(),
        }
    }
}

type Key = (Notation, Vec<(Box<str>, usize)>);

#[derive(Clone, Debug)]
pub(crate) struct Forms {
    pub(super) all: Vec<Form>,
    ids: FxHashMap<Key, FormId>,
    aside: FxHashMap<FormId, FormId>,
}

impl Forms {
    pub(super) fn new() -> Self {
        Self {
            all: vec![Form::without_parts(0), Form::without_parts(1)],
            ids: FxHashMap::default(),
            aside: FxHashMap::default(),
        }
    }

    /// The same keywords, in a section of another schema.
    pub(crate) fn set_aside(&mut self, id: FormId) -> FormId {
        if id == FormId::BROKEN {
            return id;
        }
        *self.aside.entry(id).or_insert_with(|| {
            let Form { notation, parts, .. } = &self.all[id.get()];
            let written: Vec<_> = parts.iter().map(|part| (part.name.clone(), part.len)).collect();
            self.all
                .push(Form { is_aside: true, ..Form::new(Schema::none(), *notation, &written) });
            FormId(self.all.len() as u32 - 1)
        })
    }

    /// `parts` has at least one keyword, each in upper case and with the number of its values.
    pub(crate) fn intern(
        &mut self,
        schema: &Schema,
        notation: Notation,
        parts: Vec<(Box<str>, usize)>,
    ) -> FormId {
        *self.ids.entry((notation, parts)).or_insert_with_key(|(_, parts)| {
            self.all.push(Form::new(schema, notation, parts));
            FormId(self.all.len() as u32 - 1)
        })
    }
}
