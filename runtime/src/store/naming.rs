//! What people call an instance: its entity, and the name that its author gave it.

use super::{Data, Form, InstanceIndex, Population};
use crate::schema::Entity;

/// The characters of a complex instance's entities that are worth showing.
const LONGEST: usize = 300;

/// How the instances of one form are named.
#[derive(Clone, Debug)]
pub(crate) struct Naming {
    /// The parts that are not supertypes of another, as the schema spells them and joined by `+`.
    pub(crate) entity: String,
    /// Positions among the cells.
    name: Option<usize>,
    global_id: Option<usize>,
}

impl Naming {
    pub(super) fn of(form: &Form) -> Self {
        let stored = form.combination().filter(|_| !form.is_miscounted()).map(|it| it.stored());
        let position = |name: &str| {
            stored?.iter().position(|slot| slot.original.name().eq_ignore_ascii_case(name))
        };
        Self { entity: leaves(form), name: position("name"), global_id: position("globalid") }
    }
}

fn leaves(form: &Form) -> String {
    let parts = form.parts();
    if parts.is_empty() {
        return "unreadable record".into();
    }
    let mut known: Vec<_> = parts.iter().filter_map(|part| part.entity).collect();
    known.sort_unstable_by_key(|entity| entity.index());
    known.dedup();
    let names = parts.iter().filter_map(|part| match part.entity {
        Some(entity) => is_leaf(entity, &known).then(|| entity.name().to_owned()),
        None => Some(part.name.to_ascii_lowercase()),
    });
    let mut names = names.collect::<Vec<_>>().join("+");
    if let Some((end, _)) = names.char_indices().nth(LONGEST) {
        names.replace_range(end.., "...");
    }
    names
}

/// Whether none of `entities` is a direct subtype of it.
pub(crate) fn is_leaf(entity: &Entity, entities: &[&'static Entity]) -> bool {
    !entities.iter().any(|other| other.supertypes().contains(&entity))
}

impl Population {
    /// Its entity as the schema spells it. Those of a complex instance are joined by `+`.
    #[doc(hidden)]
    pub fn entity_name(&self, index: InstanceIndex) -> &str {
        &self.form(index).naming().entity
    }

    /// Its `name`, unless that is blank or the `NONE` that some exporters write for blank.
    pub(crate) fn given_name(&self, index: InstanceIndex) -> Option<&str> {
        self.text_at(index, self.form(index).naming().name?).filter(|&name| name != "NONE")
    }

    pub(crate) fn global_id(&self, index: InstanceIndex) -> Option<&str> {
        self.text_at(index, self.form(index).naming().global_id?)
    }

    fn text_at(&self, index: InstanceIndex, position: usize) -> Option<&str> {
        let Data::Text(text) = self.decode(self.cells(index)[position]) else { return None };
        Some(self.text(text)).filter(|text| !text.trim().is_empty())
    }

    /// The nearest instance with a name or a `GlobalId` from which references lead to this one.
    pub(crate) fn named_user(&self, index: InstanceIndex) -> Option<InstanceIndex> {
        /// What many share, such as a direction, is as well found by any one of them.
        const USERS_OF_EACH: usize = 3;
        const VISITS: usize = 150;
        let mut found = vec![index];
        for next in 0..VISITS {
            for one in self.users(*found.get(next)?).iter().take(USERS_OF_EACH) {
                if self.given_name(one.user).or(self.global_id(one.user)).is_some() {
                    return Some(one.user);
                }
                if !found.contains(&one.user) {
                    found.push(one.user);
                }
            }
        }
        None
    }
}
