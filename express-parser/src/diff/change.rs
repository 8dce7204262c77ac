//! The result of a comparison, as plain data.

use std::ops::BitOr;

use crate::syntax::ast::{DeclarationKind, Name};

/// One declaration or interface that differs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What happened to it.
    pub action: Action,
    /// What it is.
    pub kind: Kind,
    /// Its name as written; for an interface, that of the foreign schema.
    pub name: String,
    /// How it changed. Empty if it was added or removed.
    pub details: Vec<Detail>,
    /// Whom it touches, its details included.
    pub touches: Touches,
    /// For a changed function, procedure or constant: the rules and derived attributes of the new
    /// edition that use it at any remove, each as `declaration.label` in lower case.
    pub dependents: Vec<String>,
    /// The generated items that it breaks, those of its details included. See
    /// [`Detail::broken_items`].
    pub broken_items: Vec<String>,
}

/// What happened to a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    /// Only the old edition has it.
    Removed,
    /// Both have it, with different meanings.
    Changed,
    /// Only the new edition has it.
    Added,
}

/// What a change is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// `ENTITY`
    Entity,
    /// `TYPE`
    Type,
    /// `FUNCTION`
    Function,
    /// `PROCEDURE`
    Procedure,
    /// A global `RULE`.
    Rule,
    /// A member of a `CONSTANT` block.
    Constant,
    /// `SUBTYPE_CONSTRAINT`. It is reported as a change to its entity.
    SubtypeConstraint,
    /// All that is imported from one schema. Only a partial comparison has these.
    Interface,
}

/// One way in which a declaration changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detail {
    /// One line, such as `attribute radius is now OPTIONAL`.
    pub text: String,
    /// Whom it touches.
    pub touches: Touches,
    /// The part of the declaration whose users it touches; `None` for the whole.
    pub member: Option<Member>,
    /// The generated items that it breaks, such as `Bolt::new`. Only `express_codegen::compare`
    /// knows them.
    pub broken_items: Vec<String>,
}

/// A part of a declaration that code can name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Member {
    /// The values that a new instance of the entity needs.
    Constructor,
    /// An attribute.
    Attribute(String),
    /// An item of an enumeration.
    Item(String),
    /// A member of a select.
    Choice(String),
    /// A `WHERE` rule, by its label or its position from 1.
    Rule(String),
    /// A direct supertype.
    Supertype(String),
}

/// Whom a change touches. A pure addition touches nobody.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Touches {
    /// Code that uses the generated bindings may no longer compile. [`compare`](super::compare)
    /// estimates this, and `express_codegen::compare` takes it from the bindings themselves.
    pub code: bool,
    /// Part 21 files of the old edition may no longer have the right structure.
    pub files: bool,
    /// Rules may decide differently.
    pub verdicts: bool,
}

impl Touches {
    pub(super) const NOBODY: Self = Self { code: false, files: false, verdicts: false };
    pub(super) const CODE: Self = Self { code: true, ..Self::NOBODY };
    pub(super) const FILES: Self = Self { files: true, ..Self::NOBODY };
    pub(super) const VERDICTS: Self = Self { verdicts: true, ..Self::NOBODY };

    /// Whether it touches code or files.
    pub fn is_breaking(self) -> bool {
        self.code || self.files
    }

    pub(super) fn only_if(self, condition: bool) -> Self {
        if condition { self } else { Self::NOBODY }
    }
}

impl BitOr for Touches {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            code: self.code || other.code,
            files: self.files || other.files,
            verdicts: self.verdicts || other.verdicts,
        }
    }
}

impl Change {
    /// Something that was added or removed.
    pub(super) fn whole(action: Action, kind: Kind, name: &Name) -> Self {
        let touches = match (action, kind) {
            (_, Kind::Rule) => Touches::VERDICTS,
            (Action::Removed, Kind::Entity | Kind::Type | Kind::Interface) => {
                Touches::CODE | Touches::FILES
            }
            (Action::Removed, Kind::Function) => Touches::CODE,
            _ => Touches::NOBODY,
        };
        let (details, dependents, broken_items) = Default::default();
        Self { action, kind, name: name.to_string(), details, touches, dependents, broken_items }
    }

    /// Something that both editions have, with no details yet.
    #[doc(hidden)]
    pub fn empty(kind: Kind, name: &str) -> Self {
        Self::whole(Action::Changed, kind, &Name::new(name))
    }

    /// Something that both editions have, unless it has not changed.
    pub(super) fn of_details(kind: Kind, name: &Name, details: Vec<Detail>) -> Option<Self> {
        let touches = details.iter().map(|detail| detail.touches).reduce(BitOr::bitor)?;
        Some(Self { details, touches, ..Self::whole(Action::Changed, kind, name) })
    }
}

impl Detail {
    pub(super) fn new(touches: Touches, text: impl Into<String>) -> Self {
        Self { text: text.into(), touches, member: None, broken_items: Vec::new() }
    }

    /// One that touches nobody yet.
    #[doc(hidden)]
    pub fn empty(text: &str) -> Self {
        Self::new(Touches::NOBODY, text)
    }

    pub(super) fn of(self, member: Member) -> Self {
        Self { member: Some(member), ..self }
    }
}

impl Action {
    /// `added`, `removed` or `changed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Removed => "removed",
            Self::Changed => "changed",
            Self::Added => "added",
        }
    }
}

impl Kind {
    /// Its name in lower case, such as `entity` or `subtype_constraint`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Entity => "entity",
            Self::Type => "type",
            Self::Function => "function",
            Self::Procedure => "procedure",
            Self::Rule => "rule",
            Self::Constant => "constant",
            Self::SubtypeConstraint => "subtype_constraint",
            Self::Interface => "interface",
        }
    }

    pub(super) fn of(declaration: &DeclarationKind) -> Self {
        match declaration {
            DeclarationKind::Constant(_) => Self::Constant,
            DeclarationKind::Type(_) => Self::Type,
            DeclarationKind::Entity(_) => Self::Entity,
            DeclarationKind::SubtypeConstraint(_) => Self::SubtypeConstraint,
            DeclarationKind::Function(_) => Self::Function,
            DeclarationKind::Procedure(_) => Self::Procedure,
            DeclarationKind::Rule(_) => Self::Rule,
        }
    }
}
