//! The strings that `TYPEOF` and `ROLESOF` give.
//!
//! Such a string is held as what it names. It is spelt with the prefix of the schema that declares
//! that, and equals any other string that names the same.

use std::borrow::Cow;
use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::operand::Kind;
use super::{Context, Operand};
use crate::schema::{Attribute, DefinedType, Entity, Type};

/// What is named. Declarations are given by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Name {
    Entity(usize),
    Type(usize),
    /// The first declaration of an attribute.
    Role(usize),
    Keyword(Keyword),
}

/// A type of EXPRESS itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Array,
    Bag,
    Binary,
    Boolean,
    Integer,
    List,
    Logical,
    Number,
    Real,
    Set,
    String,
}

const KEYWORDS: [(Keyword, &str); 11] = [
    (Keyword::Array, "ARRAY"),
    (Keyword::Bag, "BAG"),
    (Keyword::Binary, "BINARY"),
    (Keyword::Boolean, "BOOLEAN"),
    (Keyword::Integer, "INTEGER"),
    (Keyword::List, "LIST"),
    (Keyword::Logical, "LOGICAL"),
    (Keyword::Number, "NUMBER"),
    (Keyword::Real, "REAL"),
    (Keyword::Set, "SET"),
    (Keyword::String, "STRING"),
];

/// What the literals of the schema name, by their address and length.
pub(super) type Literals = RefCell<FxHashMap<(usize, usize), Option<Name>>>;

impl Operand {
    /// The string that `TYPEOF` has for an entity.
    #[inline]
    pub fn entity_name(entity: &Entity) -> Self {
        Self::name(Name::Entity(entity.index()))
    }

    /// The string that `TYPEOF` has for a defined type.
    #[inline]
    pub fn type_name(defined: &DefinedType) -> Self {
        Self::name(Name::Type(defined.index()))
    }

    #[inline]
    pub(super) fn name(name: Name) -> Self {
        let (class, index) = match name {
            Name::Entity(index) => (0, index),
            Name::Type(index) => (1, index),
            Name::Role(index) => (2, index),
            Name::Keyword(keyword) => (3, keyword as usize),
        };
        Self::run(Kind::Name, index as u32, class)
    }

    #[inline]
    fn as_name(self) -> Option<Name> {
        let index = self.start() as usize;
        self.is(Kind::Name).then(|| match self.len() {
            0 => Name::Entity(index),
            1 => Name::Type(index),
            2 => Name::Role(index),
            _ => Name::Keyword(KEYWORDS[index].0),
        })
    }
}

impl Context<'_> {
    /// What a string names. One that the schema wrote may be in any letter case, as published
    /// schemas count on; one from the file must be in upper case.
    #[inline]
    pub(super) fn named(&self, value: Operand) -> Option<Name> {
        match value.kind() {
            Kind::Text => self.named_in_any_case(value),
            Kind::StoredText => self.named_in_any_case(value).filter(|_| {
                self.with_text(value, |text| !text.bytes().any(|it| it.is_ascii_lowercase()))
            }),
            _ => value.as_name(),
        }
    }

    /// `value` is a string that is not held as a name.
    pub(super) fn named_in_any_case(&self, value: Operand) -> Option<Name> {
        let literal = value.handle().and_then(|handle| match self.heap.borrow().text(handle) {
            Cow::Borrowed(text) => Some((text.as_ptr().addr(), text.len())),
            Cow::Owned(_) => None,
        });
        match literal {
            Some(key) => {
                *self.literals.borrow_mut().entry(key).or_insert_with(|| self.look_up(value))
            }
            None => self.look_up(value),
        }
    }

    fn look_up(&self, value: Operand) -> Option<Name> {
        self.with_text(value, |text| match text.bytes().filter(|&byte| byte == b'.').count() {
            0 => {
                let found = KEYWORDS.iter().find(|(_, word)| word.eq_ignore_ascii_case(text));
                found.map(|&(keyword, _)| Name::Keyword(keyword))
            }
            1 => match self.schema.type_named(text)? {
                Type::Entity(entity) => Some(Name::Entity(entity.index())),
                Type::Defined(defined) => Some(Name::Type(defined.index())),
                _ => None,
            },
            _ => {
                let (entity, attribute) = self.schema.role_named(text)?;
                let is_first = attribute.entity() == entity && attribute.redeclares().is_none();
                is_first.then_some(Name::Role(attribute.index()))
            }
        })
    }

    /// The characters of a string that is held as a name.
    pub(super) fn spelling(&self, value: Operand) -> Option<Cow<'static, str>> {
        let qualified = |origin: Option<&'static str>, name: &str| {
            let in_root = || [self.schema.name(), ".", name].concat().to_ascii_uppercase().into();
            origin.map_or_else(in_root, Cow::Borrowed)
        };
        let of_entity = |entity: &Entity| qualified(entity.origin, entity.name());
        Some(match value.as_name()? {
            Name::Entity(index) => of_entity(self.schema.entities()[index]),
            Name::Type(index) => {
                let defined = self.schema.types()[index];
                qualified(defined.origin, defined.name())
            }
            Name::Role(index) => {
                let role: &Attribute = self.schema.attributes()[index];
                format!("{}.{}", of_entity(role.entity()), role.name().to_ascii_uppercase()).into()
            }
            Name::Keyword(keyword) => KEYWORDS[keyword as usize].1.into(),
        })
    }
}
