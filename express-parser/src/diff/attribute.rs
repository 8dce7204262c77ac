//! Changes to the attributes of an entity.

use super::declarations::Declarations;
use super::fit::same_binding;
use super::normal::shown;
use super::{Detail, Member, Sides, Touches};
use crate::syntax::ast::{
    Attribute, AttributeKind, AttributeRef, Entity, Name, TypeKind, Underlying,
};
use crate::syntax::print::Writer;

/// Everything that one edition of an entity declares or inherits.
struct Inherited<'a> {
    attributes: Vec<&'a Attribute>,
    /// The names of the values of an instance in a Part 21 file, in order.
    record: Vec<&'a Name>,
}

impl<'a> Inherited<'a> {
    fn new(attributes: Vec<&'a Attribute>) -> Self {
        let record = attributes.iter().filter(|it| is_stored(it)).map(|it| &it.name.name).collect();
        Self { attributes, record }
    }

    /// The most specific declaration with this name.
    fn find(&self, name: &Name) -> Option<&'a Attribute> {
        self.attributes.iter().copied().rfind(|it| it.name.name == *name)
    }

    /// The declaration that an attribute of the other edition stands in for.
    fn counterpart(&self, attribute: &Attribute) -> Option<&'a Attribute> {
        let original = attribute.redeclares.as_ref().map(|it| &it.attribute.name);
        self.find(&attribute.name.name).or_else(|| self.find(original?))
    }

    fn position(&self, attribute: &Attribute) -> Option<usize> {
        self.record.iter().position(|name| **name == attribute.name.name)
    }
}

impl Sides<'_> {
    pub(super) fn attributes(&self, name: &Name, old: &Entity, new: &Entity) -> Vec<Detail> {
        let before = Inherited::new(self.old.attributes(name));
        let after = Inherited::new(self.new.attributes(name));
        let mut added: Vec<_> = new.attributes.iter().filter(|it| own(old, it).is_none()).collect();
        let mut details = Vec::new();

        for attribute in &old.attributes {
            let name = &attribute.name;
            if let Some(kept) = own(new, attribute) {
                details.extend(self.attribute(attribute, kept));
            } else if let Some(inherited) = after.counterpart(attribute) {
                let touches = Touches::CODE.only_if(inherited.name.name != name.name);
                let changes = self.attribute(attribute, inherited);
                // A redeclaration that says nothing new is only a way to write it.
                if attribute.redeclares.is_none() || touches.code || !changes.is_empty() {
                    details.push(about(attribute, touches, "is now inherited"));
                }
                details.extend(changes);
            } else if let Some(at) = added.iter().position(|it| {
                is_stored(attribute)
                    && before.position(attribute) == after.position(it)
                    && before.find(&it.name.name).is_none()
                    && self.attribute(attribute, it).is_empty()
            }) {
                let text = format!("renamed to {}", added.remove(at).name);
                // A rule that still has the old name now reads another attribute, or none.
                let is_read = [&self.old, &self.new].iter().all(|it| it.usage().reads(&name.name));
                details.push(about(
                    attribute,
                    Touches::CODE | Touches::VERDICTS.only_if(is_read),
                    &text,
                ));
            } else {
                let touches = Touches::CODE
                    | Touches::FILES.only_if(is_stored(attribute))
                    | Touches::VERDICTS.only_if(self.bears_on_verdicts(&self.old, attribute));
                details.push(about(attribute, touches, "removed"));
            }
        }
        for attribute in added {
            match before.counterpart(attribute) {
                Some(inherited) => {
                    let changes = self.attribute(inherited, attribute);
                    if attribute.redeclares.is_none() || !changes.is_empty() {
                        details.push(about(attribute, Touches::NOBODY, "is now declared here"));
                    }
                    details.extend(changes);
                }
                None => {
                    details.push(addition(attribute, self.bears_on_verdicts(&self.new, attribute)))
                }
            }
        }
        details.extend(record_change(old, new, &before, &after));
        details
    }

    /// Whether it can change a verdict that a derived or inverse attribute comes or goes. Its value
    /// is checked against its type, and a rule may already ask for one of its name.
    fn bears_on_verdicts(&self, side: &Declarations, attribute: &Attribute) -> bool {
        let is_checked = match (&attribute.kind, &attribute.ty.kind) {
            (AttributeKind::Explicit { .. }, _) => return false,
            (_, TypeKind::Named(name)) if side.defined(&name.name).is_some() => {
                !side.ruling(Some(&name.name)).is_empty()
                    || !matches!(side.underlying(&name.name), Some(Underlying::Type(ty)) if is_plain(&ty.kind))
            }
            (_, ty) => !is_plain(ty),
        };
        let name = &attribute.name.name;
        is_checked || self.old.usage().reads(name) && self.new.usage().reads(name)
    }

    fn attribute(&self, old: &Attribute, new: &Attribute) -> Vec<Detail> {
        use AttributeKind::*;
        let mut details = Vec::new();
        let mut add = |touches, text: &str| details.push(about(old, touches, text));
        let is_explicit = |it: &Attribute| matches!(it.kind, Explicit { .. });
        match (&old.kind, &new.kind) {
            (Explicit { optional: false }, Explicit { optional: true }) => {
                add(Touches::CODE, "is now OPTIONAL");
            }
            (Explicit { optional: true }, Explicit { optional: false }) => {
                add(Touches::CODE | Touches::FILES, "is now required");
            }
            (Explicit { .. }, Explicit { .. }) => {}
            (Derived(before), Derived(after)) => {
                if self.differ(Writer::expression, before, after) {
                    add(Touches::VERDICTS, "is derived differently");
                }
            }
            (Inverse(before), Inverse(AttributeRef { attribute, .. })) => {
                if before.attribute.name != attribute.name {
                    add(Touches::VERDICTS, &format!("is now the inverse of {attribute}"));
                }
            }
            _ => {
                let is_in_files = is_explicit(old) || is_explicit(new);
                let touches = (Touches::CODE | Touches::FILES).only_if(is_in_files);
                add(
                    touches | Touches::VERDICTS,
                    &format!("was {}, and is now {}", kind(old), kind(new)),
                );
            }
        }
        if self.differ(Writer::ty, &old.ty, &new.ty) {
            let touches = match is_explicit(old) && is_explicit(new) {
                true => self.retyping(&old.ty, &new.ty, self.old.usage().reads(&old.name.name)),
                false => Touches::VERDICTS | Touches::CODE.only_if(!same_binding(&old.ty, &new.ty)),
            };
            add(touches, &format!("was {}, and is now {}", shown(&old.ty), shown(&new.ty)));
        }
        details
    }
}

/// The entity's own declaration of an attribute of the other edition.
fn own<'a>(entity: &'a Entity, attribute: &Attribute) -> Option<&'a Attribute> {
    let origin =
        |it: &Attribute| it.redeclares.as_ref().map(|original| original.entity.name.clone());
    let mut namesakes = entity.attributes.iter().filter(|it| it.name.name == attribute.name.name);
    namesakes.clone().find(|it| origin(it) == origin(attribute)).or_else(|| namesakes.next())
}

/// Whether every value of its kind is one of the type.
fn is_plain(ty: &TypeKind) -> bool {
    use TypeKind::*;
    matches!(ty, Boolean | Logical | Integer | Real(_) | Number | String(None) | Binary(None))
}

fn addition(attribute: &Attribute, bears_on_verdicts: bool) -> Detail {
    let (name, ty) = (&attribute.name, shown(&attribute.ty));
    let files = Touches::FILES;
    match attribute.kind {
        AttributeKind::Explicit { optional: true } => {
            Detail::new(files, format!("attribute {name} added: OPTIONAL {ty}"))
        }
        AttributeKind::Explicit { optional: false } => {
            let text = format!("attribute {name} added: {ty}");
            Detail::new(files | Touches::CODE, text).of(Member::Constructor)
        }
        AttributeKind::Derived(_) => {
            let touches = files.only_if(attribute.redeclares.is_some())
                | Touches::VERDICTS.only_if(bears_on_verdicts);
            Detail::new(touches, format!("derived attribute {name} added: {ty}"))
        }
        AttributeKind::Inverse(_) => {
            Detail::new(Touches::VERDICTS, format!("inverse attribute {name} added: {ty}"))
        }
    }
}

/// A change to the values of an instance that no single attribute of the entity accounts for.
/// One that a supertype's own attributes cause is reported there.
fn record_change(
    old: &Entity,
    new: &Entity,
    before: &Inherited,
    after: &Inherited,
) -> Option<Detail> {
    let supertypes =
        |it: &Entity| it.supertypes.iter().map(|it| it.name.clone()).collect::<Vec<_>>();
    let shared = |these: &Entity, those: &Entity| {
        let stored = these.attributes.iter().filter(|it| is_stored(it));
        let shared = stored.filter(|it| own(those, it).is_some_and(is_stored));
        shared.map(|it| it.name.name.clone()).collect::<Vec<_>>()
    };
    let is_own_doing = supertypes(old) != supertypes(new) || shared(old, new) != shared(new, old);
    if !is_own_doing || before.record == after.record {
        return None;
    }
    let [before, after] = [before, after]
        .map(|side| side.record.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(", "));
    let text = format!("the values of an instance were ({before}), and are now ({after})");
    Some(Detail::new(Touches::CODE | Touches::FILES, text).of(Member::Constructor))
}

fn about(attribute: &Attribute, touches: Touches, text: &str) -> Detail {
    let name = &attribute.name;
    Detail::new(touches, format!("attribute {name} {text}")).of(Member::Attribute(name.to_string()))
}

/// Whether it adds a value to the instances in a file.
fn is_stored(attribute: &Attribute) -> bool {
    matches!(attribute.kind, AttributeKind::Explicit { .. }) && attribute.redeclares.is_none()
}

fn kind(attribute: &Attribute) -> &'static str {
    match attribute.kind {
        AttributeKind::Explicit { .. } => "explicit",
        AttributeKind::Derived(_) => "derived",
        AttributeKind::Inverse(_) => "inverse",
    }
}
