//! The Rust items that a change to a schema concerns.

use express_parser::diff::{Action, Change, Comparison, Detail, Edition, Kind, Member};
use express_parser::model::NamedType;
use rustc_hash::FxHashMap;

use crate::names::{Case, Names, Scope, Word};
use crate::views;

/// Names the generated items that the changes of a [`Comparison`] concern, as paths from the root
/// of the bindings. What the old edition has goes by its old name, since that is what code uses.
pub struct RustItems {
    old: Items,
    new: Items,
}

/// The names in one edition, by their EXPRESS names in lower case. It is empty for an edition that
/// does not compile, whose names are then spelled as if nothing collided with them.
#[derive(Default)]
struct Items {
    types: FxHashMap<String, Word>,
    functions: FxHashMap<String, String>,
    /// By entity and attribute.
    accessors: FxHashMap<(String, String), Word>,
}

impl RustItems {
    /// The names that both editions generate.
    pub fn new(comparison: &Comparison) -> Self {
        Self { old: Items::new(&comparison.old), new: Items::new(&comparison.new) }
    }

    /// The type or function of a declaration, if the typed API has one.
    pub fn of_change(&self, change: &Change) -> Option<String> {
        let items = if change.action == Action::Added { &self.new } else { &self.old };
        match change.kind {
            Kind::Entity | Kind::Type => Some(items.rust_type(&change.name)),
            Kind::Function => {
                let known = items.functions.get(&change.name.to_ascii_lowercase()).cloned();
                Some(known.unwrap_or_else(|| spelled(Case::Snake, &change.name)))
            }
            _ => None,
        }
    }

    /// The item whose users a detail of `change` breaks, if it breaks any.
    pub fn of_detail(&self, change: &Change, detail: &Detail) -> Option<String> {
        let owner = self.of_change(change).filter(|_| detail.touches.code)?;
        let member = match &detail.member {
            Some(Member::Constructor) => "new".to_owned(),
            Some(Member::Attribute(name)) => self.old.accessor(&change.name, name),
            Some(Member::Item(name)) => spelled(Case::Camel, name),
            Some(Member::Choice(name)) if self.old.has_type(name) => self.old.rust_type(name),
            Some(Member::Choice(name)) => self.new.rust_type(name),
            Some(Member::Rule(label)) if label.starts_with(|c: char| c.is_ascii_digit()) => {
                format!("RULE_{label}")
            }
            Some(Member::Rule(label)) => spelled(Case::Shouting, label),
            _ => return Some(owner),
        };
        Some(format!("{owner}::{member}"))
    }
}

impl Items {
    fn new(edition: &Edition) -> Self {
        let Some(form) = &edition.long_form else { return Self::default() };
        let names = Names::new(form);
        let entities = form.entities.iter().map(|(id, _)| NamedType::Entity(id));
        let types = entities
            .chain(form.types.iter().map(|(id, _)| NamedType::Defined(id)))
            .map(|it| (form.name_of(it).text.to_ascii_lowercase(), names.rust_type(it).clone()));
        let outermost = form.algorithms.iter().filter(|(_, it)| it.parent.is_none());
        let functions = outermost
            .map(|(id, it)| (it.name.text.to_ascii_lowercase(), names.algorithm(id).to_string()));
        let accessors = views::accessor_names(form).map(|(entity, attribute, accessor)| {
            let (entity, attribute) = (&form[entity].name, &form[attribute].name);
            ((entity.text.to_ascii_lowercase(), attribute.text.to_ascii_lowercase()), accessor)
        });
        Self {
            types: types.collect(),
            functions: functions.collect(),
            accessors: accessors.collect(),
        }
    }

    fn has_type(&self, name: &str) -> bool {
        self.types.contains_key(&name.to_ascii_lowercase())
    }

    fn rust_type(&self, name: &str) -> String {
        let known = self.types.get(&name.to_ascii_lowercase());
        known.map_or_else(|| spelled(Case::Camel, name), |word| word.as_str().to_owned())
    }

    fn accessor(&self, entity: &str, attribute: &str) -> String {
        let known =
            self.accessors.get(&(entity.to_ascii_lowercase(), attribute.to_ascii_lowercase()));
        let word = known.cloned().unwrap_or_else(|| Scope::of_accessors([]).claim(attribute));
        word.as_str().to_owned()
    }
}

fn spelled(case: Case, name: &str) -> String {
    Scope::of(case, &[]).claim(name).as_str().to_owned()
}
