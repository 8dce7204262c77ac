//! Attributes.

use super::{Entity, Type};

/// The declaration or a redeclaration of an attribute.
pub struct Attribute {
    index: u32,
    name: &'static str,
    entity: &'static Entity,
    ty: Type,
    kind: AttributeKind,
    optional: bool,
    redeclares: Option<&'static Attribute>,
}

declaration!(Attribute);

/// Where an attribute's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeKind {
    /// The instance holds it.
    Explicit,
    /// It is computed.
    Derived,
    /// It is the instances that refer to this one through the given attribute.
    Inverse(&'static Attribute),
}

impl Attribute {
    /// The entity that this declaration stands in.
    pub fn entity(&self) -> &'static Entity {
        self.entity
    }

    /// Its type. That of an inverse attribute is an entity, or a set or bag of one.
    pub fn ty(&self) -> Type {
        self.ty
    }

    /// Where its value comes from.
    pub fn kind(&self) -> AttributeKind {
        self.kind
    }

    /// Whether it is `OPTIONAL`.
    pub fn is_optional(&self) -> bool {
        self.optional
    }

    /// The first declaration, if this is a redeclaration.
    pub fn redeclares(&self) -> Option<&'static Attribute> {
        self.redeclares
    }

    /// The first declaration, which identifies the attribute.
    #[inline]
    pub fn original(&'static self) -> &'static Attribute {
        self.redeclares.unwrap_or(self)
    }
}

#[doc(hidden)]
impl Attribute {
    pub const fn new(index: u32, entity: &'static Entity, name: &'static str, ty: Type) -> Self {
        let kind = AttributeKind::Explicit;
        Self { index, name, entity, ty, kind, optional: false, redeclares: None }
    }

    pub const fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    pub const fn derived(self) -> Self {
        Self { kind: AttributeKind::Derived, ..self }
    }

    /// `forward` is a first declaration.
    pub const fn inverse_of(self, forward: &'static Attribute) -> Self {
        Self { kind: AttributeKind::Inverse(forward), ..self }
    }

    /// `original` is a first declaration.
    pub const fn redeclaring(self, original: &'static Attribute) -> Self {
        Self { redeclares: Some(original), ..self }
    }
}
